"""A group of units with constant failure rates: a Markov chain that never returns to a state, solved exactly."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

import numpy as np

from pathcut.engine.lives.life import Array, Curves, Life
from pathcut.model.components import Chance

_State = TypeVar("_State", bound=Hashable)
_Rates: TypeAlias = tuple[float, ...]

MAX_STATES = 260


class Chain(Life):
    """Only non-negative numbers are ever added, so a tiny Q and widely different rates keep their digits."""

    def __init__(self, rates: Array, units: Sequence[Life]) -> None:
        """`rates[i, j]` is that from state i to j. The first state is the start and the last is failure."""
        self.parts = units
        self._to_failure, self._leaving = rates[:, -1], rates.sum(axis=1)
        self._step = 0.5 / (self._leaving.max() or 1)
        self._jumps = rates * self._step + np.diag(0.5 - self._leaving * self._step)
        self._terms = min(len(rates), len(units) + 1) + 18
        self._end = (
            800 * len(units) / self._leaving[self._leaving > 0].min(initial=np.inf) if self._leaving.any() else 0
        )
        self._doublings = [self._within_a_step(np.eye(len(rates)), np.ones(len(rates)))]

    def _within_a_step(self, start: Array, shares: Array) -> Array:
        """Uniformisation: a Poisson number of jumps."""
        term, total = start, start.copy()
        for count in range(1, self._terms):
            term = term @ self._jumps * (shares[:, None] / count)
            total += term
        return np.asarray(total * np.exp(-0.5 * shares)[:, None])

    def _doubling(self, level: int) -> Array:
        while len(self._doublings) <= level:
            square = self._doublings[-1] @ self._doublings[-1]
            # Known exactly; squared over and over, its rounding would swamp a slow rate.
            np.fill_diagonal(square, np.exp(-self._leaving * self._step * 2.0 ** len(self._doublings)))
            self._doublings.append(square)
        return self._doublings[level]

    def _states(self, times: Array) -> Array:
        steps, shares = np.divmod(np.minimum(times, self._end) / self._step, 1)
        states = self._within_a_step(np.eye(1, len(self._jumps)).repeat(len(times), axis=0), shares)
        level = 0
        while steps.any():
            steps, bits = np.divmod(steps, 2)
            states[bits > 0] = states[bits > 0] @ self._doubling(level)
            level += 1
        return states

    def at(self, times: Array) -> Curves:
        states = self._states(times)
        return np.minimum(states[:, :-1].sum(axis=1), 1), np.minimum(states[:, -1], 1)

    def density(self, times: Array) -> Array:
        return self._states(times) @ self._to_failure


def _chain(
    start: _State, moves: Callable[[_State], Iterable[tuple[float, _State | None]]], units: Sequence[Life]
) -> Chain | None:
    """None is the failed state in a move; as the result, it means too many states."""
    numbers, states, found = {start: 0}, [start], []
    for state in states:
        for rate, after in moves(state):
            if rate and after is not None and after not in numbers:
                numbers[after] = len(states)
                states.append(after)
            if rate:
                found.append((numbers[state], -1 if after is None else numbers[after], rate))
        if len(states) > MAX_STATES:
            return None
    rates = np.zeros((len(states) + 1, len(states) + 1))
    for source, target, rate in found:
        rates[source, target] += rate
    return Chain(rates, units)


def _without(rates: _Rates, index: int) -> _Rates:
    return rates[:index] + rates[index + 1 :]


def standby_chain(units: Sequence[Life], need: int, dormancy: float, switch: Chance) -> Chain | None:
    """A state is the rates of the running and of the waiting units, so like units need few states."""

    def moves(state: tuple[_Rates, _Rates]) -> Iterator[tuple[float, tuple[_Rates, _Rates] | None]]:
        running, waiting = state
        for rate, count in Counter(running).items():
            yield rate * count * (switch.q if waiting else 1), None
            if waiting:
                yield (
                    rate * count * switch.p,
                    (tuple(sorted((*_without(running, running.index(rate)), waiting[0]))), waiting[1:]),
                )
        for index, rate in enumerate(waiting):
            yield rate * dormancy, (running, _without(waiting, index))

    rates = tuple(unit.rate or 0.0 for unit in units)
    return _chain((tuple(sorted(rates[:need])), rates[need:]), moves, units)


def load_chain(units: Sequence[Life], need: int, loads: Sequence[float]) -> Chain | None:
    def moves(running: _Rates) -> Iterator[tuple[float, _Rates | None]]:
        for rate, count in Counter(running).items():
            after = _without(running, running.index(rate))
            yield rate * count * loads[len(units) - len(running)], after if len(after) >= need else None

    return _chain(tuple(sorted(unit.rate or 0.0 for unit in units)), moves, units)
