"""A block diagram while one edit is being made to it."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from pathcut.drawing.scheme_layout import SERIES_GAP, scheme_positions
from pathcut.drawing.shapes import Box, snapped
from pathcut.drawing.symbols import node_body
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Link, Node, Point, distinct_name, free_name


class End(NamedTuple):
    """The node at the far end of a link, and whether that link conducts both ways."""

    node: str
    two_way: bool = False


class Implant(NamedTuple):
    """Nodes just added, not yet linked to the rest, and the ends by which they are to be."""

    nodes: list[str]
    entries: list[str]
    exits: list[str]


class SchemeDraft:
    def __init__(self, diagram: BlockDiagram) -> None:
        self._original = diagram
        self.nodes = dict(diagram.nodes)
        self.links = list(diagram.links)

    def diagram(self) -> BlockDiagram:
        return replace(self._original, nodes=self.nodes, links=tuple(self.links))

    def add(self, node: Node) -> str:
        prefix = "j" if node.is_junction else "v"
        key = free_name(prefix, self.nodes) if node.component is None else distinct_name(node.component, self.nodes)
        self.nodes[key] = node
        return key

    def remove(self, keys: Collection[str]) -> None:
        self.links = [link for link in self.links if link.source not in keys and link.target not in keys]
        self.nodes = {key: node for key, node in self.nodes.items() if key not in keys}

    def find(self, source: str, target: str) -> Link | None:
        return next((link for link in self.links if link.arcs[0] == (source, target)), None)

    def unlink(self, source: str, target: str) -> None:
        self.links = [link for link in self.links if link.arcs[0] != (source, target)]

    def link(self, source: str, target: str, two_way: bool = False) -> None:
        if source != target and not any((source, target) in link.arcs for link in self.links):
            self.links.append(Link(source, target, two_way))

    def boundary(self, keys: Collection[str]) -> tuple[list[Link], list[Link]]:
        """The links into these nodes and out of them. Of two-way ones, the first counts as the way in."""
        crossing = [link for link in self.links if (link.source in keys) != (link.target in keys)]
        entering = [link for link in crossing if not link.two_way and link.target in keys]
        leaving = [link for link in crossing if not link.two_way and link.source in keys]
        for link in sorted((link for link in crossing if link.two_way), key=lambda link: link.source in keys):
            inner, outer = (link.source, link.target) if link.source in keys else (link.target, link.source)
            if entering:
                leaving.append(Link(inner, outer, True))
            else:
                entering.append(Link(outer, inner, True))
        return entering, leaving

    def cut(self, links: Iterable[Link]) -> None:
        gone = {(*arc, link.two_way) for link in links for arc in link.arcs}
        self.links = [link for link in self.links if (link.source, link.target, link.two_way) not in gone]

    def implant(self, scheme: BlockDiagram, *, single_entry: bool, single_exit: bool) -> Implant:
        """Add a scheme's nodes, laid out about y = 0. A terminal stays, as a junction, if one end is asked for."""
        where = scheme_positions(scheme)
        ends = {
            IN: [link.target for link in scheme.links if link.source == IN],
            OUT: [link.source for link in scheme.links if link.target == OUT],
        }
        dropped = [key for key, single in ((IN, single_entry), (OUT, single_exit)) if not single or len(ends[key]) == 1]
        keys = {
            key: self.add(replace(node, position=(where[key][0], where[key][1] - where[IN][1])))
            for key, node in scheme.nodes.items()
            if key not in dropped
        }
        inner = (link for link in scheme.links if link.source in keys and link.target in keys)
        self.links += [Link(keys[link.source], keys[link.target], link.two_way) for link in inner]
        entries, exits = ([keys[key] for key in (ends[end] if end in dropped else [end])] for end in TERMINALS)
        return Implant(list(keys.values()), entries, exits)

    def implant_between(self, scheme: BlockDiagram, sources: list[End], targets: list[End]) -> Implant:
        both_ways = any(end.two_way for end in sources + targets)
        feeds_voter = any(self.nodes[end.node].need > 1 for end in targets)
        first_link = len(self.links)
        new = self.implant(
            scheme,
            single_entry=len(sources) != 1 or sum(end.two_way for end in sources + targets) > 2,
            single_exit=len(targets) != 1 or feeds_voter,
        )
        if both_ways and all(self.nodes[key].need == 1 for key in new.nodes):
            self.links[first_link:] = [replace(link, two_way=True) for link in self.links[first_link:]]
        self.links += [Link(end.node, key, end.two_way) for end in sources for key in new.entries]
        self.links += [Link(key, end.node, end.two_way) for key in new.exits for end in targets]
        return new

    def position(self, key: str) -> Point:
        return self.nodes[key].position or (0, 0)

    def box(self, keys: Iterable[str]) -> Box:
        return Box.around(node_body(key, self.nodes[key]).at(self.position(key)) for key in keys)

    def shift(self, keys: Iterable[str], dx: float, dy: float) -> None:
        for key in keys:
            x, y = self.position(key)
            self.nodes[key] = replace(self.nodes[key], position=(x + dx, y + dy))

    def make_room(self, new: list[str], axis: int, beyond: float, clearance: float = SERIES_GAP) -> None:
        """Push everything past `beyond` on, along the axis, until the new nodes are clear of it."""
        box = self.box(new)
        later = [key for key in self.nodes if key not in new and self.position(key)[axis] > beyond]
        across = 1 - axis
        in_the_way = [
            other[axis]
            for other in (self.box([key]) for key in later)
            if other[across] - 9 < box[across + 2] and box[across] < other[across + 2] + 9
        ]
        push = snapped(box[axis + 2] + clearance - min(in_the_way, default=box[axis + 2] + clearance))
        if push > 0:
            self.shift(later, push * (1 - axis), push * axis)
