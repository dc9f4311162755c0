"""Reading `*.pathcut`. A diagram may be unfinished, but every name in it must refer to something."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import get_args

from pathcut.base.encodings import decode
from pathcut.base.errors import PathcutError, located, with_suggestion
from pathcut.base.i18n import _
from pathcut.formats.component_fields import measured, read_cause, read_component
from pathcut.formats.json_fields import Fields, checked_name, checked_number, checked_point, checked_text, peeked
from pathcut.formats.json_text import parse_json
from pathcut.formats.state_fields import STATE_MODEL_KEYS, read_state_model
from pathcut.formats.study_fields import read_study
from pathcut.model.components import CommonCause, Component
from pathcut.model.dependencies import checked
from pathcut.model.expressions import Number, exact_value, parameter_values
from pathcut.model.project import (
    DEFAULT_GAMMA,
    IN,
    OUT,
    TERMINALS,
    BlockDiagram,
    Diagram,
    FaultTree,
    Gate,
    GateType,
    Link,
    Method,
    Node,
    Note,
    Project,
)

FORMAT = 1

_PROJECT_KEYS = (
    "format",
    "title",
    "time",
    "time_unit",
    "parameters",
    "components",
    "diagrams",
    "remarks",
    "gamma",
    "common_causes",
    "studies",
)
_SCHEME_KEYS = ("name", "kind", "nodes", "links", "notes", "key", "method", "part_methods")
_TREE_KEYS = ("name", "kind", "top", "gates", "success", "loose_events", "notes", "key", "method", "part_methods")
_GATE_KEYS = ("type", "inputs", "at_least", "label", "position", "input_positions", "collapsed")


def parse_project(data: bytes) -> Project:
    text = decode(data)
    if not text.strip():
        raise PathcutError(_("The file is empty."))
    return read_project(parse_json(text))


def read_project(value: object) -> Project:
    """The project that a JSON value describes."""
    if (found := peeked(value, "format")) not in (None, str(FORMAT), f"{FORMAT}.0"):
        message = _(
            "The file has format {found}, and this version of Pathcut reads format {known}. "
            "A newer version may open it.",
            found=found,
            known=FORMAT,
        )
        raise PathcutError(message)
    fields = Fields(value, _PROJECT_KEYS)
    for key in ("format", "components", "diagrams"):
        fields.required(key)
    unit = fields.text("time_unit", "h").strip() or "h"
    parameters = {name: _parameter(name, entry) for name, entry in fields.named("parameters").items()}
    project = Project(
        components={name: _component(name, entry, unit) for name, entry in fields.named("components").items()},
        title=fields.text("title"),
        parameters={name: value for name, (value, _label) in parameters.items()},
        parameter_labels={name: label for name, (_value, label) in parameters.items() if label},
        time=measured(fields.required("time"), "time", unit) if "time" in fields else None,
        time_unit=unit,
        gamma=float(exact_value(fields.number("gamma"), {})) if "gamma" in fields else DEFAULT_GAMMA,
        common_causes={name: _common_cause(name, entry) for name, entry in fields.named("common_causes").items()},
        remarks=tuple(checked_text(entry, "remarks") for entry in fields.listed("remarks")),
        studies=tuple(read_study(number, entry) for number, entry in enumerate(fields.listed("studies"), 1)),
    )
    reader = _DiagramReader(project)
    diagrams = tuple(reader.diagram(number, entry) for number, entry in enumerate(fields.listed("diagrams"), 1))
    return checked(replace(project, diagrams=diagrams))


def _parameter(name: str, value: object) -> tuple[Number, str]:
    """Its value and its label."""
    if not isinstance(value, Mapping):
        return checked_number(value, name), ""
    with located(_("parameter “{name}”", name=name)):
        fields = Fields(value, ("value", "label"))
        return fields.number("value"), fields.text("label")


def _component(name: str, value: object, unit: str) -> Component:
    with located(_("component “{name}”", name=name)):
        return read_component(value, unit)


def _common_cause(name: str, value: object) -> CommonCause:
    with located(_("common cause “{name}”", name=name)):
        return read_cause(value)


def _known(name: str, names: Collection[str], message: str) -> str:
    if name not in names:
        raise PathcutError(with_suggestion(message.format(name=name), name, names))
    return name


def _note(value: object) -> Note:
    fields = Fields(value, ("text", "position"))
    return Note(fields.text("text"), checked_point(fields.required("position"), "position"))


class _DiagramReader:
    def __init__(self, project: Project) -> None:
        self._components = project.components
        self._parameters = parameter_values(project.parameters)

    def diagram(self, number: int, value: object) -> Diagram:
        with located(_("diagram “{name}”", name=peeked(value, "name", as_written=True) or number)):
            if peeked(value, "kind") == "state_model":
                return read_state_model(value)
            fields = Fields(value, _SCHEME_KEYS + _TREE_KEYS + STATE_MODEL_KEYS)
            is_scheme = fields.word("kind", ("rbd", "fault_tree", "state_model")) == "rbd"
            diagram = self._scheme(Fields(value, _SCHEME_KEYS)) if is_scheme else self._tree(Fields(value, _TREE_KEYS))
            notes = tuple(map(_note, fields.listed("notes")))
            method = fields.word("method", get_args(Method)) if "method" in fields else None
            named = fields.named("part_methods")
            parts = {name: Fields(named, named).word(name, get_args(Method)) for name in named}
            return replace(
                diagram,
                notes=notes,
                method=method,
                part_methods=parts,
                key=fields.name("key") if "key" in fields else None,
            )

    def _count(self, fields: Fields, key: str) -> int:
        value = exact_value(fields.number(key), self._parameters)
        if not 1 <= value <= 1_000_000 or value != int(value):
            raise PathcutError(_("“{key}” must be a whole number from 1 up, but it is {value}.", key=key, value=value))
        return int(value)

    def _known_component(self, name: str) -> str:
        return _known(name, self._components, _("There is no component “{name}”."))

    def _scheme(self, fields: Fields) -> BlockDiagram:
        nodes = {IN: Node(), OUT: Node()}
        for key, entry in fields.named("nodes").items():
            with located(_("node “{name}”", name=key)):
                nodes[key] = self._node(key, Fields(entry, ("component", "need", "position", "options")))
        links = []
        for number, entry in enumerate(fields.listed("links"), 1):
            with located(_("link {number}", number=number)):
                link = Fields(entry, ("from", "to", "two_way"))
                ends = [_known(link.name(end), nodes, _("There is no node “{name}”.")) for end in ("from", "to")]
                links.append(Link(ends[0], ends[1], link.flag("two_way")))
        return BlockDiagram(fields.name("name"), nodes, tuple(links))

    def _node(self, key: str, fields: Fields) -> Node:
        if (key in TERMINALS and "component" in fields) or (key == IN and "need" in fields):
            raise PathcutError(_("“in” and “out” are the ends of the scheme. Give this node another id."))
        component = self._known_component(fields.name("component")) if "component" in fields else None
        options = tuple(
            dict.fromkeys(self._known_component(checked_name(e, "options")) for e in fields.listed("options"))
        )
        if options and component is None:
            raise PathcutError(_("Only a block takes “options”. Give this node a “component” too."))
        need = self._count(fields, "need") if "need" in fields else 1
        return Node(component, need, fields.point("position"), options)

    def _tree(self, fields: Fields) -> FaultTree:
        entries, gates = fields.named("gates"), {}
        names = {*entries, *self._components}
        for name, entry in entries.items():
            with located(_("gate “{name}”", name=name)):
                gates[name] = self._gate(Fields(entry, _GATE_KEYS), names)
        top = _known(fields.name("top"), gates, _("The top, “{name}”, is not a gate.")) if "top" in fields else None
        loose = {
            _known(name, names - gates.keys(), _("There is no component “{name}”.")): checked_point(entry, name)
            for name, entry in fields.named("loose_events").items()
        }
        return FaultTree(fields.name("name"), top, gates, fields.flag("success"), loose)

    def _gate(self, fields: Fields, names: Collection[str]) -> Gate:
        gate_type: GateType = fields.word("type", get_args(GateType))
        if gate_type != "vote" and "at_least" in fields:
            raise PathcutError(_("Only a gate of type “vote” takes “at_least”."))
        unknown = _("The input “{name}” is neither a gate nor a component.")
        inputs = tuple(_known(checked_name(entry, "inputs"), names, unknown) for entry in fields.listed("inputs"))
        positions = {
            _known(name, inputs, _("“{name}” has a position but is not an input.")): checked_point(entry, name)
            for name, entry in fields.named("input_positions").items()
        }
        at_least = self._count(fields, "at_least") if gate_type == "vote" else None
        label, position = fields.text("label"), fields.point("position")
        return Gate(gate_type, inputs, at_least, label, position, positions, fields.flag("collapsed"))
