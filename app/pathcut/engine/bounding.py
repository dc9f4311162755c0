"""Proved bounds on P and Q of one module, from ever larger approximations until the time is up."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from pathcut.base.errors import TooLargeError
from pathcut.engine.construction.bracketing import enclosing
from pathcut.engine.construction.frontier import (
    Frontier,
    States,
    all_reached,
    distinct,
    few_reached,
    only_reached,
    suits_frontier,
)
from pathcut.engine.construction.modules import Gates
from pathcut.engine.construction.ordering import candidate_orders
from pathcut.engine.construction.racing import Attempt, first_success
from pathcut.engine.lives.life import Array
from pathcut.engine.nodes import Nodes
from pathcut.model.bounds import UNKNOWN, Bounds
from pathcut.model.components import Chance

# How many nodes a pruned diagram keeps, or how many states a frontier does.
SIZES = (1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18)
# Far more than rounding can have moved a bound.
_MARGIN = 1e-11


def evaluated(nodes: Nodes, levels: Sequence[Bounds]) -> Bounds:
    """The least Q of the first root and the greatest of the last, with each level's variable anywhere in its bounds."""
    ends = []
    for root, sign in ((nodes.roots[0], -1), (nodes.roots[-1], 1)):
        values = np.zeros((len(nodes), 2))
        values[0, 0] = values[1, 1] = 1.0
        for level, span, highs, lows in nodes.layers:
            high, low = values[highs], values[lows]
            rise = np.where(high[:, 1] < 0.5, high[:, 1] - low[:, 1], low[:, 0] - high[:, 0])
            chosen = np.where((sign * rise > 0)[:, None], levels[level].worst, levels[level].best)
            values[span] = chosen[:, 1:] * high + chosen[:, :1] * low
        ends.append(Chance(*np.minimum(values[root], 1).tolist()))
    return Bounds(*ends)


def bounded(gates: Gates, variables: Sequence[Bounds], deadline: float) -> Bounds:
    ways: list[Callable[[int, Callable[[], None]], Bounds]]
    if suits_frontier(gates):
        ways = [partial(_by_likeliest_states, gates, variables)]
    else:
        ways = [partial(_by_pruning, gates, variables, order) for order in candidate_orders(gates)]
    found = [UNKNOWN]
    with suppress(TooLargeError):
        for size in SIZES:
            gaps = []
            for way in ways:
                found.append(first_success([Attempt(partial(way, size))], deadline) or UNKNOWN)
                gaps.append(found[-1].worst.q - found[-1].best.q)
            ways = [way for _gap, way in sorted(zip(gaps, ways, strict=True), key=lambda pair: pair[0])]
            del ways[(len(ways) + 1) // 2 :]
    best = max((each.best for each in found), key=lambda chance: (chance.q, -chance.p))
    worst = min((each.worst for each in found), key=lambda chance: (chance.q, -chance.p))
    return Bounds(
        Chance(min(best.p * (1 + _MARGIN), 1), best.q * (1 - _MARGIN)),
        Chance(worst.p * (1 - _MARGIN), min(worst.q * (1 + _MARGIN), 1)),
    )


def _by_pruning(
    gates: Gates, variables: Sequence[Bounds], order: list[int], size: int, check: Callable[[], None]
) -> Bounds:
    nodes = enclosing(gates, order, [each.best.q for each in variables], size, check)
    return evaluated(nodes, [variables[variable] for variable in order])


def _by_likeliest_states(gates: Gates, variables: Sequence[Bounds], size: int, check: Callable[[], None]) -> Bounds:
    """The less likely states of the frontier give way to better ones for one bound, and to worse for the other."""

    def chance(chances: Sequence[Chance], coarsenings: Sequence[Callable[[States], States]]) -> Chance:
        frontier, reach, ends = Frontier(gates), np.ones(1), np.zeros(2)
        for variable, highs, lows in frontier.layers():
            check()
            (p, q), count = chances[variable], frontier.states.shape[1] + 2
            arrived = q * np.bincount(highs, reach, count) + p * np.bincount(lows, reach, count)
            ends += arrived[:2]
            frontier.states, reach = _thinned(frontier.states, arrived[2:], size, coarsenings)
        return Chance(*ends.tolist())

    best = chance([each.best for each in variables], [all_reached])
    return Bounds(best, chance([each.worst for each in variables], [only_reached, few_reached]))


def _thinned(
    states: States, reach: Array, size: int, coarsenings: Sequence[Callable[[States], States]]
) -> tuple[States, Array]:
    if len(reach) <= size or not coarsenings:
        return states, reach
    kept, rest = np.split(np.argpartition(-reach, size), [size])
    merged, numbers = distinct(coarsenings[0](states)[:, rest])
    merged, their_reach = _thinned(merged, np.bincount(numbers - 2, reach[rest]).astype(float), size, coarsenings[1:])
    return np.concatenate([states[:, kept], merged], axis=1), np.concatenate([reach[kept], their_reach])
