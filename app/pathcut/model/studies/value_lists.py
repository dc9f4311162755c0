"""The values of a sweep as people type them: a list, or a range in even or logarithmic steps."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _, language
from pathcut.base.numbers import format_number, format_probability, localized, parse_number, refuse_thousands_comma

MAX_VALUES = 200
_USUAL_COUNT, _MOST_WHOLE_STEPS = 11, 20
_LOG_WORDS = ("log", "лог")


@dataclass(frozen=True, slots=True)
class Span:
    low: float
    high: float
    count: int | None = None
    is_log: bool = False

    def values(self, *, whole: bool) -> tuple[float, ...]:
        low, high, count = self.low, self.high, self.count or _USUAL_COUNT
        if whole and self.count is None and not self.is_log and high - low <= _MOST_WHOLE_STEPS:
            inside = tuple(map(float, range(math.ceil(low), math.floor(high) + 1)))
            return inside or (low, high)
        shares = [index / (count - 1) for index in range(1, count - 1)]
        inner = (low * (high / low) ** share if self.is_log else low + (high - low) * share for share in shares)
        # Enough digits to tell neighbours apart, without the noise of the arithmetic.
        digits = 6 + max(0, math.ceil(math.log10(max(abs(low), abs(high)) / (high - low))))
        tidy = (float(round(value)) if whole else float(f"{value:.{digits}g}") for value in inner)
        return tuple(sorted({low, high, *(value for value in tidy if low < value < high)}))


def _number(text: str) -> float:
    refuse_thousands_comma(text)
    number = parse_number(text)
    if number is None or not math.isfinite(number) or (number and not 1e-100 < abs(number) < 1e100):
        raise PathcutError(_("“{text}” is not a number. Write a list, 1; 2; 5, or a range, 1..5.", text=text.strip()))
    return float(number) + 0.0


def _span(text: str) -> Span:
    ends, *extras = (piece.strip() for piece in text.split(":"))
    low, high = sorted(map(_number, re.split(r"\.{2,3}|…", ends, maxsplit=1)))
    is_log = bool(extras) and extras[-1].lower() in _LOG_WORDS
    counts = extras[: len(extras) - is_log]
    if counts[1:] or (counts and not (re.fullmatch("[0-9]{1,4}", counts[0]) and 2 <= int(counts[0]) <= MAX_VALUES)):
        message = _("A range is FROM..TO, then perhaps :COUNT (from 2 to {limit} values) and :log.", limit=MAX_VALUES)
        raise PathcutError(message)
    if low == high:
        raise PathcutError(_("The ends of a range must differ."))
    if is_log and low <= 0:
        raise PathcutError(_("A logarithmic range must lie above 0."))
    return Span(low, high, int(counts[0]) if counts else None, is_log)


def read_values(text: str) -> Span | tuple[float, ...]:
    """A comma is a decimal mark in a range, and in a list that has semicolons or spaces between its values."""
    text = re.sub(r"\s*([·×*])\s*|\s+(?=%)", lambda found: found[1] or "", text.strip())
    if re.search(r"\.\.|…", text.partition(":")[0]):
        return _span(text)
    if re.search(r"[;\s]", text):
        # 1,2, 3 may be three values or two.
        is_unclear = ";" not in text and any(re.fullmatch(r"[1-9][0-9]*,[0-9]+,", word) for word in text.split())
        pieces = re.split(r";" if ";" in text else r"\s*,\s+|\s+", text.strip(";, "))
    else:
        pieces = text.strip(",").split(",")
        is_unclear = pieces.count("0") > 1 or any(re.match("0[0-9]", piece) for piece in pieces)
    if " " in text and any(re.fullmatch("0[0-9]+", piece.strip()) for piece in pieces):
        raise PathcutError(_("With spaces inside numbers, put semicolons between the values: 10 000; 20 000."))
    if is_unclear:
        raise PathcutError(_("With decimal commas, put semicolons between the values: 0,9; 0,99."))
    values = tuple(sorted(set(map(_number, pieces))))
    if len(values) > MAX_VALUES:
        raise PathcutError(_("A sweep has at most {limit} values.", limit=MAX_VALUES))
    return values


def may_be_one_decimal(text: str) -> bool:
    """0,5 is read as two values, which may not be what was meant."""
    return re.fullmatch(r"0,[0-9]+(e-?[0-9]+)?", text.strip()) is not None


def complement(value: float) -> float:
    """In decimal, so that 0.9999 gives 0.0001."""
    return float(1 - Decimal(repr(value)))


def value_text(value: float, digits: int = 12) -> str:
    """With every digit that it is likely to have been given."""
    if 0.99 < value < 1:
        return format_probability(value, complement(value), digits)
    return format_number(value, digits)


def typed_list(values: tuple[float, ...]) -> str:
    return (", " if language() == "en" else "; ").join(localized(f"{value:.15g}") for value in values)


def values_around(value: float, *, whole: bool, is_share: bool) -> tuple[float, ...]:
    """What to try when no values are given."""
    if whole:
        step = max(round(value / 8), 1)
        return tuple(float(each) for index in range(-2, 4) if (each := value + index * step) >= 0)
    if is_share and value in (0, 1):
        return (0, 0.25, 0.5, 0.75, 1)
    factors = (0.1, 0.2, 0.5, 1, 2, 5, 10)
    if is_share and value > 0.5:
        near = (complement(float(f"{complement(value) * factor:.12g}")) for factor in factors)
    else:
        near = (float(f"{(value or 1) * factor:.12g}") for factor in factors)
    return tuple(sorted({value, *(each for each in near if not is_share or 0 < each <= 1)}))
