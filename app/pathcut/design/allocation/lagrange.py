"""Lagrange multipliers: with Q ≈ Σ qⁿ and n continuous, the best n make each qⁿ proportional to c / (−ln q)."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design, chance_at
from pathcut.design.allocation.stepwise import weighed
from pathcut.engine.lives.life import Array

_SLIP = 1e-9


class Relaxation(NamedTuple):
    """The arrays have an entry for each of `blocks`."""

    resource: int
    blocks: list[int]
    q: Array
    cost: Array
    weight: Array
    # Whether its n came out between 1 and the most allowed; otherwise it was set to the nearer of those.
    is_inside: np.ndarray
    # The amount, or the Q, that is left for the blocks inside.
    left: float
    multiplier: float
    units: Array
    design: Design


def relaxed(problem: Problem, start: Design) -> Generator[None, None, Relaxation]:
    """With the types of `start`. Raises PathcutError, with the reason, where the method does not apply.

    It yields now and then, so that the caller can keep to its time.
    """
    blocks = [block for block in range(len(problem.blocks)) if problem.is_free(block)]
    types = [int(np.argmax(problem.space.blocks[block].counts[start.rows[block]])) for block in blocks]
    for block, index in zip(blocks, types, strict=True):
        each, stock = problem.blocks[block], problem.stock
        if each.component not in problem.in_series:
            raise PathcutError(_("it needs blocks in series, and “{name}” is not", name=each.name))
        if not stock.is_plain(each):
            raise PathcutError(_("it needs plain hot spares, and “{name}” has others", name=each.name))
        if not 0 < stock.unit_chances[each.component][index].q < 1:
            raise PathcutError(_("it needs ln q, and “{name}” is certain to work or to fail", name=each.name))
    found = []
    for resource in weighed(problem):
        found.append((yield from _for_resource(problem, start, blocks, types, resource)))
    # Of several limits, the one that binds.
    return max(found, key=lambda each: float((each.q**each.units).sum()))


def _for_resource(
    problem: Problem, start: Design, blocks: list[int], types: list[int], resource: int
) -> Generator[None, None, Relaxation]:
    chosen = [(problem.blocks[block], index) for block, index in zip(blocks, types, strict=True)]
    q = np.array([problem.stock.unit_chances[block.component][index].q for block, index in chosen])
    cost = np.array([problem.amount(problem.unit_use(block)[index, resource], resource) for block, index in chosen])
    weight, most = cost / -np.log(q), problem.study.max_units
    if problem.target is None:
        whole = problem.study.limits[problem.resources[resource]] - problem.amount(start.use[resource], resource)
        whole += cost.sum()
    else:
        whole = problem.target.q - chance_at(problem.space.fixed_risk).q

    def taken(units: Array) -> Array:
        return np.asarray(q**units if problem.target else cost * units)

    low, high = -700.0, 700.0
    for _round in range(70):
        middle = (low + high) / 2
        with np.errstate(divide="ignore"):
            units = np.clip((middle - np.log(weight)) / -np.log(q), 1, most)
        is_enough = taken(units).sum() <= whole if problem.target else taken(units).sum() >= whole
        low, high = (low, middle) if is_enough else (middle, high)
    is_inside = (units > 1 + _SLIP) & (units < most - _SLIP)
    left = float(whole - taken(units)[~is_inside].sum())
    design = yield from _rounded(problem, start, blocks, types, units)
    return Relaxation(resource, blocks, q, cost, weight, is_inside, left, math.exp(middle), units, design)


def _rounded(
    problem: Problem, start: Design, blocks: list[int], types: list[int], units: Array
) -> Generator[None, None, Design]:
    """Down, and then up one by one, the largest fraction first: until the target is met, or while limits allow."""

    def with_units(rows: tuple[int, ...], at: int, count: int) -> tuple[int, ...]:
        block = blocks[at]
        counts = tuple(count * (index == types[at]) for index in range(len(problem.blocks[block].types)))
        return (*rows[:block], problem.space.blocks[block].row_of[counts], *rows[block + 1 :])

    floors, rows = np.floor(units + _SLIP), start.rows
    for at, count in enumerate(floors):
        rows = with_units(rows, at, int(count))
    design = problem.space.design(rows)
    for at in np.argsort(floors - units, kind="stable").tolist():
        if units[at] - floors[at] < _SLIP or (problem.target and design.risk < problem.allowed_risk):
            break
        yield
        if problem.is_within_limits(raised := problem.space.design(with_units(design.rows, at, int(floors[at]) + 1))):
            design = raised
    return design
