"""Putting a group that the tolerance tool has chosen into a diagram."""

from dataclasses import replace
from itertools import islice

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit, changed, kept_tidy, without_orphans
from pathcut.editing.names import relaid
from pathcut.editing.pieces import Fragment, fragment_for, free_numbers
from pathcut.editing.redundancy import Reserve, as_group
from pathcut.editing.scheme_building import add_in_series
from pathcut.editing.trees import add_input, gate_for, with_gate
from pathcut.model.components import Component, House, fixed_law
from pathcut.model.dependencies import checked
from pathcut.model.items import component_at
from pathcut.model.parts import Leaf, Parallel, scheme_of
from pathcut.model.project import BlockDiagram, FaultTree, Project, taken_names
from pathcut.model.studies.tolerance import MAX_BRANCHES, NewGroup, Tolerance


def apply(project: Project, _study: Tolerance, group: NewGroup) -> Edit:
    """Unless it is drawn as branches, the group is one element, whose units are copies of another."""
    if group.placing == "branches":
        return _as_branches(project, group)
    edit, name = _new_element(project, group) if group.placing == "insert" else _selected_element(project, group)
    grown = edit.project
    if group.placing != "multiply":
        law = fixed_law(group.unit)
        grown = grown.with_components({name: replace(grown.components[name], law=law, exposure=None)})
    grown = as_group(grown, name, Reserve("separate", group.units - group.need, need=group.need))
    return replace(edit, project=checked(relaid(edit.project, without_orphans(project, grown), {name})))


def _as_branches(project: Project, group: NewGroup) -> Edit:
    if group.units > MAX_BRANCHES:
        message = _("A group is drawn as branches only if n is at most {limit}. Put it in as one element.")
        raise PathcutError(message.format(limit=MAX_BRANCHES))
    units = dict.fromkeys(islice(free_numbers(taken_names(project)), group.units), Component(fixed_law(group.unit)))
    if isinstance(diagram := project.structure(group.diagram), BlockDiagram):
        scheme = scheme_of(Parallel(tuple(map(Leaf, units)), group.need), "")
        return add_in_series(project, diagram, Fragment(scheme, units), group.selection)
    edit = add_input(project, diagram, "vote", gate_for(diagram, group.selection))
    grown, tree = edit.project.with_components(units), edit.project.diagram(diagram.name)
    assert isinstance(tree, FaultTree)
    (name,) = tree.gates.keys() - diagram.gates.keys()
    at_least = group.need if tree.success else group.units - group.need + 1
    tree = with_gate(tree, name, replace(tree.gates[name], inputs=tuple(units), at_least=at_least))
    return kept_tidy(project, changed(grown, tree, edit.selection), tree.name)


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
