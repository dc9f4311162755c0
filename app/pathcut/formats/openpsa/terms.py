"""An expression while it is being built: its text in a project's notation, and what it is made of."""

import math
from decimal import Decimal
from typing import NamedTuple

from pathcut.model.expressions import Number, compact, with_values
from pathcut.model.functions import TIME
from pathcut.model.syntax import Operation

LAWS = ("exponential", "glm", "weibull", "periodic_test")

_COMPARISON, _SIGN, _POWER, _ATOM = 4, 7, 8, 9
_RANKS = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "negative": _SIGN, "**": _POWER}
_RANKS |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), _COMPARISON)


class Term(NamedTuple):
    text: str
    # Set if it is a plain number.
    value: Decimal | None = None
    is_timed: bool = False
    # In tokens.
    size: int = 1
    rank: int = _ATOM
    sign: str = ""
    operands: tuple["Term", ...] = ()

    @property
    def number(self) -> Number:
        return self.text if self.value is None else compact(self.value)


def constant(value: Decimal | float) -> Term:
    value = Decimal(repr(value)) if not isinstance(value, Decimal) else value
    text = str(compact(value)).removesuffix(".0")
    return Term(text, value, size=2, rank=_SIGN) if value.is_signed() else Term(text, value)


NOW, ONE = Term(TIME, is_timed=True), constant(1)


def _bracketed(term: Term, least_rank: int) -> tuple[str, int]:
    return (term.text, term.size) if term.rank >= least_rank else (f"({term.text})", term.size + 2)


def operation(sign: str, *operands: Term) -> Term:
    """Of an operator or a function."""
    if sign == "negative" and operands[0].sign == sign:
        return operands[0].operands[0]
    if (sign in ("*", "/") and operands[1].value == 1) or (sign == "*" and operands[0].value == 1):
        return operands[operands[1].value != 1]
    values = tuple(each.value for each in operands if each.value is not None)
    # A law stays a law, so that its data can be seen and changed.
    if sign not in LAWS and len(values) == len(operands):
        value = with_values(Operation(sign, values), {})
        if isinstance(value, Decimal) and math.isfinite(value):
            return constant(float(value))
    rank = _RANKS.get(sign, _ATOM)
    if rank == _ATOM:
        text = f"{sign}({', '.join(each.text for each in operands)})"
        size = sum(each.size + 1 for each in operands) + 2
    elif len(operands) == 1:
        inner, size = _bracketed(operands[0], _POWER)
        text, size = f"{'not ' if sign == 'not' else '-'}{inner}", size + 1
    else:
        left = _bracketed(operands[0], rank + (rank in (_COMPARISON, _POWER)))
        right = _bracketed(operands[1], rank + 1)
        text, size = f"{left[0]} {sign} {right[0]}", left[1] + right[1] + 1
    return Term(text, None, any(each.is_timed for each in operands), size, rank, sign, operands)


def slope_of(term: Term) -> Term | None:
    """c, if the term is c·t."""
    if term == NOW:
        return ONE
    timed = [each for each in term.operands if each.is_timed]
    is_linear = term.sign in ("*", "negative") or (term.sign == "/" and term.operands[0].is_timed)
    if not is_linear or len(timed) != 1 or (slope := slope_of(timed[0])) is None:
        return None
    return operation(term.sign, *(slope if each.is_timed else each for each in term.operands))
