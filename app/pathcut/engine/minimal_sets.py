"""Minimal cuts and paths as a zero-suppressed diagram: counted exactly, and listed only as far as asked."""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from typing import Literal, NamedTuple, TypeAlias

from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from pathcut.base.numbers import natural_key
from pathcut.engine.building import NODE_BUDGETS, too_large
from pathcut.engine.decision import DecisionDiagram, Nodes
from pathcut.model.components import Chance

SetKind: TypeAlias = Literal["paths", "cuts"]
_Members: TypeAlias = "tuple[int, _Members] | None"

# Stands in for −log 0, and keeps sums finite.
_IMPOSSIBLE = 1e6


class MinimalSet(NamedTuple):
    names: tuple[str, ...]
    # That all of a path's members work, or all of a cut's have failed; and that they do not.
    probability: float
    complement: float


@dataclass(frozen=True, slots=True)
class MinimalSets:
    count: int
    # Shortest first; among equally short ones, the most probable first.
    listed: tuple[MinimalSet, ...]

    @property
    def truncated(self) -> bool:
        return self.count > len(self.listed)


def set_family(diagram: DecisionDiagram, kind: SetKind, *, monotone: bool) -> Nodes:
    """All minimal sets of the first root. Where it is not monotone, negated events are dropped."""
    nodes = diagram.nodes if kind == "cuts" else _dual(diagram.nodes)
    for budget in NODE_BUDGETS:
        if budget < min(8 * len(nodes.levels), NODE_BUDGETS[-1]):
            continue
        try:
            closed = nodes if monotone else _upward_closure(nodes, len(diagram.events), budget)
            return _minimal_solutions(closed, len(diagram.events), budget)
        except DDMemoryError:
            continue
    raise too_large(NODE_BUDGETS[-1])


def _dual(nodes: Nodes) -> Nodes:
    """The same structure with true meaning "works"."""

    def swapped(children: list[int]) -> list[int]:
        return [1 - child if child < 2 else child for child in children]

    return Nodes(nodes.levels, swapped(nodes.lows), swapped(nodes.highs), swapped(nodes.roots))


def _inner(nodes: Nodes) -> Iterator[tuple[int, int, int]]:
    return islice(zip(nodes.levels, nodes.highs, nodes.lows, strict=True), 2, None)


def _upward_closure(nodes: Nodes, variable_count: int, budget: int) -> Nodes:
    """The least monotone function above this one."""
    manager = BDDManager(budget, budget >> 3, 1)
    variables = [manager.var(level) for level in manager.add_vars(variable_count)]
    closed = [manager.false(), manager.true()]
    for level, high, low in _inner(nodes):
        closed.append(variables[level].ite(closed[high] | closed[low], closed[low]))
    return Nodes.of([closed[nodes.roots[0]]], closed[0], closed[1])


def _minimal_solutions(nodes: Nodes, variable_count: int, budget: int) -> Nodes:
    """For a monotone f: sets(f) = sets(f₀) ∪ x·(sets(f₁) − sets(f₀))."""
    manager = ZBDDManager(budget, budget >> 3, 1)
    singletons = [manager.singleton(level) for level in manager.add_vars(variable_count)]
    sets = [manager.empty(), manager.base()]
    for level, high, low in _inner(nodes):
        sets.append(singletons[level].make_node(sets[high] - sets[low], sets[low]))
    return Nodes.of([sets[nodes.roots[0]]], sets[0], sets[1])


def list_sets(family: Nodes, events: list[str], members: Mapping[str, Chance], limit: int) -> MinimalSets:
    """`members[name].p` is the probability of what membership means: working in a path, failed in a cut."""
    counts = [0, 1]
    for _level, high, low in _inner(family):
        counts.append(counts[high] + counts[low])
    costs = [-math.log(members[name].p) if members[name].p else _IMPOSSIBLE for name in events]
    in_order = sorted(range(len(events)), key=lambda level: natural_key(events[level]))
    rank = {level: place for place, level in enumerate(in_order)}
    ranked = [sorted(rank[level] for level in levels) for levels in islice(_best_first(family, costs), limit)]
    listed = [_described([events[in_order[place]] for place in places], members) for places in sorted(ranked)]
    # Rounded, so that equally probable sets stay in the order of their names.
    listed.sort(key=lambda found: (len(found.names), -float(f"{found.probability:.12g}")))
    return MinimalSets(counts[family.roots[0]], tuple(listed))


def _described(names: list[str], members: Mapping[str, Chance]) -> MinimalSet:
    probability, complement = 1.0, 0.0
    for name in names:
        p, q = members[name]
        complement += probability * q
        probability *= p
    return MinimalSet(tuple(names), probability, min(complement, 1.0))


def _best_first(family: Nodes, costs: list[float]) -> Iterator[list[int]]:
    """Sets by size, then cost. Knowing the best way down from every node, no step is wasted."""
    best = [(math.inf, 0.0), (0.0, 0.0)]
    takes_high = [False, False]
    for level, high, low in _inner(family):
        with_event = (best[high][0] + 1, best[high][1] + costs[level])
        takes_high.append(with_event <= best[low])
        best.append(min(with_event, best[low]))
    arrival = count()
    queue: list[tuple[float, float, int, int, int, float, _Members]] = []

    def offer(node: int, size: int, cost: float, members: _Members) -> None:
        if node:
            entry = (size + best[node][0], cost + best[node][1], next(arrival), node, size, cost, members)
            heapq.heappush(queue, entry)

    offer(family.roots[0], 0, 0.0, None)
    while queue:
        node, size, cost, members = heapq.heappop(queue)[3:]
        while node > 1:
            level, high, low = family.levels[node], family.highs[node], family.lows[node]
            if takes_high[node]:
                offer(low, size, cost, members)
                node, size, cost, members = high, size + 1, cost + costs[level], (level, members)
            else:
                offer(high, size + 1, cost + costs[level], (level, members))
                node = low
        levels = []
        while members is not None:
            level, members = members
            levels.append(level)
        yield levels
