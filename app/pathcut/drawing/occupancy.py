"""What is already where, for the link router: bodies, and the lines laid so far."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise, product
from typing import TypeAlias

from pathcut.drawing.shapes import GRID, Box
from pathcut.model.project import Point

# Two lines may run together if their nets have a tag in common.
Net: TypeAlias = frozenset[Hashable]

CLEARANCE = 8
_CELL = 320


def _cells(low: float, high: float) -> range:
    return range(math.floor(low / _CELL), math.floor(high / _CELL) + 1)


def _lane(start: Point, end: Point) -> tuple[int, int, float, float]:
    """The axis that a segment runs along, its lane across that axis, and its two ends."""
    axis = 0 if start[1] == end[1] else 1
    return axis, round(start[1 - axis] / GRID), min(start[axis], end[axis]), max(start[axis], end[axis])


class Occupancy:
    def __init__(self) -> None:
        self._bodies: defaultdict[tuple[int, int], list[tuple[Hashable, Box]]] = defaultdict(list)
        self._lanes: dict[tuple[int, int, int], dict[Net, set[tuple[float, float]]]] = {}

    def add_body(self, key: Hashable, box: Box) -> None:
        padded = box.grown(CLEARANCE)
        for cell in product(_cells(padded.left, padded.right), _cells(padded.top, padded.bottom)):
            self._bodies[cell].append((key, padded))

    def bodies_near(self, box: Box) -> Iterator[tuple[Hashable, Box]]:
        """The bodies, with their clearance, that reach into the box; one may come more than once."""
        columns, rows = _cells(box.left, box.right), _cells(box.top, box.bottom)
        for cell in product(columns, rows) if len(columns) * len(rows) < 10_000 else list(self._bodies):
            for key, padded in self._bodies.get(cell, ()):
                if padded.overlaps(box):
                    yield key, padded

    def is_blocked(self, start: Point, end: Point, ignored: Sequence[Hashable]) -> bool:
        (x1, y1), (x2, y2) = start, end
        span = Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))
        return any(key not in ignored for key, _box in self.bodies_near(span))

    def add_line(self, route: Sequence[Point], net: Net) -> None:
        for start, end in pairwise(route):
            axis, lane, low, high = _lane(start, end)
            for cell in _cells(low, high):
                # Clipped, so that the many lines of one long bus come to the same few pieces.
                piece = (max(low, cell * _CELL - 1), min(high, (cell + 1) * _CELL + 1))
                self._lanes.setdefault((axis, lane, cell), {}).setdefault(net, set()).add(piece)

    def strangers(self, axis: int, across: float, low: float, high: float, net: Net) -> Iterator[tuple[float, float]]:
        """The stretches of one lane, between `low` and `high`, that lines of other nets take."""
        lane = round(across / GRID)
        for cell in _cells(low, high):
            for other, pieces in self._lanes.get((axis, lane, cell), {}).items():
                if net.isdisjoint(other):
                    yield from (piece for piece in pieces if piece[0] <= high and low <= piece[1])

    def runs_into_stranger(self, start: Point, end: Point, net: Net) -> bool:
        """Whether the segment would overlap or touch a line of another net, and so seem joined to it."""
        axis, _lane_number, low, high = _lane(start, end)
        return any(self.strangers(axis, start[1 - axis], low, high, net))

    def branches_at(self, point: Point, net: Net) -> int:
        """In how many directions lines of this net leave the point."""
        count = 0
        for axis in (0, 1):
            here = point[axis]
            lines = self._lanes.get((axis, round(point[1 - axis] / GRID), math.floor(here / _CELL)), {})
            pieces = [piece for other, some in lines.items() if not net.isdisjoint(other) for piece in some]
            count += any(low < here <= high for low, high in pieces)
            count += any(low <= here < high for low, high in pieces)
        return count
