"""Carrying out a plan."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product

import numpy as np

from pathcut.engine.construction.circuit import FALSE
from pathcut.engine.construction.modules import Gates
from pathcut.engine.contraction.network import Network, Table
from pathcut.engine.contraction.planning import HOT, WARM, Plan
from pathcut.engine.lives.life import Array
from pathcut.model.components import Chance

# What two fast cores get through in a second, on the scale of `Plan.work`.
_WORK_PER_SECOND = 4e10
# Plans vary widely, so another is drawn for as long as carrying out the best would take longer than the drawing has.
_WORK_OF_A_PLAN, _MAX_PLANS = 2.5e11, 8
# A first plan this many times too dear leaves no hope for the next.
_HOPELESS = 64
_SWEEPS = 2500


def contracted(gates: Gates, chances: Sequence[Chance], seconds: float, check: Callable[[], None]) -> Chance | None:
    """P and Q of a module from those of its variables; None if it would take longer, or holds a meshed network."""
    if any(gate.mesh for gate in gates) or (network := Network(gates)).output <= FALSE:
        return None
    if (planned := _best_plan(network, chances, seconds * _WORK_PER_SECOND, check)) is None:
        return None
    plan, tables = planned
    cases = (dict(zip(plan.fixed, values, strict=True)) for values in product((0, 1), repeat=len(plan.fixed)))
    with ThreadPoolExecutor(2) as cores:
        parts = list(cores.map(partial(_whole, tables, plan, plan.order(), check), cases))
    chance = Chance(*np.minimum(np.sum(parts, axis=0), 1).tolist())
    return chance.opposite if network.output & 1 else chance


def _best_plan(
    network: Network, chances: Sequence[Chance], most_work: float, check: Callable[[], None]
) -> tuple[Plan, dict[int, Table]] | None:
    best = None
    for seed in range(_MAX_PLANS):
        if (outline := network.outline(seed, check)) is None:
            break
        outline.anneal(_SWEEPS, HOT, check)
        if outline.work > _HOPELESS * most_work:
            break
        plan, tables = network.tables(outline, chances)
        plan.anneal(_SWEEPS // 3, WARM, check)
        if plan.fit(best[0].work if best else most_work, check):
            best = plan, tables
        if best and best[0].work < (seed + 1) * _WORK_OF_A_PLAN:
            break
    return best


def _whole(
    given: dict[int, Table], plan: Plan, order: list[int], check: Callable[[], None], fixed: dict[int, int]
) -> Array:
    tables: dict[int, Table] = {}
    for index in order:
        check()
        if (step := given.get(index)) is not None:
            values = step.values[tuple(fixed.get(wire, slice(None)) for wire in step.wires)]
            tables[index] = _summed(
                Table(tuple(wire for wire in step.wires if wire not in fixed), values), plan.wires[index]
            )
        else:
            left, right = plan.factors[index]
            tables[index] = _product(tables.pop(left), tables.pop(right), plan.wires[index])
    return tables[plan.root].values


def _summed(table: Table, kept: int) -> Table:
    axes = tuple(axis for axis, wire in enumerate(table.wires) if not kept >> wire & 1)
    return Table(tuple(wire for wire in table.wires if kept >> wire & 1), table.values.sum(axis=axes))


def _product(first: Table, second: Table, kept: int) -> Table:
    """As a stack of matrix products, with the axes of the larger table moved as little as may be."""
    if len(first.wires) < len(second.wires):
        first, second = second, first
    stacked = [wire for wire in first.wires if wire in second.wires and kept >> wire & 1]
    summed = [wire for wire in first.wires if wire in second.wires and not kept >> wire & 1]
    rows = [wire for wire in second.wires if wire not in first.wires]
    columns = [wire for wire in first.wires if wire not in second.wires]

    def matrices(table: Table, *groups: list[int]) -> Array:
        moved = table.values.transpose([table.wires.index(wire) for group in groups for wire in group])
        return moved.reshape([1 << len(group) for group in groups])

    left, right = matrices(second, stacked, rows, summed), matrices(first, stacked, summed, columns)
    wires = (*stacked, *rows, *columns)
    return Table(wires, (left @ right if summed else left * right).reshape((2,) * len(wires)))
