"""The part of a family that has certain members or orders, as a family of its own."""

from collections.abc import Collection

import numpy as np

from pathcut.engine.sets.family import STATE_BUDGET, Family, Integers, Walk


def with_members(family: Family, present: Collection[int], absent: Collection[int]) -> Family:
    """The sets that have all of some levels, and none of some others."""
    if not (present or absent):
        return family
    levels, every = family.levels, np.arange(family.depth + 1)
    is_needed, is_barred = np.isin(every, list(present)), np.isin(every, list(absent))
    through = is_needed.cumsum()
    above = through - is_needed

    def unless_skipping(children: Integers) -> Integers:
        # An edge that passes over a level leaves that member out.
        return np.where(above[levels[children]] > through[levels], 0, children)

    highs = np.where(is_barred[levels], 0, unless_skipping(family.highs))
    lows = np.where(is_needed[levels], 0, unless_skipping(family.lows))
    return Family(levels, highs, lows, 0 if above[levels[family.root]] else family.root).without_dead_ends()


def with_orders(family: Family, least: int, greatest: int | None) -> Family:
    """A node is copied for each number of members above it, while that number still decides anything."""
    if not least and greatest is None:
        return family
    greatest = family.depth if greatest is None else greatest
    ones = np.ones(family.depth, dtype=np.int64)
    fewest, most = family.least(ones), family.greatest(ones)
    levels, size = [family.levels], len(family.levels)
    # Edges 2n and 2n + 1 are the high and the low one of node n. Edge 0 leads to the root.
    links: list[tuple[Integers, Integers]] = []
    walk = Walk(family, np.int8, STATE_BUDGET)
    for _level, states in walk:
        low, high = states.keys + fewest[states.nodes], states.keys + most[states.nodes]
        all_fit = (low >= least) & (high <= greatest)
        links.append((states.marks[all_fit], states.nodes[all_fit]))
        states, starts = states.at(~all_fit & (high >= least) & (low <= greatest)).grouped()
        copies = np.arange(size, size + len(starts))
        links.append((states.marks, copies.repeat(np.diff(starts, append=len(states.nodes)))))
        levels.append(family.levels[states.nodes[starts]])
        size += len(starts)
        walk.push(walk.children(states.at(starts), 1)._replace(marks=np.concatenate((2 * copies, 2 * copies + 1))))
    ends = np.zeros(2 * size, dtype=np.int64)
    ends[: 2 * len(family.levels)] = np.column_stack((family.highs, family.lows)).ravel()
    for edges, targets in links:
        ends[edges] = targets
    root, ends[0] = int(ends[0]), 0
    return Family(np.concatenate(levels), ends[::2], ends[1::2], root).without_dead_ends()
