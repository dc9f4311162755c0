"""JSON as people type and paste it, within the limits on its size."""

import json
import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate

from pathcut.base.errors import PathcutError, TooLargeError, located
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_NUMBER_LENGTH, require_few_values, require_shallow
from pathcut.base.numbers import refuse_thousands_comma

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_ALL_BUT_BRACKETS = re.compile(rf'(?:{_STRING}|[^"\[\]{{}}]++)++')
# After a key a comma cannot part two values, so there it is a decimal one. In a list it always parts them.
_SLIP = re.compile(
    rf"{_STRING}|(?P<colon>:\s*+)(?P<number>-?[0-9]++(?:,[0-9]++(?:[eE][-+]?[0-9]++)?(?:\s*+%)?|(?:\.[0-9]++)?\s*+%))"
    r"|(?P<space>[^\S \t\r\n]|[\u200b\ufeff])"
)


def parse_json(text: str) -> object:
    """Fractions come back as Decimal, so that no typed digit is lost."""
    require_few_values(max(text.count('"') // 4, text.count(",") + text.count("[") + text.count("{")))
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    require_shallow(max(accumulate(1 if bracket in "[{" else -1 for bracket in brackets), default=0))
    try:
        try:
            return _loads(text)
        except json.JSONDecodeError:
            return _loads(_SLIP.sub(_mended, text))
    except json.JSONDecodeError as error:
        message = _(
            "Line {line}, column {column}: this is not valid JSON ({cause}).",
            line=error.lineno,
            column=error.colno,
            cause=_cause(error),
        )
        raise PathcutError(message) from None


def without_repeats(pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise PathcutError(_("The key “{key}” is given twice in one object.", key=key[:100]))
        found[key] = value
    return found


def _loads(text: str) -> object:
    return json.loads(
        text,
        parse_float=_fraction,
        parse_int=lambda digits: int(_short(digits)),
        object_pairs_hook=without_repeats,
        strict=False,
    )


def _short(digits: str) -> str:
    if len(digits) > MAX_NUMBER_LENGTH or len(digits.lower().partition("e")[2].lstrip("+-0")) > 4:
        raise TooLargeError(_("The number “{text}…” is too long to read.", text=digits[:20]))
    return digits


def _fraction(digits: str) -> Decimal:
    return Decimal(_short(digits))


def _mended(found: re.Match[str]) -> str:
    if found["space"]:
        return " "
    if not found["number"]:
        return found[0]
    try:
        refuse_thousands_comma(found["number"], in_any_language=True)
    except PathcutError:
        with located(_("line {number}", number=found.string.count("\n", 0, found.start()) + 1)):
            raise
    spaces = re.sub(r"[^\S\n]", " ", found["colon"])
    return f'{spaces}"{found["number"]}"'


def _cause(error: json.JSONDecodeError) -> str:
    """The slips of a person who types JSON, in their own language; the rest in the parser's words."""
    before, rest = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos : error.pos + 200].lstrip()
    if not rest:
        return _("the file ends too early")
    if rest[0] in "“”„«»'‘’":
        return _("only straight double quotes are allowed")
    if rest.startswith(("//", "/*", "#")):
        return _("comments are not allowed")
    if (before == "," and rest[0] in "]}") or "trailing comma" in error.msg:
        return _("no comma may follow the last entry")
    if "',' delimiter" in error.msg:
        return _("a comma or a closing bracket is missing")
    return _("text needs double quotes") if rest[0].isalpha() and error.pos and "Expecting" in error.msg else error.msg
