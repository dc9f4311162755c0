"""Adding one spare at a time: by steepest ascent, or to the weakest block."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pathcut.design.allocation.amounts import UNLIMITED, Ints
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import TIE, Design, risk_of
from pathcut.engine.lives.life import Array


class Move(NamedTuple):
    block: int
    type: int
    # For each block that could take a spare: its best γ, or its q.
    scores: dict[int, float]
    outlay: float
    after: Design


def weighed(problem: Problem) -> list[int]:
    """The resources that a spare's gain is set against."""
    return [0] if problem.target else list(range(len(problem.resources)))


def outlays(problem: Problem, use: Ints) -> Array:
    """Of one resource, its amount; of several, the sum of the shares of their limits."""
    if len(weighed(problem)) == 1:
        return np.asarray(use[..., 0] * problem.amount(1))
    return np.asarray(use @ np.where(problem.limits < UNLIMITED, 1 / np.maximum(problem.limits, 1), 0))


def starting_design(problem: Problem) -> Design | None:
    """No spares, and the type that lowers ln q most for its outlay; or else the cheapest, if that is within limits."""
    for is_cheapest in (False, True):
        rows = []
        for variants in problem.space.blocks:
            sizes = variants.counts.sum(axis=1)
            bare = np.flatnonzero(sizes == sizes.min())
            outlay, worth = outlays(problem, variants.use[bare]), -np.log(np.clip(variants.q[bare], 1e-300, 1 - 1e-16))
            rows.append(int(bare[np.lexsort((-worth, outlay if is_cheapest else outlay / worth))[0]]))
        if problem.is_within_limits(design := problem.space.design(rows)):
            return design
    return None


def moves(problem: Problem, design: Design, *, to_weakest: bool) -> Iterator[Move]:
    """Until the target is reached, or no spare that helps is within the limits."""
    space = problem.space
    while problem.target is None or design.risk >= problem.allowed_risk:
        spares = list(_spares(problem, design))
        if not spares:
            return
        blocks, types, rows = map(np.array, zip(*spares, strict=True))
        trials = np.repeat(np.array(design.rows)[:, None], len(spares), axis=1)
        trials[blocks, np.arange(len(spares))] = rows
        risks, extra = risk_of(*space.chances(trials)), space.uses(trials) - np.array(design.use)
        outlay = outlays(problem, extra)
        helping = np.flatnonzero(risks < design.risk * (1 - TIE))
        if not len(helping):
            return
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            gains = np.expm1(design.risk - risks) / outlay
        own = [(each.p[row], each.q[row]) for each, row in zip(space.blocks, design.rows, strict=True)]
        ranked = sorted(helping, key=lambda at: (-own[blocks[at]][1] * to_weakest, -float(f"{gains[at]:.10g}")))
        scores = {int(blocks[at]): float(own[blocks[at]][1] if to_weakest else gains[at]) for at in reversed(ranked)}
        design = space.design(trials[:, (best := ranked[0])])
        yield Move(int(blocks[best]), int(types[best]), scores, float(outlay[best]), design)


def _spares(problem: Problem, design: Design) -> Iterator[tuple[int, int, int]]:
    """The block, the type and the new row, for each spare that may be added."""
    slack = problem.limits - np.array(design.use)
    for block, (variants, row) in enumerate(zip(problem.space.blocks, design.rows, strict=True)):
        counts = variants.counts[row].tolist()
        for index in range(len(counts)):
            grown = variants.row_of.get((*counts[:index], counts[index] + 1, *counts[index + 1 :]))
            if grown is not None and (variants.use[grown] - variants.use[row] <= slack).all():
                yield block, index, grown
