"""A placed block diagram as a drawing."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from pathcut.drawing import symbols
from pathcut.drawing.captions import Captions
from pathcut.drawing.occupancy import Net, Occupancy
from pathcut.drawing.routing import STUB, Body, Route, Wire, route_all
from pathcut.drawing.shapes import Box, Figure, Shape, Text, circle, polyline, rectangle, snapped
from pathcut.model.items import Item
from pathcut.model.project import TERMINALS, BlockDiagram, Link, Node, Point


@dataclass(frozen=True)
class _Neighbours:
    """Along one-way links only."""

    before: dict[str, frozenset[str]]
    after: dict[str, frozenset[str]]

    @staticmethod
    def of(diagram: BlockDiagram) -> "_Neighbours":
        before: dict[str, set[str]] = {key: set() for key in diagram.nodes}
        after: dict[str, set[str]] = {key: set() for key in diagram.nodes}
        for link in diagram.links:
            if not link.two_way:
                before[link.target].add(link.source)
                after[link.source].add(link.target)
        return _Neighbours(*({key: frozenset(keys) for key, keys in side.items()} for side in (before, after)))

    def is_crossover(self, link: Link) -> bool:
        """Whether it joins two buses that are not one."""
        siblings, partners = self.after[link.source], self.before[link.target]
        return len(siblings) > 1 and len(partners) > 1 and any(self.after[key] != siblings for key in partners)


def scheme_figures(diagram: BlockDiagram, captions: Captions) -> list[Figure]:
    nodes = list(_node_figures(diagram, captions))
    bodies = {
        key: Body(key, figure.origin, figure.box, diagram.nodes[key].component is not None)
        for key, figure in zip(diagram.nodes, nodes, strict=True)
    }
    neighbours = _Neighbours.of(diagram)
    copies = Counter((link.source, link.target) for link in diagram.links)
    links = list({(link.source, link.target): link for link in sorted(diagram.links, key=lambda k: k.two_way)}.values())
    wires = [_wire(link, bodies, neighbours) for link in links]
    routes, occupancy = route_all(tuple(bodies.values()), tuple(wires))
    lines = []
    for link, wire, route in zip(links, wires, routes, strict=True):
        dots = tuple(turn for turn in route[1:-1] if occupancy.branches_at(turn, wire.net) > 2)
        lines.append(_line(wire, route, dots, copies[link.source, link.target], neighbours.is_crossover(link)))
    return [*_needed_rings(diagram, bodies, neighbours, occupancy), *lines, *nodes]


# An edit changes few figures, so the rest are kept from one drawing to the next.
@lru_cache(maxsize=1 << 13)
def _line(wire: Wire, route: Route, dots: tuple[Point, ...], copies: int, crossover: bool) -> Figure:
    shapes: list[Shape] = [polyline(route), *_arrows(wire, route, crossover=crossover)]
    shapes += [symbols.junction(dot, 2.8) for dot in dots]
    if copies > 1:
        shapes.append(Text(route[0][0] + 4, route[0][1] - 5, f"×{copies}", 10, "muted", "start"))
    source, target = str(wire.source.key), str(wire.target.key)
    ends = (Item("node", source), Item("node", target))
    return Figure(Item("link", source, target), (0, 0), tuple(shapes), route=route, ends=ends)


@lru_cache(maxsize=1 << 13)
def _block(key: str, node: Node, value: str, inputs: int, marks: symbols.Marks) -> Figure:
    body = symbols.node_body(key, node)
    shapes = symbols.captioned_box(node.component or "", value, marks=marks)
    if node.need > 1:
        shapes.append(Text(body.right, body.top - 5, f"{node.need}/{inputs}", 10, anchor="end"))
    return Figure(Item("node", key), node.position or (0, 0), tuple(shapes), body)


def _node_figures(diagram: BlockDiagram, captions: Captions) -> Iterator[Figure]:
    uses = Counter(diagram.component_uses())
    inputs = Counter(target for link in diagram.links for _source, target in link.arcs)
    for key, node in diagram.nodes.items():
        if (name := node.component) is not None:
            marks = captions.marks(name)._replace(is_repeated=uses[name] > 1)
            yield _block(key, node, captions.component(name), inputs[key], marks)
            continue
        body = symbols.node_body(key, node)
        if node.need > 1:
            shapes = symbols.voter(node.need, inputs[key])
        else:
            shapes = [circle((0, 0), body.right, "paper") if key in TERMINALS else symbols.junction()]
        if key in TERMINALS:
            shapes.append(symbols.terminal_name(key, body))
        yield Figure(Item("node", key), node.position or (0, 0), tuple(shapes), body)


def _wire(link: Link, bodies: dict[str, Body], neighbours: _Neighbours) -> Wire:
    source, target = bodies[link.source], bodies[link.target]
    tags: list[Hashable] = [("at", body.key) for body in (source, target) if body.is_point]
    if link.two_way:
        return Wire(source, target, Net([*tags, link]), snapped((source.box.right + target.box.left) / 2), True)
    # Links may share a bus only where every source on it does feed every target on it.
    siblings, partners = neighbours.after[link.source], neighbours.before[link.target]
    if len(siblings) == 1:
        bus = target.box.left - STUB
    elif len(partners) == 1:
        bus = source.box.right + STUB
    else:
        ahead = [bodies[key].box.left for key in siblings if bodies[key].box.left > source.box.right + STUB]
        bus = min(ahead, default=target.box.left) - STUB
    # A crossover enters a block apart from the others, or current would seem able to run back along it.
    apart = target.flat_sides and neighbours.is_crossover(link)
    if not apart:
        tags.append(("from", partners))
    return Wire(source, target, Net([*tags, ("to", siblings)]), snapped(bus), gives_way=apart)


def _arrows(wire: Wire, route: Route, *, crossover: bool) -> Iterator[Shape]:
    def arrow(tail: tuple[float, float], tip: tuple[float, float], short_by: float) -> Shape:
        share = short_by / max(abs(tip[0] - tail[0]) + abs(tip[1] - tail[1]), 1)
        return symbols.arrowhead(tail, (tip[0] + (tail[0] - tip[0]) * share, tip[1] + (tail[1] - tip[1]) * share))

    # A dot needs no arrow into it from the left, where a block or a voter before it shows the direction.
    if wire.two_way or wire.source.is_point or not wire.target.is_point or route[-1][0] <= route[-2][0]:
        yield arrow(route[-2], route[-1], 4 if wire.target.is_point else 0)
    if wire.two_way:
        yield arrow(route[1], route[0], 4 if wire.source.is_point else 0)
    elif crossover and not wire.target.flat_sides and len(route) > 3:
        yield arrow(route[1], route[2], 10)


def _needed_rings(
    diagram: BlockDiagram, bodies: dict[str, Body], neighbours: _Neighbours, occupancy: Occupancy
) -> Iterator[Figure]:
    """The dashed ring round the m needed blocks of an m-of-n group."""
    for key, node in diagram.nodes.items():
        branches = neighbours.before[key]
        if not 1 < node.need <= len(branches) or len({neighbours.before[branch] for branch in branches}) > 1:
            continue
        needed = sorted(branches, key=lambda branch: bodies[branch].origin[::-1])[: node.need]
        ring = Box.around(bodies[branch].box for branch in needed)
        inside = {other for other, _box in occupancy.bodies_near(ring)}
        if inside == set(needed) and all(bodies[branch].flat_sides for branch in needed):
            outline = rectangle(
                Box(ring.left - 12, ring.top - 8, ring.right + 12, ring.bottom + 8), None, "muted", dashed=True
            )
            yield Figure(None, (0, 0), (outline,))
