"""Numbers as people type them and as they should read them."""

import math
import re
from decimal import Decimal, InvalidOperation

from pathcut.base.i18n import language

_DIGITS = 6
_COMPLEMENT_DIGITS = 4
_RAISED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
# A Russian or Ukrainian keyboard types the exponent with a Cyrillic е.
_TYPED = str.maketrans(_RAISED + ",−–еЕ", _PLAIN + ".--ee")
_POWER_OF_TEN = re.compile(rf"[*·×xх]10(?:\^|\*\*|(?=[{_RAISED}]))")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?")


def parse_number(text: str) -> Decimal | None:
    """Read 0.95, 0,95, 95 %, 1e-6 or 0,5·10^-6 with all its digits; None if it is not one number."""
    text = re.sub(r"(?<![\d.,])\s+|\s+(?![\d.,])", "", text.strip())
    text = _POWER_OF_TEN.sub("e", text).translate(_TYPED)
    number = text.removesuffix("%")
    if not _NUMBER.fullmatch(number):
        return None
    try:
        return Decimal(number).scaleb(-2) if text.endswith("%") else Decimal(number)
    except InvalidOperation:
        return None


def raised(digits: str) -> str:
    return digits.translate(str.maketrans(_PLAIN + "−", _RAISED + "⁻"))


def lowered(superscript: str) -> str:
    return superscript.translate(str.maketrans(_RAISED, _PLAIN)).replace("-", "−")


def localized(digits: str) -> str:
    """Give a written number the decimal mark of the current language."""
    return digits if language() == "en" else digits.replace(".", ",")


def format_number(value: float, digits: int = _DIGITS) -> str:
    if value == math.inf:
        return "∞"
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    power = f"·10{raised(str(int(exponent)))}" if exponent else ""
    return localized(mantissa) + power


def format_probability(value: float, complement: float, digits: int = _DIGITS) -> str:
    """Write a probability so that its distance from 1 stays visible: never 0.99996 as 1."""
    if complement == 0 or complement > 0.01:
        return format_number(value, digits)
    if complement < 1e-9:
        return f"1 − {format_number(complement, digits)}"
    exact = Decimal(repr(complement))
    places = max(digits, max(min(digits, _COMPLEMENT_DIGITS), digits - 2) - 1 - exact.adjusted())
    return localized(f"{1 - exact:.{places}f}".rstrip("0"))


def format_count(count: int) -> str:
    """An exact whole number, its thousands set apart when it is long."""
    # Decimal is not bound by Python's limit on the digits of an int.
    return f"{Decimal(count):,}".replace(",", "\u00a0") if count >= 10_000 else str(count)


def natural_key(name: str) -> tuple[tuple[int, str], ...]:
    """Sort key that puts 2 before 10 and e9 before e10."""
    pieces = re.split(r"([0-9]+)", name.casefold())
    return tuple((len(piece), piece) if index % 2 else (0, piece) for index, piece in enumerate(pieces))
