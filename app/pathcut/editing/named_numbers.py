"""The project's parameters and a state model's variables: lists of named numbers, whose new names carry over."""

import re
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.editing.edit import Edit
from pathcut.editing.rows import Cells, Rearrangement, rearranged
from pathcut.editing.typed_expressions import one_line, typed_expression
from pathcut.formats.component_fields import cause_fields, component_fields, read_cause, read_component
from pathcut.model.dependencies import checked
from pathcut.model.expressions import Number, parameter_values
from pathcut.model.project import Project, free_name
from pathcut.model.state_model import StateModel, with_name_changed
from pathcut.model.studies.kept import with_studies_following
from pathcut.model.syntax import is_name, names_typed, with_names_changed

# The keys of a component or a common cause that hold words and not numbers.
_WORDS = ("label", "law", "state", "diagram", "units", "attributes", "members", "model")


class Entry(NamedTuple):
    """`old` is the name that it had before the edit, if it was there."""

    old: str | None
    name: str
    value: Number
    # Of a parameter; None keeps the one that it has.
    label: str | None = None


def entries_of(numbers: Mapping[str, Number]) -> list[Entry]:
    return [Entry(name, name, value) for name, value in numbers.items()]


def unused_name(wanted: str, taken: Container[str]) -> str:
    return free_name(re.sub(r"(?<=.)_[0-9]+$", "", wanted) + "_", taken, 2) if wanted in taken else wanted


def typed_entries(numbers: Mapping[str, Number], cells: Cells, first_value: float) -> list[Entry]:
    """The columns are name, value and label. An empty name removes its row, and a row past the last is a new one."""
    entries = dict(enumerate(entries_of(numbers)))
    for (row, column), text in sorted(cells.items()):
        entry = entries.get(row, Entry(None, "", first_value))
        if column == 0:
            entries[row] = entry._replace(name=one_line(text))
        elif entry.name and column == 2:
            entries[row] = entry._replace(label=one_line(text))
        elif entry.name:
            entries[row] = entry._replace(value=typed_expression(text, numbers))
        elif text.strip() and entry.old is None:
            raise PathcutError(_("Type a name first."))
    return [entry for entry in entries.values() if entry.name]


def merged_entries(numbers: Mapping[str, Number], rows: Sequence[Sequence[str]]) -> list[Entry]:
    """Rows of a name, a value and perhaps a label: a known name takes them, and any other is added."""
    labels = {one_line(row[0]): one_line(row[2]) for row in rows if len(row) > 2}
    new = {one_line(row[0]): typed_expression(row[1], numbers) for row in rows if len(row) > 1 and row[0].strip()}
    return [
        Entry(name if name in numbers else None, name, value, labels.get(name))
        for name, value in {**numbers, **new}.items()
    ]


def rearranged_entries(
    numbers: Mapping[str, Number], rows: Collection[int], how: Rearrangement, taken: Collection[str]
) -> tuple[list[Entry], list[int]]:
    names = {*taken, *numbers}

    def copy(entry: Entry) -> Entry:
        names.add(name := unused_name(entry.name, names))
        return Entry(None, name, entry.value)

    return rearranged(entries_of(numbers), rows, how, copy)


def state_models(project: Project) -> list[StateModel]:
    return [diagram for diagram in project.diagrams if isinstance(diagram, StateModel)]


def variable_names(project: Project) -> set[str]:
    return {name for model in state_models(project) for name in model.variables}


def _renamings(entries: Sequence[Entry], old: Container[str], taken: Container[str]) -> dict[str, str]:
    seen: set[str] = set()
    for entry in entries:
        if entry.name != entry.old:
            if not is_name(entry.name):
                raise PathcutError(_("A name is one word of letters, digits and _, not starting with a digit."))
            if entry.name in old or entry.name in taken or entry.name in seen:
                raise PathcutError(_("The name “{name}” is taken.", name=entry.name))
        seen.add(entry.name)
    return {entry.old: entry.name for entry in entries if entry.old not in (None, entry.name) and entry.old}


def set_variables(project: Project, model: StateModel, entries: Sequence[Entry]) -> Edit:
    for old, new in _renamings(entries, model.variables, project.parameters).items():
        model = with_name_changed(model, old, new)
    return Edit(project.with_diagram(replace(model, variables={entry.name: entry.value for entry in entries})))


