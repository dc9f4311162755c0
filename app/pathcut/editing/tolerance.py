"""Putting a group that the tolerance tool has chosen into a diagram."""

from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit, without_orphans
from pathcut.editing.names import relaid
from pathcut.editing.pieces import fragment_for
from pathcut.editing.redundancy import Reserve, as_group
from pathcut.editing.scheme_building import add_in_series
from pathcut.editing.trees import add_input, gate_for
from pathcut.model.components import House, fixed_law
from pathcut.model.dependencies import checked
from pathcut.model.items import component_at
from pathcut.model.project import BlockDiagram, Project
from pathcut.model.studies.tolerance import NewGroup, Tolerance


def apply(project: Project, _study: Tolerance, group: NewGroup) -> Edit:
    """The group is one element, whose units are copies of another."""
    edit, name = _new_element(project, group) if group.placing == "insert" else _selected_element(project, group)
    grown = edit.project
    if group.placing != "multiply":
        law = fixed_law(group.unit)
        grown = grown.with_components({name: replace(grown.components[name], law=law, exposure=None)})
    grown = as_group(grown, name, Reserve("separate", group.units - group.need, need=group.need))
    return replace(edit, project=checked(relaid(edit.project, without_orphans(project, grown), {name})))


def _new_element(project: Project, group: NewGroup) -> tuple[Edit, str]:
    if isinstance(diagram := project.structure(group.diagram), BlockDiagram):
        edit = add_in_series(project, diagram, fragment_for("block", project), group.selection)
    else:
        edit = add_input(project, diagram, "event", gate_for(diagram, group.selection))
    (name,) = edit.project.components.keys() - project.components.keys()
    return edit, name


def _selected_element(project: Project, group: NewGroup) -> tuple[Edit, str]:
    diagram = project.structure(group.diagram)
    names = list({name for item in group.selection if (name := component_at(diagram, item))})
    if len(names) != 1 or isinstance(project.components[names[0]].law, House):
        raise PathcutError(_("Select the one element in the diagram that is to become the group."))
    return Edit(project), names[0]
