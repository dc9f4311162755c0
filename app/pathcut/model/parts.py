"""The textbook building blocks of a scheme, nested, and the diagram that they make."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from pathcut.base.walking import children_first, fold
from pathcut.model.project import IN, OUT, BlockDiagram, Link, Node, free_name


@dataclass(frozen=True, slots=True, eq=False)
class Leaf:
    name: str
    parts: tuple[()] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """With no parts, a plain wire."""

    parts: tuple["Part", ...]


@dataclass(frozen=True, slots=True, eq=False)
class Parallel:
    """Works when `need` of its branches work. With no branches, a break."""

    parts: tuple["Part", ...]
    need: int = 1


@dataclass(frozen=True, slots=True, eq=False)
class Bridge:
    """Parts: upper left, lower left, middle, upper right, lower right."""

    parts: tuple["Part", ...]
    # The nodes at the ends of the middle, where it was found in a diagram.
    joints: tuple[str, ...] = ()


Part: TypeAlias = Leaf | Series | Parallel | Bridge


def parts_of(part: Part) -> tuple[Part, ...]:
    return part.parts


def leaves(part: Part) -> list[str]:
    return [inner.name for inner in children_first([part], parts_of) if isinstance(inner, Leaf)]


def is_wire(part: Part) -> bool:
    return isinstance(part, Series) and not part.parts


def is_break(part: Part) -> bool:
    return isinstance(part, Parallel) and not part.parts


def in_series(parts: list[Part]) -> Part:
    """The simplest part that works when all of these do."""
    if any(map(is_break, parts)):
        return Parallel(())
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, Series) else [part])]
    return flat[0] if len(flat) == 1 else Series(tuple(flat))


def in_parallel(parts: list[Part], need: int = 1) -> Part:
    """The simplest part that works when `need` of these do."""
    need -= sum(map(is_wire, parts))
    parts = [part for part in parts if not is_wire(part) and not is_break(part)]
    if need <= 0:
        return Series(())
    if need >= len(parts):
        return in_series(parts) if need == len(parts) else Parallel(())
    flat: list[Part] = []
    for part in parts:
        flat += part.parts if isinstance(part, Parallel) and need == part.need == 1 else [part]
    return Parallel(tuple(flat), need)


def with_components(whole: Part, components: Mapping[str, str | None]) -> Part:
    """A series-parallel part over nodes as one over their components; junctions become wire."""

    def combine(part: Part, inner: list[Part]) -> Part:
        if isinstance(part, Leaf):
            return Series(()) if (name := components[part.name]) is None else Leaf(name)
        return in_parallel(inner, part.need) if isinstance(part, Parallel) else in_series(inner)

    return fold(whole, parts_of, combine)


def scheme_of(part: Part, name: str) -> BlockDiagram:
    """The block diagram of a part whose leaves name components; it has no positions yet."""
    builder = _SchemeBuilder()
    builder.waiting.append((part, IN, OUT, False))
    while builder.waiting:
        builder.stretch(*builder.waiting.pop())
    return builder.finish(name)


class _SchemeBuilder:
    """Stretches each part between two junctions, then drops the junctions that a reader does not need."""

    def __init__(self) -> None:
        self.nodes = {IN: Node(), OUT: Node()}
        self.links: list[Link] = []
        self.waiting: list[tuple[Part, str, str, bool]] = []
        self._kept = {IN, OUT}

    def _add(self, node: Node, wanted: str | None = None) -> str:
        key = wanted if wanted and wanted not in self.nodes else free_name("n", self.nodes, len(self.nodes))
        self.nodes[key] = node
        return key

    def stretch(self, part: Part, start: str, end: str, two_way: bool) -> None:
        spans: list[tuple[Part, str, str, bool]] = []
        if isinstance(part, Leaf):
            block = self._add(Node(part.name), part.name)
            self.links += [Link(start, block, two_way), Link(block, end, two_way)]
        elif is_wire(part):
            self.links.append(Link(start, end, two_way))
        elif isinstance(part, Series):
            stops = [start, *(self._add(Node()) for _ in part.parts[1:]), end]
            spans = [(inner, stops[i], stops[i + 1], two_way) for i, inner in enumerate(part.parts)]
        elif isinstance(part, Bridge):
            upper, lower = self._add(Node()), self._add(Node())
            self._kept |= {upper, lower}
            ends = [(start, upper), (start, lower), (upper, lower), (upper, end), (lower, end)]
            spans = [(inner, *ends[i], two_way or i == 2) for i, inner in enumerate(part.parts)]
        elif part.need == 1:
            spans = [(inner, start, end, two_way) for inner in part.parts]
        else:
            spans = self._vote(part, start, end, two_way)
        self.waiting += reversed(spans)

    def _vote(self, part: Parallel, start: str, end: str, two_way: bool) -> list[tuple[Part, str, str, bool]]:
        spans = []
        # A voter has a direction, so a group that conducts both ways is drawn once for each.
        for first, last in Link(start, end, two_way).arcs:
            voter = self._add(Node(need=part.need))
            self.links.append(Link(voter, last))
            for inner in part.parts:
                outlet = self._add(Node())
                self.links.append(Link(outlet, voter))
                spans.append((inner, first, outlet, False))
        return spans

    def finish(self, name: str) -> BlockDiagram:
        links = dict(enumerate(self.links))
        entering: dict[str, list[int]] = {key: [] for key in self.nodes}
        leaving: dict[str, list[int]] = {key: [] for key in self.nodes}
        for index, link in links.items():
            entering[link.target].append(index)
            leaving[link.source].append(index)
        for key, node in list(self.nodes.items()):
            ins, outs = entering[key], leaving[key]
            if key in self._kept or not node.is_junction or not self._is_spare(links, ins, outs):
                continue
            del self.nodes[key]
            if len(outs) == 1:
                target = links.pop(outs[0]).target
                entering[target] = [index for index in entering[target] if index != outs[0]] + ins
                links.update({i: Link(links[i].source, target, links[i].two_way) for i in ins})
            else:
                source = links.pop(ins[0]).source
                leaving[source] = [index for index in leaving[source] if index != ins[0]] + outs
                links.update({i: Link(source, links[i].target) for i in outs})
        return BlockDiagram(name, self.nodes, tuple(links.values()))

    def _is_spare(self, links: dict[int, Link], ins: list[int], outs: list[int]) -> bool:
        directions = {links[index].two_way for index in ins + outs}
        if len(ins) == len(outs) == 1:
            return len(directions) == 1
        if True in directions:
            return False
        if len(outs) == 1:
            return self.nodes[links[outs[0]].target].need == 1
        return len(ins) == 1
