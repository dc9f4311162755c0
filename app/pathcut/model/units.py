"""Times and rates typed with a unit, converted to the project's."""

import re
from decimal import Decimal

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_NUMBER_LENGTH
from pathcut.base.numbers import parse_number, refuse_thousands_comma
from pathcut.model.expressions import Number, compact

# A project may use any other word too, such as cycles or km; nothing converts to those.
SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "y": 8760 * 3600}
_SPELLINGS = {
    "s": "s sec с сек",
    "min": "min мин хв",
    "h": "h hr hrs hour hours ч час часа часов годин години",
    "d": "d day days сут дн день дня дней доба діб днів",
    "y": "y yr year years г года лет р рік роки років",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_WITH_UNIT = re.compile(r"(.*?[\d⁰¹²³⁴-⁹])\s*(?:(\s1\s*/|/)\s*)?([^\W\d_]+)\.?(⁻¹|\^-1)?")


def unit_text(unit: str) -> str:
    return {"s": _("s"), "min": _("min"), "h": _("h"), "d": _("d"), "y": _("y")}.get(unit, unit)


def _in_project_units(word: str, unit: str) -> Decimal | None:
    """How many of the project's units one `word` is; None if it is no unit at all."""
    # «год» is a year in Russian and an hour in Ukrainian.
    if word.lower() == "год" and unit_text(unit) != "год":
        raise PathcutError(_("“{text}” may mean a year or an hour. Write y or h.", text=word))
    if word in (unit, unit_text(unit)):
        return Decimal(1)
    if (typed := _UNITS.get(word.lower())) is None:
        return None
    if unit not in SECONDS:
        raise PathcutError(_("“{text}” cannot be converted to the project's unit, “{unit}”.", text=word, unit=unit))
    return Decimal(SECONDS[typed]) / SECONDS[unit]


def _read(text: str, unit: str, *, is_rate: bool) -> Number:
    if (number := parse_number(text)) is not None:
        refuse_thousands_comma(text)
        return compact(number)
    found = _WITH_UNIT.fullmatch(" ".join(text.split())) if len(text) <= MAX_NUMBER_LENGTH else None
    if found is None or (number := parse_number(found[1])) is None:
        return text.strip()
    refuse_thousands_comma(found[1])
    word, is_inverse = found[3], bool(found[2] or found[4])
    if word.lower() in ("fit", "фит", "фіт"):
        number, word, is_inverse = number.scaleb(-9), "h", True
    size = _in_project_units(word, unit) if is_inverse == is_rate else None
    return text.strip() if size is None else float(number / size if is_rate else number * size)


def parse_time(text: str, unit: str) -> Number:
    """1000, 2 y or 30 мин; anything else is left as an expression."""
    return _read(text, unit, is_rate=False)


def parse_rate(text: str, unit: str) -> Number:
    """1e-6, 0,5·10^-6 1/h, 0.1/y or 500 FIT; anything else is left as an expression."""
    return _read(text, unit, is_rate=True)
