"""What the palette offers, and the new components that each piece brings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Literal, TypeAlias

from pathcut.base.i18n import _
from pathcut.drawing.layout import placed
from pathcut.model.components import Component, Fixed, House, SubDiagram
from pathcut.model.descriptions import gate_title
from pathcut.model.parts import Bridge, Leaf, Parallel, Part, Series, leaves, scheme_of
from pathcut.model.project import (
    IN,
    OUT,
    BlockDiagram,
    GateType,
    Link,
    Node,
    Project,
    free_name,
    taken_names,
)

SchemePiece: TypeAlias = Literal["block", "junction", "voter", "series", "parallel", "m_of_n", "bridge", "double"]
EventPiece: TypeAlias = Literal["event", "undeveloped", "house"]
TreePiece: TypeAlias = EventPiece | GateType
Piece: TypeAlias = SchemePiece | TreePiece | Literal["note"]

ELEMENTS: tuple[SchemePiece, ...] = ("block", "junction", "voter")
STRUCTURES: tuple[SchemePiece, ...] = ("series", "parallel", "m_of_n", "bridge", "double")
EVENTS: tuple[EventPiece, ...] = ("event", "undeveloped", "house")
GATES: tuple[GateType, ...] = ("or", "and", "vote", "not", "xor", "nand", "nor")

NEW_BLOCK = Component(Fixed("p", 0.9))
NEW_EVENTS: dict[EventPiece, Component] = {
    "event": Component(Fixed("q", 0.01)),
    "undeveloped": Component(Fixed("q", 0.01), undeveloped=True),
    "house": Component(House(failed=True)),
}


def piece_title(piece: Piece) -> str:
    if piece in GATES:
        return gate_title(piece)
    titles = {
        "block": _("Block"),
        "junction": _("Junction"),
        "voter": _("Voter"),
        "series": _("Series"),
        "parallel": _("Parallel"),
        "m_of_n": _("m of n"),
        "bridge": _("Bridge"),
        "double": _("Double circuit"),
        "event": _("Event"),
        "undeveloped": _("Undeveloped"),
        "house": _("House event"),
        "note": _("Note"),
    }
    return titles[piece]


def sub_diagram_name(project: Project) -> str:
    return free_name("S", {*taken_names(project), *project.diagram_names})


def free_numbers(taken: set[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := str(number)) not in taken)


@dataclass(frozen=True)
class Fragment:
    """A small scheme to be put into a larger one, and the components that it adds to the project."""

    scheme: BlockDiagram
    components: dict[str, Component]
    sub_diagrams: tuple[BlockDiagram, ...] = ()

    def added_to(self, project: Project) -> Project:
        return replace(project.with_components(self.components), diagrams=project.diagrams + self.sub_diagrams)

    def folded(self, project: Project) -> "Fragment":
        """One block that stands for all of it."""
        grown = project.with_components(self.components)
        name = sub_diagram_name(grown)
        inner = placed(replace(self.scheme, name=name), grown)
        return Fragment(scheme_of(Leaf(name), ""), {**self.components, name: Component(SubDiagram(name))}, (inner,))

    @staticmethod
    def of(part: Part, project: Project) -> "Fragment":
        new = {name: NEW_BLOCK for name in leaves(part) if name not in project.components}
        return Fragment(scheme_of(part, ""), new)


def fragment_for(piece: SchemePiece, project: Project) -> Fragment:
    names = list(islice(free_numbers(taken_names(project)), 5))
    if piece in ("junction", "voter"):
        nodes = {IN: Node(), OUT: Node(), "n": Node(need=2 if piece == "voter" else 1)}
        return Fragment(BlockDiagram("", nodes, (Link(IN, "n"), Link("n", OUT))), {})
    if piece == "double":
        one, two, three, four, five = names
        arcs = [(IN, one), (IN, three), (IN, two), (one, four), (three, four), (three, five), (two, five)]
        links = tuple(Link(*arc) for arc in [*arcs, (four, OUT), (five, OUT)])
        nodes = {IN: Node(), OUT: Node(), **{name: Node(name) for name in (one, three, two, four, five)}}
        return Fragment(BlockDiagram("", nodes, links), dict.fromkeys(names, NEW_BLOCK))
    blocks = tuple(map(Leaf, names))
    parts: dict[SchemePiece, Part] = {
        "block": blocks[0],
        "series": Series(blocks[:2]),
        "parallel": Parallel(blocks[:2]),
        "m_of_n": Parallel(blocks[:3], 2),
        "bridge": Bridge(blocks),
    }
    return Fragment.of(parts[piece], project)
