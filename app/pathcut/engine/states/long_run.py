"""What a chain comes to in the end, and how long it takes. Each question is turned into one of a steady state."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from pathcut.engine.lives.life import Array
from pathcut.engine.states.aggregation import LEAST_KNOWN, by_aggregation
from pathcut.engine.states.elimination import by_elimination, rows_of, too_rare, without_loops
from pathcut.engine.states.generation import Rates
from pathcut.engine.states.rules import Mask, Whole

LONGEST_MEAN = 1e200


class Limit(NamedTuple):
    probabilities: Array
    is_iterated: bool


class Mean(NamedTuple):
    time: float
    is_iterated: bool = False
    # Failure is certain, but so far off that the time is given as infinite.
    overflows: bool = False
    # If failure is certain: the share of the time until then that is spent in each working state.
    shares: Array | None = None


def steady_state(rates: Rates) -> Limit:
    """For a chain in which every state leads to every other."""
    found = by_elimination(rates)
    return Limit(by_aggregation(rates), True) if found is None else Limit(found, False)


def closed_classes(rates: Rates) -> tuple[Whole, Mask]:
    """The class of each state, those that lead to each other being one; and which states never leave theirs."""
    count, classes = connected_components(rates, connection="strong")
    sources, is_closed = classes[rows_of(rates)], np.ones(count, bool)
    is_closed[sources[sources != classes[rates.indices]]] = False
    return classes.astype(np.int64), is_closed[classes]


def _restarted(rates: Rates, ends: Whole) -> tuple[Array, Array, bool]:
    """The steady state, of the passing states and of the ends, if each end leads to the start at the fastest rate.

    `ends` numbers the end that each state belongs to, and is −1 for a passing state, such as the start.
    """
    passing = ends < 0
    count, speed = int(passing.sum()), float(rates.data.max())
    places = np.where(passing, np.cumsum(passing) - 1, count + ends)
    size, rows = int(places.max()) + 1, rows_of(rates)
    kept, last = passing[rows], np.arange(count, size)
    sources, targets = np.append(places[rows[kept]], last), np.append(places[rates.indices[kept]], 0 * last)
    speeds = np.append(rates.data[kept], np.full(len(last), speed))
    found, is_iterated = steady_state(without_loops(csr_array((speeds, (sources, targets)), shape=(size, size))))
    return found[:count], found[count:], is_iterated


def mean_time(rates: Rates, failed: Mask) -> Mean:
    """From state 0, which leads to all the others, to the first failed state. Those have no way out."""
    if failed[0]:
        return Mean(0.0)
    if (closed_classes(rates)[1] & ~failed).any():
        return Mean(math.inf)
    working, (restarting,), is_iterated = _restarted(rates, np.where(failed, 0, -1))
    frequency = restarting * rates.data.max() / working.sum()
    overflows = bool(restarting < LEAST_KNOWN or frequency < 1 / LONGEST_MEAN)
    return Mean(math.inf if overflows else float(1 / frequency), is_iterated, overflows, working / working.sum())


def limit(rates: Rates) -> Limit:
    """The probability of each state in the long run from state 0, which leads to all the others."""
    classes, is_closed = closed_classes(rates)
    ends = np.full(len(classes), -1)
    _classes, ends[is_closed], sizes = np.unique(classes[is_closed], return_inverse=True, return_counts=True)
    shares, is_iterated = np.ones(1), False
    if len(sizes) > 1:
        _passing, shares, is_iterated = _restarted(rates, ends)
        if not shares.sum() > LEAST_KNOWN:
            raise too_rare()
    found = np.where(is_closed, shares[ends] / shares.sum(), 0.0)
    members = np.split(np.argsort(ends, kind="stable")[-sizes.sum() :], np.cumsum(sizes)[:-1])
    for states in (each for each in members if len(each) > 1):
        within = steady_state(rates[states][:, states])
        found[states] *= within.probabilities
        is_iterated |= within.is_iterated
    return Limit(found, is_iterated)
