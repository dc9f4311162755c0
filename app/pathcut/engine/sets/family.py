"""A family of sets as a zero-suppressed diagram in arrays, and the walk down it that all queries share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.nodes import Nodes

Integers: TypeAlias = NDArray[np.int64]
# Whole numbers: int64 while they are sure to fit, and Python's own beyond that.
Counts: TypeAlias = NDArray[Any]

# The weights of all levels together must stay under this.
MAX_WEIGHT = 1 << 61
_NO_SET = 2 * MAX_WEIGHT
# How many states one walk may visit: some seconds, and some hundreds of megabytes.
STATE_BUDGET = 12_000_000


def too_many() -> TooLargeError:
    return TooLargeError(_("There are too many sets to do this exactly. Narrow them down with a filter."))


def run_starts(*columns: NDArray[Any]) -> Integers:
    """Where each run of equal rows begins."""
    is_start = np.ones(len(columns[0]), dtype=bool)
    is_start[1:] = columns[0][1:] != columns[0][:-1]
    for column in columns[1:]:
        is_start[1:] |= column[1:] != column[:-1]
    return is_start.nonzero()[0]


@dataclass(frozen=True, eq=False)
class Family:
    """Node 0 holds no set and node 1 the empty one. Levels grow downwards; the terminals' level is `depth`."""

    levels: NDArray[Any]
    highs: Integers
    lows: Integers
    root: int

    @staticmethod
    @lru_cache(maxsize=2)  # what is known of a family outlasts an edit of the probabilities
    def of(nodes: Nodes, depth: int) -> "Family":
        levels = np.array(nodes.levels)
        levels[:2] = depth
        highs, lows = (np.asarray(children, dtype=np.int64) for children in (nodes.highs, nodes.lows))
        # numpy sorts short integers in linear time.
        return Family(levels.astype(np.min_scalar_type(depth)), highs, lows, int(nodes.roots[0]))

    @property
    def depth(self) -> int:
        return int(self.levels[0])

    @cached_property
    def _layers(self) -> list[tuple[int, Integers, Integers, Integers]]:
        """From the bottom up: the level, its nodes, and their high and low children."""
        order = self.levels.argsort(kind="stable")
        levels, highs, lows = self.levels[order], self.highs[order], self.lows[order]
        spans = pairwise(run_starts(levels).tolist())
        return [(int(levels[a]), order[a:b], highs[a:b], lows[a:b]) for a, b in spans][::-1]

    @cached_property
    def counts(self) -> Counts:
        """How many sets each node holds."""
        with np.errstate(over="ignore"):
            rough = self._counted(float)
        return rough.astype(np.int64) if rough.max() < 2**53 else self._counted(object)

    def _counted(self, kind: type) -> Counts:
        counts: Counts = np.zeros(len(self.levels), dtype=kind)
        counts[1] = 1
        for _level, nodes, highs, lows in self._layers:
            counts[nodes] = counts[highs] + counts[lows]
        return counts

    @property
    def count(self) -> int:
        return int(self.counts[self.root])

    def least(self, weights: Integers) -> Integers:
        """For each node, the least total weight of any of its sets."""
        least = np.zeros(len(self.levels), dtype=np.int64)
        least[0] = _NO_SET
        for level, nodes, highs, lows in self._layers:
            least[nodes] = np.minimum(least[highs] + weights[level], least[lows])
        return least

    def greatest(self, weights: Integers) -> Integers:
        return -self.least(-weights)

    def without_dead_ends(self) -> "Family":
        """Every edge to a node that holds no set goes to node 0 instead, as the walks expect."""
        own = np.where(self.counts > 0, np.arange(len(self.levels)), 0)
        return Family(self.levels, own[self.highs], own[self.lows], int(own[self.root]))


class States(NamedTuple):
    """Ways down from the root: the node reached, the weight taken on, and how many such ways there are."""

    nodes: Integers
    keys: Integers
    counts: Counts
    # Whatever the walker wants to know of where each came from.
    marks: Integers

    def at(self, chosen: NDArray[Any]) -> "States":
        return States(self.nodes[chosen], self.keys[chosen], self.counts[chosen], self.marks[chosen])

    def grouped(self) -> tuple["States", Integers]:
        """Equal nodes and keys side by side, in the order of their arrival, and where each group begins."""
        ordered = self.at(np.lexsort((self.keys, self.nodes)))
        return ordered, run_starts(ordered.nodes, ordered.keys)

    def merged(self, starts: Integers) -> "States":
        return States(self.nodes[starts], self.keys[starts], np.add.reduceat(self.counts, starts), self.marks[starts])

    def merged_alike(self) -> "States":
        ordered, starts = self.grouped()
        return ordered.merged(starts)


class Walk:
    """From the root down, level by level. Only what the walker pushes is visited."""

    def __init__(self, family: Family, count_type: Any, budget: int) -> None:
        # Python's own whole numbers are that much slower and larger.
        self._family, self._budget = family, budget // 8 if np.dtype(count_type).hasobject else budget
        self._waiting: list[list[States]] = [[] for _level in range(family.depth + 1)]
        self.visited = self.waiting = 0
        zero = np.zeros(1, dtype=np.int64)
        self.push(States(zero + family.root, zero, np.ones(1, dtype=count_type), zero))

    def children(self, states: States, weight: int) -> States:
        """Those that take the level's member, then those that do not."""
        return States(
            np.concatenate((self._family.highs[states.nodes], self._family.lows[states.nodes])),
            np.concatenate((states.keys + weight, states.keys)),
            np.concatenate((states.counts, states.counts)),
            np.concatenate((states.marks, states.marks)),
        )

    def push(self, states: States) -> None:
        alive = states.nodes.nonzero()[0]
        self.visited += len(alive)
        self.waiting += len(alive)
        if self.visited > self._budget:
            raise too_many()
        levels = self._family.levels[states.nodes[alive]]
        order = levels.argsort(kind="stable")
        alive, levels = alive[order], levels[order]
        for start, stop in pairwise([*run_starts(levels).tolist(), len(levels)]):
            # A copy, not a slice, which would keep the other levels' states in memory.
            self._waiting[levels[start]].append(states.at(alive[start:stop]))

    def __iter__(self) -> Iterator[tuple[int, States]]:
        for level, parts in enumerate(self._waiting):
            if parts:
                states = States(*map(np.concatenate, zip(*parts, strict=True))) if parts[1:] else parts[0]
                parts.clear()
                self.waiting -= len(states.nodes)
                yield level, states
