"""A decision diagram over the events, and probabilities evaluated on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from pathcut.engine.construction.joining import Solved
from pathcut.engine.lives.life import Array, Curves
from pathcut.engine.nodes import Nodes
from pathcut.model.components import Chance

_VALUES_AT_ONCE = 1 << 22
_SMALL = 20_000


@dataclass(frozen=True, eq=False)
class DecisionDiagram:
    """True means failed, for the events (one for each level) and for the roots."""

    events: list[str]
    nodes: Nodes
    # What it was joined from, and the minimal sets that have been found from those.
    modules: Sequence[Solved]
    families: dict[str, Nodes] = field(default_factory=dict)

    @property
    def is_constant(self) -> bool:
        return len(self.nodes) == 2

    @property
    def is_small(self) -> bool:
        return len(self.nodes) < _SMALL + 4 * len(self.events)

    def node_chances(self, chances: Mapping[str, Chance]) -> Array:
        """P and Q of each node. Each is a sum of products of its own, so neither loses digits."""
        values = np.zeros((len(self.nodes), 2))
        values[0, 0] = values[1, 1] = 1.0
        for level, nodes, highs, lows in self.nodes.layers:
            p, q = chances[self.events[level]]
            values[nodes] = q * values.take(highs, axis=0) + p * values.take(lows, axis=0)
        return values

    def chances(self, chances: Mapping[str, Chance]) -> list[Chance]:
        """Of each root."""
        return [Chance(min(p, 1.0), min(q, 1.0)) for p, q in self.node_chances(chances)[self.nodes.roots].tolist()]

    def curves(
        self, events: Sequence[Curves], size: int, densities: Sequence[Array] | None = None
    ) -> tuple[Array, Array, Array]:
        """P, Q and dQ/dt of the first root at `size` times, from those of each level's event."""
        result = np.zeros((3, size))
        batch = max(_VALUES_AT_ONCE // len(self.nodes), 1)
        for part in (slice(start, min(start + batch, size)) for start in range(0, size, batch)):
            p, q, slope = values = np.zeros((3, len(self.nodes), part.stop - part.start))
            p[0] = q[1] = 1.0
            for level, nodes, highs, lows in self.nodes.layers:
                works, fails = events[level][0][part], events[level][1][part]
                p[nodes], q[nodes] = fails * p[highs] + works * p[lows], fails * q[highs] + works * q[lows]
                if densities is not None:
                    swing = np.where(q[highs] < 0.5, q[highs] - q[lows], p[lows] - p[highs])
                    slope[nodes] = densities[level][part] * swing + fails * slope[highs] + works * slope[lows]
            result[:, part] = values[:, self.nodes.roots[0]]
        return np.minimum(result[0], 1), np.minimum(result[1], 1), result[2]

    def possible(self, chances: Mapping[str, Chance]) -> list[tuple[bool, bool]]:
        """Whether each root can work and can fail at all, which tells a true 0 from an underflow."""
        values = np.zeros((len(self.nodes), 2), dtype=bool)
        values[0, 0] = values[1, 1] = True
        for level, nodes, highs, lows in self.nodes.layers:
            p, q = chances[self.events[level]]
            values[nodes] = (values[highs] & (q > 0)) | (values[lows] & (p > 0))
        return [(works, fails) for works, fails in values[self.nodes.roots].tolist()]
