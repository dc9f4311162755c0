"""The ways to fill one block."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.engine.lives.life import Array, Curves, hazard
from pathcut.model.components import Chance

_CHUNK, _MOST_COMPARED = 256, 1024


@dataclass(frozen=True)
class Variants:
    """A row for each: the number of units of each type, its probabilities, and the ticks of each resource."""

    counts: Ints
    p: Array
    q: Array
    use: Ints

    def __len__(self) -> int:
        return len(self.p)

    def chance(self, row: int) -> Chance:
        return Chance(float(self.p[row]), float(self.q[row]))

    def rows(self, chosen: Ints) -> "Variants":
        return Variants(self.counts[chosen], self.p[chosen], self.q[chosen], self.use[chosen])

    @cached_property
    def useful(self) -> Ints:
        """The rows that no other beats or equals in everything, the most reliable first."""
        return undominated(hazard(self.p, self.q), self.use)

    @cached_property
    def row_of(self) -> dict[tuple[int, ...], int]:
        return {tuple(counts): row for row, counts in enumerate(self.counts.tolist())}


def count_of_fillings(types: int, sizes: range, *, mixing: bool) -> int:
    return sum(math.comb(size + types - 1, size) if mixing else types for size in sizes)


def fillings(types: int, sizes: range, *, mixing: bool) -> Ints:
    """Every number of units of each type whose total is one of the sizes."""
    if not mixing:
        return np.concatenate([size * np.eye(types, dtype=np.int64) for size in sizes])
    # Stars and bars: the gaps between the bars are the counts.
    bars = [(-1, *at, size + types - 1) for size in sizes for at in combinations(range(size + types - 1), types - 1)]
    return np.asarray(np.diff(np.array(bars))[:, ::-1] - 1, dtype=np.int64)


def hot_group(counts: Ints, types: Sequence[Chance], need: int) -> Curves:
    """That at least `need` of the units work, and that fewer do."""
    working = np.zeros((need + 1, len(counts)))
    working[0] = 1
    for column, (p, q) in zip(counts.T, types, strict=True):
        for unit in range(column.max()):
            gained = working[:-1] * np.where(unit < column, p, 0)
            working[:-1] *= np.where(unit < column, q, 1)
            working[1:] += gained
    return np.minimum(working[-1], 1), np.minimum(working[:-1].sum(axis=0), 1)


def undominated(risk: Array, use: Ints) -> Ints:
    """The rows for which no other has as little risk and as little of every resource, by rising risk.

    Among thousands of such rows some beaten ones may stay too, which costs only time.
    """
    order = np.lexsort((*use.T[::-1], risk))
    if use.shape[1] == 1:
        amounts = use[order, 0]
        return np.asarray(order[np.r_[True, amounts[1:] < np.minimum.accumulate(amounts)[:-1]][: len(order)]])
    kept, leanest = [order[:0]], use[:0]
    for start in range(0, len(order), _CHUNK):
        rows = order[start : start + _CHUNK]
        rows = rows[~_covers(leanest, use[rows]).any(axis=0)]
        rows = rows[~np.triu(_covers(use[rows], use[rows]), 1).any(axis=0)]
        kept.append(rows)
        leanest = np.concatenate([leanest[-_MOST_COMPARED:], use[rows]])
        leanest = leanest[_covers(use[rows], leanest).sum(axis=0) <= (np.arange(len(leanest))[::-1] < len(rows))]
    return np.concatenate(kept)


def _covers(some: Ints, others: Ints) -> np.ndarray:
    """For each pair, whether the first uses no more of anything."""
    table = np.ones((len(some), len(others)), dtype=bool)
    for mine, theirs in zip(some.T, others.T, strict=True):
        table &= mine[:, None] <= theirs
    return table
