"""Numbers as people type them and as they should read them."""

import math
import re
from decimal import Context, Decimal, InvalidOperation

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _, language
from pathcut.base.limits import MAX_NUMBER_LENGTH

_DIGITS = 6
_COMPLEMENT_DIGITS = 4
_EVERY_DIGIT = Context(prec=MAX_NUMBER_LENGTH)
_RAISED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
# A Russian or Ukrainian keyboard types the exponent with a Cyrillic е.
_TYPED = str.maketrans(_RAISED + ",−–еЕ", _PLAIN + ".--ee")
_POWER_OF_TEN = re.compile(rf"[*·×xх]10(?:\^|\*\*|(?=[{_RAISED}]))")
_SPACED_THOUSANDS = re.compile(r"\A[+-]?[1-9][0-9]{0,2}(?:\s[0-9]{3})+(?![0-9])")
_COMMA_THOUSANDS = re.compile(r"(?<![\w.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|[eEеЕ][-+−0-9]|\s*(?:%|[*·×xх]\s*10))")
_UNSEEN = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])
_SIGNS = _UNSEEN | str.maketrans("−–·×", "--**")
_CALL_WITH_COMMAS = re.compile(r"\b(?!(?:exp|log|sqrt|and|or|not)\b)[^\W\d]\w*\s*\(")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?")


def parse_number(text: str) -> Decimal | None:
    """Read 0.95, 0,95, 95 %, 10 000, 1e-6 or 0,5·10^-6 with all its digits; None if it is not one number."""
    if len(text := text.translate(_UNSEEN).strip()) > MAX_NUMBER_LENGTH:
        return None
    text = _SPACED_THOUSANDS.sub(lambda found: "".join(found[0].split()), text)
    text = re.sub(r"(?<![\d.,])\s+|\s+(?![\d.,])", "", text)
    text = _POWER_OF_TEN.sub("e", text).translate(_TYPED)
    number = text.removesuffix("%")
    if not _NUMBER.fullmatch(number):
        return None
    try:
        return Decimal(number).scaleb(-2, _EVERY_DIGIT) if text.endswith("%") else Decimal(number)
    except InvalidOperation:
        return None


def refuse_thousands_comma(text: str, *, in_any_language: bool = False) -> None:
    """To an English reader 1,500 may be fifteen hundred. In Russian and Ukrainian it is one and a half."""
    if (in_any_language or language() == "en") and (found := _COMMA_THOUSANDS.search(text)):
        message = _(
            "The comma in “{text}” may be a decimal mark or may set thousands apart. Write {small} or {large}.",
            text=found[0],
            small=found[0].replace(",", "."),
            large=found[0].replace(",", ""),
        )
        raise PathcutError(message)


def with_decimal_points(expression: str) -> str:
    """An expression with the numbers and signs that people type spelt as its parser expects them."""
    text = re.sub(r"(?<![\w.])([0-9]+(?:[.,][0-9]+)?)е(?=[-+−]?[0-9])", r"\1e", expression.translate(_SIGNS))
    decimal_comma = re.compile(r"(?<![\w.])([0-9]+),(?=[0-9])")
    if not _CALL_WITH_COMMAS.search(text):
        refuse_thousands_comma(text)
        text = decimal_comma.sub(r"\1.", text)
    elif decimal_comma.search(text) and re.search(r",\s|\b0,[0-9]+\s*[,*]|,\s*0,[0-9]", text):
        message = _(
            "In “{text}” a comma may be a decimal mark or may part two values. Write decimals with a point.",
            text=expression,
        )
        raise PathcutError(message)
    return re.sub(r"(?<![\w.])([0-9]+\.?[0-9]*)\s*%", r"\1e-2", text)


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
    mantissa, _e, exponent = f"{value:.{digits}g}".partition("e")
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
