"""What works and what does not when it is known which components have failed."""

from collections.abc import Collection
from dataclasses import dataclass

from pathcut.base.walking import children_first
from pathcut.model.components import House
from pathcut.model.network import network_of, reached
from pathcut.model.project import OUT, BlockDiagram, FaultTree, Gate, Project

NEGATING = ("not", "nand", "nor")


@dataclass(frozen=True, slots=True)
class State:
    works: bool
    # Nodes that are reached; in a tree, the gates and events that stand for something working.
    alive: frozenset[str]
    failed_components: frozenset[str]


def threshold(gate: Gate) -> int:
    """How many inputs must occur for a gate other than XOR to occur, before any negation."""
    return len(gate.inputs) if gate.type in ("and", "nand") else gate.at_least or 1


def gate_occurs(gate: Gate, occurring_inputs: int) -> bool:
    if gate.type == "xor":
        return occurring_inputs % 2 == 1
    return (occurring_inputs >= threshold(gate)) != (gate.type in NEGATING)


def state_of(project: Project, name: str, failed: Collection[str]) -> State:
    """The state of a valid diagram when these components have failed and all others work."""
    down = {key for key, part in project.components.items() if key in failed or part.law == House(True)}
    models = {project.sub_diagram_of(key) for key in down if project.state_model_of(key)}
    down |= {key for key in project.components if project.sub_diagram_of(key) in models}
    states: dict[str, State] = {}
    for inner in children_first([name], project.sub_structures):
        diagram = project.structure(inner)
        for component in diagram.component_uses():
            behind = project.sub_structure_of(component)
            if behind is not None and not states[behind].works:
                down.add(component)
        if isinstance(diagram, BlockDiagram):
            alive = reached(network_of(diagram), lambda component: component not in down)
            works = OUT in alive
        else:
            alive = _alive_in_tree(diagram, down)
            works = diagram.top in alive
        states[inner] = State(works, frozenset(alive), frozenset(down))
    return states[name]


def _alive_in_tree(tree: FaultTree, down: set[str]) -> set[str]:
    alive: set[str] = set()
    for name in children_first([*tree.gates, *tree.loose_events], tree.inputs_of):
        if name in tree.gates:
            occurring = sum((source in alive) == tree.success for source in tree.inputs_of(name))
            works = gate_occurs(tree.gates[name], occurring) == tree.success
        else:
            works = name not in down
        if works:
            alive.add(name)
    return alive
