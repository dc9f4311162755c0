"""Formulas as trees, and as the row of tokens that text, HTML and PDF are all written from."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.numbers import format_probability, lowered, raised


@dataclass(frozen=True, slots=True)
class Quantity:
    """A named probability, such as p₃; `case` tells apart its values in the cases of a solution."""

    letter: str
    value: float
    complement: float
    index: str = ""
    case: str = ""


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class OneMinus:
    inner: "Expression"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Expression"
    exponent: int


Expression: TypeAlias = int | Quantity | Sum | Product | OneMinus | Power


@dataclass(frozen=True, slots=True)
class Equation:
    """Reads: name = formula in symbols = the same with numbers = result."""

    result: Quantity
    expression: Expression | None = None
    with_numbers: bool = True


class Token(NamedTuple):
    kind: Literal["letter", "number", "operator", "bracket"]
    text: str
    below: str = ""
    above: str = ""


_EQUALS, _MINUS, _PLUS, _TIMES = (Token("operator", sign) for sign in "=−+·")
_SUM, _PRODUCT, _ATOM = range(3)


def tokens(equation: Equation) -> list[Token]:
    stages = [_written(equation.result, numbers=False)[0]]
    if equation.expression is not None:
        stages.append(_written(equation.expression, numbers=False)[0])
        if equation.with_numbers:
            stages.append(_written(equation.expression, numbers=True)[0])
    if equation.with_numbers:
        stages.append(_written(equation.result, numbers=True)[0])
    return _joined([stage for i, stage in enumerate(stages) if i == 0 or stage != stages[i - 1]], _EQUALS)


def _joined(rows: list[list[Token]], sign: Token) -> list[Token]:
    return [token for row in rows for token in (sign, *row)][1:]


def _number(quantity: Quantity) -> tuple[list[Token], int]:
    text = format_probability(quantity.value, quantity.complement)
    row = []
    for piece in re.split(r" ?([−·]) ?", text):
        digits = re.match(r"[0-9.,]*", piece)
        assert digits is not None
        row.append(
            Token("number", digits[0], above=lowered(piece[digits.end() :])) if digits[0] else Token("operator", piece)
        )
    return row, _SUM if _MINUS in row else _PRODUCT if _TIMES in row else _ATOM


def _written(expression: Expression, *, numbers: bool) -> tuple[list[Token], int]:
    """The tokens, and how tightly they hold together."""

    def operand(inner: Expression, needed: int) -> list[Token]:
        row, binding = _written(inner, numbers=numbers)
        return row if binding >= needed else [Token("bracket", "("), *row, Token("bracket", ")")]

    match expression:
        case int():
            return [Token("number", str(expression))], _ATOM
        case Quantity(letter, index=index, case=case):
            return _number(expression) if numbers else ([Token("letter", letter, index, case and f"({case})")], _ATOM)
        case Sum((only,)) | Product((only,)) | Power(only, 1):
            return _written(only, numbers=numbers)
        case Sum(terms):
            return _joined([operand(term, _PRODUCT) for term in terms], _PLUS), _SUM
        case Product(factors):
            return _joined([operand(factor, _PRODUCT) for factor in factors], _TIMES), _PRODUCT
        case OneMinus(inner):
            return [Token("number", "1"), _MINUS, *operand(inner, _PRODUCT)], _SUM
        case Power(base, exponent):
            *row, last = operand(base, _ATOM)
            return [*row, last._replace(above=str(exponent))], _PRODUCT


def plain_text(equation: Equation) -> str:
    def text(token: Token) -> str:
        if token.kind == "operator":
            return token.text if token == _TIMES else f" {token.text} "
        above = token.above if token.above.startswith("(") else raised(token.above)
        return token.text + (f"[{token.below}]" if token.below else "") + above

    return "".join(map(text, tokens(equation)))
