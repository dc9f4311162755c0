"""A large chain's course by uniformisation: jump by jump, the number of jumps by time t being Poisson.

Nothing is subtracted, but the work grows with the fastest rate times t, unless the chain settles first.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from scipy.sparse import diags

from pathcut.base.errors import TooLargeError
from pathcut.engine.lives.life import Array
from pathcut.engine.states.course import NEGLIGIBLE, Course, Flow, Tail, are_alike
from pathcut.engine.states.elimination import rows_of
from pathcut.engine.states.krylov import Krylov
from pathcut.engine.states.squaring import Squaring

# In multiplications: before Krylov's method is tried, and if that fails.
_USUAL_WORK, _MOST_WORK = 2e9, 3e10
_WORK_OF_A_STEP = 12_000
_STRIDE = 64
# Squaring so many states takes seconds and hundreds of megabytes, so it is the last resort.
_MAX_SQUARED = 1500


def _poisson(mean: float) -> tuple[int, Array]:
    """The first count that is not negligible, and the probabilities from there on."""
    if not mean:
        return 0, np.ones(1)
    mode, reach = int(mean), 38 * math.sqrt(mean)
    first = max(int(mean - reach), 0)
    up = np.cumprod(mean / np.arange(mode + 1, _last_count(mean) + 1))
    weights = np.concatenate([np.cumprod(np.arange(mode, first, -1) / mean)[::-1], [1], up])
    return first, weights / weights.sum()


def _last_count(mean: float) -> int:
    return int(mean + 38 * math.sqrt(mean)) + 250


class Stepping(Course):
    def __init__(self, flow: Flow, destination: Callable[[], Array]) -> None:
        self._flow, self._gauges = flow, flow.gauges
        self._speed = 1.1 * flow.leaving.max()
        self._jumps = (flow.rates / self._speed + diags(1 - flow.leaving / self._speed)).T.tocsr()
        # The highest state that any up to this one leads to, and the lowest that any from this one on does.
        highest, lowest = np.arange(len(flow.leak)), np.arange(len(flow.leak))
        np.maximum.at(highest, rows_of(flow.rates), flow.rates.indices)
        np.minimum.at(lowest, rows_of(flow.rates), flow.rates.indices)
        self._highest, self._lowest = np.maximum.accumulate(highest), np.minimum.accumulate(lowest[::-1])[::-1]
        self._work = 0.0
        self._walk, self._readings = self._steps(), np.zeros((0, 3))
        self._marked = (_STRIDE, np.zeros(len(flow.leak)))
        self._tail: Tail | None = None
        self._krylov = Krylov(flow, destination)
        self._squaring: Squaring | None = None

    def _steps(self) -> Iterator[tuple[slice, Array, float]]:
        """After 0, 1, ... jumps: the range of states that may be occupied, their probabilities, and final failure's."""
        window, states, lost = slice(0, 1), np.ones(1), 0.0
        jumps = self._jumps[window, window]
        while True:
            occupied = window.start + np.flatnonzero(states)
            low, high = occupied[[0, -1]] if len(occupied) else (0, 0)
            for _jump in range(_STRIDE):
                low, high = self._lowest[low], self._highest[high]
            if low < window.start or high >= window.stop or 3 * (high - low) < len(states):
                whole, margin = np.zeros(len(self._lowest)), (high - low) // 8
                whole[window] = states
                window = slice(max(low - margin, 0), min(high + margin + 1, len(whole)))
                states, jumps = whole[window], self._jumps[window, window]
            leak = self._flow.leak[window] / self._speed
            for _jump in range(_STRIDE):
                yield window, states, lost
                lost += states @ leak
                states = jumps @ states
                states[states < NEGLIGIBLE] = 0
            self._work += _STRIDE * (jumps.nnz + 4 * len(states) + _WORK_OF_A_STEP)

    def _advance(self, time: float, budget: float) -> bool:
        """Whether that time could be reached."""
        wanted, new, count = _last_count(self._speed * time), [], len(self._readings)
        while self._tail is None and count <= wanted and self._work < budget:
            window, states, lost = next(self._walk)
            new.append(states @ self._gauges[window] + (0, lost, 0))
            if count == self._marked[0]:
                new += self._settle(count, window, states, lost)
            count += 1
        if new:
            self._readings = np.vstack([self._readings, new])
        return self._tail is not None or count > wanted

    def _settle(self, count: int, window: slice, states: Array, lost: float) -> list[Array]:
        """If the proportions have stopped changing, the readings that lead up to the tail."""
        alive, shares = states.sum(), np.zeros(len(self._lowest))
        shares[window] = states / (alive or 1)
        is_settled = not alive or are_alike(shares, self._marked[1], 1e-11)
        self._marked = (count + max(count // 3, _STRIDE), shares)
        if not is_settled:
            return []
        mean = count + 39 * math.sqrt(count) + 1600
        fading = np.arange(_last_count(mean) - count + 1) * math.log1p(-(shares @ self._flow.leak) / self._speed)
        kept, gone = alive * np.exp(fading), lost - alive * np.expm1(fading)
        first, weights = _poisson(mean)
        at_end = np.append(shares * (weights @ kept[first - count :]), weights @ gone[first - count :])
        self._tail = Tail(mean / self._speed, at_end)
        return list(np.outer(kept, shares @ self._gauges[:-1]) + np.outer(gone, (0, 1, 0)))[1:]

    def _stand_in(self, time: float) -> Course | None:
        """The method that takes over, if stepping cannot reach this time."""
        if self._advance(time, _USUAL_WORK):
            return None
        if self._squaring is not None:
            return self._squaring
        needed = self._work * _last_count(self._speed * time) / len(self._readings)
        if needed < self._krylov.work and self._advance(time, 2 * self._krylov.work):
            return None
        try:
            self._krylov.readings(np.array([time]))
        except TooLargeError:
            if len(self._flow.leak) <= _MAX_SQUARED:
                self._squaring = Squaring(self._flow)
            elif needed > 10 * _MOST_WORK or not self._advance(time, _MOST_WORK):
                raise
            return self._squaring
        self.has_approximated = True
        return self._krylov

    def _at(self, time: float) -> Array:
        if other := self._stand_in(time):
            return np.asarray(other.readings(np.array([time]))[0])
        if self._tail is not None and time >= self._tail.time:
            return np.asarray(self._tail.readings(self._flow, np.array([time]))[0])
        first, weights = _poisson(self._speed * time)
        return np.asarray(weights @ self._readings[first : first + len(weights)])

    def readings(self, times: Array) -> Array:
        found = np.empty((len(times), 3))
        for row in np.argsort(times):
            found[row] = self._at(times[row])
        # Each step rounds the total a little.
        return np.asarray(found / found[:, :2].sum(axis=1, keepdims=True))

    def states(self, time: float) -> Array:
        if other := self._stand_in(time):
            return other.states(time)
        if self._tail is not None and time >= self._tail.time:
            return self._tail.at(self._flow, time)
        (first, weights), found, work = _poisson(self._speed * time), np.zeros(len(self._gauges)), self._work
        for weight, (window, states, lost) in zip(weights, islice(self._steps(), first, None), strict=False):
            found[window] += weight * states
            found[-1] += weight * lost
        self._work = work
        return found
