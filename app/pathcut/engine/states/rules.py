"""A valid model's rules with the parameters put in: applied to one state, or to many at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.engine.lives.life import Array
from pathcut.engine.states.errors import CellError, GrowthError
from pathcut.model.expressions import Number, evaluated, formula_of, tree_of, with_values
from pathcut.model.functions import FUNCTIONS
from pathcut.model.problems import cell_problem
from pathcut.model.state_checks import LARGEST_VALUE, RATE_RANGE, SLACK, sum_fault, value_fault
from pathcut.model.state_graph import state_text
from pathcut.model.state_model import Cell, StateModel, is_blank
from pathcut.model.syntax import Tree, nodes_of

Whole: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

_ON_ARRAYS: dict[str, Callable[..., Array]] = {
    **{"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal},
    **{"==": np.equal, "!=": np.not_equal, "not": np.logical_not, "negative": np.negative},
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "**": np.power},
    **{"exp": np.exp, "log": np.log, "sqrt": np.sqrt},
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


class _Expression:
    def __init__(self, cell: Cell, text: Number, model: StateModel, parameters: Mapping[str, float]) -> None:
        self.cell, self._text, self._model, self._names = cell, text, model, list(model.variables)
        self.tree = with_values(tree_of(1.0 if is_blank(text) else text), parameters)
        self._formula = formula_of(self.tree, self._names)

    def error(self, fault: str, state: Sequence[int], *, cell: Cell | None = None, grows: bool = False) -> CellError:
        where = _("This happens in the state {state}.", state=state_text(self._names, state))
        problem = cell_problem(self._model, cell or self.cell, f"{fault} {where}")
        return (GrowthError if grows else CellError)(str(problem), problem)

    def at(self, state: Sequence[int]) -> float:
        try:
            value = evaluated(self._formula, state, self._text)
        except PathcutError as error:
            raise self.error(str(error), state) from None
        if fault := value_fault(self.cell, value):
            raise self.error(fault, state, grows=self.cell.column == "set" and abs(value) > LARGEST_VALUE)
        return value

    def over(self, states: Array, rows: Whole) -> Array:
        values = self._over(self.tree, states, rows)
        _require(np.isfinite(values))
        return values

    def _over(self, tree: Tree, states: Array, rows: Whole) -> Array:
        if isinstance(tree, str):
            return np.asarray(states[rows, self._names.index(tree)])
        if isinstance(tree, Decimal):
            return np.full(len(rows), float(tree))
        if tree.sign in ("and", "or"):
            holds = self._over(tree.operands[0], states, rows) != 0
            undecided = np.flatnonzero(holds == (tree.sign == "and"))
            holds[undecided] = self._over(tree.operands[1], states, rows[undecided]) != 0
            return np.asarray(holds, float)
        if tree.sign == "if":
            holds, values = self._over(tree.operands[0], states, rows) != 0, np.empty(len(rows))
            for branch, taken in zip(tree.operands[1:], (holds, ~holds), strict=True):
                values[taken] = self._over(branch, states, rows[taken])
            return values
        operands = [self._over(each, states, rows) for each in tree.operands]
        if tree.sign in _ON_ARRAYS:
            return np.asarray(_ON_ARRAYS[tree.sign](*operands), float)
        return np.fromiter(map(FUNCTIONS[tree.sign].call, *(each.tolist() for each in operands)), float)


def _require(holds: Mask) -> None:
    if not holds.all():
        raise FloatingPointError


class _Rule(NamedTuple):
    when: _Expression
    rate: _Expression
    probabilities: list[_Expression]
    # For each outcome: the place of a variable in the state, and its new value.
    changes: list[list[tuple[int, _Expression]]]


class Moves(NamedTuple):
    """Each from the state in that row of those given."""

    rows: Whole
    targets: Whole
    rules: Whole
    rates: Array


class Rules:
    """The methods for one state name any fault. Those for many raise ArithmeticError or ValueError."""

    def __init__(self, model: StateModel, parameters: Mapping[str, float]) -> None:
        texts = {Cell("when", row): rule.when for row, rule in enumerate(model.rules)} | dict(model.expressions())
        cells = {cell: _Expression(cell, text, model, parameters) for cell, text in texts.items()}
        places = {name: place for place, name in enumerate(model.variables)}
        self.start = [round(cells[Cell("start", variable=name)].at(())) for name in places]
        # How much work it may be to follow one state.
        self.size = sum(1 for each in cells.values() for _node in nodes_of(each.tree))
        self._failed = cells[Cell("failed")]
        self._rules = [
            _Rule(
                cells[Cell("when", row)],
                cells[Cell("rate", row)],
                [cells[Cell("probability", row, branch)] for branch in range(len(rule.outcomes))],
                [
                    [(places[name], cells[Cell("set", row, branch, name)]) for name in outcome.assignments]
                    for branch, outcome in enumerate(rule.outcomes)
                ],
            )
            for row, rule in enumerate(model.rules)
        ]

    def has_failed(self, state: Sequence[int]) -> bool:
        return self._failed.at(state) != 0

    def moves(self, state: Sequence[int]) -> Iterator[tuple[list[int], int, float]]:
        """The state that each leads to, its rule and its rate."""
        for number, (when, rate, probabilities, changes) in enumerate(self._rules):
            if not when.at(state) or not (total := rate.at(state)):
                continue
            shares = [probability.at(state) for probability in probabilities]
            if shares != [1] and (fault := sum_fault(shares)):
                raise rate.error(fault, state, cell=Cell("probability", number))
            for share, assignments in zip(shares, changes, strict=True):
                if total * share > 0:
                    after = list(state)
                    for place, value in assignments:
                        after[place] = round(value.at(state))
                    yield after, number, total * share

    def all_failed(self, states: Whole) -> Mask:
        with np.errstate(all="raise", under="ignore"):
            return np.asarray(self._failed.over(states.astype(float), np.arange(len(states))) != 0)

    def all_moves(self, states: Whole, rows: Whole) -> Moves:
        """In the order in which `moves` would give them, state by state."""
        with np.errstate(all="raise", under="ignore"):
            found = [Moves(rows[:0], states[:0], rows[:0], np.zeros(0)), *self._moves_by_rule(states, rows)]
        joined = [np.concatenate(column) for column in zip(*found, strict=True)]
        order = np.argsort(joined[0], kind="stable")
        return Moves(*(column[order] for column in joined))

    def _moves_by_rule(self, states: Whole, followed: Whole) -> Iterator[Moves]:
        values = np.asfortranarray(states, float)
        for number, (when, rate, probabilities, changes) in enumerate(self._rules):
            rows = followed[when.over(values, followed) != 0]
            totals = rate.over(values, rows)
            rows, totals = rows[totals != 0], totals[totals != 0]
            shares = np.array([probability.over(values, rows) for probability in probabilities])
            _require((totals >= RATE_RANGE[0]) & (totals <= RATE_RANGE[1]) & (abs(shares.sum(axis=0) - 1) <= SLACK))
            _require(abs(shares - 0.5) <= 0.5 + SLACK)
            for rates, assignments in zip(totals * shares, changes, strict=True):
                moved = rows[rates > 0]
                after = states[moved]
                for place, expression in assignments:
                    new = expression.over(values, moved)
                    _require((abs(new) <= LARGEST_VALUE) & (abs(new - np.rint(new)) <= SLACK))
                    after[:, place] = np.rint(new)
                yield Moves(moved, after, np.full(len(moved), number), rates[rates > 0])
