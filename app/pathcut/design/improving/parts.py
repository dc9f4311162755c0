"""A system cut into the parts that a reader sees in it: elements, groups, bridges and branches."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.base.walking import children_first, fold
from pathcut.model.components import House, SubDiagram
from pathcut.model.network import pruned_network
from pathcut.model.parts import Bridge, Leaf, Parallel, Part, in_parallel, in_series, parts_of, scheme_of
from pathcut.model.project import BlockDiagram, FaultTree, Gate, Project, Structure, distinct_name
from pathcut.model.reduction import reduced
from pathcut.model.states import NEGATING, threshold

# A part with more elements than this is looked into, unless it is one plain group.
MAX_PART = 12

Kind: TypeAlias = Literal["element", "series", "parallel", "majority", "bridge", "other"]


@dataclass(frozen=True, eq=False)
class SystemPart:
    kind: Kind
    # Those that can be improved; None if they are too many for one part.
    elements: frozenset[str] | None
    inner: tuple["SystemPart", ...] = ()
    need: int = 1
    # That of its gate or its sub-diagram.
    name: str = ""
    # What it is drawn from: a piece of a scheme, or a tree whose top is its gate.
    source: Part | FaultTree | None = None

    @property
    def members(self) -> list[str]:
        return sorted(self.elements or (), key=natural_key)

    @property
    def is_plain_group(self) -> bool:
        return self.kind in ("parallel", "majority") and all(each.kind == "element" for each in self.inner)


def structure_diagrams(project: Project, name: str) -> list[Structure]:
    """The diagram and those behind its blocks, the innermost first."""
    return list(map(project.structure, children_first([name], project.sub_structures)))


def working_needed(gate: Gate, *, success: bool) -> int | None:
    """How many of a gate's inputs must be sound for it to be; None with negation."""
    if gate.type == "xor" or gate.type in NEGATING:
        return None
    return threshold(gate) if success else len(gate.inputs) - threshold(gate) + 1


def _joined(inner: Iterable[SystemPart], need: int | None, source: Part | FaultTree | None) -> SystemPart:
    inner = tuple(inner)
    kind: Kind = "other" if need is None else "series" if need >= len(inner) else "majority" if need > 1 else "parallel"
    part = SystemPart("bridge" if isinstance(source, Bridge) else kind, None, inner, need or 1, source=source)
    if any(each.elements is None for each in inner):
        return part
    elements = frozenset[str]().union(*(each.elements or () for each in inner))
    return replace(part, elements=elements) if len(elements) <= MAX_PART or part.is_plain_group else part


class _Cutter:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.wholes: dict[str, SystemPart] = {}

    def _component(self, name: str) -> SystemPart:
        law = self._project.components[name].law
        if isinstance(law, SubDiagram) and law.diagram in self.wholes:
            return replace(_joined([self.wholes[law.diagram]], None, Leaf(name)), name=name)
        own = () if isinstance(law, House | SubDiagram) else (name,)
        return SystemPart("element", frozenset(own), source=Leaf(name))

    def scheme(self, diagram: BlockDiagram) -> SystemPart:
        network = pruned_network(diagram)
        components: Mapping[str, str | None] = dict(network.nodes(data="component"))

        def without_junctions(part: Part, inner: list[Part]) -> Part:
            if isinstance(part, Leaf):
                return in_series([Leaf(name)] if (name := components[part.name]) is not None else [])
            if isinstance(part, Bridge):
                return Bridge(tuple(inner))
            return in_parallel(inner, part.need) if isinstance(part, Parallel) else in_series(inner)

        def described(part: Part, inner: list[SystemPart]) -> SystemPart:
            if isinstance(part, Leaf):
                return self._component(part.name)
            return _joined(inner, part.need if isinstance(part, Parallel) else len(inner), part)

        folded = (part for _node, part in reduced(network, bridges=True).nodes(data="part"))
        pieces = [fold(fold(part, parts_of, without_junctions), parts_of, described) for part in folded]
        pieces = [piece for piece in pieces if piece.elements != frozenset()]
        return pieces[0] if len(pieces) == 1 else _joined(pieces, None, None)

    def tree(self, tree: FaultTree) -> SystemPart:
        def described(name: str, inner: list[SystemPart]) -> SystemPart:
            if name not in tree.gates:
                return self._component(name)
            need = working_needed(tree.gates[name], success=tree.success)
            return replace(_joined(inner, need, replace(tree, top=name)), name=name)

        assert tree.top is not None
        return fold(tree.top, tree.inputs_of, described)


def whole_of(project: Project, name: str) -> SystemPart:
    """Of a valid block diagram or fault tree."""
    cutter = _Cutter(project)
    for diagram in structure_diagrams(project, name):
        cutter.wholes[diagram.name] = (
            cutter.scheme(diagram) if isinstance(diagram, BlockDiagram) else cutter.tree(diagram)
        )
    return cutter.wholes[name]


def elements_of(part: SystemPart) -> frozenset[str]:
    inside = children_first([part], lambda each: each.inner)
    return frozenset(name for each in inside if each.kind == "element" for name in each.members)


def parts_to_compare(whole: SystemPart) -> list[SystemPart]:
    """What stands in series at the top. A part that is very large, or is the whole system, gives way to its own."""
    everything = elements_of(whole)

    def opened(part: SystemPart) -> tuple[SystemPart, ...]:
        is_open = part.kind == "series" or part.elements in (None, everything)
        return part.inner if is_open and not part.is_plain_group else ()

    found = {part.elements: part for part in children_first([whole], opened) if part.elements and not opened(part)}
    return sorted(found.values(), key=lambda part: [natural_key(name) for name in part.members])


def chosen_part(project: Project, whole: SystemPart, names: Collection[str]) -> SystemPart:
    """The part that these elements, gates or sub-diagrams make up, if they do make one."""
    inside = list(children_first([whole], lambda part: part.inner))
    named = {part.name or "".join(part.members): part for part in inside if part.name or part.kind == "element"}
    for name in names:
        if name not in named and name not in project.components:
            raise PathcutError(with_suggestion(_("There is no component “{name}”.", name=name), name, named))
    elements = frozenset[str]().union(*(elements_of(named[name]) for name in names if name in named))
    for name in names:
        if name not in named and not (elements and isinstance(project.components[name].law, House)):
            raise PathcutError(_("“{name}” is no element of this system that could be improved.", name=name))
    return next((part for part in inside if part.elements == elements), SystemPart("other", elements))


def on_its_own(project: Project, part: SystemPart) -> tuple[Project, str] | None:
    """The project with the part as one more diagram, and the name of that."""
    name = distinct_name("part", project.diagram_names)
    if part.source is None:
        return None
    if not isinstance(part.source, FaultTree):
        return project.with_diagram(scheme_of(part.source, name)), name
    tree = part.source
    under = children_first([tree.top or ""], tree.inputs_of)
    gates = {gate: tree.gates[gate] for gate in under if gate in tree.gates}
    return project.with_diagram(FaultTree(name, tree.top, gates, tree.success)), name
