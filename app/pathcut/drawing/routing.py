"""Orthogonal links: the textbook route where it is free, else the cheapest way round."""

import heapq
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from pathcut.drawing.occupancy import CLEARANCE, Net, Occupancy
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.model.project import Point

Route: TypeAlias = tuple[Point, ...]
_State: TypeAlias = tuple[int, int, int]

STUB = 20
_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_RIGHT, _DOWN, _LEFT, _UP = range(4)
# Costs, in pixels of length.
_BEND, _CROSSING, _SHARED_WITH_STRANGER = 30, 60, 2000
_SIDEWAYS, _OFF_CENTRE, _BACKWARDS = 30, 40, 120
_SEARCH_MARGIN = 140
# Past these a link takes its textbook route even if that is not free: a redraw must stay quick.
_STEPS_PER_LINK, _STEPS_PER_DRAWING = 12_000, 120_000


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


class _Port(NamedTuple):
    point: Point
    outside: Point
    heading: int
    cost: float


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


class Router:
    def __init__(self, bodies: Sequence[Body]) -> None:
        self.occupancy = Occupancy()
        for body in bodies:
            self.occupancy.add_body(body.key, body.box)
        self._steps_left = _STEPS_PER_DRAWING

    def route_all(self, wires: Sequence[Wire]) -> list[Route]:
        """Textbook routes get first pick of the room, and the detours go round them."""
        plain = [plain_route(wire) for wire in wires]
        routes = [route for route, _proper in plain]
        detours = []
        for index in sorted(range(len(wires)), key=lambda index: (wires[index].gives_way, len(routes[index]))):
            if plain[index][1] and self._is_free(routes[index], wires[index]):
                self.occupancy.add_line(routes[index], wires[index].net)
            else:
                detours.append(index)
        for index in sorted(detours, key=lambda index: _distance(routes[index][0], routes[index][-1])):
            routes[index] = self._search(wires[index]) or routes[index]
            self.occupancy.add_line(routes[index], wires[index].net)
        return routes

    def _is_free(self, route: Route, wire: Wire) -> bool:
        ends = (wire.source.key, wire.target.key)
        return not any(
            self.occupancy.is_blocked(start, end, ends) or self.occupancy.runs_into_stranger(start, end, wire.net)
            for start, end in pairwise(route)
        )

    def _ports(self, wire: Wire, body: Body, natural: int) -> Iterator[_Port]:
        for heading, (dx, dy) in enumerate(_STEPS):
            if wire.ends_fixed and heading != natural:
                continue
            free = wire.two_way or body.is_point or heading == natural
            side_cost = 0 if free else _SIDEWAYS if dy else _BACKWARDS
            reach = 0 if body.is_point else GRID
            for shift in (0, -1, 1) if body.flat_sides else (0,):
                x = (body.box.right if dx > 0 else body.box.left) if dx else body.origin[0] + 2 * GRID * shift
                y = (body.box.bottom if dy > 0 else body.box.top) if dy else body.origin[1] + GRID * shift
                outside = (x + dx * reach, y + dy * reach)
                if not self.occupancy.is_blocked((x, y), outside, (body.key,)):
                    shared = bool(reach) and self.occupancy.runs_into_stranger((x, y), outside, wire.net)
                    cost = side_cost + _OFF_CENTRE * abs(shift) + _SHARED_WITH_STRANGER * shared
                    yield _Port((x, y), outside, heading, cost)

    def _tracks(self, wire: Wire, ports: list[_Port]) -> tuple[list[float], list[float]]:
        """The lines worth travelling along: those through the ports, and a few beside every body."""
        window = Box.around([wire.source.box, wire.target.box]).grown(_SEARCH_MARGIN)
        xs, ys = {port.outside[0] for port in ports}, {port.outside[1] for port in ports}
        for padded in {box for _key, box in self.occupancy.bodies_near(window)}:
            box = padded.grown(-CLEARANCE)
            for gap in range(GRID, 5 * GRID, GRID):
                xs |= {snapped(box.left - gap), snapped(box.right + gap)}
                ys |= {snapped(box.top - gap), snapped(box.bottom + gap)}
        return sorted(xs), sorted(ys)

    def _search(self, wire: Wire) -> Route | None:
        if self._steps_left <= 0:
            return None
        starts, goals = (list(self._ports(wire, wire.source, _RIGHT)), list(self._ports(wire, wire.target, _LEFT)))
        if not starts or not goals:
            return None
        search = _Search(self.occupancy, wire, self._tracks(wire, starts + goals), goals)
        route = search.run(starts)
        self._steps_left -= search.steps
        return route


