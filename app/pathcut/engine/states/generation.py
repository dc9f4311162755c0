"""The states that a model can reach, found breadth first."""

import struct
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.engine.lives.life import Array
from pathcut.engine.states.errors import GrowthError
from pathcut.engine.states.rules import Mask, Rules, Whole
from pathcut.model.problems import Problem
from pathcut.model.state_model import Cell, StateModel

# The rate from state to state, with nothing on the diagonal.
Rates: TypeAlias = "csr_array[np.float64, tuple[int, int]]"

MAX_STATES = 500_000
MAX_TRANSITIONS = 8_000_000
# A model with very many variables or very long rules is stopped at fewer states, by memory and by time.
_MAX_VALUES, _MAX_WORK = 25_000_000, 200_000_000
# With fewer states waiting than this, as all along a thin chain, arrays cost more than they save.
_FEW = 24
_BATCH_VALUES = 4_000_000


@dataclass(frozen=True, eq=False)
class Chain:
    """State 0 is the start. The last four arrays have an entry for each transition."""

    values: Whole
    failed: Mask
    sources: Whole
    targets: Whole
    rules: Whole
    speeds: Array

    @cached_property
    def rates(self) -> Rates:
        return csr_array((self.speeds, (self.sources, self.targets)), shape=(len(self.failed),) * 2)


class _Numbers(dict[bytes, int]):
    """Numbers each state, packed into bytes, when it is first asked for."""

    def __init__(self) -> None:
        self.listed: list[bytes] = []

    def __missing__(self, state: bytes) -> int:
        number = self[state] = len(self.listed)
        self.listed.append(state)
        return number


def generate(model: StateModel, parameters: Mapping[str, float], *, past_failure: bool) -> Chain:
    """Without `past_failure`, the rules stop at a failed state."""
    return _Search(model, Rules(model, parameters), past_failure).chain()


class _Search:
    def __init__(self, model: StateModel, rules: Rules, past_failure: bool) -> None:
        self._model, self._rules, self._past_failure = model, rules, past_failure
        self._packing = struct.Struct(f"{len(model.variables)}q")
        self._numbers = _Numbers()
        self._numbers[self._packing.pack(*rules.start)]
        # Has an entry for each state that has been followed.
        self._failed = array("b")
        self._sources, self._targets, self._rule_numbers = array("q"), array("q"), array("q")
        self._speeds = array("d")

    def chain(self) -> Chain:
        states, width = self._numbers.listed, len(self._model.variables)
        batch = max(_BATCH_VALUES // (width * (1 + sum(len(rule.outcomes) for rule in self._model.rules))), _FEW)
        most, work = min(MAX_STATES, _MAX_VALUES // width), 0
        while waiting := min(len(states) - len(self._failed), batch):
            if waiting >= _FEW and self._follow_together(waiting):
                work += self._rules.size * (_FEW + waiting // 30)
            else:
                self._follow_singly(waiting)
                work += self._rules.size * waiting
            if len(states) > most or len(self._speeds) > MAX_TRANSITIONS or work > _MAX_WORK:
                raise self._too_large()
        sources, targets, rules = (np.asarray(each) for each in (self._sources, self._targets, self._rule_numbers))
        failed = np.asarray(self._failed, bool)
        return Chain(self._unpacked(states), failed, sources, targets, rules, np.asarray(self._speeds))

    def _unpacked(self, states: list[bytes]) -> Whole:
        return np.frombuffer(b"".join(states), np.int64).reshape(len(states), -1)

    def _follow_singly(self, count: int) -> None:
        for source in range(len(self._failed), len(self._failed) + count):
            state = self._packing.unpack(self._numbers.listed[source])
            self._failed.append(self._rules.has_failed(state))
            if self._failed[-1] and not self._past_failure:
                continue
            for after, rule, speed in self._rules.moves(state):
                if (target := self._numbers[self._packing.pack(*after)]) != source:
                    self._sources.append(source)
                    self._targets.append(target)
                    self._rule_numbers.append(rule)
                    self._speeds.append(speed)

    def _follow_together(self, count: int) -> bool:
        """False, with nothing done, if one of the states may have a fault."""
        first = len(self._failed)
        states = self._unpacked(self._numbers.listed[first : first + count])
        try:
            failed = self._rules.all_failed(states)
            moves = self._rules.all_moves(states, np.flatnonzero(~failed | self._past_failure))
        except (ArithmeticError, ValueError):
            return False
        packed = np.ascontiguousarray(moves.targets).view(f"V{self._packing.size}").ravel().tolist()
        targets = np.fromiter(map(self._numbers.__getitem__, packed), np.int64, len(packed))
        sources = moves.rows + first
        self._failed.frombytes(failed.tobytes())
        for kept, new in ((self._sources, sources), (self._targets, targets), (self._rule_numbers, moves.rules)):
            kept.frombytes(new[sources != targets].astype(np.int64).tobytes())
        self._speeds.frombytes(moves.rates[sources != targets].tobytes())
        return True

    def _too_large(self) -> GrowthError:
        values = self._unpacked(self._numbers.listed)
        spans = np.ptp(values, axis=0)
        is_growing = spans > np.ptp(values[: len(values) // 2 + 1], axis=0)
        place = int(np.lexsort((spans, is_growing))[-1])
        name, column = list(self._model.variables)[place], values[:, place]
        sentences = [
            _(
                "The model is too large: it was stopped at {count} states. The limits are {states} states and "
                "{transitions} transitions, and fewer with very long rules.",
                count=format_count(len(values)),
                states=format_count(MAX_STATES),
                transitions=format_count(MAX_TRANSITIONS),
            )
        ]
        if spans[place] > 1:
            farthest = column[np.argmax(abs(column - column[0]))]
            message = _("The variable “{name}” keeps growing, and has reached {value}: bound it in a condition.")
            if not is_growing[place]:
                message = _("The variable “{name}” ranges the widest, as far as {value}.")
            sentences.append(message.format(name=name, value=farthest))
        problem = Problem("error", " ".join(sentences), self._model.name, cell=Cell("variable", variable=name))
        return GrowthError(str(problem), problem)
