"""The cheapest way round: A* over the tracks that run beside the symbols."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Hashable
from typing import NamedTuple

from pathcut.drawing.occupancy import CLEARANCE, Net, Occupancy
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.model.project import Point

HEADINGS = ((1, 0), (0, 1), (-1, 0), (0, -1))
# Costs, in pixels of length. A line that runs along a stranger's seems joined to it, which is the worst.
_BEND, _CROSSING, MISLEADING = 30, 60, 2000
_MARGIN = 140
_MAX_STEPS = 15_000
# Overrating the way ahead costs a slightly longer route and saves most of the search.
_HASTE = 1.3


class Port(NamedTuple):
    """A place on a symbol for a link, and the first free point out from it."""

    point: Point
    outside: Point
    heading: int
    cost: float


class _Grid:
    """The crossings of the tracks, numbered row by row. An edge goes by its axis and its lower crossing."""

    def __init__(self, occupancy: Occupancy, net: Net, ports: list[Port], passable: Collection[Hashable]) -> None:
        spots = [port.outside for port in ports]
        window = Box.spanning(spots).grown(_MARGIN)
        near = dict(occupancy.bodies_near(window))
        gaps = [gap - CLEARANCE for gap in range(GRID, 5 * GRID, GRID)]
        self.xs, self.ys = tracks = [
            sorted(
                {spot[axis] for spot in spots}
                | {snapped(box[axis] - gap) for box in near.values() for gap in gaps}
                | {snapped(box[axis + 2] + gap) for box in near.values() for gap in gaps}
            )
            for axis in (0, 1)
        ]
        self.strides = (1, len(self.xs))
        self.blocked: tuple[set[int], set[int]] = (set(), set())
        self.taken: tuple[set[int], set[int]] = (set(), set())
        self.occupied: tuple[set[int], set[int]] = (set(), set())
        # The tracks reach past the window, and so may meet bodies that are outside it.
        around = dict(occupancy.bodies_near(Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])))
        # A turn hard against a symbol leaves no room for an arrowhead.
        self.cramped: set[int] = set()
        for box in (box.grown(GRID / 2) for key, box in around.items() if key not in passable):
            first, last = bisect_left(self.xs, box.left), bisect_right(self.xs, box.right)
            for row in range(bisect_left(self.ys, box.top), bisect_right(self.ys, box.bottom)):
                self.cramped.update(self._run(0, row, first, last))
        for axis in (0, 1):
            along, across = tracks[axis], tracks[1 - axis]
            for box in (box for key, box in around.items() if key not in passable):
                first, last = bisect_right(along, box[axis]) - 1, bisect_left(along, box[axis + 2])
                for lane in range(bisect_right(across, box[1 - axis]), bisect_left(across, box[3 - axis])):
                    self.blocked[axis].update(self._run(axis, lane, first, last))
            for lane, offset in enumerate(across):
                self.blocked[axis].update(self._run(axis, lane, len(along) - 1, len(along)))
                for low, high in occupancy.strangers(axis, offset, along[0], along[-1], net):
                    first, last = bisect_left(along, low), bisect_right(along, high)
                    self.taken[axis].update(self._run(axis, lane, first - 1, last))
                    self.occupied[axis].update(self._run(axis, lane, first, last))

    def _run(self, axis: int, lane: int, first: int, last: int) -> range:
        start, stride = lane * self.strides[1 - axis], self.strides[axis]
        return range(start + max(first, 0) * stride, start + last * stride, stride)

    def crossing(self, point: Point) -> int:
        return self.xs.index(point[0]) + self.ys.index(point[1]) * len(self.xs)

    def point(self, crossing: int) -> Point:
        row, column = divmod(crossing, len(self.xs))
        return self.xs[column], self.ys[row]


def find_detour(
    occupancy: Occupancy, net: Net, starts: list[Port], goals: list[Port], passable: Collection[Hashable]
) -> tuple[list[Point], int]:
    """The points of the route, or none if there is no way; and how much work the search was."""
    if not starts or not goals:
        return [], 0
    grid = _Grid(occupancy, net, starts + goals, passable)
    ends = {grid.crossing(port.outside): port for port in goals}
    goal, cheapest_end = Box.spanning([port.outside for port in goals]), min(port.cost for port in goals)
    ahead_x = [_HASTE * max(goal.left - x, 0, x - goal.right) + cheapest_end for x in grid.xs]
    ahead_y = [_HASTE * max(goal.top - y, 0, y - goal.bottom) for y in grid.ys]
    # A state is a crossing and the heading on arrival. Before the first stands its port's number, negated.
    queue = sorted(
        (port.cost, port.cost, 4 * grid.crossing(port.outside) + port.heading, ~n) for n, port in enumerate(starts)
    )
    came_from: dict[int, int] = {}
    best, last = float("inf"), -1
    while queue and queue[0][0] < best and len(came_from) < _MAX_STEPS:
        _estimate, cost, state, previous = heapq.heappop(queue)
        if state in came_from:
            continue
        came_from[state] = previous
        here, arrival = divmod(state, 4)
        if (port := ends.get(here)) is not None:
            is_head_on = port.point == port.outside or (port.heading + 2) % 4 == arrival
            best, last = min((best, last), (cost + port.cost + (0 if is_head_on else 4 * _BEND), state))
        x, y = grid.point(here)
        for heading in (arrival, (arrival + 1) % 4, (arrival + 3) % 4):
            axis = heading % 2
            there = here + grid.strides[axis] if heading < 2 else here - grid.strides[axis]
            edge = min(here, there)
            if edge < 0 or edge in grid.blocked[axis] or 4 * there + heading in came_from:
                continue
            row, column = divmod(there, grid.strides[1])
            total = cost + abs(grid.xs[column] - x) + abs(grid.ys[row] - y)
            total += MISLEADING * (edge in grid.taken[axis]) + _CROSSING * (there in grid.occupied[1 - axis])
            if heading != arrival:
                total += 4 * _BEND if here in grid.cramped else _BEND
            heapq.heappush(queue, (total + ahead_x[column] + ahead_y[row], total, 4 * there + heading, state))
    work = len(came_from) + len(grid.xs) * len(grid.ys) // 20
    if last < 0:
        return [], work
    points = [ends[last // 4].point]
    while last >= 0:
        points.append(grid.point(last // 4))
        last = came_from[last]
    return [starts[~last].point, *reversed(points)], work
