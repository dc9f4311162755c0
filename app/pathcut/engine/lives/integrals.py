"""Integrals over the moment of a change-over, and tables of what is costly to evaluate."""

from collections.abc import Callable

import numpy as np

from pathcut.engine.lives.life import EARLIEST, HAZARD_MARKS, Array, Curves, Life
from pathcut.engine.lives.panels import Panels

TABLE_TOLERANCE = 1e-8

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Logarithms of shares of the half interval: ever wider towards its end, where a density may be infinite.
_GRADING = -np.array([0, 0.4, 1, 2, 3.5, 6, 9, 13, 18, 26, 40, 65, 110, 200])
_FLOOR = 1e-300
_BATCH = 256


def integrate(
    times: Array, integrand: Callable[[Array, Array], Array], early: Array, late: Array, slope: float = 1
) -> Array:
    """For each t, the integral over τ from 0 to t of `integrand(τ, t − τ)`, which has one row for each result.

    Each half is done in the logarithm of the distance from its own end. The pieces break where τ is
    one of `early`, and where t − slope·τ is one of `late`.
    """
    if len(times) > _BATCH:
        batches = np.array_split(times, -(-len(times) // _BATCH))
        return np.concatenate([integrate(batch, integrand, early, late, slope) for batch in batches], axis=1)
    t = np.maximum(times, EARLIEST)[:, None]
    slope = slope or 1
    moments = np.hstack([np.broadcast_to(early, (len(t), len(early))), (t - late) / slope])
    remainders = np.hstack([t - early, (late - (1 - slope) * t) / slope])
    halves = []
    for is_first, breaks in ((True, moments), (False, remainders)):
        marks = np.log(np.clip(2 * breaks / t, np.exp(_GRADING[-1]), 1))
        edges = np.sort(np.hstack([marks, np.broadcast_to(_GRADING, (len(t), len(_GRADING)))]), axis=1)
        rows, pieces = np.nonzero(np.diff(edges, axis=1) > 0)
        low, width = edges[rows, pieces, None], (edges[rows, pieces + 1] - edges[rows, pieces])[:, None]
        near = t[rows] / 2 * np.exp(low + width * (_NODES + 1) / 2)
        pair = (near.ravel(), (t[rows] - near).ravel())
        values = integrand(*(pair if is_first else pair[::-1])).reshape(-1, *near.shape)
        sums = (values * (near * width * _WEIGHTS / 2)).sum(axis=2)
        halves.append(np.array([np.bincount(rows, each, len(t)) for each in sums]))
    return np.asarray((halves[0] + halves[1]) * (times > 0))


class Table:
    """A positive function of time, to the same relative accuracy over many decades."""

    def __init__(self, function: Callable[[Array], Array], marks: Array) -> None:
        logs = np.log(marks)
        low, high = logs.min() - 60, logs.max() + 1

        def misfit(errors: Array, greatest: Array, _widths: Array) -> Array:
            return np.minimum(errors / TABLE_TOLERANCE, errors * np.exp(greatest) / 1e-17)

        edges = np.concatenate([np.arange(low, high, 8), logs[::2], [high]])
        self._panels = Panels(lambda u: np.log(np.maximum(function(np.exp(u)), _FLOOR)), edges, misfit)
        self.start, self.end = np.exp(low), np.exp(high)

    def __call__(self, times: Array) -> Array:
        return np.exp(self._panels(np.log(np.maximum(times, self.start))))

    def samples(self) -> Array:
        logs = self._panels.lows[:, None] + self._panels.widths[:, None] * np.arange(64) / 64
        return np.asarray(np.exp(logs.ravel()))


class DensityTable:
    """Tabulated as t·f(t), which has no unit and shows which stretches carry the weight."""

    def __init__(self, density: Callable[[Array], Array], marks: Array) -> None:
        self._table = Table(lambda times: density(times) * times, marks)
        times = self._table.samples()
        weights = self._table(times) * np.gradient(np.log(times))
        left = np.cumsum(weights[::-1])[::-1] / weights.sum()
        hazards = np.where(left > 0.5, np.cumsum(weights) / weights.sum(), -np.log(np.maximum(left, _FLOOR)))
        self.marks = times[np.minimum(np.searchsorted(np.maximum.accumulate(hazards), HAZARD_MARKS), len(times) - 1)]

    def __call__(self, times: Array) -> Array:
        inside = (times >= self._table.start) & (times <= self._table.end)
        return np.asarray(self._table(times) * inside / np.maximum(times, self._table.start))


class Tabulated(Life):
    """A group or a whole diagram as a unit: an integral asks for it at too many times to solve it at each."""

    def __init__(self, life: Life) -> None:
        self.parts, self.marks = (life,), life.marks
        self._p = Table(lambda times: life.at(times)[0], life.marks)
        self._q = Table(lambda times: life.at(times)[1], life.marks)
        self._density = DensityTable(life.density, life.marks)

    def at(self, times: Array) -> Curves:
        return np.minimum(self._p(times), 1) * (times < self._p.end), np.minimum(self._q(times), 1) * (times > 0)

    def density(self, times: Array) -> Array:
        return self._density(times)
