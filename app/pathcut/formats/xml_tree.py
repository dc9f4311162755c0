"""XML as a tree whose elements know their file and line. Entities and external references are refused."""

import re
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from pathcut.base.errors import PathcutError, located
from pathcut.base.files import decode, marked_encoding
from pathcut.base.i18n import _

MAX_DEPTH = 200

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*['\"]([\w.-]+)")


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def error(self, message: str) -> PathcutError:
        return PathcutError(f"{self.file}: {_('line {number}', number=self.line)}: {message}")

    def attribute(self, name: str) -> str:
        if not (value := self.attributes.get(name, "").strip()):
            raise self.error(_("<{tag}> lacks the attribute “{name}”.", tag=self.tag, name=name))
        return value


class _Builder(ContentHandler):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.open = [Element("", {}, file, 0)]
        self.parser = create_parser()
        self.parser.setContentHandler(self)

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        if len(self.open) > MAX_DEPTH:
            raise PathcutError(_("Elements are nested more than {limit} deep.", limit=MAX_DEPTH))
        element = Element(name, dict(attrs.items()), self.open[0].file, self.parser.getLineNumber())
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        if not self.open[-1].children:
            self.open[-1].text += content


def parse_xml(data: bytes, file: str) -> Element:
    with located(file):
        declared = _DECLARED_ENCODING.match(data)
        # Decoded here, because the parser knows few encodings and trusts a declaration over a byte-order mark.
        text = decode(data, marked_encoding(data) or (declared[1].decode() if declared else "utf-8"))
        builder = _Builder(file)
        try:
            builder.parser.feed(_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).encode())
            builder.parser.close()
        except SAXParseException as error:
            message = _(
                "Line {line}: this is not well-formed XML ({cause}).",
                line=error.getLineNumber(),
                cause=error.getMessage(),
            )
            raise PathcutError(message) from None
        except DefusedXmlException:
            raise PathcutError(_("XML entities and external references are not read.")) from None
        if not builder.open[0].children:
            raise PathcutError(_("The file is empty."))
        return builder.open[0].children[0]
