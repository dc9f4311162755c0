"""Writing `*.pathcut`: one component, node, link or gate to a line, so that it diffs well."""

import json
from collections.abc import Mapping

from pathcut.formats.component_fields import cause_fields, component_fields
from pathcut.formats.json_fields import given, written_number
from pathcut.formats.project_reader import FORMAT
from pathcut.formats.state_fields import state_model_fields
from pathcut.formats.study_fields import study_fields
from pathcut.model.project import DEFAULT_GAMMA, TERMINALS, BlockDiagram, Diagram, Gate, Node, Point, Project
from pathcut.model.state_model import StateModel


def project_bytes(project: Project) -> bytes:
    sections = given(
        format=FORMAT,
        title=project.title,
        time=written_number(project.time),
        time_unit="" if project.time_unit == "h" and project.time is None else project.time_unit,
        parameters={name: _parameter(project, name) for name in project.parameters},
        gamma=None if project.gamma == DEFAULT_GAMMA else written_number(project.gamma),
        remarks=list(project.remarks),
    )
    components = {name: component_fields(component) for name, component in project.components.items()}
    entries = [f"{_inline(key)}: {_spread(value, 1, 1)}" for key, value in sections.items()]
    entries.append(f'"components": {_spread(components, 1, 1)}')
    if causes := {name: cause_fields(each) for name, each in project.common_causes.items()}:
        entries.append(f'"common_causes": {_spread(causes, 1, 1)}')
    entries.append(f'"diagrams": {_spread([_diagram(diagram) for diagram in project.diagrams], 1, 3)}')
    if project.studies:
        entries.append(f'"studies": {_spread(list(map(study_fields, project.studies)), 1, 1)}')
    return (_wrapped("{}", entries, 0) + "\n").encode()


def _parameter(project: Project, name: str) -> object:
    value, label = written_number(project.parameters[name]), project.parameter_labels.get(name)
    return {"value": value, "label": label} if label else value


def _point(point: Point | None) -> list[object] | None:
    return None if point is None else [written_number(coordinate) for coordinate in point]


def _node(node: Node) -> dict[str, object]:
    return given(
        component=node.component,
        need=node.need if node.need > 1 else None,
        position=_point(node.position),
        options=list(node.options),
    )


def _gate(gate: Gate) -> dict[str, object]:
    places = {name: _point(gate.input_positions[name]) for name in gate.inputs if name in gate.input_positions}
    return (
        given(type=gate.type, at_least=gate.at_least)
        | {"inputs": list(gate.inputs)}
        | given(label=gate.label, collapsed=gate.collapsed, position=_point(gate.position), input_positions=places)
    )


def _diagram(diagram: Diagram) -> dict[str, object]:
    if isinstance(diagram, StateModel):
        return state_model_fields(diagram)
    notes = [{"text": note.text, "position": _point(note.position)} for note in diagram.notes]
    common = given(notes=notes, key=diagram.key, method=diagram.method, part_methods=dict(diagram.part_methods))
    if isinstance(diagram, BlockDiagram):
        nodes = {key: _node(node) for key, node in diagram.nodes.items() if key not in TERMINALS or node != Node()}
        links = [{"from": link.source, "to": link.target} | given(two_way=link.two_way) for link in diagram.links]
        return {"name": diagram.name, "kind": "rbd", "nodes": nodes, "links": links} | common
    return (
        given(name=diagram.name, kind="fault_tree", success=diagram.success, top=diagram.top)
        | {"gates": {name: _gate(gate) for name, gate in diagram.gates.items()}}
        | given(loose_events={name: _point(point) for name, point in diagram.loose_events.items()})
        | common
    )


def _inline(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _spread(value: object, indent: int, depth: int) -> str:
    """JSON with the outer `depth` levels on lines of their own."""
    if depth and value and isinstance(value, Mapping):
        entries = [f"{_inline(key)}: {_spread(entry, indent + 1, depth - 1)}" for key, entry in value.items()]
        return _wrapped("{}", entries, indent)
    if depth and value and isinstance(value, list):
        return _wrapped("[]", [_spread(entry, indent + 1, depth - 1) for entry in value], indent)
    return _inline(value)


def _wrapped(brackets: str, entries: list[str], indent: int) -> str:
    margin = "  " * indent
    return f"{brackets[0]}\n" + ",\n".join(f"{margin}  {entry}" for entry in entries) + f"\n{margin}{brackets[1]}"
