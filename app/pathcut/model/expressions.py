"""Arithmetic over named values, interpreted here and never handed to Python."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import Context, Decimal
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from pathcut.base.errors import PathcutError, located, with_suggestion
from pathcut.base.i18n import _
from pathcut.model.functions import FUNCTIONS
from pathcut.model.syntax import Operation, Tree, names_in, parse

# A string is an expression, or a number with more digits than a float holds.
Number: TypeAlias = float | str
# Takes the values of the variables in their order.
Formula: TypeAlias = Callable[[Sequence[float]], float]

_OPERATIONS: dict[str, Callable[..., float]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "not": operator.not_,
    "negative": operator.neg,
    **{name: function.call for name, function in FUNCTIONS.items()},
}
_DECIMAL = Context(prec=40)
_IN_DECIMAL = {"+": _DECIMAL.add, "-": _DECIMAL.subtract, "*": _DECIMAL.multiply, "/": _DECIMAL.divide}


def formula_of(tree: Tree, variables: Sequence[str]) -> Formula:
    """`and` and `or` look at their right side only if they must, so the left can guard a division."""
    if isinstance(tree, str):
        return operator.itemgetter(variables.index(tree))
    if isinstance(tree, Decimal):
        constant = float(tree)
        return lambda _values: constant
    operands = [formula_of(operand, variables) for operand in tree.operands]
    left, right = operands[0], operands[-1]
    if tree.sign == "and":
        return lambda values: 1.0 if left(values) and right(values) else 0.0
    if tree.sign == "or":
        return lambda values: 1.0 if left(values) or right(values) else 0.0
    if tree.sign == "if":
        then = operands[1]
        return lambda values: then(values) if left(values) else right(values)
    function = _OPERATIONS[tree.sign]
    if len(operands) != 2:
        return lambda values: function(*[operand(values) for operand in operands])
    if isinstance(tree.operands[1], Decimal):
        constant = float(tree.operands[1])
        return lambda values: function(left(values), constant)
    return lambda values: function(left(values), right(values))


def evaluated(formula: Formula, values: Sequence[float], text: Number) -> float:
    """A finite value, or an error that quotes `text`."""
    try:
        value = float(formula(values))
    except ZeroDivisionError:
        raise PathcutError(_("“{text}” divides by zero.", text=text)) from None
    except (OverflowError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise PathcutError(_("“{text}” has no finite value.", text=text))
    return value


def tree_of(number: Number) -> Tree:
    return parse(number) if isinstance(number, str) else Decimal(repr(number).removesuffix(".0"))


def with_values(tree: Tree, values: Mapping[str, float]) -> Tree:
    """Whatever these values settle is worked out: in decimal, so that 1 − 0.9999999999 is 1e-10 exactly.

    What has no value is left as it is, since a condition may keep it from ever being asked for.
    """
    if not isinstance(tree, Operation):
        return Decimal(repr(values[tree])) if isinstance(tree, str) and tree in values else tree
    tree = Operation(tree.sign, tuple(with_values(operand, values) for operand in tree.operands))
    known = [operand for operand in tree.operands if isinstance(operand, Decimal)]
    if len(known) < len(tree.operands):
        return tree
    try:
        value = evaluated(formula_of(tree, ()), (), "")
        return _IN_DECIMAL[tree.sign](*known) if tree.sign in _IN_DECIMAL else Decimal(repr(value))
    except (PathcutError, ArithmeticError):
        return tree


def compact(number: Decimal) -> Number:
    """A float if that holds every digit, else the digits as text."""
    return float(number) if Decimal(repr(float(number))) == number else str(number)


def exact_value(number: Number, parameters: Mapping[str, float]) -> Decimal:
    """The value of a number or an expression; a plain number keeps every digit it was given."""
    tree = tree_of(number)
    if isinstance(tree, Decimal):
        return tree
    names = names_in(tree)
    for name in names:
        if name not in parameters:
            raise unknown_parameter(name, parameters)
    return exact_value(evaluated(formula_of(tree, names), [parameters[name] for name in names], number), {})


def unknown_parameter(name: str, known: Mapping[str, object]) -> PathcutError:
    return PathcutError(with_suggestion(_("There is no parameter “{name}”.", name=name), name, known))


def parameter_values(parameters: Mapping[str, Number]) -> dict[str, float]:
    """Evaluate parameters, which may be defined through each other."""
    uses: dict[str, list[str]] = {}
    for name, number in parameters.items():
        with located(_("parameter “{name}”", name=name)):
            uses[name] = names_in(tree_of(number))
    try:
        order = [name for name in TopologicalSorter(uses).static_order() if name in parameters]
    except CycleError as error:
        loop = " → ".join(error.args[1])
        raise PathcutError(_("Parameters are defined through each other: {loop}.", loop=loop)) from None
    values: dict[str, float] = {}
    for name in order:
        with located(_("parameter “{name}”", name=name)):
            values[name] = float(exact_value(parameters[name], values))
    return values
