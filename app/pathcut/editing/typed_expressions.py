"""Expressions and assignments as people type them, in the notation of the project file."""

import re
from collections.abc import Container, Mapping

from pathcut.base.numbers import parse_number, with_decimal_points
from pathcut.drawing.text import printable
from pathcut.formats.json_fields import checked_number, checked_text
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import Number

_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "^": "**", "&&": " and ", "||": " or "}
_LONE_EQUALS = re.compile(r"(?<![<>=!])=(?![<>=])")
_SPELLINGS = {"and": "and и і та", "or": "or или або", "not": "not не"}
_MEANINGS = {spelling: keyword for keyword, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_ASSIGNMENT = re.compile(r"(\w+)\s*(?:(\+\+|--)|([-+:]?)=(?!=)\s*(.*))")


def one_line(text: str) -> str:
    return checked_text(" ".join(printable(" ".join(text.split())).split()), "text")


def typed_expression(text: str, known: Container[str] = ()) -> Number:
    """0,5 * x, a = 1 или b ≥ 2 and the like. What cannot be read is kept; only an ambiguous comma is refused."""
    if parse_number(text := one_line(text)) is None:
        for sign, meaning in _SIGNS.items():
            text = text.replace(sign, meaning)
        text = with_decimal_points(_LONE_EQUALS.sub("==", text))
        text = re.sub(
            r"\w+", lambda word: word[0] if word[0] in known else _MEANINGS.get(word[0].lower(), word[0]), text
        )
    return checked_number(" ".join(text.split()), "text")


def _parts(text: str) -> list[str]:
    """A semicolon parts assignments, and so does a comma that is not inside brackets or a number."""
    parts, depth = [""], 0
    for index, letter in enumerate(text):
        depth += (letter == "(") - (letter == ")")
        is_decimal = text[index - 1 : index].isdecimal() and text[index + 1 : index + 2].isdecimal()
        if letter in ";\n" or (letter == "," and depth <= 0 and not is_decimal):
            parts.append("")
            depth = 0
        else:
            parts[-1] += letter
    return list(filter(None, map(one_line, parts)))


def typed_assignments(text: str, known: Container[str] = ()) -> dict[str, Number]:
    """a = 1; b = b - 1, or b -= 1. A part that is no new assignment is kept whole, as a name with no value."""
    assignments: dict[str, Number] = {}
    for part in _parts(text):
        found = _ASSIGNMENT.fullmatch(part)
        if found is None or found[1] in assignments:
            assignments.setdefault(part, "")
            continue
        name, sign, value = found[1], (found[2] or found[3])[:1], "1" if found[2] else found[4]
        if sign in ("+", "-"):
            value = f"{name} {sign} {value}" if re.fullmatch(r"[\w.,]*", value) else f"{name} {sign} ({value})"
        assignments[name] = typed_expression(value, known)
    return assignments


def assignments_text(assignments: Mapping[str, Number]) -> str:
    return "; ".join(name if value == "" else f"{name} = {number_text(value)}" for name, value in assignments.items())
