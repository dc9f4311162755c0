"""One diagram over the events, from the diagrams of the modules."""

from collections.abc import Generator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pathcut.engine.construction.budget import too_many_nodes
from pathcut.engine.nodes import INDEX, Indices, Nodes

MAX_NODES = 1 << 26


class Solved(NamedTuple):
    nodes: Nodes
    # What each level stands for: an event's number, or ~k for the k-th module.
    variables: Sequence[int]


def events_in_order(modules: Sequence[Solved]) -> list[int]:
    """For each level of the joined diagram. A module's events take the place of its variable."""
    events, waiting = [], list(reversed(modules[-1].variables))
    while waiting:
        if (variable := waiting.pop()) < 0:
            waiting.extend(reversed(modules[~variable].variables))
        else:
            events.append(variable)
    return events


def joined(modules: Sequence[Solved], *, are_sets: bool = False) -> Nodes:
    """Each node that tests a module is replaced by a copy of the module's diagram, which leads on to its children."""
    level_of = {event: level for level, event in enumerate(events_in_order(modules))}
    columns: tuple[list[Indices], list[Indices]] = ([], [])
    levels, sizes, total = [], [], 2

    def copies(
        module: Solved, ones: Indices, zeros: Indices
    ) -> Generator[tuple[int, Indices, Indices], Indices, Indices]:
        nonlocal total
        nodes, spine_end = (
            _with_own_spine(module.nodes) if are_sets and module is not modules[-1] else (module.nodes, None)
        )
        if total + len(nodes) * len(ones) > MAX_NODES:
            raise too_many_nodes(MAX_NODES)
        made = np.empty((len(nodes), len(ones)), dtype=INDEX)
        made[0], made[1] = zeros if spine_end is None else 0, ones
        for level, span, high_nodes, low_nodes in nodes.layers:
            highs, lows = made[high_nodes], made[low_nodes]
            if spine_end is not None and span.start <= spine_end < span.stop:
                lows[spine_end - span.start] = zeros
            if (variable := module.variables[level]) < 0:
                made[span] = (yield ~variable, highs.ravel(), lows.ravel()).reshape(highs.shape)
                continue
            made[span] = np.arange(total, total + highs.size).reshape(highs.shape)
            total += highs.size
            levels.append(level_of[variable])
            sizes.append(highs.size)
            columns[0].append(highs.ravel())
            columns[1].append(lows.ravel())
        return made[nodes.roots].ravel()

    # Modules may be nested thousands deep, so each copy asks for its inner ones instead of calling them.
    stack = [copies(modules[-1], np.ones(1, dtype=INDEX), np.zeros(1, dtype=INDEX))]
    roots = None
    while stack:
        try:
            inner, ones, zeros = next(stack[-1]) if roots is None else stack[-1].send(roots)
            stack.append(copies(modules[inner], ones, zeros))
            roots = None
        except StopIteration as done:
            stack.pop()
            roots = done.value
    assert roots is not None
    highs, lows = (np.concatenate([np.empty(0, dtype=INDEX), *column]) for column in columns)
    return Nodes.of(np.repeat(levels, sizes), highs, lows, roots.tolist())


@lru_cache(maxsize=16)
def _with_own_spine(family: Nodes) -> tuple[Nodes, int]:
    """The chain of low edges from the root, shared with no other path, and its last node.

    Only at the end of that chain has nothing of the module been taken, so only there do the sets without it go on.
    """
    spine = [family.roots[0]]
    while low := int(family.lows[spine[-1]]):
        spine.append(low)
    size = len(family)
    own = Nodes(
        np.concatenate([family.levels, family.levels[spine]]),
        np.concatenate([family.highs, family.highs[spine]]),
        np.concatenate([family.lows, [*range(size + 1, size + len(spine)), 0]], dtype=INDEX, casting="unsafe"),
        [size, size + len(spine) - 1],
    )
    own = own.by_level().trimmed()
    return Nodes(own.levels, own.highs, own.lows, own.roots[:1]), own.roots[1]
