"""The nodes of a decision diagram, plain or zero-suppressed, as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

INDEX = np.int32
Indices: TypeAlias = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Nodes:
    """Nodes 0 and 1 are the terminals. The rest come level by level from the bottom up, so after their children."""

    levels: Indices
    highs: Indices
    lows: Indices
    roots: list[int]

    @staticmethod
    def of(levels: ArrayLike, highs: ArrayLike, lows: ArrayLike, roots: list[int]) -> "Nodes":
        """From the nodes other than the terminals."""
        columns = zip(([-1, -1], [0, 1], [0, 1]), (levels, highs, lows), strict=True)
        levels, highs, lows = (np.concatenate(column, dtype=INDEX, casting="unsafe") for column in columns)
        return Nodes(levels, highs, lows, roots)

    def __len__(self) -> int:
        return len(self.levels)

    @cached_property
    def layers(self) -> list[tuple[int, slice, Indices, Indices]]:
        """For each level from the bottom up: the level, its nodes, their high and their low children."""
        starts = (np.flatnonzero(self.levels[1:] != self.levels[:-1]) + 1).tolist()
        spans = (slice(*ends) for ends in pairwise([*starts, len(self)]))
        return [(int(self.levels[span.start]), span, self.highs[span], self.lows[span]) for span in spans]

    def inner(self) -> Iterator[tuple[int, int, int]]:
        """Level, high child and low child."""
        return zip(self.levels[2:].tolist(), self.highs[2:].tolist(), self.lows[2:].tolist(), strict=True)

    def by_level(self) -> "Nodes":
        """Puts nodes that are not yet in the order of their levels into it."""
        return self._only(np.argsort(-self.levels[2:], kind="stable") + 2)

    def trimmed(self) -> "Nodes":
        """Without the nodes that no root leads to."""
        is_used = np.zeros(len(self), dtype=bool)
        is_used[self.roots] = True
        for _level, span, highs, lows in reversed(self.layers):
            used = np.flatnonzero(is_used[span])
            is_used[highs[used]] = is_used[lows[used]] = True
        return self._only(np.flatnonzero(is_used[2:]) + 2)

    def _only(self, kept: NDArray[np.intp]) -> "Nodes":
        moved = np.arange(len(self), dtype=INDEX)
        moved[kept] = np.arange(2, len(kept) + 2)
        return Nodes.of(self.levels[kept], moved[self.highs[kept]], moved[self.lows[kept]], moved[self.roots].tolist())
