"""Standby and load sharing for any life law, by numerical integration.

P and Q come from separate integrals, so how far their sum is from 1 measures the error.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.engine.lives.integrals import TABLE_TOLERANCE, DensityTable, Tabulated, integrate
from pathcut.engine.lives.life import FOREVER, Array, Curves, Life, tally
from pathcut.model.components import Chance


def _quick(units: Sequence[Life]) -> list[Life]:
    tables = {unit: Tabulated(unit) if unit.parts else unit for unit in set(units)}
    return [tables[unit] for unit in units]


class _Numerical(Life):
    _slope_step = 1e-4
    # The least factor on the ageing of a running unit.
    _slowest = 1.0

    def _integrated(self, times: Array) -> Curves:
        raise NotImplementedError

    def at(self, times: Array) -> Curves:
        """The smaller of the two has the smaller error, and decides the other."""
        p, q = self._within_horizon(times)
        return np.where(q < p, 1 - q, p), np.where(q < p, q, 1 - p)

    def _within_horizon(self, times: Array) -> Curves:
        """Long after the last change the integrals would miss where the failures were, so they stop there."""
        marks = np.array([unit.marks for unit in self.parts])
        ends = marks < FOREVER / 2
        horizon = (2 * marks[:, -1].sum() if ends.all() else 1e20 * marks[ends].max(initial=1)) / self._slowest
        p, q = self._integrated(np.minimum(times, horizon))
        is_over = (times >= horizon) & (p < 1e-20)
        return np.where(is_over, 0, p), np.where(is_over, 1, q)

    @cached_property
    def _error(self) -> float:
        p, q = self._within_horizon(
            np.unique(np.concatenate([unit.marks * k for unit in set(self.parts) for k in (1, len(self.parts))]))
        )
        return max(float(np.abs(p + q - 1).max()), TABLE_TOLERANCE)

    def accuracy(self, time: float) -> str:
        bound = 10.0 ** np.ceil(np.log10(self._error) - 1e-9)
        return _(
            "It is integrated numerically; the error in its P and Q is estimated at under {error}.",
            error=format_number(bound),
        )


class _Slot:
    """One working place, and the spares that take it over in turn."""

    def __init__(self, first: Life, spares: Sequence[Life], dormancy: float, switch: Chance) -> None:
        self._first, self._spares, self._dormancy, self._switch = first, spares, dormancy, switch
        # For each spare, the density of the moment when it is called for, and where that changes.
        self._calls: list[tuple[Callable[[Array], Array], Array]] = [(first.density, first.marks)]
        for index, spare in enumerate(spares[:-1]):
            marks = self._calls[index][1]
            table = DensityTable(
                partial(self._next_call, index),
                np.concatenate([marks, (1 - dormancy) * marks + spare.marks, spare.marks]),
            )
            self._calls.append((table, table.marks))

    def _integrate(self, index: int, times: Array, integrand: Callable[[Array, Array], Array]) -> Array:
        (call, marks), spare, dormancy = self._calls[index], self._spares[index], self._dormancy
        early = np.concatenate([marks, spare.marks / dormancy]) if dormancy else marks

        def weighted(moment: Array, since: Array) -> Array:
            return call(moment) * integrand(dormancy * moment, dormancy * moment + since)

        return integrate(times, weighted, early, spare.marks, 1 - dormancy)

    def _next_call(self, index: int, times: Array) -> Array:
        """The spare took over and has now failed, or it had failed while it waited and is passed over."""
        spare = self._spares[index]
        worn_out = self._integrate(index, times, lambda _waited, age: spare.density(age)[None])[0]
        return np.asarray(
            self._switch.p * worn_out + self._calls[index][0](times) * spare.at(self._dormancy * times)[1]
        )

    def states(self, times: Array) -> tuple[list[Array], Array]:
        """That each unit in turn is the one at work, and that none is."""
        working, failed = [self._first.at(times)[0]], np.zeros(len(times))
        for index, spare in enumerate(self._spares):
            served, lost = self._integrate(index, times, partial(self._outcomes, spare, index == len(self._spares) - 1))
            working.append(served)
            failed += lost
        return working, failed

    def _outcomes(self, spare: Life, is_last: bool, waited: Array, age: Array) -> Array:
        (p, q), switch = spare.at(age), self._switch
        if not switch.q:
            return np.array([p, q * is_last])
        ready, spoilt = spare.at(waited)
        return np.array([switch.p * p, switch.q * ready + is_last * (switch.p * q + switch.q * spoilt)])


class Standby(_Numerical):
    """Working places fail independently and draw on the spares; the group lasts while they draw no more than it has."""

    def __init__(self, units: Sequence[Life], need: int, dormancy: float, switch: Chance) -> None:
        self.parts = units
        quick = _quick(units)
        self._spares = len(units) - need
        self._slots = [
            (_Slot(first, quick[need:], dormancy, switch), count) for first, count in Counter(quick[:need]).items()
        ]

    @staticmethod
    def serves(units: Sequence[Life], need: int, dormancy: float) -> bool:
        """Whether it makes no difference to a spare which place calls for it, or when the others did."""
        return need == 1 or len(units) == need + 1 or (dormancy == 0 and len(set(units[need:])) == 1)

    def _integrated(self, times: Array) -> Curves:
        drawn, failed = np.eye(self._spares + 1, 1).repeat(len(times), axis=1), np.zeros(len(times))
        for slot, count in self._slots:
            working, lost = slot.states(times)
            for _place in range(count):
                failed = failed + drawn.sum(axis=0) * lost
                total = np.zeros((2 * self._spares + 1, len(times)))
                for spares, chance in enumerate(working):
                    total[spares : spares + len(drawn)] += drawn * chance
                drawn, failed = total[: len(drawn)], failed + total[len(drawn) :].sum(axis=0)
        return np.minimum(drawn.sum(axis=0), 1), np.minimum(failed, 1)


class SharedLoad(_Numerical):
    """Load sharing in a group that survives one failure."""

    def __init__(self, units: Sequence[Life], before: float, after: float) -> None:
        self.parts, self._units, self._before, self._after = units, _quick(units), before, after
        self._slowest = min(before, after)

    def _outcomes(self, first: Life, moment: Array, since: Array) -> Array:
        rest = Counter(self._units) - Counter([first])

        def all_of_rest(ages: Array) -> Curves:
            return tally([curves for unit, count in rest.items() for curves in [unit.at(ages)] * count], rest.total())

        (p1, q1), (p2, q2) = (
            all_of_rest(self._before * moment),
            all_of_rest(self._before * moment + self._after * since),
        )
        outcomes = np.array([p2, np.where(q2 < 0.5, q2 - q1, p1 - p2)])
        return np.asarray(self._before * first.density(self._before * moment) * outcomes)

    def _integrated(self, times: Array) -> Curves:
        marks = np.unique(np.concatenate([unit.marks for unit in set(self._units)]))
        p, q = tally([unit.at(self._before * times) for unit in self._units], len(self._units))[0], np.zeros(len(times))
        for first, count in Counter(self._units).items():
            outcomes = partial(self._outcomes, first)
            served, lost = integrate(
                times, outcomes, marks / self._before, marks / self._after, 1 - self._before / self._after
            )
            p, q = p + count * served, q + count * lost
        return np.minimum(p, 1), np.clip(q, 0, 1)
