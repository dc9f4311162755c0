"""Groups that neither a chain nor an integral covers, by seeded simulation."""

import math
from collections.abc import Sequence

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.engine.lives.life import EARLIEST, Array, Curves, Life, hazard
from pathcut.model.components import Chance

RUNS, SEED = 400_000, 1
_Z95 = 1.96


class Simulated(Life):
    """The share of the simulated lifetimes that have ended by each time."""

    _slope_step = 0.05

    def __init__(self, lifetimes: Array, units: Sequence[Life]) -> None:
        self.parts, self._lifetimes = units, np.sort(lifetimes)

    def at(self, times: Array) -> Curves:
        ended = np.searchsorted(self._lifetimes, times, side="right")
        return (RUNS - ended) / RUNS, ended / RUNS

    def accuracy(self, time: float) -> str:
        # Wilson's interval, which is still of use when no run has failed.
        q, pull = self.chance(time).q, _Z95**2 / RUNS
        middle, spread = (q + pull / 2) / (1 + pull), math.sqrt(pull * q * (1 - q) + pull**2 / 4) / (1 + pull)
        return _(
            "It is simulated ({runs} runs, seed {seed}). With 95 % confidence its Q lies between {low} and {high}, "
            "and its mean life is right within {share} %.",
            runs=format_count(RUNS),
            seed=SEED,
            low=format_number(max(middle - spread, 0) if q else 0, 4),
            high=format_number(middle + spread, 4),
            share=format_number(
                100 * _Z95 * float(np.std(self._lifetimes / self._lifetimes.mean())) / math.sqrt(RUNS), 2
            ),
        )


def _lifetimes(unit: Life, generator: np.random.Generator) -> Array:
    """Drawn through −ln P, which is a unit exponential whatever the law."""
    marks = np.log(unit.marks)
    logs = np.interp(np.linspace(0, len(marks) - 1, 4000), np.arange(len(marks)), marks)
    hazards = np.log(np.clip(np.maximum.accumulate(hazard(*unit.at(np.exp(logs)))), EARLIEST, 1e3))
    return np.asarray(np.exp(np.interp(np.log(generator.exponential(size=RUNS)), hazards, logs)))


def simulate_standby(units: Sequence[Life], need: int, dormancy: float, switch: Chance) -> Simulated:
    generator, runs = np.random.default_rng(SEED), np.arange(RUNS)
    ends = np.array([_lifetimes(unit, generator) for unit in units[:need]])
    stopped = np.full(RUNS, np.inf)
    for spare in units[need:]:
        place = ends.argmin(axis=0)
        called = ends[place, runs]
        left = _lifetimes(spare, generator) - dormancy * called
        stopped = np.where((left > 0) & (generator.random(RUNS) < switch.q), np.minimum(stopped, called), stopped)
        ends[place, runs] = called + np.maximum(left, 0)
    return Simulated(np.minimum(stopped, ends.min(axis=0)), units)


def simulate_load(units: Sequence[Life], need: int, loads: Sequence[float]) -> Simulated:
    """All units age alike, so they fail in the order of their lifetimes whatever the load."""
    generator, stages = np.random.default_rng(SEED), len(units) - need + 1
    ages = np.sort([_lifetimes(unit, generator) for unit in units], axis=0)[:stages]
    return Simulated((np.diff(ages, axis=0, prepend=0) / np.array(loads[:stages])[:, None]).sum(axis=0), units)
