"""Typed access to parsed JSON, with messages that name the key at fault."""

import json
from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import TypeVar

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number
from pathcut.model.expressions import Number, compact
from pathcut.model.project import Point

_Word = TypeVar("_Word", bound=str)

MAX_COORDINATE = 10_000_000


def parse_json(text: str) -> object:
    """Fractions come back as Decimal, so that no typed digit is lost."""
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _(
            "Line {line}, column {column}: this is not valid JSON ({cause}).",
            line=error.lineno,
            column=error.colno,
            cause=error.msg,
        )
        raise PathcutError(message) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise PathcutError(_("The file is nested too deeply, or holds a number too long to read.")) from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise PathcutError(_("The key “{key}” is given twice in one object.", key=key))
        found[key] = value
    return found


def checked_text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise PathcutError(_("“{key}” must be text in double quotes.", key=key))
    if any(character == "\0" or "\ud800" <= character <= "\udfff" for character in value):
        raise PathcutError(_("“{key}” holds a character that is not text.", key=key))
    return value


def checked_name(value: object, key: str) -> str:
    if not checked_text(value, key).strip():
        raise PathcutError(_("“{key}” holds an empty name.", key=key))
    return str(value)


def checked_number(value: object, key: str) -> Number:
    if isinstance(value, str):
        literal = parse_number(value)
        return checked_text(value, key) if literal is None else compact(literal)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal) or not Decimal(value).is_finite():
        raise PathcutError(_("“{key}” must be a number or an expression.", key=key))
    return value if isinstance(value, float) else compact(Decimal(value))


def checked_point(value: object, key: str) -> Point:
    if isinstance(value, list | tuple) and len(value) == 2:
        numbers = [float(Decimal(n)) for n in value if type(n) in (int, float, Decimal)]
        if len(numbers) == 2 and all(abs(number) <= MAX_COORDINATE for number in numbers):
            return numbers[0], numbers[1]
    raise PathcutError(_("“{key}” must be two coordinates, such as [160, 40].", key=key))


class Fields:
    """One JSON object whose keys must all be known."""

    def __init__(self, value: object, known: Collection[str]) -> None:
        if not isinstance(value, Mapping):
            raise PathcutError(_("An object in curly brackets is expected here."))
        for key in value:
            if key not in known:
                raise PathcutError(with_suggestion(_("The key “{key}” is unknown.", key=key), str(key), known))
        self._values = value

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
        value = self._values.get(key, False)
        if not isinstance(value, bool):
            raise PathcutError(_("“{key}” must be true or false.", key=key))
        return value

    def word(self, key: str, allowed: Collection[_Word]) -> _Word:
        value = self.required(key)
        for word in allowed:
            if word == str(value).strip().lower():
                return word
        message = _(
            "“{key}” is “{value}”, but must be one of: {allowed}.", key=key, value=value, allowed=", ".join(allowed)
        )
        raise PathcutError(message)

    def named(self, key: str) -> dict[str, object]:
        value = self._values.get(key, {})
        if not isinstance(value, Mapping):
            raise PathcutError(_("“{key}” must be an object in curly brackets.", key=key))
        return {checked_name(name, key): entry for name, entry in value.items()}

    def listed(self, key: str) -> list[object]:
        value = self._values.get(key, [])
        if not isinstance(value, list | tuple):
            raise PathcutError(_("“{key}” must be a list in square brackets.", key=key))
        return list(value)


def given(**values: object) -> dict[str, object]:
    """The keys to write: what is empty is left out, but a zero is not."""
    return {key: value for key, value in values.items() if value or type(value) in (int, float)}


def written_number(value: object) -> object:
    """1000 rather than 1000.0; anything that is no float stays as it is."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
