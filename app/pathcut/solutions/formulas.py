"""Formulas as trees."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Quantity:
    """A named number, such as p₃. A probability has a complement; `case` tells apart its values in a solution."""

    letter: str
    value: float
    complement: float | None = None
    index: str = ""
    case: str = ""


@dataclass(frozen=True, slots=True)
class Constant:
    """A number that is written as such even among symbols."""

    value: float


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
class Negative:
    inner: "Expression"


@dataclass(frozen=True, slots=True)
class Ratio:
    above: "Expression"
    below: "Expression"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Expression"
    exponent: int | Quantity


@dataclass(frozen=True, slots=True)
class Call:
    function: Literal["exp", "ln", "Φ"]
    argument: "Expression"


@dataclass(frozen=True, slots=True)
class Words:
    """A piece that is only ever written in symbols, such as an integral."""

    text: str
    below: str = ""
    above: str = ""


@dataclass(frozen=True, slots=True)
class Beside:
    parts: tuple["Expression", ...]


Expression: TypeAlias = (
    int | Quantity | Constant | Sum | Product | OneMinus | Negative | Ratio | Power | Call | Words | Beside
)


@dataclass(frozen=True, slots=True)
class Equation:
    """Reads: name = formula in symbols = the same with numbers = result. The last two can be left off."""

    result: Quantity
    expression: Expression | None = None
    with_numbers: bool = True
    with_result: bool = True
    relation: Literal["=", "≈", "≤", "≥"] = "="
    # Stands in place of the result's name. The step's own sentence then explains the letters.
    left: Expression | None = None


def in_symbols(result: Quantity, expression: Expression) -> Equation:
    return Equation(result, expression, with_numbers=False, with_result=False)


_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "Φ": lambda z: math.erfc(-z / math.sqrt(2)) / 2,
}


def evaluated(expression: Expression, read: Callable[[Quantity], Fraction]) -> Fraction:
    """Exactly, as far as the operations allow. Raises ArithmeticError or ValueError where there is no value."""
    match expression:
        case int():
            return Fraction(expression)
        case Constant():
            return Fraction(expression.value)
        case Quantity():
            return read(expression)
        case Sum(terms):
            return sum((evaluated(term, read) for term in terms), Fraction())
        case Product(factors):
            return math.prod((evaluated(factor, read) for factor in factors), start=Fraction(1))
        case OneMinus(inner) | Negative(inner):
            return isinstance(expression, OneMinus) - evaluated(inner, read)
        case Ratio(above, below):
            return evaluated(above, read) / evaluated(below, read)
        case Power(base, exponent):
            value = evaluated(base, read)
            return value**exponent if isinstance(exponent, int) else Fraction(math.pow(value, read(exponent)))
        case Call(function, argument):
            value = evaluated(argument, read)
            is_tiny_power = function == "exp" and abs(value) < 0.1
            return 1 + Fraction(math.expm1(value)) if is_tiny_power else Fraction(_FUNCTIONS[function](float(value)))
    raise ValueError("a formula in words has no value")


def renamed(equation: Equation, change: Callable[[Quantity], Quantity]) -> Equation:
    def inside(expression: Expression) -> Expression:
        match expression:
            case Quantity():
                return change(expression)
            case Sum(parts) | Product(parts) | Beside(parts):
                return type(expression)(tuple(map(inside, parts)))
            case OneMinus(inner) | Negative(inner):
                return type(expression)(inside(inner))
            case Power(base, exponent):
                return Power(inside(base), exponent)
        return expression

    return replace(
        equation, result=change(equation.result), expression=equation.expression and inside(equation.expression)
    )
