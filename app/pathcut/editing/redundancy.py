"""Adding spares: to each element (separate redundancy), or to a whole part as one unit (general)."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.drawing.layout import placed
from pathcut.drawing.outline import TreeOutline
from pathcut.editing.edit import Edit
from pathcut.editing.folding import fold_selection
from pathcut.editing.names import with_units_named
from pathcut.editing.pieces import sub_diagram_name
from pathcut.model.components import Component, Group, House, SubDiagram
from pathcut.model.dependencies import checked, elements_under
from pathcut.model.items import Item, component_at, items_of
from pathcut.model.laws import MAX_UNITS
from pathcut.model.parts import Leaf, scheme_of
from pathcut.model.problems import require_valid
from pathcut.model.project import BlockDiagram, Diagram, FaultTree, Gate, Project, distinct_name, free_name, taken_names


@dataclass(frozen=True)
class Reserve:
    """The multiplicity is spares : need."""

    scope: Literal["general", "separate"]
    spares: int = 1
    dormancy: float = 1.0
    need: int = 1
    switch: float = 1.0


def as_group(project: Project, name: str, reserve: Reserve) -> Project:
    """The component becomes a group wherever it is drawn; what it was goes on as the unit, under a primed name."""
    if not 0 < reserve.need < reserve.need + reserve.spares <= MAX_UNITS:
        raise PathcutError(
            _("A group needs at least one working unit and one spare, and has at most {limit} units.", limit=MAX_UNITS)
        )
    if project.common_cause_of(name) is not None:
        raise PathcutError(
            _("“{name}” has a common cause with other elements, which its spares could not share.", name=name)
        )
    old, taken = project.components[name], taken_names(project)
    unit = distinct_name(f"{name}′", taken)
    law = Group((unit,) * (reserve.need + reserve.spares), float(reserve.need), reserve.dormancy, reserve.switch)
    new = {unit: replace(old, exposure=None), name: replace(old, law=law, resources={})}
    # Other groups made of it must stay as they were.
    former = unit if old.exposure is None else distinct_name(f"{name}″", taken)
    for key, other in project.components.items():
        if isinstance(other.law, Group) and name in other.law.units:
            new[key] = with_units_named(other, {name: former})
            new[former] = old
    return project.with_components(new)


def add_redundancy(project: Project, diagram: Diagram, items: Collection[Item], reserve: Reserve) -> Edit:
    """To the selection; with no element in it, to the whole system."""
    require_valid(project, diagram.name)
    drawn = children_first(items, TreeOutline.of(diagram).all_children) if isinstance(diagram, FaultTree) else items
    chosen = {name for item in drawn if (name := component_at(diagram, item))}
    is_whole = not chosen or chosen == set(diagram.component_uses())
    if reserve.scope == "separate":
        elements = _elements(project, diagram.component_uses() if is_whole else chosen)
        names = [
            name
            for name, component in project.components.items()
            if name in elements and not isinstance(component.law, House)
        ]
    elif is_whole:
        project, name = _folded_whole(project, diagram)
        names = [name]
    else:
        project, name = _folded_part(project, diagram, items, chosen)
        names = [name]
    if not names or not diagram.component_uses():
        raise PathcutError(_("There is no element to give spares to."))
    for name in names:
        project = as_group(project, name, reserve)
    return Edit(checked(project), tuple(items_of(project.diagram(diagram.name), names)))


def _elements(project: Project, components: Collection[str]) -> set[str]:
    inner = {name: project.sub_structure_of(name) for name in components}
    return {each for name, behind in inner.items() for each in (elements_under(project, behind) if behind else [name])}


def _folded_whole(project: Project, diagram: Diagram) -> tuple[Project, str]:
    name = sub_diagram_name(project)
    project = project.with_components({name: Component(SubDiagram(name))}).with_diagram(replace(diagram, name=name))
    if isinstance(diagram, BlockDiagram):
        return project.with_diagram(placed(scheme_of(Leaf(name), diagram.name), project)), name
    top = free_name("G", project.components)
    return project.with_diagram(placed(FaultTree(diagram.name, top, {top: Gate("or", (name,))}), project)), name


def _folded_part(project: Project, diagram: Diagram, items: Collection[Item], chosen: set[str]) -> tuple[Project, str]:
    if len(chosen) == 1:
        (name,) = chosen
    else:
        name = sub_diagram_name(project)
        project = fold_selection(project, diagram, items).project
    inside = _elements(project, [name])
    outside = _elements(project, set(project.diagram(diagram.name).component_uses()) - {name})
    causes = ({project.common_cause_of(each) for each in side} for side in (inside, outside))
    tied = sorted(inside & outside) or sorted(filter(None, set.intersection(*causes)))
    # The units of a group are independent copies, so the tie would be lost without a word.
    if tied and project.sub_structure_of(name) is not None:
        raise PathcutError(
            _(
                "The selection shares “{name}” with the rest of the system, so it cannot be copied as one unit.",
                name=tied[0],
            )
        )
    return project, name
