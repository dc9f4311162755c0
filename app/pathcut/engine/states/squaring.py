"""A small chain's course by squaring its matrix of transition probabilities, however stiff it is.

Only non-negative numbers are added and multiplied, so a tiny probability keeps its digits.
"""

import numpy as np
from scipy.sparse import csr_array

from pathcut.engine.lives.life import Array
from pathcut.engine.states.course import NEGLIGIBLE, Course, Flow, Tail, are_alike

MAX_STATES = 700
# The chance of so many jumps within a step is negligible.
_MAX_JUMPS = 150
_BATCH = 4096


def _stochastic(rows: Array) -> Array:
    """Rounding in a row's sum would double with each squaring, and swamp a slow rate."""
    rows[rows < NEGLIGIBLE] = 0
    return np.asarray(rows / rows.sum(axis=1, keepdims=True))


class Squaring(Course):
    def __init__(self, flow: Flow) -> None:
        self._flow, self._gauges, size = flow, flow.gauges, len(flow.leak) + 1
        self._step = 0.5 / (flow.leaving.max() or 1)
        jumps = np.zeros((size, size))
        jumps[:-1] = np.column_stack([flow.rates.toarray(), flow.leak]) * self._step
        np.fill_diagonal(jumps, np.maximum(0.5 - jumps.sum(axis=1), 0))
        sparse, term, total = csr_array(jumps), np.eye(size), np.eye(size)
        terms = [term[0]]
        for count in range(1, _MAX_JUMPS):
            term = np.asarray(sparse @ term) / count
            term[term < NEGLIGIBLE] = 0
            total += term
            terms.append(term[0].copy())
            if (term <= 1e-18 * total).all():
                break
        # The terms of the series for the start, and the matrices for 1, 2, 4, ... steps.
        self._terms, self._powers = np.array(terms), [_stochastic(total)]
        self._tail: Tail | None = None

    def _square_up_to(self, time: float) -> None:
        while self._tail is None and (span := self._step * 2.0 ** len(self._powers)) <= time:
            last = self._powers[-1]
            self._powers.append(square := _stochastic(last @ last))
            alive = square[:-1, :-1].sum(axis=1)
            shares = square[:-1, :-1][alive > 0] / alive[alive > 0, None]
            if not alive[0] or are_alike(shares, shares[0]) or are_alike(square, last):
                self._tail = Tail(span, square[0])

    def _states(self, times: Array) -> Array:
        steps, shares = np.divmod(times / self._step, 1)
        states = shares[:, None] ** np.arange(len(self._terms)) @ self._terms
        for power in self._powers:
            steps, bits = np.divmod(steps, 2)
            states[bits > 0] = states[bits > 0] @ power
        return _stochastic(states)

    def readings(self, times: Array) -> Array:
        self._square_up_to(times.max(initial=0))
        found, is_late = np.empty((len(times), 3)), np.zeros(len(times), bool)
        if self._tail is not None:
            is_late = times >= self._tail.time
            found[is_late] = self._tail.readings(self._flow, times[is_late])
        early = np.flatnonzero(~is_late)
        for first in range(0, len(early), _BATCH):
            rows = early[first : first + _BATCH]
            found[rows] = self._states(times[rows]) @ self._gauges
        return found

    def states(self, time: float) -> Array:
        self._square_up_to(time)
        if self._tail is not None and time >= self._tail.time:
            return self._tail.at(self._flow, time)
        return np.asarray(self._states(np.array([time]))[0])
