"""What is unfinished or invalid in a diagram, and where."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first, find_loop
from pathcut.model.components import Distribution, Exponential, Fixed, Observed, ThreeState
from pathcut.model.dependencies import Ref, components_behind, diagrams_behind, direct_needs
from pathcut.model.expressions import parameter_values
from pathcut.model.graphs import nx
from pathcut.model.items import Item, items_of
from pathcut.model.network import network_of, pruned_network, reached
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, FaultTree, Gate, Project
from pathcut.model.state_checks import state_faults
from pathcut.model.state_model import Cell, StateModel


@dataclass(frozen=True, slots=True)
class Problem:
    """An error leaves P undefined; an unfinished scheme has P = 0; a warning changes nothing."""

    severity: Literal["error", "unfinished", "warning"]
    message: str
    diagram: str
    items: tuple[Item, ...] = ()
    # In a state model.
    cell: Cell | None = None

    def __str__(self) -> str:
        return f"{_('diagram “{name}”', name=self.diagram)}: {self.message}"


def find_problems(project: Project, name: str) -> list[Problem]:
    """The problems of a diagram and of the sub-diagrams behind it, the gravest first."""
    problems: list[Problem] = []
    if loop := find_loop([Ref("diagram", name)], lambda ref: direct_needs(project, ref)):
        problems.append(
            Problem("error", _("A diagram contains itself: {loop}.", loop=" → ".join(ref.name for ref in loop)), name)
        )
    else:
        problems += _data_problems(project, name)
    for diagram in map(project.diagram, diagrams_behind(project, name)):
        if isinstance(diagram, BlockDiagram):
            problems += _scheme_problems(diagram)
        elif isinstance(diagram, FaultTree):
            problems += _tree_problems(diagram, project)
        else:
            problems += _state_problems(diagram, project)
    return sorted(problems, key=lambda problem: problem.severity)


def require_valid(project: Project, name: str) -> list[str]:
    """Raise the first error; return what must be said beside the results."""
    problems = find_problems(project, name)
    if problems and problems[0].severity == "error":
        raise PathcutError(str(problems[0]))
    return [*project.remarks, *(p.message if p.diagram == name else str(p) for p in problems)]


def _data_problems(project: Project, name: str) -> Iterator[Problem]:
    used = {key: project.components[key] for key in components_behind(project, name)}

    def error(message: str, components: Iterable[str]) -> Problem:
        return Problem("error", message, name, tuple(items_of(project.diagram(name), set(components))))

    timed = [
        key for key, each in used.items() if isinstance(each.law, Exponential | Distribution) and each.exposure is None
    ]
    if timed and project.time is None:
        yield error(
            _("“{name}” has a life law, so the project needs a mission time (“time”).", name=timed[0]), timed[:1]
        )
    three_state = [key for key, component in used.items() if isinstance(component.law, ThreeState)]
    if three_state and any(isinstance(project.diagram(each), FaultTree) for each in diagrams_behind(project, name)):
        yield error(
            _("“{name}” has three states, which a fault tree cannot tell apart.", name=three_state[0]), three_state
        )
    for cause_name, cause in project.common_causes.items():
        data = {(project.components[member].law, project.components[member].exposure) for member in cause.members}
        is_simple = all(isinstance(law, Fixed | Observed | Exponential | Distribution) for law, _exposure in data)
        if not used.keys().isdisjoint(cause.members) and (len(data) > 1 or not is_simple):
            message = _(
                "The elements with the common cause “{name}” must all have one probability or life law: {names}.",
                name=cause_name,
                names=", ".join(cause.members),
            )
            yield error(message, cause.members)


def cell_problem(model: StateModel, cell: Cell, fault: str) -> Problem:
    message = fault if cell == Cell("variable") else f"{model.place(cell)}: {fault}"
    return Problem("error", message, model.name, cell=cell)


def _state_problems(model: StateModel, project: Project) -> Iterator[Problem]:
    for cell, fault in state_faults(model, parameter_values(project.parameters)):
        yield cell_problem(model, cell, fault)
    if project.time is None:
        yield Problem("error", _("A state model needs a mission time (“time”) in the project."), model.name)


def node_title(diagram: BlockDiagram, key: str) -> str:
    node = diagram.nodes[key]
    if key in TERMINALS:
        return _("Input") if key == IN else _("Output")
    if node.component is not None:
        return _("Block “{name}”", name=node.component)
    return _("Junction “{name}”", name=key) if node.is_junction else _("Voter “{name}”", name=key)


def _scheme_problems(diagram: BlockDiagram) -> Iterator[Problem]:
    graph = network_of(diagram)
    fed, feeding = nx.descendants(graph, IN), nx.ancestors(graph, OUT) | {OUT}
    complete = OUT in reached(graph, lambda _component: True)
    if not complete:
        message = _("No route leads from the input to the output, so the system never works.")
        yield Problem("unfinished", message, diagram.name, (Item("node", IN), Item("node", OUT)))
    elif OUT in reached(graph, lambda _component: False):
        message = _("A route from the input to the output has no block on it, so the system never fails.")
        yield Problem("warning", message, diagram.name, (Item("node", IN), Item("node", OUT)))
    useful = pruned_network(diagram)
    inputs = Counter(target for link in diagram.links for _source, target in link.arcs)
    outputs = Counter(source for link in diagram.links for source, _target in link.arcs)
    for key, node in diagram.nodes.items():
        title, here = node_title(diagram, key), (Item("node", key),)
        if node.need > max(inputs[key], 1):
            message = _(
                "{node} needs {need} working inputs, but the number of links into it is {count}.",
                node=title,
                need=node.need,
                count=inputs[key],
            )
            yield Problem("error" if key in feeding else "warning", message, diagram.name, here)
        elif node.need > 1 and any(link.two_way and key in link.arcs[0] for link in diagram.links):
            message = _("{node} counts each of its two-way links as an input, and votes one way only.", node=title)
            yield Problem("warning", message, diagram.name, here)
        elif key in useful:
            continue
        elif (inputs[key] == 0) != (outputs[key] == 0) and inputs[key] + outputs[key] > 1 and complete:
            message = _("{node} has links only into it or only out of it. Should they be two-way?", node=title)
            yield Problem("warning", message, diagram.name, here)
        elif key not in fed:
            yield Problem("warning", _("{node} is not reached from the input.", node=title), diagram.name, here)
        elif key not in feeding:
            yield Problem("warning", _("{node} does not lead to the output.", node=title), diagram.name, here)
        elif complete:
            message = _("{node} lies on no route from the input to the output.", node=title)
            yield Problem("warning", message, diagram.name, here)


def _gate_fault(name: str, gate: Gate) -> str | None:
    count = len(gate.inputs)
    if count == 0:
        return _("Gate “{name}” has no inputs.", name=name)
    if gate.type == "not" and count > 1:
        return _("Gate “{name}” is a NOT and takes one input, but it has {count}.", name=name, count=count)
    if gate.at_least is not None and gate.at_least > count:
        return _(
            "Gate “{name}” needs at least {need} of its inputs, but it has only {count}.",
            name=name,
            need=gate.at_least,
            count=count,
        )
    return None


def _tree_problems(tree: FaultTree, project: Project) -> Iterator[Problem]:
    if tree.top is None:
        yield Problem("error", _("The tree has no top gate yet."), tree.name)
    used = dict.fromkeys(children_first([] if tree.top is None else [tree.top], tree.inputs_of))
    if loop := find_loop([] if tree.top is None else [tree.top], tree.inputs_of):
        message = _("Gates feed each other in a loop: {loop}.", loop=" → ".join(loop))
        yield Problem("error", message, tree.name, tuple(Item("gate", name) for name in loop[:-1]))
    inputs = {name for gate in tree.gates.values() for name in gate.inputs}
    for name, gate in tree.gates.items():
        here = (Item("gate", name),)
        if fault := _gate_fault(name, gate):
            yield Problem("error" if name in used else "warning", fault, tree.name, here)
        if name not in used and name not in inputs:
            yield Problem("warning", _("Gate “{name}” is not under the top gate.", name=name), tree.name, here)
        if name in project.components and name in inputs:
            message = _("“{name}” names both a gate and a component; the gate is used.", name=name)
            yield Problem("warning", message, tree.name, here)
    for name in tree.loose_events:
        message = _("Event “{name}” is not an input of any gate.", name=name)
        yield Problem("warning", message, tree.name, (Item("input", name),))
