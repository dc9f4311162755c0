"""The sets of a family in the order of their keys, any stretch of which can be read without those before it.

A set's key is the sum of whole-number weights. One walk down the diagram merges the ways that reach a
node with the same key, so equally probable sets cost nothing, however many they are. The least weight
under every node is known, so a way is dropped as soon as enough sets are sure to come before all its
endings. A rank is then turned into its set by going back up the trail, guided by the counts.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathcut.engine.sets.family import MAX_WEIGHT, Counts, Family, Integers, States, Walk, run_starts, too_many

# Counts are cut off at the number of sets wanted. Under this, any sum of them fits in 64 bits.
_SMALL = 1 << 36
_STATE_BYTES, _STEP_BYTES, _MAX_BYTES = 80, 24, 1200 << 20
NO_MEMBER = -1


class Ceiling(NamedTuple):
    """Only the sets whose cost is within `limit` are ranked."""

    limit: int
    costs: Integers
    cost_of_key: Callable[[Integers], Integers]


class _Bar:
    """A key that the last of the wanted sets is sure not to exceed."""

    def __init__(self, wanted: int) -> None:
        self.key, self._wanted = MAX_WEIGHT, wanted
        self._seen: list[tuple[Integers, Counts]] = []
        self._kept = self._added = 0

    def add(self, keys: Integers, counts: Counts) -> None:
        """Sets that exist, and that have not been added before."""
        self._seen.append((keys, counts))
        self._added += len(keys)
        if self._added > self._kept // 2 + 100:
            self._lower()

    def _lower(self) -> None:
        keys, counts = map(np.concatenate, zip(*self._seen, strict=True))
        order = keys.argsort(kind="stable")
        starts = run_starts(keys[order])
        keys, counts = keys[order][starts], np.minimum(np.add.reduceat(counts[order], starts), self._wanted)
        last = int(counts.cumsum().searchsorted(self._wanted))
        if last < len(keys):
            self.key = int(keys[last])
        self._seen, self._kept, self._added = [(keys[: last + 1], counts[: last + 1])], min(last, len(keys)), 0


class _Trail:
    """Steps back to the root, which is step 0. A mark is a step, or the first of a run of alternative steps."""

    def __init__(self, wanted: int) -> None:
        # The trail is most of the memory that a long listing takes.
        self._kept_type = count_type = np.min_scalar_type(wanted)
        self._parts: list[tuple[NDArray[np.int32], Counts, int]] = [
            (np.zeros(1, dtype=np.int32), np.ones(1, dtype=count_type), NO_MEMBER)
        ]
        self.size = 1

    def add(self, marks: Integers, counts: Counts, member: int) -> Integers:
        self._parts.append((marks.astype(np.int32), counts.astype(self._kept_type), member))
        self.size += len(marks)
        return np.arange(self.size - len(marks), self.size)

    def merged(self, arrived: States) -> States:
        ordered, starts = arrived.grouped()
        if len(starts) == len(ordered.nodes):
            return ordered
        is_start = np.zeros(len(ordered.nodes) + 1, dtype=bool)
        is_start[starts] = is_start[-1] = True
        shared = ~(is_start[:-1] & is_start[1:])
        ordered.marks[shared] = self.add(ordered.marks[shared], ordered.counts[shared], NO_MEMBER)
        return ordered.merged(starts)

    def arrays(self, count_type: type) -> tuple[NDArray[np.int32], Counts, NDArray[np.int32]]:
        """For each step: the mark that it leads back to, the count of all steps before it, and its member."""
        marks, counts, members = zip(*self._parts, strict=True)
        before: Counts = np.concatenate([np.zeros(1, dtype=count_type), *counts], dtype=count_type, casting="unsafe")
        repeated = np.repeat(np.array(members, dtype=np.int32), [len(part) for part in marks])
        return np.concatenate(marks), before.cumsum(out=before), repeated


class Ranking:
    """The first `wanted` sets. Those with equal keys come in a sequence that does not depend on `wanted`."""

    def __init__(self, family: Family, weights: Integers, wanted: int, ceiling: Ceiling | None, budget: int) -> None:
        self.wanted = wanted
        count_type = np.int64 if wanted < _SMALL else object
        best, cheapest = family.least(weights), family.least(ceiling.costs) if ceiling else None
        walk, trail, bar = Walk(family, count_type, budget), _Trail(wanted), _Bar(wanted)
        self._marks, counts = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=count_type)
        for level, arrived in walk:
            states = trail.merged(arrived.at(arrived.keys + best[arrived.nodes] <= bar.key))
            np.minimum(states.counts, wanted, out=states.counts)
            if level == family.depth:
                fits = ceiling.cost_of_key(states.keys) <= ceiling.limit if ceiling else slice(None)
                self._marks, counts = states.marks[fits], states.counts[fits]
                break
            children, half = walk.children(states, weights[level]), len(states.nodes)
            bounds = children.keys + best[children.nodes]
            # The better child has its parent's best ending. The other brings a set that the bar has not seen.
            other = np.maximum(bounds[:half], bounds[half:])
            is_news, is_kept = other < bar.key, bounds <= bar.key
            if ceiling and cheapest is not None:
                is_news &= ceiling.cost_of_key(other) <= ceiling.limit
                is_kept &= ceiling.cost_of_key(children.keys) + cheapest[children.nodes] <= ceiling.limit
            bar.add(other[is_news], states.counts[is_news])
            taking = is_kept[:half].nonzero()[0]
            children.marks[taking] = trail.add(states.marks[taking], states.counts[taking], level)
            children.nodes[~is_kept] = 0
            walk.push(children)
            if walk.waiting * _STATE_BYTES + trail.size * _STEP_BYTES > _MAX_BYTES:
                raise too_many()
        self._firsts = counts.cumsum() - counts
        self.size = min(int(counts.sum()), wanted)
        self._backs, self._before, self._members = trail.arrays(count_type)

    def members(self, start: int, stop: int) -> Integers:
        """A row for each of these ranks that there is: its set's levels, with NO_MEMBER in the gaps."""
        ranks = np.array(range(start, min(stop, self.size)), dtype=self._before.dtype)
        groups = self._firsts.searchsorted(ranks, side="right") - 1
        marks, ranks = self._marks[groups], ranks - self._firsts[groups]
        columns = [np.full(len(ranks), NO_MEMBER, dtype=np.int32)]
        while marks.any():
            places = self._before[marks] + ranks
            steps = self._before.searchsorted(places, side="right") - 1
            marks, ranks = self._backs[steps], places - self._before[steps]
            columns.append(self._members[steps])
        return np.column_stack(columns)
