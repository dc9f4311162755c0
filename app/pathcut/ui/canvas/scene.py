"""The drawing on the canvas, and what is where in it."""

import math
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from pathcut.drawing.routing import Body, Route, Wire, plain_route
from pathcut.drawing.shapes import Box, Drawing, Figure, snapped
from pathcut.drawing.tree import branch_wire, turned_body
from pathcut.model.items import Item
from pathcut.model.project import IN, OUT, BlockDiagram, Diagram, FaultTree, Point

# Screen pixels.
REACH, HANDLE_RADIUS = 7, 4.5
# On a symbol too small to hold them, handles stand this far off.
_HANDLE_OFFSET = 16
_FIRST_BLOCK_REACH = 20


class Handle(NamedTuple):
    """A spot to drag a link from. In a tree, `is_input` marks the one under a gate."""

    item: Item
    at: Point
    is_input: bool = False


def nearest_on(route: Route, point: Point) -> Point:
    def on_segment(start: Point, end: Point) -> Point:
        box = Box.spanning([start, end])
        return min(max(point[0], box.left), box.right), min(max(point[1], box.top), box.bottom)

    return min((on_segment(*segment) for segment in pairwise(route)), key=lambda spot: math.dist(spot, point))


class Scene:
    def __init__(self, diagram: Diagram, drawing: Drawing) -> None:
        self.diagram, self.drawing = diagram, drawing
        self.figures = {figure.item: figure for figure in drawing.figures if figure.item is not None}
        self.symbols = {item: figure for item, figure in self.figures.items() if not item.is_line}
        self.lines = {item: figure for item, figure in self.figures.items() if item.is_line}

    def shown(self, items: Iterable[Item]) -> list[Figure]:
        return [self.figures[item] for item in items if item in self.figures]

    def symbol_at(self, point: Point, reach: float, ignored: Collection[Item] = ()) -> Item | None:
        """A dot is hard to hit, so it answers from `reach` away; anything larger, from a third of that."""
        x, y = point
        found: Item | None = None
        for item, figure in self.symbols.items():
            left, top, right, bottom = figure.box
            margin = reach if right - left <= 10 else reach / 3
            if left - margin <= x <= right + margin and top - margin <= y <= bottom + margin and item not in ignored:
                found = item
        return found

    def line_at(self, point: Point, reach: float) -> Item | None:
        spot = Box(*point, *point).grown(reach)
        near = {
            item: math.dist(nearest_on(figure.route, point), point)
            for item, figure in self.lines.items()
            if figure.extent.overlaps(spot)
        }
        nearest = min(near, key=near.__getitem__, default=None)
        return nearest if nearest is not None and near[nearest] <= reach else None

    def item_at(self, point: Point, zoom: float) -> Item | None:
        return self.symbol_at(point, REACH / zoom) or self.line_at(point, REACH / zoom)

    def drop_target(self, point: Point, zoom: float, ignored: Collection[Item] = ()) -> Item | None:
        """More forgiving than a click. In a scheme with no links, the gap between its ends counts as one."""
        target = self.symbol_at(point, REACH / zoom, ignored) or self.line_at(point, 2 * REACH / zoom)
        if (
            target is None
            and (gap := self.empty_gap())
            and math.dist(nearest_on(gap, point), point) < _FIRST_BLOCK_REACH
        ):
            return Item("link", IN, OUT)
        return target

    def empty_gap(self) -> Route | None:
        if isinstance(self.diagram, BlockDiagram) and len(self.diagram.nodes) == 2 and not self.diagram.links:
            return self.rough_route(self.symbols[Item("node", IN)], self.symbols[Item("node", OUT)])
        return None

    def symbols_in(self, box: Box) -> list[Item]:
        return [item for item, figure in self.symbols.items() if figure.box.grown(1).overlaps(box)]

    def handles(self, item: Item) -> Iterator[Handle]:
        box, (x, y) = self.symbols[item].box, self.symbols[item].origin
        if item.kind == "node":
            box = box.grown(_HANDLE_OFFSET - box.width / 2) if box.width <= 10 else box
            spots = [(box.right, y), (box.left, y), (x, box.top), (x, box.bottom)]
            yield from (Handle(item, spot) for spot in {IN: spots[:1], OUT: spots[1:2]}.get(item.name, spots))
        elif item.kind != "note":
            yield Handle(item, (x, box.top))
            if item.kind == "gate":
                yield Handle(item, (x, box.bottom), is_input=True)

    def hovered(self, point: Point, zoom: float) -> Item | None:
        """The symbol whose handles to show: the one under the pointer, or the nearest close by."""
        spot = Box(*point, *point).grown(_HANDLE_OFFSET + REACH / zoom)
        near = [item for item, figure in self.symbols.items() if figure.box.grown(1).overlaps(spot)]

        def distance(item: Item) -> float:
            return min((math.dist(handle.at, point) for handle in self.handles(item)), default=math.inf)

        return self.symbol_at(point, 0) or min(near, key=distance, default=None)

    def handle_at(self, point: Point, zoom: float) -> Handle | None:
        item = self.hovered(point, zoom)
        reach = min(REACH / zoom, 9)
        return next((h for h in self.handles(item) if math.dist(h.at, point) <= reach), None) if item else None

    def fold_button(self, item: Item) -> Box | None:
        """The + or − beside a gate that has inputs."""
        if item.kind != "gate" or not isinstance(self.diagram, FaultTree) or not self.diagram.inputs_of(item.name):
            return None
        return Box(26, 50, 38, 62).at(self.symbols[item].origin)

    def rough_route(self, first: Figure, second: Figure) -> Route:
        """Between two symbols, taking no notice of any other; quick enough for a drag."""
        if isinstance(self.diagram, BlockDiagram):
            source, target = (Body(figure.item, figure.origin, figure.box) for figure in (first, second))
            return plain_route(Wire(source, target, frozenset(), snapped((source.box.right + target.box.left) / 2)))[0]
        wire = branch_wire(turned_body(first), turned_body(second), second.box.top)
        return tuple((y, x) for x, y in plain_route(wire)[0])
