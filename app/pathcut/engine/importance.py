"""How much each element matters, for all of them from one pass up and one down the decision diagram."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathcut.engine.decision import DecisionDiagram
from pathcut.engine.lives.life import Array
from pathcut.model.components import Chance
from pathcut.model.measures import Importance


class _Conditionals(NamedTuple):
    """For each level: Q with its element failed, Q with it working, and their difference."""

    if_failed: Array
    if_working: Array
    difference: Array


def _covering(starts: NDArray[np.intp], stops: NDArray[np.intp], weights: Array, size: int) -> Array:
    """For each position, the total weight of the ranges over it. A running sum would subtract, and lose digits."""
    total, positions = np.zeros(size), np.arange(size)
    while (is_open := starts < stops).any():
        starts, stops, weights = starts[is_open], stops[is_open], weights[is_open]
        blocks = np.bincount(starts, weights * (starts & 1), size + 1) + np.bincount(
            stops - 1, weights * (stops & 1), size + 1
        )
        total += blocks[positions]
        starts, stops, positions = (starts + 1) >> 1, stops >> 1, positions >> 1
    return total


def _conditionals(diagram: DecisionDiagram, chances: Mapping[str, Chance]) -> _Conditionals:
    size, root = len(diagram.events), diagram.nodes.roots[0]
    p, q = diagram.node_chances(chances).T
    levels = diagram.nodes.levels.astype(np.intp)
    levels[:2] = size
    reach = np.zeros(len(levels))
    reach[root] = 1
    found = _Conditionals(np.zeros(size), np.zeros(size), np.zeros(size))
    # Each way to failure that passes a level by: where it leaves, where it lands, and its probability.
    starts, stops, weights = [np.zeros(1, dtype=np.intp)], [levels[[root]]], [q[[root]]]
    for level, nodes, highs, lows in reversed(diagram.nodes.layers):
        here = reach[nodes].copy()
        found.if_failed[level], found.if_working[level] = here @ q[highs], here @ q[lows]
        found.difference[level] = here @ np.where(q[highs] < 0.5, q[highs] - q[lows], p[lows] - p[highs])
        for children, chance in zip((lows, highs), chances[diagram.events[level]], strict=True):
            np.add.at(reach, children, here * chance)
            starts.append(np.full(len(here), level + 1))
            stops.append(levels[children])
            weights.append(here * chance * q[children])
    passing = _covering(np.concatenate(starts), np.concatenate(stops), np.concatenate(weights), size)
    return _Conditionals(found.if_failed + passing, found.if_working + passing, found.difference)


def _ratio(above: float, below: float) -> float | None:
    return above / below if below else math.inf if above else None


def importances(diagram: DecisionDiagram, chances: Mapping[str, Chance], names: Iterable[str]) -> dict[str, Importance]:
    """`names` may include elements that the system does not depend on."""
    total = diagram.chances(chances)[0].q
    actual = _conditionals(diagram, chances)
    structural = _conditionals(diagram, dict.fromkeys(diagram.events, Chance(0.5, 0.5))).difference
    rows = dict(zip(diagram.events, np.column_stack([*actual, structural]).tolist(), strict=True))
    result = {}
    for name in names:
        if_failed, if_working, birnbaum, even = rows.get(name, (total, total, 0.0, 0.0))
        q = chances[name].q
        ratios = (
            _ratio(birnbaum * q, total),
            _ratio(if_failed * q, total),
            _ratio(if_failed, total),
            _ratio(total, if_working),
        )
        result[name] = Importance(birnbaum, *ratios, even)
    return result