def _distance(start: Point, end: Point) -> float:
    return abs(start[0] - end[0]) + abs(start[1] - end[1])


class _Search:
    """A* over the crossings of the tracks; a state is a crossing and the heading on arrival."""

    def __init__(
        self, occupancy: Occupancy, wire: Wire, tracks: tuple[list[float], list[float]], goals: list[_Port]
    ) -> None:
        self._occupancy, self._wire, self._goals = occupancy, wire, goals
        self._xs, self._ys = tracks
        self._goal_box = Box.spanning([port.outside for port in goals])
        self._ignored = [body.key for body in (wire.source, wire.target) if body.is_point]
        self._queue: list[tuple[float, float, _State, _State | Point]] = []
        self._came_from: dict[_State, _State | Point] = {}
        self.steps = 0

    def _offer(self, cost: float, state: _State, previous: _State | Point) -> None:
        x, y, box = self._xs[state[0]], self._ys[state[1]], self._goal_box
        ahead = max(box.left - x, 0, x - box.right) + max(box.top - y, 0, y - box.bottom)
        # Overrating the way ahead a little costs a slightly longer route and saves most of the search.
        heapq.heappush(self._queue, (cost + 1.2 * ahead, cost, state, previous))

    def run(self, starts: list[_Port]) -> Route | None:
        for port in starts:
            self._offer(
                port.cost, (self._xs.index(port.outside[0]), self._ys.index(port.outside[1]), port.heading), port.point
            )
        best: tuple[float, _State, Point] | None = None
        while self._queue and self.steps < _STEPS_PER_LINK:
            estimate, cost, state, previous = heapq.heappop(self._queue)
            if best is not None and estimate >= best[0]:
                break
            if state in self._came_from:
                continue
            self._came_from[state] = previous
            self.steps += 1
            here = (self._xs[state[0]], self._ys[state[1]])
            for port in self._goals if self._goal_box.grown(1).overlaps(Box(*here, *here)) else ():
                total = cost + port.cost + (0 if (port.heading + 2) % 4 == state[2] else 2 * _BEND)
                if port.outside == here and (best is None or total < best[0]):
                    best = (total, state, port.point)
            self._expand(cost, state, here, just_out=len(previous) == 2)
        return None if best is None else self._route(best[1], best[2])

    def _expand(self, cost: float, state: _State, here: Point, *, just_out: bool) -> None:
        occupancy, net = self._occupancy, self._wire.net
        for heading in (state[2], (state[2] + 1) % 4, (state[2] + 3) % 4):
            column, row = state[0] + _STEPS[heading][0], state[1] + _STEPS[heading][1]
            if not (0 <= column < len(self._xs) and 0 <= row < len(self._ys)):
                continue
            there = (self._xs[column], self._ys[row])
            if (column, row, heading) in self._came_from or occupancy.is_blocked(here, there, self._ignored):
                continue
            # A turn hard against a symbol leaves no room for the arrowhead.
            step = _distance(here, there) + (heading != state[2]) * _BEND * (1.5 if just_out else 1)
            step += _SHARED_WITH_STRANGER * occupancy.runs_into_stranger(here, there, net)
            step += _CROSSING * occupancy.crosses_stranger(there, heading % 2, net)
            self._offer(cost + step, (column, row, heading), state)

    def _route(self, last: _State, end: Point) -> Route:
        points = [end]
        step: _State | Point = last
        while len(step) == 3:
            points.append((self._xs[step[0]], self._ys[step[1]]))
            step = self._came_from[step]
        return straightened([step, *reversed(points)])
