"""What every element, group and system offers: the probabilities of working and of having failed by time t."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pathcut.base.walking import children_first
from pathcut.model.components import FAILED, Chance

Array: TypeAlias = NDArray[np.float64]
Curves: TypeAlias = tuple[Array, Array]

# Stand in for 0 and infinity, beyond anything that the allowed data can reach.
EARLIEST, FOREVER = 1e-100, 1e100
# Values of −ln P that between them mark where a life changes: the edges for integration and tables.
HAZARD_MARKS = np.array([1e-12, 1e-8, 1e-5, 1e-3, 0.01, 0.05, 0.15, 0.35, 0.7, 1.2, 2, 3, 5, 8, 13, 20, 35, 60])


class Life:
    """P and Q are each worked out in their own right. With three states, they are of the open mode alone."""

    # The lives that this one is made of.
    parts: Sequence["Life"] = ()
    # Its failure rate, if that is constant.
    rate: float | None = None
    # `shorted.p` is the probability of a short circuit.
    shorted: Chance = FAILED
    # The relative step in time over which the density is measured.
    _slope_step = 1e-5

    def at(self, times: Array) -> Curves:
        raise NotImplementedError

    def density(self, times: Array) -> Array:
        now = np.maximum(times, EARLIEST)
        (p1, q1), (p2, q2) = (self.at(now * (1 + sign * self._slope_step)) for sign in (-1, 1))
        return np.maximum(np.where(q2 < 0.5, q2 - q1, p1 - p2), 0) / (2 * self._slope_step * now)

    def available(self, times: Array) -> Curves:
        """The same with repair."""
        return self.at(times)

    def accuracy(self, time: float) -> str | None:
        """What to say about a result that is not exact."""
        return None

    def exact_mean(self) -> float | None:
        """The mean life, if it is known without integrating."""
        return None if self.rate is None else 1 / self.rate if self.rate else math.inf

    def chance(self, time: float) -> Chance:
        p, q = self.at(np.array([time]))
        return Chance(float(p[0]), float(q[0]))

    def everything(self) -> Iterator["Life"]:
        return children_first([self], lambda life: life.parts)

    @cached_property
    def varies(self) -> bool:
        """Whether it changes with time."""
        return any(part.varies for part in self.parts) if self.parts else True

    @cached_property
    def is_momentary(self) -> bool:
        """Whether q is only the probability of being failed at each moment, and no law of a time to failure."""
        return self.varies and any(part.is_momentary for part in self.parts)

    @cached_property
    def has_fixed_part(self) -> bool:
        return any(part.has_fixed_part for part in self.parts)

    @cached_property
    def is_repaired(self) -> bool:
        return any(part.is_repaired for part in self.parts)

    @cached_property
    def has_three_states(self) -> bool:
        return any(part.has_three_states for part in self.parts)

    @cached_property
    def marks(self) -> Array:
        return self.times_at_hazard(HAZARD_MARKS)

    def times_at_hazard(self, hazards: Array, rounds: int = 9) -> Array:
        """When −ln P reaches each of these, or FOREVER if it never does; each round gains over a digit."""
        low, width = np.full(len(hazards), np.log(EARLIEST)), np.log(FOREVER / EARLIEST)
        for _round in range(rounds):
            width /= 16
            trials = np.exp(low[:, None] + width * np.arange(1, 16))
            low += width * (hazard(*self.at(trials.ravel())).reshape(trials.shape) < hazards[:, None]).sum(axis=1)
        return np.asarray(np.exp(low + width))


def hazard(p: Array, q: Array) -> Array:
    """−ln P, from whichever of the two has the digits."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(q < 0.5, -np.log1p(-q), -np.log(p))


def from_hazard(total: Array) -> Curves:
    return np.exp(-total), -np.expm1(-total)


def tally(curves: Sequence[Curves], need: int) -> Curves:
    """That at least `need` of some independent things work, and that fewer do."""
    exactly = np.zeros((len(curves) + 1, len(curves[0][0])))
    exactly[0] = 1
    for p, q in curves:
        exactly[1:] = exactly[1:] * q + exactly[:-1] * p
        exactly[0] *= q
    return np.minimum(exactly[need:].sum(axis=0), 1), np.minimum(exactly[:need].sum(axis=0), 1)
