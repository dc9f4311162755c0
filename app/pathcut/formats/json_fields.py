"""Typed access to parsed JSON, with messages that name the key at fault."""

import re
from collections.abc import Collection, Mapping, Sized
from decimal import Decimal
from typing import TypeVar

from pathcut.base.errors import PathcutError, TooLargeError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_COORDINATE, MAX_ENTRIES, MAX_TEXT_LENGTH
from pathcut.base.numbers import parse_number, refuse_thousands_comma
from pathcut.formats.json_text import without_repeats
from pathcut.model.expressions import Number, compact
from pathcut.model.project import Point

_Word = TypeVar("_Word", bound=str)

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def _folded(word: object) -> str:
    return _shown(word).strip().lower()


def _shown(value: object) -> str:
    """Short enough for a message, and with no walk through a value of any depth."""
    return "…" if isinstance(value, Mapping | list | tuple) else str(value)[:100]


def peeked(value: object, key: str, *, as_written: bool = False) -> str | None:
    """The value of a key that is needed before the object can be checked; in lower case, unless `as_written`."""
    entries = value.items() if isinstance(value, Mapping) else ()
    return next(((_shown if as_written else _folded)(entry) for name, entry in entries if _folded(name) == key), None)


def checked_text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise PathcutError(_("“{key}” must be text in double quotes.", key=key))
    if len(value) > MAX_TEXT_LENGTH:
        raise TooLargeError(_("“{key}” holds text longer than {limit} characters.", key=key, limit=MAX_TEXT_LENGTH))
    if _NOT_TEXT.search(value):
        raise PathcutError(_("“{key}” holds a character that is not text.", key=key))
    return value


def checked_name(value: object, key: str) -> str:
    """Spaces count as in the editor: any run of them is one, and those at the ends are none."""
    # Elements are often called 1, 2, 3, and then typed without quotes.
    text = checked_text(str(value) if type(value) is int else value, key)
    if not (name := " ".join(text.split())):
        raise PathcutError(_("“{key}” holds an empty name.", key=key))
    return name


def checked_number(value: object, key: str) -> Number:
    if isinstance(value, str):
        if (literal := parse_number(value)) is None:
            return checked_text(value, key)
        refuse_thousands_comma(value)
        return compact(literal)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal) or not Decimal(value).is_finite():
        raise PathcutError(_("“{key}” must be a number or an expression.", key=key))
    return value if isinstance(value, float) else compact(Decimal(value))


def checked_point(value: object, key: str) -> Point:
    if isinstance(value, list | tuple) and len(value) == 2:
        read = (parse_number(each) if isinstance(each, str) else each for each in value)
        numbers = [float(Decimal(n)) for n in read if isinstance(n, int | float | Decimal) and not isinstance(n, bool)]
        if len(numbers) == 2 and all(abs(number) <= MAX_COORDINATE for number in numbers):
            return numbers[0], numbers[1]
    raise PathcutError(_("“{key}” must be two coordinates, such as [160, 40].", key=key))


def _require_few(entries: Sized, key: str) -> None:
    if len(entries) > MAX_ENTRIES:
        raise TooLargeError(_("“{key}” has more than {limit} entries.", key=key, limit=MAX_ENTRIES))


def _known_key(key: object, known: Collection[str]) -> str:
    if isinstance(key, str) and key in known:
        return key
    # A Russian or Ukrainian layout types a р that cannot be told from p.
    folded = "p" if _folded(key) == "р" else _folded(key)
    if (found := next((each for each in known if each.lower() == folded), None)) is None:
        raise PathcutError(with_suggestion(_("The key “{key}” is unknown.", key=_shown(key)), folded, known))
    return found


class Fields:
    """One JSON object whose keys must all be known. Their letter case and the spaces around them do not count."""

    def __init__(self, value: object, known: Collection[str]) -> None:
        if not isinstance(value, Mapping):
            raise PathcutError(_("An object in curly brackets is expected here."))
        self._values = without_repeats((_known_key(key, known), entry) for key, entry in value.items())

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def required(self, key: str) -> object:
        if key not in self._values:
            raise PathcutError(_("The key “{key}” is missing.", key=key))
        return self._values[key]

    def name(self, key: str) -> str:
        return checked_name(self.required(key), key)

    def text(self, key: str, default: str = "") -> str:
        return checked_text(self._values.get(key, default), key)

    def number(self, key: str) -> Number:
        return checked_number(self.required(key), key)

    def point(self, key: str) -> Point | None:
        return checked_point(self._values[key], key) if key in self else None

    def flag(self, key: str) -> bool:
        value = _folded(self._values.get(key, False))
        if value not in ("true", "false"):
            raise PathcutError(_("“{key}” must be true or false.", key=key))
        return value == "true"

    def word(self, key: str, allowed: Collection[_Word]) -> _Word:
        value = self.required(key)
        for word in allowed:
            if word.lower() == _folded(value):
                return word
        message = _(
            "“{key}” is “{value}”, but must be one of: {allowed}.",
            key=key,
            value=_shown(value),
            allowed=", ".join(allowed),
        )
        raise PathcutError(message)

    def named(self, key: str) -> dict[str, object]:
        value = self._values.get(key, {})
        if not isinstance(value, Mapping):
            raise PathcutError(_("“{key}” must be an object in curly brackets.", key=key))
        _require_few(value, key)
        return without_repeats((checked_name(name, key), entry) for name, entry in value.items())

    def listed(self, key: str) -> list[object]:
        value = self._values.get(key, [])
        if not isinstance(value, list | tuple):
            raise PathcutError(_("“{key}” must be a list in square brackets.", key=key))
        _require_few(value, key)
        return list(value)


def given(**values: object) -> dict[str, object]:
    """The keys to write: what is empty is left out, but a zero is not."""
    return {key: value for key, value in values.items() if value or type(value) in (int, float)}


def written_number(value: object) -> object:
    """1000 rather than 1000.0; anything that is no float stays as it is."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
