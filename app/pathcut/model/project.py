"""A project and its diagrams. Nothing here is changed in place: an edit makes a new project."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Literal, TypeAlias, TypeVar, cast

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.model.components import Chance, CommonCause, Component, Group, House, SubDiagram
from pathcut.model.expressions import Number, parameter_values
from pathcut.model.laws import plain_chance
from pathcut.model.state_model import StateModel
from pathcut.model.studies.study import Study

Point: TypeAlias = tuple[float, float]
Method: TypeAlias = Literal["reduction", "enumeration", "combinatorial", "paths", "cuts", "decomposition", "fault-tree"]
GateType: TypeAlias = Literal["and", "or", "vote", "not", "xor", "nand", "nor"]

IN = "in"
OUT = "out"
TERMINALS = (IN, OUT)
DEFAULT_GAMMA = 90.0


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    position: Point


@dataclass(frozen=True, slots=True)
class Node:
    """A block if it has a component; else a junction, which is a voter if it needs several inputs."""

    component: str | None = None
    need: int = 1
    position: Point | None = None
    # The components that optimisation may put in this block.
    options: tuple[str, ...] = ()

    @property
    def is_junction(self) -> bool:
        return self.component is None and self.need == 1


@dataclass(frozen=True, slots=True)
class Link:
    source: str
    target: str
    two_way: bool = False

    @property
    def arcs(self) -> tuple[tuple[str, str], ...]:
        """The directions in which it conducts."""
        forward = (self.source, self.target)
        return (forward, (self.target, self.source)) if self.two_way else (forward,)


@dataclass(frozen=True, slots=True)
class BlockDiagram:
    name: str
    nodes: Mapping[str, Node] = field(default_factory=lambda: {IN: Node(), OUT: Node()})
    links: tuple[Link, ...] = ()
    notes: tuple[Note, ...] = ()
    # The user's choice of key element. It is passed over while the diagram has no such element.
    key: str | None = None
    method: Method | None = None
    # For a majority or bridge part: under "majority", "bridge", or the name of one of its elements.
    part_methods: Mapping[str, Method] = field(default_factory=dict)

    def component_uses(self) -> list[str]:
        """The component of every block, so a mirrored one comes several times."""
        return [node.component for node in self.nodes.values() if node.component is not None]

    def option_uses(self) -> list[str]:
        return [name for node in self.nodes.values() for name in node.options]

    def without_positions(self) -> "BlockDiagram":
        return replace(self, nodes={key: replace(node, position=None) for key, node in self.nodes.items()})


@dataclass(frozen=True, slots=True)
class Gate:
    type: GateType
    inputs: tuple[str, ...] = ()
    at_least: int | None = None
    label: str = ""
    position: Point | None = None
    # Where its events are drawn. An input gate listed here is drawn as a transfer symbol.
    input_positions: Mapping[str, Point] = field(default_factory=dict)
    collapsed: bool = False


@dataclass(frozen=True, slots=True)
class FaultTree:
    name: str
    top: str | None = None
    gates: Mapping[str, Gate] = field(default_factory=dict)
    # In a success tree every event, the top too, means "works".
    success: bool = False
    loose_events: Mapping[str, Point] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    key: str | None = None
    method: Method | None = None
    part_methods: Mapping[str, Method] = field(default_factory=dict)

    def component_uses(self) -> list[str]:
        """The component of every basic event, so a repeated one comes several times."""
        inputs = [name for gate in self.gates.values() for name in gate.inputs if name not in self.gates]
        return [*inputs, *self.loose_events]

    def inputs_of(self, name: str) -> tuple[str, ...]:
        return self.gates[name].inputs if name in self.gates else ()

    def without_positions(self) -> "FaultTree":
        gates = {
            name: replace(gate, position=None, input_positions={}) if gate.position or gate.input_positions else gate
            for name, gate in self.gates.items()
        }
        return replace(self, gates=gates)


# A diagram whose working follows from that of its components.
Structure: TypeAlias = BlockDiagram | FaultTree
Diagram: TypeAlias = Structure | StateModel
_D = TypeVar("_D", bound=Diagram)


@dataclass(frozen=True, slots=True)
class Project:
    """Components and the diagrams that share them."""

    components: Mapping[str, Component] = field(default_factory=dict)
    diagrams: tuple[Diagram, ...] = ()
    title: str = ""
    parameters: Mapping[str, Number] = field(default_factory=dict)
    time: Number | None = None
    time_unit: str = "h"
    # The per cent for which the γ-percent life is given.
    gamma: float = DEFAULT_GAMMA
    common_causes: Mapping[str, CommonCause] = field(default_factory=dict)
    # What a reader assumed or left out; shown beside every result.
    remarks: tuple[str, ...] = ()
    # The design questions that the report works.
    studies: tuple[Study, ...] = ()
    # What a parameter means, and its unit; by its name.
    parameter_labels: Mapping[str, str] = field(default_factory=dict)
    _by_name: Mapping[str, Diagram] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_by_name", {diagram.name: diagram for diagram in reversed(self.diagrams)})

    @property
    def diagram_names(self) -> list[str]:
        return [diagram.name for diagram in self.diagrams]

    def diagram(self, name: str | None = None) -> Diagram:
        """The diagram of that name, or the first."""
        if name is None:
            if not self.diagrams:
                raise PathcutError(_("The project has no diagram."))
            return self.diagrams[0]
        if name in self._by_name:
            return self._by_name[name]
        message = _("There is no diagram “{name}”.", name=name)
        raise PathcutError(with_suggestion(message, name, self.diagram_names))

    def structure(self, name: str | None = None) -> Structure:
        """The same, for work that a state model must refuse."""
        return as_structure(self.diagram(name))

    def with_diagram(self, diagram: Diagram) -> "Project":
        """Replace the diagram of the same name, or add this one."""
        if diagram.name not in self._by_name:
            return replace(self, diagrams=(*self.diagrams, diagram))
        diagrams = tuple(diagram if old.name == diagram.name else old for old in self.diagrams)
        return replace(self, diagrams=diagrams)

    def with_components(self, components: Mapping[str, Component]) -> "Project":
        return replace(self, components={**self.components, **components})

    def with_states(self, names: Iterable[str], *, failed: bool) -> "Project":
        """The project in which these components are known to have failed, or to work."""
        return self.with_components({name: Component(House(failed)) for name in names})

    def chances(self, names: Iterable[str]) -> dict[str, Chance]:
        """The probabilities of those of the named components that simply state one."""
        parameters = parameter_values(self.parameters)
        return {name: chance for name in names if (chance := plain_chance(self.components[name].law, parameters))}

    def units_of(self, component: str) -> tuple[str, ...]:
        law = self.components[component].law
        return law.units if isinstance(law, Group) else ()

    def common_cause_of(self, component: str) -> str | None:
        return next((name for name, cause in self.common_causes.items() if component in cause.members), None)

    def sub_diagram_of(self, component: str) -> str | None:
        law = self.components[component].law
        return law.diagram if isinstance(law, SubDiagram) else None

    def sub_diagrams(self, name: str) -> list[str]:
        """The diagrams that stand directly behind the components of this one."""
        inner = (self.sub_diagram_of(component) for component in self.diagram(name).component_uses())
        return list(dict.fromkeys(diagram for diagram in inner if diagram is not None))

    def state_model_of(self, component: str) -> StateModel | None:
        """To a structure function such a component is one element, though it stands for a diagram."""
        inner = self.sub_diagram_of(component)
        diagram = None if inner is None else self.diagram(inner)
        return diagram if isinstance(diagram, StateModel) else None

    def sub_structure_of(self, component: str) -> str | None:
        """The sub-diagram, unless it is a state model."""
        return None if self.state_model_of(component) else self.sub_diagram_of(component)

    def sub_structures(self, name: str) -> list[str]:
        return [inner for inner in self.sub_diagrams(name) if not isinstance(self.diagram(inner), StateModel)]


def as_structure(diagram: Diagram) -> Structure:
    if isinstance(diagram, StateModel):
        message = _("“{name}” is a state model, and this needs a block diagram or a fault tree.", name=diagram.name)
        raise PathcutError(message)
    return diagram


def taken_names(project: Project) -> set[str]:
    """A tree's input may be a gate or a component, so a new one of either must differ from both."""
    trees = (diagram for diagram in project.diagrams if isinstance(diagram, FaultTree))
    return {*project.components, *project.common_causes, *(name for tree in trees for name in tree.gates)}


