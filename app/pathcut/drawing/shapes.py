"""A drawing as plain data. The canvas paints it and the SVG writer writes it, so the two agree."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from pathcut.drawing.text import text_width
from pathcut.model.items import Item
from pathcut.model.project import Point

GRID = 10

Ink: TypeAlias = Literal["line", "muted", "paper", "body", "note"]
PRINT_INKS: dict[Ink, str] = {
    "line": "#1c2430",
    "muted": "#465263",
    "paper": "#ffffff",
    "body": "#f1f5fa",
    "note": "#fff8dc",
}

# SVG's absolute M, L, C and Z, each with its points.
Stroke: TypeAlias = tuple[str, tuple[Point, ...]]
_CIRCLE_HANDLE = 0.5523


def snapped(value: float) -> float:
    return float((value + GRID / 2) // GRID * GRID)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def centred(width: float, height: float) -> "Box":
        return Box(-width / 2, -height / 2, width / 2, height / 2)

    @staticmethod
    def around(boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*(list(boxes) or [Box(0, 0, 0, 0)]), strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @staticmethod
    def spanning(points: Sequence[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def contains(self, other: "Box") -> bool:
        return self.holds((other.left, other.top)) and self.holds((other.right, other.bottom))

    def at(self, origin: Point) -> "Box":
        x, y = origin
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


class Outline(NamedTuple):
    strokes: tuple[Stroke, ...]
    fill: Ink | None = None
    ink: Ink | None = "line"
    dashed: bool = False

    @property
    def box(self) -> Box:
        return Box.spanning([point for _command, points in self.strokes for point in points])


class Text(NamedTuple):
    """One line; `y` is its baseline."""

    x: float
    y: float
    text: str
    size: float
    ink: Ink = "line"
    anchor: Literal["start", "middle", "end"] = "middle"

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.size)
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return Box(left, self.y - 0.8 * self.size, left + width, self.y + 0.25 * self.size)


Shape: TypeAlias = Outline | Text


def polyline(points: Sequence[Point], *, dashed: bool = False) -> Outline:
    return Outline((("M", (points[0],)), *(("L", (point,)) for point in points[1:])), dashed=dashed)


def polygon(points: Sequence[Point], fill: Ink | None, ink: Ink | None = "line", *, dashed: bool = False) -> Outline:
    return Outline((*polyline(points).strokes, ("Z", ())), fill, ink, dashed)


def rectangle(box: Box, fill: Ink | None, ink: Ink | None = "line", *, dashed: bool = False) -> Outline:
    corners = [(box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)]
    return polygon(corners, fill, ink, dashed=dashed)


def circle(centre: Point, radius: float, fill: Ink, ink: Ink | None = "line") -> Outline:
    x, y = centre
    handle = radius * _CIRCLE_HANDLE
    strokes: list[Stroke] = [("M", ((x + radius, y),))]
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        quarter = ((radius, handle), (handle, radius), (0, radius))
        strokes.append(("C", tuple((x + a * cos - b * sin, y + a * sin + b * cos) for a, b in quarter)))
    return Outline((*strokes, ("Z", ())), fill, ink)


@dataclass(frozen=True)
class Figure:
    """One thing in a diagram. Its shapes, its body and its route are relative to `origin`."""

    # None for an ornament that cannot be pointed at.
    item: Item | None
    origin: Point
    shapes: tuple[Shape, ...]
    body: Box = Box(0, 0, 0, 0)  # noqa: RUF009 (a tuple)
    route: tuple[Point, ...] = ()
    # The items at the two ends of a line.
    ends: tuple[Item, ...] = ()

    @cached_property
    def extent(self) -> Box:
        """All that it covers in the drawing."""
        return Box.around(shape.box for shape in self.shapes).at(self.origin)

    @cached_property
    def box(self) -> Box:
        """Its body in the drawing."""
        return self.body.at(self.origin)


@dataclass(frozen=True)
class Drawing:
    figures: tuple[Figure, ...]

    @cached_property
    def bounds(self) -> Box:
        return Box.around(figure.extent for figure in self.figures).grown(GRID)
