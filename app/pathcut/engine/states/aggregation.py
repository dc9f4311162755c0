"""The steady state of a chain too tangled to eliminate, by multilevel aggregation (Horton and Leutenegger).

Sweeps even out neighbouring states, and ever coarser chains of lumped states carry probability far and between
parts that rarely meet. Both only add and multiply, so small probabilities converge in their own digits.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array, diags, tril, triu
from scipy.sparse.linalg import splu

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.lives.life import Array
from pathcut.engine.states.elimination import by_fronts, rows_of
from pathcut.engine.states.generation import Rates
from pathcut.engine.states.rules import Whole

TOLERANCE = 1e-10
# Probabilities are held above the first, and count for convergence above the second.
_FLOOR, LEAST_KNOWN = 1e-280, 1e-230
_COARSEST = 300
_MAX_CYCLES, _MEMORY = 400, 12


def triangular_solver(rates: Rates, diagonal: Array, *, lower: bool) -> Callable[[Array], Array]:
    """Solves x·(diagonal − the rates to later states, or to earlier ones) = b."""
    half = (tril(rates, -1) if lower else triu(rates, 1)).T
    return splu((diags(diagonal) - half).tocsc(), "NATURAL", 0, relax=1, panel_size=1).solve


def _normalised(weights: Array) -> Array:
    return np.asarray(np.maximum(weights / weights.sum(), _FLOOR))


def _lumps(rates: Rates, weights: Array) -> Whole:
    """Each state joins the one that sends it the most, or else one that it sends the most to."""
    size, sources, targets = len(weights), rows_of(rates), rates.indices
    flows = weights[sources] * rates.data
    shares = flows / np.maximum(np.bincount(targets, flows, size), 1e-305)[targets]
    shares *= 1 + 0.2 * np.random.default_rng(0).random(len(shares))
    best = np.zeros(size)
    np.maximum.at(best, targets, shares)
    strong = shares >= 0.25 * best[targets]
    sources, targets, shares = sources[strong], targets[strong], shares[strong]
    leader = np.full(size, -1)
    for _pass in range(4):
        is_open = (leader[sources] < 0) & (leader[targets] < 0)
        one, other, share = sources[is_open], targets[is_open], shares[is_open]
        top = np.zeros(size)
        np.maximum.at(top, one, share)
        np.maximum.at(top, other, share)
        paired = (share == top[one]) & (share == top[other])
        leader[one[paired]] = leader[other[paired]] = one[paired]
    joins = (leader[targets] < 0) & (shares == best[targets])
    leader[targets[joins]] = np.where(leader[sources[joins]] < 0, sources[joins], leader[sources[joins]])
    return np.asarray(np.unique(np.where(leader < 0, np.arange(size), leader), return_inverse=True)[1])


class _Level:
    """A chain whose transitions stay where they are while their rates change."""

    def __init__(self, rates: Rates, *, is_finest: bool = False) -> None:
        self.rates, self._sources = rates, rows_of(rates)
        self._coarser: _Level | None = None
        self._sweeps = []
        if is_finest:
            leaving: Array = rates.sum(axis=1)
            for lower in (False, True):
                rest = (triu(rates, 1) if lower else tril(rates, -1)).T.tocsr()
                self._sweeps.append((triangular_solver(rates, leaving, lower=lower), rest))

    def smoothed(self, weights: Array) -> Array:
        if self._sweeps:
            for solve, rest in self._sweeps:
                weights = _normalised(solve(np.asarray(rest @ weights)))
            return weights
        leaving = np.bincount(self._sources, self.rates.data, len(weights))
        for _sweep in range(3):
            weights = _normalised(0.25 * weights + 0.75 * np.asarray(weights @ self.rates) / leaving)
        return weights

    def regroup(self) -> None:
        self._coarser = None

    def _coarsen(self, weights: Array) -> "_Level":
        lumps = self._lumps = _lumps(self.rates, weights)
        count = int(lumps.max()) + 1
        if count > len(weights) * 0.9:
            lumps = self._lumps = np.arange(len(weights)) // 2
            count = int(lumps.max()) + 1
        sources, targets = lumps[self._sources], lumps[self.rates.indices]
        crossing = np.flatnonzero(sources != targets)
        pairs, places = np.unique(sources[crossing] * count + targets[crossing], return_inverse=True)
        self._crossing, self._places, self._origins = crossing, places, self._sources[crossing]
        return _Level(csr_array((np.ones(len(pairs)), divmod(pairs, count)), shape=(count, count)))

    def cycle(self, weights: Array) -> Array:
        if len(weights) <= _COARSEST and (exact := by_fronts(self.rates)) is not None:
            return _normalised(exact)
        weights = self.smoothed(weights)
        coarser = self._coarser = self._coarser or self._coarsen(weights)
        totals = np.asarray(np.bincount(self._lumps, weights), float)
        within = weights / totals[self._lumps]
        rates = np.bincount(self._places, within[self._origins] * self.rates.data[self._crossing])
        coarser.rates.data = np.maximum(rates, _FLOOR)
        return self.smoothed(_normalised(within * coarser.cycle(totals)[self._lumps]))


def by_aggregation(rates: Rates) -> Array:
    """For a chain in which every state leads to every other. Anderson's mixing of the logarithms speeds it up."""
    finest = _Level(rates / rates.data.max(), is_finest=True)
    weights = _normalised(np.eye(1, rates.shape[0])[0])
    for _sweep in range(10):
        weights = finest.smoothed(weights)
    results: list[Array] = []
    changes: list[Array] = []
    regroup_at = 3
    for count in range(_MAX_CYCLES):
        new = finest.cycle(weights)
        change = np.log(new / weights) * (np.maximum(new, weights) > LEAST_KNOWN)
        if (worst := abs(change).max()) < TOLERANCE:
            return new
        results, changes = [*results[1 - _MEMORY :], np.log(new)], [*changes[1 - _MEMORY :], change]
        if count == regroup_at:
            regroup_at *= 4
            if worst > 1e-3:
                finest.regroup()
                results, changes = [], []
        weights = _mixed(results, changes) if len(results) > 1 else new
    raise TooLargeError(_("The iteration for this large chain did not converge."))


def _mixed(results: list[Array], changes: list[Array]) -> Array:
    steps = np.diff(changes, axis=0)
    mix = np.linalg.lstsq(steps @ steps.T, steps @ changes[-1], rcond=1e-14)[0]
    logs = results[-1] - np.clip(mix @ np.diff(results, axis=0), -20, 20)
    return _normalised(np.exp(logs - logs.max()))
