"""XML as a tree, with errors that name an element's file and line. Entities and external references are refused."""

import re
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError, XMLParser
from xml.parsers import expat

from pathcut.base.encodings import decode, marked_encoding
from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import require_few_values

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml\s[^>]*?encoding\s*=\s*['\"]([\w.-]{1,40})")
# In a document that stands alone an unknown entity is an error; in any other the parser would drop it.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'


class ElementError(PathcutError):
    """The cause alone: whoever holds the document adds the place."""

    def __init__(self, element: Element, message: str) -> None:
        super().__init__(message)
        self.element = element


def attribute(element: Element, name: str) -> str:
    if not (value := element.get(name, "").strip()):
        raise ElementError(element, _("<{tag}> lacks the attribute “{name}”.", tag=element.tag, name=name))
    return value


def _text_of(data: bytes) -> str:
    """Editors save in another encoding and leave the declaration, so the bytes themselves are believed first."""
    if marked_encoding(data):
        return decode(data)
    with suppress(UnicodeError):
        return data.decode()
    declared = _DECLARED_ENCODING.match(data[:1000])
    return decode(data, declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None)


def _refuse_declarations(data: bytes) -> None:
    """A default value of an attribute multiplies text just as an entity does."""

    def refuse(*_declaration: object) -> None:
        message = _("XML entities and external references are not read.")
        raise PathcutError(f"{_('line {number}', number=parser.CurrentLineNumber)}: {message}")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.AttlistDeclHandler = lambda _tag, _name, _kind, default, _is_required: None if default is None else refuse()
    parser.Parse(data, True)


class Document:
    """The quick parser keeps no lines, so an element's line is found by parsing again, when an error needs it."""

    def __init__(self, data: bytes) -> None:
        text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), _text_of(data), count=1)
        if not text or text.isspace():
            raise PathcutError(_("The file is empty."))
        require_few_values(text.count("<") - text.count("</"))
        require_few_values(text.count("=") // 2)
        self._data = (_STANDALONE + text).encode(errors="surrogatepass")
        try:
            if "<!DOCTYPE" in text:
                _refuse_declarations(self._data)
            parser = XMLParser()
            parser.feed(self._data)
            self.root: Element = parser.close()
        except (ParseError, expat.ExpatError) as error:
            line = error.position[0] if isinstance(error, ParseError) else error.lineno
            message = _("Line {line}: this is not well-formed XML ({cause}).")
            raise PathcutError(message.format(line=line, cause=expat.ErrorString(error.code))) from None
        # As they were parsed, whatever becomes of the tree.
        self.elements = list(self.root.iter())
        if "xmlns" in text:
            for element in self.elements:
                element.tag = element.tag.rpartition("}")[2]

    def line_of(self, element: Element) -> int:
        lines: list[int] = []
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda _tag, _attributes: lines.append(parser.CurrentLineNumber)
        parser.Parse(self._data, True)
        return lines[self.elements.index(element)]
