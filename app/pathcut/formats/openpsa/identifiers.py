"""Names that every Open-PSA tool takes, and texts that XML can hold."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from pathcut.base.xml_text import NOT_IN_XML, storable

# Those of the languages that Pathcut speaks, and Greek; validators disagree on the rest of Unicode.
_LETTERS = "A-Za-zА-яЁёЄєІіЇїҐґΑ-ΡΣ-Ωα-ω"
_IDENTIFIER = re.compile(rf"[{_LETTERS}][{_LETTERS}0-9_]*(-[{_LETTERS}0-9_]+)*")
_OTHERS = re.compile(rf"[^{_LETTERS}0-9_]+")


def identifiers(names: Iterable[str]) -> dict[str, str]:
    """A distinct one for each name. A name that is one already stays."""
    found = {name: name if _IDENTIFIER.fullmatch(name) else "" for name in names}
    taken, numbers = set(found), dict[str, int]()
    for name in (name for name, identifier in found.items() if not identifier):
        stem = _OTHERS.sub("_", name[:100]).strip("_")
        identifier = stem = stem if _IDENTIFIER.fullmatch(stem) else f"e{stem}"
        while identifier in taken:
            numbers[stem] = numbers.get(stem, 1) + 1
            identifier = f"{stem}_{numbers[stem]}"
        taken.add(identifier)
        found[name] = identifier
    return found


def one_line(text: str) -> str:
    return " ".join(storable(text, " ").split())


def encoded(name: str) -> str:
    """So that `unquote` gives every character back."""
    return re.sub(f"[%\t\n\r{NOT_IN_XML}]|^ | $", lambda found: quote(found[0], errors="replace"), name)
