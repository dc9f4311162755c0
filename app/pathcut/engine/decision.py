"""A decision diagram as plain arrays, and probabilities evaluated on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from oxidd.bdd import BDDFunction
from oxidd.zbdd import ZBDDFunction

from pathcut.engine.lives.life import Array, Curves
from pathcut.model.components import Chance

_VALUES_AT_ONCE = 1 << 22

_Function = TypeVar("_Function", BDDFunction, ZBDDFunction)


@dataclass(frozen=True)
class Nodes:
    """Nodes 0 and 1 are the terminals; every other node comes after both of its children."""

    levels: list[int]
    highs: list[int]
    lows: list[int]
    roots: list[int]

    @staticmethod
    def of(functions: Sequence[_Function], zero: _Function, one: _Function) -> "Nodes":
        """Walk a diagram once: every step through oxidd from Python is slow."""
        index = {zero: 0, one: 1}
        levels, highs, lows = [-1, -1], [0, 1], [0, 1]
        for root in functions:
            stack = [root] if root not in index else []
            while stack:
                children = stack[-1].cofactors()
                assert children is not None
                if (high := index.get(children[0])) is None:
                    stack.append(children[0])
                elif (low := index.get(children[1])) is None:
                    stack.append(children[1])
                else:
                    function = stack.pop()
                    index[function] = len(levels)
                    levels.append(function.node_level() or 0)
                    highs.append(high)
                    lows.append(low)
        return Nodes(levels, highs, lows, [index[root] for root in functions])


@dataclass(frozen=True)
class DecisionDiagram:
    """True means failed, for the events (one for each level) and for the roots."""

    events: list[str]
    nodes: Nodes

    @cached_property
    def layers(self) -> list[tuple[int, NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]]:
        """For each level from the bottom up: the level, its nodes, their high and their low children."""
        levels, highs, lows = (np.array(a) for a in (self.nodes.levels, self.nodes.highs, self.nodes.lows))
        order = np.argsort(levels, kind="stable")[2:]
        groups = np.split(order, np.flatnonzero(np.diff(levels[order])) + 1) if len(order) else []
        return [(int(levels[group[0]]), group, highs[group], lows[group]) for group in reversed(groups)]

    def node_chances(self, chances: Mapping[str, Chance]) -> Array:
        """P and Q of each node. Each is a sum of products of its own, so neither loses digits."""
        values = np.zeros((len(self.nodes.levels), 2))
        values[0, 0] = values[1, 1] = 1.0
        for level, nodes, highs, lows in self.layers:
            p, q = chances[self.events[level]]
            values[nodes] = q * values[highs] + p * values[lows]
        return values

    def chances(self, chances: Mapping[str, Chance]) -> list[Chance]:
        """Of each root."""
        return [Chance(min(p, 1.0), min(q, 1.0)) for p, q in self.node_chances(chances)[self.nodes.roots].tolist()]

    def curves(
        self, events: Sequence[Curves], size: int, densities: Sequence[Array] | None = None
    ) -> tuple[Array, Array, Array]:
        """P, Q and dQ/dt of the first root at `size` times, from those of each level's event."""
        result = np.zeros((3, size))
        batch = max(_VALUES_AT_ONCE // len(self.nodes.levels), 1)
        for part in (slice(start, min(start + batch, size)) for start in range(0, size, batch)):
            p, q, slope = values = np.zeros((3, len(self.nodes.levels), part.stop - part.start))
            p[0] = q[1] = 1.0
            for level, nodes, highs, lows in self.layers:
                works, fails = events[level][0][part], events[level][1][part]
                p[nodes], q[nodes] = fails * p[highs] + works * p[lows], fails * q[highs] + works * q[lows]
                if densities is not None:
                    swing = np.where(q[highs] < 0.5, q[highs] - q[lows], p[lows] - p[highs])
                    slope[nodes] = densities[level][part] * swing + fails * slope[highs] + works * slope[lows]
            result[:, part] = values[:, self.nodes.roots[0]]
        return np.minimum(result[0], 1), np.minimum(result[1], 1), result[2]

    def possible(self, chances: Mapping[str, Chance]) -> list[tuple[bool, bool]]:
        """Whether each root can work and can fail at all, which tells a true 0 from an underflow."""
        values = np.zeros((len(self.nodes.levels), 2), dtype=bool)
        values[0, 0] = values[1, 1] = True
        for level, nodes, highs, lows in self.layers:
            p, q = chances[self.events[level]]
            values[nodes] = (values[highs] & (q > 0)) | (values[lows] & (p > 0))
        return [(works, fails) for works, fails in values[self.nodes.roots].tolist()]
