"""Minimal cuts and paths as a zero-suppressed diagram, which holds them all without listing one."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from oxidd.bcdd import BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from pathcut.engine.construction import budget
from pathcut.engine.construction.extraction import family_of, nodes_of
from pathcut.engine.construction.joining import joined
from pathcut.engine.construction.memory import Memory
from pathcut.engine.construction.racing import Attempt, first_success
from pathcut.engine.decision import DecisionDiagram
from pathcut.engine.nodes import INDEX, Indices, Nodes
from pathcut.model.sets import SetKind

_families: Memory[Nodes] = Memory(len)
# Room for the family and for the differences on the way to it.
_ROOM_PER_NODE = 8
_NODES_BETWEEN_CHECKS = 256


def set_family(diagram: DecisionDiagram, kind: SetKind, *, monotone: bool) -> Nodes:
    """All minimal sets of the first root. Where it is not monotone, negated events are dropped."""

    def work() -> Nodes:
        deadline, modules = time.monotonic() + budget.seconds_allowed(), []
        for module in diagram.modules:
            is_monotone = monotone or module is not diagram.modules[-1]
            find = partial(_own_family, module.nodes, kind, is_monotone, deadline)
            modules.append(module._replace(nodes=_families.recall((module.nodes, kind, is_monotone), find)))
        return joined(modules, are_sets=True)

    if kind not in diagram.families:
        diagram.families[kind] = work()
    return diagram.families[kind]


def _dual(nodes: Nodes) -> Nodes:
    """The same structure with true meaning "works"."""

    def swapped(children: Indices) -> Indices:
        return children ^ (children < 2)

    return Nodes(
        nodes.levels, swapped(nodes.lows), swapped(nodes.highs), swapped(np.array(nodes.roots, INDEX)).tolist()
    )


def _own_family(module: Nodes, kind: SetKind, is_monotone: bool, deadline: float) -> Nodes:
    nodes = module if kind == "cuts" else _dual(module)

    def attempt(capacity: int, check: Callable[[], None]) -> Nodes:
        return _minimal_solutions(nodes if is_monotone else _upward_closure(nodes, capacity, check), capacity, check)

    first, *later = budget.NODE_BUDGETS
    if _ROOM_PER_NODE * len(nodes) <= first:
        with suppress(DDMemoryError):
            return attempt(first, lambda: None)
    for capacity in later:
        is_enough = capacity >= min(_ROOM_PER_NODE * len(nodes), later[-1])
        if is_enough and (found := first_success([Attempt(partial(attempt, capacity))], deadline)) is not None:
            return found
    raise budget.too_many_nodes(budget.NODE_BUDGETS[-1])


def _upward_closure(nodes: Nodes, capacity: int, check: Callable[[], None]) -> Nodes:
    """The least monotone function above this one."""
    manager = BCDDManager(capacity, capacity >> 1, 1)
    variables = [manager.var(level) for level in manager.add_vars(int(nodes.levels.max()) + 1)]
    closed = [manager.false(), manager.true()]
    for level, high, low in nodes.inner():
        closed.append(variables[level].ite(closed[high] | closed[low], closed[low]))
        if not len(closed) % _NODES_BETWEEN_CHECKS:
            check()
    return nodes_of([closed[nodes.roots[0]]])


def _minimal_solutions(nodes: Nodes, capacity: int, check: Callable[[], None]) -> Nodes:
    """For a monotone f: sets(f) = sets(f₀) ∪ x·(sets(f₁) − sets(f₀))."""
    manager = ZBDDManager(capacity, capacity >> 1, 1)
    singletons = [manager.singleton(level) for level in manager.add_vars(int(nodes.levels.max()) + 1)]
    sets = [manager.empty(), manager.base()]
    for level, high, low in nodes.inner():
        sets.append(singletons[level].make_node(sets[high] - sets[low], sets[low]))
        if not len(sets) % _NODES_BETWEEN_CHECKS:
            check()
    return family_of(sets[nodes.roots[0]])
