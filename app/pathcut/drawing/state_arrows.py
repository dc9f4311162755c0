"""Arrows between states, each bent and labelled where it is least in the way."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple, TypeAlias

from pathcut.drawing.shapes import Box, Outline, Shape, Text, polygon, rectangle
from pathcut.model.project import Point

Ends: TypeAlias = tuple[int, int]
_Cell: TypeAlias = tuple[int, int]

RATE_SIZE = 11.0
_CELL = 6
_HEAD_LENGTH, _HEAD_WIDTH = 10, 3.8
# How far the middle of an arrow may lie to the left of the straight line.
_BENDS = (0, 11, 24, 40, 58, 80, 110, 150, 200, 260)
_LABEL_PLACES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.8, 0.12)


class Curve(NamedTuple):
    """A parabola from `start` to `end`, drawn towards `pull`."""

    start: Point
    pull: Point
    end: Point

    def _blend(self, one: float, other: float) -> Point:
        weights = ((1 - one) * (1 - other), one * (1 - other) + other * (1 - one), one * other)
        x, y = (sum(weight * point[axis] for weight, point in zip(weights, self, strict=True)) for axis in (0, 1))
        return x, y

    def at(self, share: float) -> Point:
        return self._blend(share, share)

    def part(self, first: float, last: float) -> "Curve":
        return Curve(self.at(first), self._blend(first, last), self.at(last))

    def points(self, spacing: float) -> list[Point]:
        count = max(int((math.dist(self.start, self.pull) + math.dist(self.pull, self.end)) / spacing), 2)
        (x0, y0), (x1, y1), (x2, y2) = self
        shares = (step / count for step in range(count + 1))
        return [
            (x0 + s * (2 * (x1 - x0) + s * (x0 - 2 * x1 + x2)), y0 + s * (2 * (y1 - y0) + s * (y0 - 2 * y1 + y2)))
            for s in shares
        ]


class Arrow(NamedTuple):
    curve: Curve
    label: Text

    def shapes(self) -> list[Shape]:
        start, pull, end = self.curve
        handles = [(x + (pull[0] - x) * 2 / 3, y + (pull[1] - y) * 2 / 3) for x, y in (start, end)]
        line = Outline((("M", (start,)), ("C", (*handles, end))))
        return [line, arrow_head(pull, end), rectangle(self.label.box.grown(1), "paper", None), self.label]


def arrow_head(origin: Point, tip: Point) -> Outline:
    dx, dy = ((tip[axis] - origin[axis]) / math.dist(origin, tip) for axis in (0, 1))
    x, y = tip[0] - _HEAD_LENGTH * dx, tip[1] - _HEAD_LENGTH * dy
    return polygon([tip, *((x + side * dy, y - side * dx) for side in (_HEAD_WIDTH, -_HEAD_WIDTH))], "line", None)


def _is_within(oval: Box, point: Point) -> bool:
    x, y = oval.middle
    return math.hypot((point[0] - x) / oval.width, (point[1] - y) / oval.height) < 0.5


def _cell(point: Point) -> _Cell:
    return int(point[0] // _CELL), int(point[1] // _CELL)


def _cells(box: Box) -> Iterator[_Cell]:
    (left, top), (right, bottom) = _cell((box.left, box.top)), _cell((box.right, box.bottom))
    return product(range(left, right + 1), range(top, bottom + 1))


def _between(source: Box, target: Box, bend: float) -> Curve:
    """From rim to rim."""
    (x0, y0), (x1, y1) = source.middle, target.middle
    reach = 2 * bend / math.hypot(x1 - x0, y1 - y0)
    whole = Curve((x0, y0), ((x0 + x1) / 2 + reach * (y1 - y0), (y0 + y1) / 2 - reach * (x1 - x0)), (x1, y1))

    def rim(oval: Box, inside: float) -> float:
        outside = 0.5
        for _halving in range(10):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if _is_within(oval, whole.at(middle)) else (inside, middle)
        return outside

    return whole.part(rim(source, 0), rim(target, 1))


class Arrows:
    """`clashes` counts the arrows through a state and the labels that touch something."""

    def __init__(self, ovals: list[Box], labels: Mapping[Ends, str]) -> None:
        self._ovals, self._labels, self.clashes = ovals, labels, 0
        self._states = {
            cell: number
            for number, oval in enumerate(ovals)
            for cell in _cells(oval.grown(8))
            if _is_within(oval.grown(8), ((cell[0] + 0.5) * _CELL, (cell[1] + 0.5) * _CELL))
        }
        self._lines = Counter[_Cell]()
        self._written: set[_Cell] = set()
        shortest_first = sorted(labels, key=lambda ends: math.dist(*(ovals[end].middle for end in ends)))
        curves = {ends: self._routed(ends) for ends in shortest_first}
        self.found = {ends: Arrow(curve, self._labelled(curve, labels[ends])) for ends, curve in curves.items()}

    @staticmethod
    def _trace(curve: Curve) -> set[_Cell]:
        return set(map(_cell, curve.points(_CELL / 2)))

    def _routed(self, ends: Ends) -> Curve:
        # The two arrows of a pair each keep to their left.
        bends = _BENDS[1:] if ends[::-1] in self._labels else _BENDS
        best: tuple[float, int, Curve] | None = None
        for bend in (side * each for each in bends for side in (1, -1) if each or side > 0):
            cost = abs(bend) / 5 + (12 if bend < 0 and ends[::-1] in self._labels else 0)
            if best and cost >= best[0]:
                continue
            curve = _between(self._ovals[ends[0]], self._ovals[ends[1]], bend)
            cells = self._trace(curve)
            hits = sum(self._states.get(cell, ends[0]) not in ends for cell in cells)
            near = sum(any((x + dx, y + dy) in self._lines for dx, dy in ((0, 0), (0, 1), (1, 0))) for x, y in cells)
            if best is None or cost + 100 * hits + near < best[0]:
                best = cost + 100 * hits + near, hits, curve
        assert best is not None
        self.clashes += best[1] > 0
        self._lines.update(self._trace(best[2]))
        return best[2]

    def _labelled(self, curve: Curve, text: str) -> Text:
        """On its own line, so that there is no doubt whose it is."""
        own = self._trace(curve)

        def clash(label: Text) -> int:
            return sum(
                10 * (cell in self._written or cell in self._states) + (self._lines[cell] > (cell in own))
                for cell in _cells(label.box)
            )

        label = min((Text(x, y + 0.3 * RATE_SIZE, text, RATE_SIZE) for x, y in map(curve.at, _LABEL_PLACES)), key=clash)
        self.clashes += clash(label) > 0
        self._written.update(_cells(label.box.grown(1)))
        return label
