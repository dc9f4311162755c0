"""Which figures stand out or fade: a lit path or cut, or the state of things in what-if mode."""

from collections.abc import Collection
from typing import Literal, TypeAlias

from pathcut.base.walking import children_first
from pathcut.drawing.shapes import Figure
from pathcut.model.common_causes import with_members
from pathcut.model.items import Item, component_at
from pathcut.model.network import network_of, prune
from pathcut.model.project import BlockDiagram, FaultTree, Project
from pathcut.model.state_model import StateModel
from pathcut.model.states import State
from pathcut.ui.canvas.scene import Scene

Emphasis: TypeAlias = Literal["lit", "faded", "live", "dead", "failed"]


def lit_set(scene: Scene, project: Project, names: Collection[str], *, is_path: bool) -> dict[Item, Emphasis]:
    """The members, whatever hides one of them, and the lines that join them."""
    diagram, members = scene.diagram, set(names) if is_path else with_members(project, names)
    if isinstance(diagram, StateModel):
        return {}
    for name in children_first([diagram.name], project.sub_structures):
        if not members.isdisjoint(project.diagram(name).component_uses()):
            members |= {component for component in project.components if project.sub_diagram_of(component) == name}
    lit = {item for item in scene.symbols if component_at(diagram, item) in members}
    if isinstance(diagram, FaultTree):
        for name in children_first(diagram.gates, diagram.inputs_of):
            if not members.isdisjoint(diagram.inputs_of(name)):
                members.add(name)
        ends = {line.ends[0] for line in scene.lines.values()}
        lit |= {item for item in scene.symbols if item.kind != "note" and item.name in members and item not in ends}
        plain = {item for item in scene.figures if item.name in members}
    elif is_path:
        arcs = _arcs_used(diagram, members)
        lit |= {item for item in scene.lines if item[1:] in arcs or item[:0:-1] in arcs}
        plain = {Item("node", key) for arc in arcs for key in arc}
    else:
        plain = {item for item in scene.figures if component_at(diagram, item) is None}
    return {item: "lit" if item in lit else "faded" for item in scene.figures if item in lit or item not in plain}


def _arcs_used(diagram: BlockDiagram, members: set[str]) -> set[tuple[str, str]]:
    graph = network_of(diagram)
    graph.remove_nodes_from([key for key, name in graph.nodes(data="component") if name and name not in members])
    prune(graph)
    return set(graph.edges)


def what_if(scene: Scene, state: State) -> dict[Item, Emphasis]:
    def emphasis(item: Item, figure: Figure) -> Emphasis:
        if component_at(scene.diagram, item) in state.failed_components:
            return "failed"
        if item.kind == "link":
            return "live" if all(end.name in state.alive for end in figure.ends) else "dead"
        if item.name in state.alive:
            return "live"
        return "dead" if item.kind in ("node", "branch") else "failed"

    return {item: emphasis(item, figure) for item, figure in scene.figures.items() if item.kind != "note"}
