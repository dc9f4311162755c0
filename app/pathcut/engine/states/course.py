"""The course of a chain in time, from its state 0."""

from typing import NamedTuple

import numpy as np

from pathcut.engine.lives.life import Array
from pathcut.engine.states.generation import Rates
from pathcut.engine.states.rules import Mask

# Smaller probabilities are dropped, as arithmetic on them is slow and has lost its digits.
NEGLIGIBLE = 1e-305


class Flow(NamedTuple):
    """`leak` is the rate from each state into final failure, which is no state here. `down` marks passing failure."""

    rates: Rates
    leak: Array
    down: Mask

    @property
    def leaving(self) -> Array:
        return np.asarray(self.rates.sum(axis=1) + self.leak)

    @property
    def gauges(self) -> Array:
        """Turns the probabilities of the states, and last of final failure, into readings."""
        return np.vstack([np.column_stack([~self.down, self.down, self.leak]), [0, 1, 0]])


class Tail(NamedTuple):
    """From `time` on, the states keep their proportions, and all fade at one rate."""

    time: float
    # With final failure last.
    states: Array

    def _shares(self, flow: Flow, times: Array) -> tuple[Array, Array]:
        alive = self.states[:-1].sum()
        rate = self.states[:-1] / alive @ flow.leak if alive else 0.0
        return np.exp(-rate * (times - self.time)), -alive * np.expm1(-rate * (times - self.time))

    def readings(self, flow: Flow, times: Array) -> Array:
        kept, lost = self._shares(flow, times)
        found = np.outer(kept, self.states[:-1] @ flow.gauges[:-1])
        found[:, 1] += self.states[-1] + lost
        return found

    def at(self, flow: Flow, time: float) -> Array:
        kept, lost = self._shares(flow, np.array([time]))
        return np.append(self.states[:-1] * kept, self.states[-1] + lost)


class Course:
    # Whether a result has been given whose small probabilities may have lost digits.
    has_approximated = False

    def readings(self, times: Array) -> Array:
        """For each time: the probability of working, that of not working, and the density of final failure."""
        raise NotImplementedError

    def states(self, time: float) -> Array:
        """The probability of each state, and last of final failure."""
        raise NotImplementedError


def are_alike(one: Array, other: Array, tolerance: float = 1e-12) -> bool:
    """In every entry, however small."""
    return bool((abs(one - other) <= tolerance * other + 1e-280).all())