def free_name(prefix: str, taken: Container[str], start: int = 1) -> str:
    """The first of prefix1, prefix2, ... that is not taken."""
    return next(name for number in count(start) if (name := f"{prefix}{number}") not in taken)


def distinct_name(wanted: str, taken: Container[str]) -> str:
    return wanted if wanted not in taken else free_name(f"{wanted} ", taken, start=2)


def with_names(diagram: _D, components: Mapping[str, str], gates: Mapping[str, str] | None = None) -> _D:
    """The diagram with components and gates called by other names."""
    return diagram if isinstance(diagram, StateModel) else cast(_D, _renamed(as_structure(diagram), components, gates))


def _renamed(diagram: Structure, components: Mapping[str, str], gates: Mapping[str, str] | None) -> Structure:
    part_methods = {components.get(name, name): method for name, method in diagram.part_methods.items()}
    diagram = replace(diagram, key=diagram.key and components.get(diagram.key, diagram.key), part_methods=part_methods)
    if isinstance(diagram, BlockDiagram):
        nodes = {
            key: replace(
                node,
                component=components.get(node.component, node.component),
                options=tuple(components.get(name, name) for name in node.options),
            )
            if node.component and not components.keys().isdisjoint([node.component, *node.options])
            else node
            for key, node in diagram.nodes.items()
        }
        return replace(diagram, nodes=nodes)

    def new(name: str) -> str:
        return ((gates or {}) if name in diagram.gates else components).get(name, name)

    renamed = {
        new(name): replace(
            gate,
            inputs=tuple(map(new, gate.inputs)),
            input_positions={new(source): at for source, at in gate.input_positions.items()},
        )
        for name, gate in diagram.gates.items()
    }
    loose = {new(name): at for name, at in diagram.loose_events.items()}
    return replace(diagram, top=diagram.top and new(diagram.top), gates=renamed, loose_events=loose)
