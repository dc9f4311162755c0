"""How many sets there are of each order, and how many under a total cost."""

import sys
from collections import Counter
from functools import lru_cache

import numpy as np

from pathcut.engine.sets.family import STATE_BUDGET, Family, Integers, Walk
from pathcut.engine.sets.unrolling import unrolled
from pathcut.model.sets import Tally

# Counting exactly gives up after so many states, and from then on follows only a few on each level.
EXACT_STATES = 4_000_000
_FOLLOWED = 500


@lru_cache(maxsize=2)
def counts_by_order(family: Family) -> dict[int, int]:
    if sets := unrolled(family):
        return dict(sorted(Counter(sets.totals(np.ones(family.depth, dtype=np.int64)).tolist()).items()))
    walk = Walk(family, family.counts.dtype, STATE_BUDGET)
    for level, arrived in walk:
        states = arrived.merged_alike()
        if level == family.depth:
            return dict(zip(states.keys.tolist(), states.counts.tolist(), strict=True))
        walk.push(walk.children(states, 1))
    return {}


def count_within(family: Family, costs: Integers, limit: int) -> Tally:
    """A way down is settled as soon as all of its endings are within the limit, or none is.

    This is counting the solutions of a knapsack, which no method does quickly for all costs.
    """
    cheapest, dearest = family.least(costs), family.greatest(costs)
    walk = Walk(family, family.counts.dtype, sys.maxsize)
    count, is_exact = 0, True
    for level, arrived in walk:
        all_fit = arrived.keys + dearest[arrived.nodes] <= limit
        count += int((arrived.counts[all_fit] * family.counts[arrived.nodes[all_fit]]).sum())
        states = arrived.at(~all_fit & (arrived.keys + cheapest[arrived.nodes] <= limit)).merged_alike()
        if walk.visited > EXACT_STATES and len(states.nodes) > _FOLLOWED:
            by_promise = np.argpartition(states.keys + dearest[states.nodes], _FOLLOWED)
            # Each of those given up has at least its cheapest ending.
            count += int(states.counts[by_promise[_FOLLOWED:]].sum())
            states, is_exact = states.at(by_promise[:_FOLLOWED]), False
        if len(states.nodes):
            walk.push(walk.children(states, costs[level]))
    return Tally(count, is_exact)
