"""Dynamic programming over parts in series, whose risks add up."""

import math
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.design.allocation.space import TIE, Search, Space, risk_of
from pathcut.design.allocation.variants import undominated
from pathcut.engine.lives.life import Array

# A part with more designs than this is not listed, but left to branch and bound.
MAX_PART = 100_000
# Each pass keeps at most this many partial designs at a stage. One that never had to drop any is the proof.
_WIDTHS = (32, 512, 4096, 32_768, 262_144, 2_000_000)
_PAIRS_AT_ONCE = 100_000
_ROUNDING = 1e-13


class Stage(NamedTuple):
    """The designs of one part that are worth having. `rows` has a column for each."""

    blocks: Sequence[int]
    rows: Ints
    risk: Array
    use: Ints


class _States(NamedTuple):
    """Designs of the stages so far: each is an earlier one and a choice at this stage."""

    bound: Array
    risk: Array
    use: Ints
    parent: Ints
    choice: Ints

    def only(self, kept: np.ndarray) -> "_States":
        return _States(*(column[kept] for column in self))


def can_list(space: Space, parts: Sequence[Sequence[int]]) -> bool:
    return all(math.prod(len(space.blocks[block].useful) for block in part) <= MAX_PART for part in parts)


def stage_of(space: Space, part: Sequence[int]) -> Stage:
    """Its risk is what it adds to that of the system with every block perfect."""
    size = len(space.blocks)
    grids = np.meshgrid(*(space.blocks[block].useful for block in part), indexing="ij")
    rows = np.array([grid.ravel() for grid in grids])
    use = sum(space.blocks[block].use[at] for block, at in zip(part, rows, strict=True))
    risks = []
    for piece in np.array_split(rows, 1 + rows.shape[1] * size // 2_000_000, axis=1):
        p, q = np.ones((size, piece.shape[1])), np.zeros((size, piece.shape[1]))
        for block, at in zip(part, piece, strict=True):
            p[block], q[block] = space.blocks[block].p[at], space.blocks[block].q[at]
        risks.append(risk_of(*space.system(p, q)))
    risk = np.maximum(np.concatenate(risks) - space.fixed_risk, 0)
    kept = undominated(risk, np.asarray(use))
    return Stage(part, rows[:, kept], risk[kept], np.asarray(use)[kept])


class SeriesSearch(Search):
    """A partial design is dropped if another is as good in everything, or if a Lagrangian bound rules it out."""

    def __init__(self, space: Space, limits: Ints, cutoff: float, stages: Sequence[Stage]) -> None:
        super().__init__(space, limits, cutoff)
        self._stages = stages
        # For each stage of the last pass: the partial designs formed, and those kept.
        self.tally: list[tuple[int, int]] = []

    def steps(self) -> Iterator[None]:
        slack = self.limits - self.space.least
        fitting = [np.flatnonzero((stage.use - stage.use.min(axis=0) <= slack).all(axis=1)) for stage in self._stages]
        if not all(map(len, fitting)):
            self.bound, self.is_complete = math.inf, True
            return
        stages = [
            Stage(stage.blocks, stage.rows[:, at], stage.risk[at], stage.use[at])
            for stage, at in zip(self._stages, fitting, strict=True)
        ]
        prices = self._prices(stages)
        for width in _WIDTHS:
            dropped = yield from self._pass(stages, prices, width)
            self.bound = max(self.bound, dropped)
            self.is_complete = self.bound >= self.cutoff
            yield
            if self.is_complete:
                return

    def _prices(self, stages: Sequence[Stage]) -> Array:
        """Multipliers, a column for each set: the best that a shrinking search finds, and others around it."""
        risk, use = np.concatenate([stage.risk for stage in stages]), np.concatenate([stage.use for stage in stages])
        starts = np.cumsum([0, *(len(stage.risk) for stage in stages[:-1])])
        slack = np.maximum(self.limits - self.space.least, 1)
        directions = np.random.default_rng(0).uniform(-1, 1, (len(slack), 8 * len(slack)))

        def best(trials: Array) -> Array:
            values = np.minimum.reduceat(risk[:, None] + use @ trials, starts).sum(axis=0) - self.limits @ trials
            return np.asarray(trials[:, [np.argmax(values)]])

        positive = risk[risk > 0] if risk.any() else np.ones(1)
        price = best(np.geomspace(max(positive.min(), 1e-280), positive.sum(), 64) / slack[:, None])
        for reach in np.geomspace(6, 0.01, 24):
            price = best(np.hstack([price, price * np.exp(reach * directions)]))
        around = [price * np.exp(reach * directions[:, : 4 * len(slack)]) for reach in (0.1, 0.4, 1.5)]
        return np.hstack([price, *around, 0 * price])

    def _pass(self, stages: Sequence[Stage], prices: Array, width: int) -> Generator[None, None, float]:
        """Returns the least bound among the partial designs dropped for want of room."""
        floors = np.array([(stage.risk[:, None] + stage.use @ prices).min(axis=0) for stage in stages])
        least = np.array([stage.use.min(axis=0) for stage in stages])
        nothing = np.zeros(1, dtype=np.int64)
        states = _States(np.zeros(1), np.full(1, self.space.fixed_risk), 0 * self.limits[None], nothing, nothing)
        trail, dropped, self.tally = [], math.inf, []
        for index, stage in enumerate(stages):
            rest, room = floors[index + 1 :].sum(axis=0), self.limits - least[index + 1 :].sum(axis=0)
            size, formed = max(_PAIRS_AT_ONCE // len(stage.risk), 1), len(states.risk) * len(stage.risk)
            pieces = []
            for start in range(0, len(states.risk), size):
                pieces.append(self._extended(states, slice(start, start + size), stage, room, rest, prices, width))
                if sum(len(piece.risk) for piece, _lost in pieces) > 8 * width:
                    pieces = [_merged(pieces, width)]
                yield
            states, lost = _merged(pieces, width)
            dropped = min(dropped, lost)
            self.examined, self.effort = self.examined + formed, self.effort + formed
            self.tally.append((formed, len(states.risk)))
            trail.append((states.parent, states.choice))
            if not len(states.risk):
                return dropped
        rows, at = np.zeros(len(self.space.blocks), dtype=np.int64), np.argmin(states.risk)
        for stage, (parents, choices) in zip(reversed(stages), reversed(trail), strict=True):
            rows[list(stage.blocks)], at = stage.rows[:, choices[at]], parents[at]
        self.offer(self.space.design(rows))
        return dropped

    def _extended(
        self, states: _States, some: slice, stage: Stage, room: Ints, rest: Array, prices: Array, width: int
    ) -> tuple[_States, float]:
        def bound(risk: Array, use: Ints, columns: slice) -> Array:
            spare = (self.limits - use) @ prices[:, columns]
            return np.asarray((risk[..., None] + rest[columns] * (1 - _ROUNDING) - spare).max(axis=-1))

        # A little above the cutoff, so that the working shows the best design through to the last stage.
        ceiling = self.cutoff * (1 + 3 * TIE)
        risk, use = states.risk[some, None] + stage.risk, states.use[some, None] + stage.use
        parent, choice = np.nonzero((use <= room).all(axis=2) & (bound(risk, use, slice(1)) < ceiling))
        risk, use = risk[parent, choice], use[parent, choice]
        new = _States(bound(risk, use, slice(None)), risk, use, parent + some.start, choice)
        return _narrowed(new.only(new.bound < ceiling), 8 * width)


def _narrowed(states: _States, width: int) -> tuple[_States, float]:
    if len(states.risk) <= width:
        return states, math.inf
    order = np.argpartition(states.bound, width)
    return states.only(order[:width]), float(states.bound[order[width]])


def _merged(pieces: Sequence[tuple[_States, float]], width: int) -> tuple[_States, float]:
    states = _States(*map(np.concatenate, zip(*(piece for piece, _lost in pieces), strict=True)))
    states, lost = _narrowed(states.only(undominated(states.risk, states.use)), width)
    return states, min(lost, *(each for _piece, each in pieces))
