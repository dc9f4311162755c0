"""Any diagram, with all that is behind it, as one fault tree over independent events."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.engine.system import Lives
from pathcut.formats.openpsa.circuit import ALWAYS, Circuit
from pathcut.formats.openpsa.networks import scheme_failure
from pathcut.formats.openpsa.plain_gates import plain_gates
from pathcut.model.components import Component, Fixed, House, SubDiagram
from pathcut.model.project import BlockDiagram, FaultTree, Gate, GateType, Project
from pathcut.model.state_model import StateModel

_DUALS: dict[GateType, GateType] = {"and": "or", "or": "and", "nand": "nor", "nor": "nand"}


class FlatTree(NamedTuple):
    # The top comes first.
    gates: dict[str, Gate]
    events: dict[str, Component]
    notes: list[str]


def flat_tree(project: Project, name: str) -> tuple[FlatTree, Lives]:
    """Of a valid project whose common causes are elements."""
    circuit = Circuit(project.components)
    if isinstance(project.diagram(name), StateModel):
        event = circuit.new_name(name)
        project = project.with_components({event: Component(SubDiagram(name))})
        return FlatTree({circuit.new_name(name): Gate("or", (event,))}, {event: project.components[event]}, []), Lives(
            project
        )
    lives, events, notes = Lives(project), dict(project.components), []
    top = _failure(project, name, lambda component: component, circuit)
    if any(getattr(project.diagram(each), "success", False) for each in children_first([name], project.sub_structures)):
        notes.append(_("A success tree is written as its fault tree: each gate means that what it names has failed."))
    if lives.system(name).has_three_states:
        unshorted = _failure(project, name, _Shorts(lives, events, circuit).not_shorted, circuit)
        top = circuit.add(Gate("or", (top, circuit.negation(unshorted))), name)
        notes.append(_("A three-state element is written as two events: open, and shorted given that it is not open."))
    gates = plain_gates(circuit, top, {key for key, each in events.items() if not isinstance(each.law, House)})
    used = {key: events[key] for gate in gates.values() for key in gate.inputs if key in events}
    return FlatTree(gates, used, notes), lives


def _failure(project: Project, name: str, event_of: Callable[[str], str], circuit: Circuit) -> str:
    tops: dict[str, str] = {}

    def failure_of(component: str) -> str:
        return event_of(component) if (inner := project.sub_structure_of(component)) is None else tops[inner]

    for diagram in map(project.structure, children_first([name], project.sub_structures)):
        if isinstance(diagram, BlockDiagram):
            tops[diagram.name] = circuit.named(scheme_failure(diagram, failure_of, circuit), diagram.name)
        else:
            tops[diagram.name] = _tree_failure(diagram, failure_of, circuit)
    return tops[name]


def _tree_failure(tree: FaultTree, failure_of: Callable[[str], str], circuit: Circuit) -> str:
    """Gate for gate, under the same names where those are free."""
    assert tree.top is not None
    names: dict[str, str] = {}
    for name in children_first([tree.top], tree.inputs_of):
        if name in tree.gates:
            gate = replace(tree.gates[name], inputs=tuple(names[source] for source in tree.gates[name].inputs))
            names[name] = circuit.add(_dual(gate, circuit) if tree.success else gate, name)
        else:
            names[name] = failure_of(name)
    return names[tree.top]


def _dual(gate: Gate, circuit: Circuit) -> Gate:
    if gate.at_least is not None:
        return replace(gate, at_least=len(gate.inputs) - gate.at_least + 1)
    if gate.type == "xor" and len(gate.inputs) % 2 == 0:
        return Gate("not", (circuit.add(Gate("xor", gate.inputs)),), label=gate.label)
    return replace(gate, type=_DUALS.get(gate.type, gate.type))


class _Shorts:
    """An element is shorted when it is not open and a second, independent event occurs."""

    def __init__(self, lives: Lives, events: dict[str, Component], circuit: Circuit) -> None:
        self._lives, self._events, self._circuit = lives, events, circuit
        self._known: dict[str, str] = {}

    def not_shorted(self, name: str) -> str:
        if isinstance(self._events[name].law, House) or not (life := self._lives.of(name)).has_three_states:
            return ALWAYS
        if name not in self._known:
            conducts = life.chance(self._lives.time or 0).p
            short = self._circuit.new_name(f"{name}_short")
            self._events[short] = Component(Fixed("q", min(life.shorted.p / conducts, 1.0) if conducts else 0.0))
            self._known[name] = self._circuit.any_of(name, self._circuit.negation(short))
        return self._known[name]