def _carried(value: Any, names: Mapping[str, str]) -> Any:
    """Through any part of a project file."""
    if isinstance(value, Mapping):
        return {key: _carried(inner, names) for key, inner in value.items()}
    if isinstance(value, list):
        return [_carried(inner, names) for inner in value]
    return with_names_changed(value, names) if isinstance(value, str) else value


def _with_parameters_renamed(project: Project, names: Mapping[str, str]) -> Project:
    def carried(fields: Mapping[str, object]) -> dict[str, object] | None:
        new = {key: value if key in _WORDS else _carried(value, names) for key, value in fields.items()}
        return None if new == fields else new

    if "t" in names.values() and any(getattr(each.law, "formula", "") for each in project.components.values()):
        raise PathcutError(_("The name “{name}” is taken.", name="t"))
    for model in state_models(project):
        for old, new in names.items():
            model = model if old in model.variables else with_name_changed(model, old, new)
        project = project.with_diagram(model)
    components = {
        name: read_component(fields, project.time_unit)
        for name, component in project.components.items()
        if (fields := carried(component_fields(component)))
    }
    causes = {
        name: read_cause(fields) if (fields := carried(cause_fields(cause))) else cause
        for name, cause in project.common_causes.items()
    }
    return replace(
        project.with_components(components),
        common_causes=causes,
        parameters=_carried(project.parameters, names),
        time=_carried(project.time, names),
    )


def _names_in(value: object) -> set[str]:
    """Through any part of a project file."""
    if isinstance(value, Mapping | list):
        return set[str]().union(*map(_names_in, value.values() if isinstance(value, Mapping) else value))
    return names_typed(value) if isinstance(value, str) else set()


def _names_used(project: Project) -> set[str]:
    """By all but the parameters themselves."""
    entries = [*map(component_fields, project.components.values()), *map(cause_fields, project.common_causes.values())]
    names = _names_in([project.time, *(value for each in entries for key, value in each.items() if key not in _WORDS)])
    for model in state_models(project):
        names |= _names_in([number for _cell, number in model.expressions()]) - model.variables.keys()
    return names


def parameters_for(project: Project, guest: Project) -> Project:
    """The guest with just the parameters that it must bring. A name that means something else there is changed."""
    ours, theirs = parameter_values(project.parameters), parameter_values(guest.parameters)

    def lacking(names: set[str]) -> list[str]:
        return [name for name in names if name in theirs and ours.get(name) != theirs[name]]

    needed = set(children_first(lacking(_names_used(guest)), lambda name: lacking(_names_in(guest.parameters[name]))))
    kept = {name: value for name, value in guest.parameters.items() if name in needed}
    own, names = {*project.parameters, *variable_names(project)}, {}
    taken = {*own, *guest.parameters, *variable_names(guest)}
    for name in filter(own.__contains__, kept):
        names[name] = unused_name(name, taken)
        taken.add(names[name])
    for model in state_models(guest):
        for name in [name for name in model.variables if name in project.parameters]:
            model = with_name_changed(model, name, new := unused_name(name, taken))
            taken.add(new)
        guest = guest.with_diagram(model)
    labels = {names.get(name, name): label for name, label in guest.parameter_labels.items() if name in kept}
    guest = replace(
        guest, parameters={names.get(name, name): value for name, value in kept.items()}, parameter_labels=labels
    )
    return _with_parameters_renamed(guest, names) if names else guest


def set_parameters(project: Project, entries: Sequence[Entry]) -> Edit:
    """One that is in use cannot be removed."""
    names = _renamings(entries, project.parameters, variable_names(project))
    gone = [name for name in project.parameters if all(entry.old != name for entry in entries)]
    labels = {
        name: project.parameter_labels.get(old or "") if label is None else label
        for old, name, _value, label in entries
    }
    new = replace(
        project,
        parameters={entry.name: entry.value for entry in entries},
        parameter_labels={name: label for name, label in labels.items() if label},
    )
    used = _names_used(new) | _names_in(new.parameters) if gone else set()
    for name in filter(used.__contains__, gone):
        raise PathcutError(_("“{name}” is in use, so it cannot be removed.", name=name))
    new = _with_parameters_renamed(new, names) if names else new
    return Edit(checked(with_studies_following(new, parameters={**names, **dict.fromkeys(gone)})))


def add_parameter(project: Project, name: str) -> Edit:
    return set_parameters(project, [*entries_of(project.parameters), Entry(None, name, 1.0)])
