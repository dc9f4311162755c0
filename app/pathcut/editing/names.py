"""Renaming components, gates and diagrams, and adding and removing diagrams."""

from collections.abc import Mapping
from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.drawing.layout import placed, positions
from pathcut.drawing.text import printable
from pathcut.editing.edit import Edit, changed, kept_tidy, used_components, without_orphans
from pathcut.editing.pieces import free_numbers
from pathcut.model.components import Component, Group, SubDiagram
from pathcut.model.dependencies import checked, components_behind, without_components
from pathcut.model.items import Item, component_at
from pathcut.model.project import (
    BlockDiagram,
    Diagram,
    FaultTree,
    Method,
    Project,
    Structure,
    distinct_name,
    taken_names,
    with_names,
)
from pathcut.model.studies.kept import with_studies_following


def cleaned_name(text: str) -> str:
    if not (name := " ".join(printable(text).split())):
        raise PathcutError(_("A name cannot be empty."))
    return name


def _refuse_taken(name: str) -> PathcutError:
    return PathcutError(_("The name “{name}” is taken.", name=name))


def with_units_named(component: Component, names: Mapping[str, str]) -> Component:
    if not isinstance(component.law, Group):
        return component
    return replace(
        component, law=replace(component.law, units=tuple(names.get(unit, unit) for unit in component.law.units))
    )


def relaid(old: Project, new: Project, components: set[str]) -> Project:
    """Keep tidy the diagrams in which these components may have changed their size."""
    edit = Edit(new)
    for diagram in old.diagrams:
        if not components.isdisjoint(diagram.component_uses()):
            edit = kept_tidy(old, edit, diagram.name)
    return edit.project


def rename_components(project: Project, names: Mapping[str, str]) -> Edit:
    """All at once, so that two may swap their names."""
    names = {old: new for old, text in names.items() if (new := cleaned_name(text)) != old}
    taken = taken_names(project) - names.keys()
    for new in names.values():
        if new in taken:
            raise _refuse_taken(new)
        taken.add(new)
    components = {names.get(name, name): with_units_named(each, names) for name, each in project.components.items()}
    causes = {
        key: replace(cause, members=tuple(names.get(member, member) for member in cause.members))
        for key, cause in project.common_causes.items()
    }
    diagrams = tuple(with_names(diagram, names) for diagram in project.diagrams)
    project = with_studies_following(project, components=names)
    return Edit(
        relaid(project, replace(project, components=components, diagrams=diagrams, common_causes=causes), set(names))
    )


def renumber(project: Project, diagram: Diagram) -> Edit:
    """Number the numbered elements as they are read: from left to right, and down each column."""
    where = positions(diagram)
    elements = (component_at(diagram, item) for item in sorted(where, key=where.__getitem__))
    numbered = dict.fromkeys(name for name in elements if name is not None and name.isdecimal())
    numbers = free_numbers(taken_names(project) - numbered.keys())
    return Edit(rename_components(project, dict(zip(numbered, numbers, strict=False))).project, ())


def use_component(project: Project, diagram: Structure, item: Item, name: str) -> Edit:
    """Make one block or event stand for a component that exists already: a mirror of it."""
    if isinstance(diagram, BlockDiagram):
        nodes = {**diagram.nodes, item.name: replace(diagram.nodes[item.name], component=name)}
        return kept_tidy(project, changed(project, replace(diagram, nodes=nodes)), diagram.name)
    if name in diagram.gates or name in (diagram.gates[item.other].inputs if item.other else diagram.loose_events):
        raise _refuse_taken(name)
    everywhere = with_names(diagram, {item.name: name})
    assert isinstance(everywhere, FaultTree)
    if item.other:
        tree = replace(diagram, gates={**diagram.gates, item.other: everywhere.gates[item.other]})
    else:
        tree = replace(diagram, loose_events=everywhere.loose_events)
    return kept_tidy(project, changed(project, tree, [item._replace(name=name)]), diagram.name)


def rename_gate(project: Project, tree: FaultTree, old: str, text: str) -> Edit:
    if (new := cleaned_name(text)) != old and (
        new in tree.gates or new in project.components or new in project.common_causes
    ):
        raise _refuse_taken(new)
    return kept_tidy(project, changed(project, with_names(tree, {}, {old: new}), [Item("gate", new)]), tree.name)


def choose_solution(
    project: Project, diagram: Structure, method: Method | None, key: str | None, parts: Mapping[str, Method]
) -> Edit:
    return Edit(project.with_diagram(replace(diagram, method=method, key=key, part_methods=parts)))


def retitle(project: Project, text: str) -> Edit:
    return Edit(replace(project, title=" ".join(printable(text).split())))


def add_diagram(project: Project, diagram: Diagram) -> Edit:
    diagram = replace(diagram, name=distinct_name(diagram.name, project.diagram_names))
    return Edit(project.with_diagram(placed(diagram, project)), (), diagram.name)


def stand_for(project: Project, component: str, diagram: str) -> Edit:
    """The component gives up its own data, and works when that diagram does."""
    if project.common_cause_of(component) is not None:
        raise PathcutError(_("“{name}” has a common cause, so it cannot stand for a diagram.", name=component))
    if component in components_behind(project, diagram):
        raise PathcutError(
            _("“{name}” is a part of “{diagram}”, so it cannot stand for it.", name=component, diagram=diagram)
        )
    standing = replace(project.components[component], law=SubDiagram(diagram), exposure=None, undeveloped=False)
    return Edit(without_orphans(project, checked(project.with_components({component: standing}))))


def rename_diagram(project: Project, old: str, text: str) -> Edit:
    if (new := cleaned_name(text)) != old and new in project.diagram_names:
        raise _refuse_taken(new)
    components = {
        name: replace(component, law=SubDiagram(new)) if component.law == SubDiagram(old) else component
        for name, component in project.components.items()
    }
    diagrams = tuple(replace(each, name=new) if each.name == old else each for each in project.diagrams)
    renamed = replace(project, components=components, diagrams=diagrams)
    return Edit(with_studies_following(renamed, diagrams={old: new}), show=new)


def delete_diagram(project: Project, name: str) -> Edit:
    rest = replace(project, diagrams=tuple(diagram for diagram in project.diagrams if diagram.name != name))
    if not rest.diagrams:
        raise PathcutError(_("A project needs at least one diagram."))
    rest = with_studies_following(rest, diagrams={name: None})
    standing_for = {component for component in project.components if project.sub_diagram_of(component) == name}
    if users := sorted(
        standing_for & {*used_components(rest), *(unit for each in rest.components for unit in rest.units_of(each))}
    ):
        raise PathcutError(_("“{component}” stands for this diagram. Delete it first.", component=users[0]))
    return Edit(without_orphans(project, without_components(rest, standing_for)), ())
