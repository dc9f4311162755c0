"""Arithmetic over named parameters, parsed and interpreted here and never handed to Python.

Python's own parser would not do: `lambda` and `in` are ordinary parameter names.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from pathcut.base.errors import PathcutError, located, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number

# A string is an expression, or a number with more digits than a float holds.
Number: TypeAlias = float | str
_Formula: TypeAlias = Callable[[Mapping[str, float]], float]

MAX_TOKENS = 300

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\w+|\*\*|[<>=!]=|\S")
_NOT, _SIGN, _POWER = 3, 7, 8
_BINARY: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "or": (1, lambda left, right: bool(left or right)),
    "and": (2, lambda left, right: bool(left and right)),
    "<": (4, operator.lt),
    "<=": (4, operator.le),
    ">": (4, operator.gt),
    ">=": (4, operator.ge),
    "==": (4, operator.eq),
    "!=": (4, operator.ne),
    "+": (5, operator.add),
    "-": (5, operator.sub),
    "*": (6, operator.mul),
    "/": (6, operator.truediv),
    "**": (_POWER, math.pow),
}
_COMPARISON = 4
_PREFIX: dict[str, tuple[int, Callable[[float], float]]] = {
    "not": (_NOT, operator.not_),
    "-": (_SIGN, operator.neg),
    "+": (_SIGN, operator.pos),
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "exp": math.exp,
    "log": math.log,
    "sqrt": math.sqrt,
}


def _call(function: Callable[..., float], *arguments: _Formula) -> _Formula:
    return lambda values: float(function(*[argument(values) for argument in arguments]))


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: list[str] = _TOKEN.findall(text)[::-1]
        if len(self._tokens) > MAX_TOKENS:
            raise PathcutError(_("An expression may have at most {limit} parts.", limit=MAX_TOKENS))
        self.names: list[str] = []
        self.formula = self._expression(0)
        self._expect("")

    def _peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _take(self) -> str:
        return self._tokens.pop() if self._tokens else ""

    def _unreadable(self) -> PathcutError:
        return PathcutError(_("“{text}” is neither a number nor an expression.", text=self._text))

    def _expect(self, token: str) -> None:
        if self._take() != token:
            raise self._unreadable()

    def _expression(self, floor: int) -> _Formula:
        left, previous = self._operand(), 0
        while self._peek() in _BINARY and _BINARY[self._peek()][0] > floor:
            rank, function = _BINARY[self._take()]
            if rank == previous == _COMPARISON:
                raise self._unreadable()  # a < b < c would silently mean (a < b) < c
            left, previous = _call(function, left, self._expression(_SIGN if rank == _POWER else rank)), rank
        return left

    def _operand(self) -> _Formula:
        token = self._take()
        if token in _PREFIX:
            rank, function = _PREFIX[token]
            return _call(function, self._expression(rank))
        if token == "(":
            inner = self._expression(0)
            self._expect(")")
            return inner
        if token in _FUNCTIONS and self._peek() == "(":
            arguments: list[_Formula] = []
            while not arguments or (self._peek() == "," and token in ("min", "max")):
                self._take()
                arguments.append(self._expression(0))
            self._expect(")")
            return _call(_FUNCTIONS[token], *arguments)
        if token.isidentifier() and token not in _BINARY:
            self.names.append(token)
            return lambda values: values[token]
        if (number := parse_number(token)) is None:
            raise self._unreadable()
        return lambda _values: float(number)


def compact(number: Decimal) -> Number:
    """A float if that holds every digit, else the digits as text."""
    return float(number) if Decimal(repr(float(number))) == number else str(number)


def exact_value(number: Number, parameters: Mapping[str, float]) -> Decimal:
    """The value of a number or an expression; a plain number keeps every digit it was given."""
    if not isinstance(number, str):
        return Decimal(repr(number).removesuffix(".0"))
    if (literal := parse_number(number)) is not None:
        return literal
    parsed = _Parser(number)
    for name in parsed.names:
        if name not in parameters:
            raise unknown_parameter(name, parameters)
    try:
        value = parsed.formula(parameters)
    except ZeroDivisionError:
        raise PathcutError(_("“{text}” divides by zero.", text=number)) from None
    except (OverflowError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise PathcutError(_("“{text}” has no finite value.", text=number))
    return exact_value(value, {})


def unknown_parameter(name: str, known: Mapping[str, object]) -> PathcutError:
    return PathcutError(with_suggestion(_("There is no parameter “{name}”.", name=name), name, known))


def parameter_values(parameters: Mapping[str, Number]) -> dict[str, float]:
    """Evaluate parameters, which may be defined through each other."""
    uses: dict[str, list[str]] = {}
    for name, number in parameters.items():
        with located(_("parameter “{name}”", name=name)):
            is_expression = isinstance(number, str) and parse_number(number) is None
            uses[name] = _Parser(str(number)).names if is_expression else []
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
