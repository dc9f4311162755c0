"""A family with few sets for its depth, gone through set by set.

A walk pays for every level, however little is on it, so a long series of small groups is quicker this way.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pathcut.engine.sets.family import Family, Integers
from pathcut.engine.sets.ranking import NO_MEMBER, Ceiling

# So many steps take less time than one level of a walk.
STEPS_PER_LEVEL = 30


class Unrolled(NamedTuple):
    """Each step adds a member to the set of an earlier step. Step 0 is the empty set."""

    backs: list[int]
    members: list[int]
    # The last step of each of the family's sets.
    ends: list[int]

    def totals(self, weights: Integers) -> Integers:
        """For each set, the sum of its members' weights."""
        of_level, sums = weights.tolist(), [0]
        for back, member in zip(self.backs[1:], self.members[1:], strict=True):
            sums.append(sums[back] + of_level[member])
        return np.array(sums, dtype=np.int64)[self.ends]


@lru_cache(maxsize=2)
def unrolled(family: Family) -> Unrolled | None:
    """None if a walk is quicker."""
    budget = STEPS_PER_LEVEL * family.depth
    if max(family.count, len(family.levels)) > budget:
        return None
    levels, highs, lows = family.levels.tolist(), family.highs.tolist(), family.lows.tolist()
    found, waiting = Unrolled([0], [NO_MEMBER], []), [(family.root, 0)]
    while waiting:
        node, step = waiting.pop()
        while node > 1:
            if lows[node]:
                waiting.append((lows[node], step))
            found.backs.append(step)
            found.members.append(levels[node])
            node, step = highs[node], len(found.backs) - 1
        if node:
            found.ends.append(step)
        if len(found.backs) > budget:
            return None
    return found


class Listing:
    """All the sets in the order of their keys, to be read as a `Ranking` is."""

    def __init__(self, sets: Unrolled, weights: Integers, ceiling: Ceiling | None) -> None:
        keys = sets.totals(weights)
        order = keys.argsort(kind="stable")
        if ceiling:
            order = order[ceiling.cost_of_key(keys[order]) <= ceiling.limit]
        self.wanted, self.size = len(sets.ends), len(order)
        self._ends = np.array(sets.ends, dtype=np.int64)[order]
        self._backs, self._members = np.array(sets.backs), np.array(sets.members)

    def members(self, start: int, stop: int) -> Integers:
        steps = self._ends[start:stop]
        columns = [self._members[steps]]
        while (steps := self._backs[steps]).any():
            columns.append(self._members[steps])
        return np.column_stack(columns)
