"""Orthogonal links: the textbook route where it is free, else a detour."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from pathcut.drawing.detours import HEADINGS, MISLEADING, Port, find_detour
from pathcut.drawing.occupancy import Net, Occupancy
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.model.project import Point

Route: TypeAlias = tuple[Point, ...]

STUB = 20
_RIGHT, _LEFT = 0, 2
# Costs, in pixels of length.
_SIDEWAYS, _OFF_CENTRE, _BACKWARDS = 30, 40, 120
# Past this much searching, links take their textbook route even if it is not free: a redraw must stay quick.
_STEPS_PER_DRAWING = 150_000


class Body(NamedTuple):
    key: Hashable
    origin: Point
    box: Box
    # A round or pointed symbol takes links only at the middle of a side.
    flat_sides: bool = False

    @property
    def is_point(self) -> bool:
        return self.box.width == 0


@dataclass(frozen=True, slots=True)
class Wire:
    """A link to be routed. The flow runs to the right."""

    source: Body
    target: Body
    net: Net
    # Where the textbook route turns.
    bus: float
    two_way: bool = False
    ends_fixed: bool = False
    gives_way: bool = False


def straightened(points: Sequence[Point]) -> Route:
    kept: list[Point] = []
    for point in points:
        if len(kept) > 1 and any(kept[-2][axis] == kept[-1][axis] == point[axis] for axis in (0, 1)):
            kept.pop()
        if not kept or kept[-1] != point:
            kept.append(point)
    return tuple(kept) if len(kept) > 1 else (points[0], points[-1])


def plain_route(wire: Wire) -> tuple[Route, bool]:
    """The route that ignores everything else, and whether it is one that a textbook would draw."""
    source, target = wire.source, wire.target
    (x1, y1), (x2, y2) = source.origin, target.origin
    if not wire.ends_fixed and x1 == x2 and y1 != y2:
        top, bottom = (source.box.bottom, target.box.top) if y1 < y2 else (source.box.top, target.box.bottom)
        return ((x1, top), (x1, bottom)), (top < bottom) == (y1 < y2)
    if wire.two_way and x2 < x1:
        route, proper = plain_route(Wire(target, source, wire.net, snapped((x1 + x2) / 2)))
        return route[::-1], proper
    start, end = source.box.right, target.box.left
    if end - start >= (GRID if y1 == y2 else STUB):
        bus = wire.bus if start + GRID <= wire.bus <= end - GRID else (start + end) / 2
        return straightened([(start, y1), (bus, y1), (bus, y2), (end, y2)]), True
    level = snapped((y1 + y2) / 2) if abs(y1 - y2) > 3 * STUB else max(source.box.bottom, target.box.bottom) + STUB
    turns = [(start + STUB, y1), (start + STUB, level), (end - STUB, level), (end - STUB, y2)]
    return straightened([(start, y1), *turns, (end, y2)]), False


@lru_cache(maxsize=8)
def route_all(bodies: tuple[Body, ...], wires: tuple[Wire, ...]) -> tuple[list[Route], Occupancy]:
    """Textbook routes get first pick of the room, and the detours go round them.

    Cached, since a new probability or a new result redraws a diagram whose geometry is the same.
    """
    occupancy = Occupancy()
    for body in bodies:
        occupancy.add_body(body.key, body.box)
    plain = [plain_route(wire) for wire in wires]
    routes = [route for route, _proper in plain]
    detours = []
    for index in sorted(range(len(wires)), key=lambda index: (wires[index].gives_way, len(routes[index]))):
        if plain[index][1] and _is_free(routes[index], wires[index], occupancy):
            occupancy.add_line(routes[index], wires[index].net)
        else:
            detours.append(index)
    steps_left = _STEPS_PER_DRAWING
    for index in sorted(detours, key=lambda index: math.dist(routes[index][0], routes[index][-1])):
        if steps_left > 0:
            wire = wires[index]
            starts, goals = _ports(wire, wire.source, _RIGHT, occupancy), _ports(wire, wire.target, _LEFT, occupancy)
            passable = [body.key for body in (wire.source, wire.target) if body.is_point]
            points, steps = find_detour(occupancy, wire.net, list(starts), list(goals), passable)
            routes[index] = straightened(points) if points else routes[index]
            steps_left -= steps
        occupancy.add_line(routes[index], wires[index].net)
    return routes, occupancy


def _is_free(route: Route, wire: Wire, occupancy: Occupancy) -> bool:
    ends = (wire.source.key, wire.target.key)
    return not any(
        occupancy.is_blocked(start, end, ends) or occupancy.runs_into_stranger(start, end, wire.net)
        for start, end in pairwise(route)
    )


def _ports(wire: Wire, body: Body, natural: int, occupancy: Occupancy) -> Iterator[Port]:
    for heading, (dx, dy) in enumerate(HEADINGS):
        if wire.ends_fixed and heading != natural:
            continue
        free = wire.two_way or body.is_point or heading == natural
        side_cost = 0 if free else _SIDEWAYS if dy else _BACKWARDS
        reach = 0 if body.is_point else GRID
        for shift in (0, -1, 1) if body.flat_sides else (0,):
            x = (body.box.right if dx > 0 else body.box.left) if dx else body.origin[0] + 2 * GRID * shift
            y = (body.box.bottom if dy > 0 else body.box.top) if dy else body.origin[1] + GRID * shift
            outside = (x + dx * reach, y + dy * reach)
            if not reach or not occupancy.is_blocked((x, y), outside, (body.key,)):
                shared = bool(reach) and occupancy.runs_into_stranger((x, y), outside, wire.net)
                yield Port((x, y), outside, heading, side_cost + _OFF_CENTRE * abs(shift) + MISLEADING * shared)
