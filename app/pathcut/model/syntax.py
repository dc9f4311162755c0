"""Expressions as trees. Python's own parser would not do: `lambda` and `in` are ordinary names here."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_EXPRESSION_LENGTH, MAX_EXPRESSION_PARTS
from pathcut.base.numbers import parse_number, with_decimal_points
from pathcut.model.functions import FUNCTIONS

KEYWORDS = ("and", "or", "not")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\w+|\*\*|[<>=!]=|\S")
_NOT, _COMPARISON, _SIGN, _POWER = 3, 4, 7, 8
_BINARY = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, _COMPARISON), "+": 5, "-": 5, "*": 6, "/": 6, "**": _POWER}
_SPELLINGS = {"=": "==", "^": "**", "&": "and", "|": "or", "!": "not", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-"}


class Operation(NamedTuple):
    """`sign` is an operator or a function; "negative" is the minus before one operand."""

    sign: str
    operands: tuple["Tree", ...]


# A string is a name.
Tree: TypeAlias = Operation | Decimal | str


def nodes_of(tree: Tree) -> Iterator[Tree]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, Operation):
            waiting += reversed(node.operands)


def names_in(tree: Tree) -> list[str]:
    return list(dict.fromkeys(node for node in nodes_of(tree) if isinstance(node, str)))


def is_name(text: str) -> bool:
    return text.isidentifier() and text not in KEYWORDS and _TOKEN.fullmatch(text) is not None


def _is_call(token: re.Match[str]) -> bool:
    return token[0] in FUNCTIONS and token.string[token.end() :].lstrip().startswith("(")


def names_typed(text: str) -> set[str]:
    """Even if the expression is unfinished."""
    return {token[0] for token in _TOKEN.finditer(text) if is_name(token[0]) and not _is_call(token)}


def with_names_changed(text: str, new: Mapping[str, str]) -> str:
    """Everything else stays as it was typed, even if the expression is unfinished."""
    return _TOKEN.sub(lambda token: token[0] if _is_call(token) else new.get(token[0], token[0]), text)


@lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise PathcutError(_("An expression may have at most {limit} characters.", limit=MAX_EXPRESSION_LENGTH))
    return _Parser(text).tree if (literal := parse_number(text)) is None else literal


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: list[str] = _TOKEN.findall(with_decimal_points(text))[::-1]
        if len(self._tokens) > MAX_EXPRESSION_PARTS:
            raise PathcutError(_("An expression may have at most {limit} parts.", limit=MAX_EXPRESSION_PARTS))
        self.tree = self._expression(0)
        self._expect("")

    def _peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _take(self) -> str:
        return self._tokens.pop() if self._tokens else ""

    def _unreadable(self, token: str = "") -> PathcutError:
        message = _("“{text}” is neither a number nor an expression.", text=self._text[:200])
        right = "." if token == "," and re.search(r"[0-9],[0-9]", self._text) else _SPELLINGS.get(token)
        hint = " " + _("Write “{right}” instead of “{wrong}”.", right=right, wrong=token) if right else ""
        return PathcutError(message + hint)

    def _expect(self, wanted: str) -> None:
        if (token := self._take()) != wanted:
            raise self._unreadable(token)

    def _expression(self, floor: int) -> Tree:
        left = self._operand()
        compared: Tree | None = None
        while _BINARY.get(self._peek(), 0) > floor:
            rank = _BINARY[sign := self._take()]
            right = self._expression(_SIGN if rank == _POWER else rank)
            if rank == _COMPARISON and compared is not None:
                left = Operation("and", (left, Operation(sign, (self._repeatable(compared), right))))
            else:
                left = Operation(sign, (left, right))
            compared = right if rank == _COMPARISON else None
        return left

    def _repeatable(self, middle: Tree) -> Tree:
        """The b of a < b < c comes twice in the tree, so such chains within chains would double it again and again."""
        if any(isinstance(node, Operation) and node.sign in COMPARISONS for node in nodes_of(middle)):
            raise self._unreadable()
        return middle

    def _operand(self) -> Tree:
        token = self._take()
        if token == "not":
            return Operation("not", (self._expression(_NOT),))
        if token in ("+", "-"):
            operand = self._expression(_SIGN)
            return operand if token == "+" else Operation("negative", (operand,))
        if token == "(":
            inner = self._expression(0)
            self._expect(")")
            return inner
        if token in FUNCTIONS and self._peek() == "(":
            arguments: list[Tree] = []
            while not arguments or (self._peek() == "," and FUNCTIONS[token].counts != (1,)):
                self._take()
                arguments.append(self._expression(0))
            self._expect(")")
            if len(arguments) not in FUNCTIONS[token].counts:
                raise PathcutError(
                    _("“{name}” cannot take this many arguments: {count}.", name=token, count=len(arguments))
                )
            return Operation(token, tuple(arguments))
        if is_name(token):
            return token
        if (number := parse_number(token)) is None:
            raise self._unreadable(token)
        return number
