"""All designs of a system, and the state that every exact search of them has."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.design.allocation.variants import Variants
from pathcut.engine.lives.life import Array, Curves, hazard
from pathcut.model.components import Chance

# Risks that differ by less than this share count as equal: the rest is rounding.
TIE = 1e-11
# Stands in for −ln 0, so that risks can be added.
CERTAIN = 1e4


def risk_of(p: Array, q: Array) -> Array:
    """−ln P: it keeps the digits of a tiny Q and of a tiny P, and adds up in a series."""
    return np.minimum(hazard(p, q), CERTAIN)


def chance_at(risk: float) -> Chance:
    return Chance(math.exp(-risk), -math.expm1(-risk))


class Design(NamedTuple):
    # For each block, the row of its variant.
    rows: tuple[int, ...]
    chance: Chance
    risk: float
    use: tuple[int, ...]


@dataclass(frozen=True)
class Space:
    blocks: Sequence[Variants]
    # P and Q of the system from p and q, which have a row for each block and a column for each design.
    system: Callable[[Array, Array], Curves]

    def chances(self, rows: Ints) -> Curves:
        """Of many designs, one in each column."""
        pairs = list(zip(self.blocks, rows, strict=True))
        return self.system(np.array([each.p[at] for each, at in pairs]), np.array([each.q[at] for each, at in pairs]))

    def uses(self, rows: Ints) -> Ints:
        return np.asarray(sum(each.use[at] for each, at in zip(self.blocks, rows, strict=True)))

    def design(self, rows: Sequence[int] | Ints) -> Design:
        column = np.array(rows, dtype=np.int64)[:, None]
        p, q = self.chances(column)
        chance, use = Chance(float(p[0]), float(q[0])), tuple(self.uses(column)[0].tolist())
        return Design(tuple(column[:, 0].tolist()), chance, float(risk_of(p, q)[0]), use)

    @cached_property
    def fixed_risk(self) -> float:
        """With every block perfect: what the elements that stay as they are leave."""
        return float(risk_of(*self.system(np.ones((len(self.blocks), 1)), np.zeros((len(self.blocks), 1))))[0])

    @cached_property
    def least(self) -> Ints:
        """Of each resource by itself."""
        return np.asarray(sum(each.use.min(axis=0) for each in self.blocks))

    @cached_property
    def most(self) -> Ints:
        return np.asarray(sum(each.use.max(axis=0) for each in self.blocks))


class Search:
    """Looks for the least risk below `cutoff` within the limits. It may be left after any step."""

    def __init__(self, space: Space, limits: Ints, cutoff: float) -> None:
        self.space, self.limits, self.cutoff = space, np.minimum(limits, space.most), cutoff
        self.best: Design | None = None
        # No design that is still in question has less risk.
        self.bound = 0.0
        self.is_complete = False
        # A design below this risk is never passed over as a tie with one above it.
        self.goal = math.inf
        # The partial designs, or sets of designs, looked at; and the work that this took, in rows of arrays.
        self.examined = self.effort = 0

    def steps(self) -> Iterator[None]:
        raise NotImplementedError

    def offer(self, design: Design) -> bool:
        if design.risk >= self.cutoff or (np.array(design.use) > self.limits).any():
            return False
        self.best, self.cutoff = design, design.risk * (1 - TIE)
        if design.risk >= self.goal:
            self.cutoff = max(self.cutoff, self.goal)
        return True
