"""Laws that give the probability of being failed at each moment, and no time to failure."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from pathcut.base.i18n import _
from pathcut.engine.lives.life import FOREVER, Array, Curves, Life
from pathcut.model.periodic_tests import PeriodicTest

MAX_TESTS_DRAWN = 1000


class Momentary(Life):
    """Worked out time by time. Unless it `settles`, its p and q at FOREVER are not numbers."""

    def __init__(self, chance: Callable[[float], tuple[float, float]], *, is_repaired: bool, settles: bool) -> None:
        self._chance, self._settles = chance, settles
        self.is_momentary, self.is_repaired = True, is_repaired

    def at(self, times: Array) -> Curves:
        unknown = (math.nan, math.nan)
        pairs = [self._chance(time) if self._settles or time < FOREVER else unknown for time in times.tolist()]
        p, q = np.array(pairs).reshape(-1, 2).T
        return p, q


class Tested(Momentary):
    def __init__(self, test: PeriodicTest) -> None:
        super().__init__(test.chance, is_repaired=True, settles=False)
        self.test = test


class ProbabilityShare(Life):
    """A share of another's q, as in Open-PSA's common causes. It never reaches 1, so it is no law of a lifetime."""

    def __init__(self, whole: Life, share: float, rest: float) -> None:
        self.parts, self._share, self._rest, self.is_momentary = (whole,), share, rest, True

    def _of(self, curves: Curves) -> Curves:
        return curves[0] + self._rest * curves[1], self._share * curves[1]

    def at(self, times: Array) -> Curves:
        return self._of(self.parts[0].at(times))

    def available(self, times: Array) -> Curves:
        return self._of(self.parts[0].available(times))


def unavailability_notes(elements: Mapping[str, Life]) -> list[str]:
    """P and Q otherwise leave repair out."""
    for name, life in elements.items():
        if life.is_momentary and any(isinstance(part, Momentary) and part.is_repaired for part in life.everything()):
            return [_("The law of “{name}” takes repair in, so Q is the unavailability at the moment t.", name=name)]
    return []


def life_omission(elements: Mapping[str, Life]) -> str:
    return _(
        "The law of “{name}” gives q at each moment but no time to failure, "
        "so the mean life, the γ-percent life and the failure rate are left out.",
        name=next(name for name, life in elements.items() if life.is_momentary),
    )


def steady_omission(elements: Mapping[str, Life]) -> str | None:
    for name, life in elements.items():
        is_unsteady = any(part.is_momentary for part in life.everything())
        if is_unsteady and np.isnan(life.available(np.array([FOREVER]))[0][0]):
            return _("Steady availability is left out: the q of “{name}” does not settle with time.", name=name)
    return None


def with_test_moments(lives: Iterable[Life], times: Array) -> tuple[Array, list[str]]:
    """The times of a curve with those at which tests begin and end, so that it shows each tooth; and any remark."""
    tests = [part.test for life in lives if life.is_momentary for part in life.everything() if isinstance(part, Tested)]
    moments: set[float] = set()
    for first, interval, duration in {(test.first_test, test.interval, test.duration) for test in tests}:
        count = min(int((times[-1] - first) / interval), MAX_TESTS_DRAWN) + 1
        moments.update(first + number * interval + end for number in range(count) for end in {0, duration})
    if len(moments) > MAX_TESTS_DRAWN:
        return times, [_("The tests are too many to draw each, so the curve skips some of its peaks.")]
    edges = np.outer(list(moments), [1 - 1e-9, 1 + 1e-9]).ravel()
    return np.union1d(times, edges[(edges > times[0]) & (edges < times[-1])]) if tests else times, []
