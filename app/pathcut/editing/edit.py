"""The result of an edit, and the housekeeping that every edit ends with."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from pathcut.base.walking import children_first
from pathcut.drawing.layout import boxes, is_tidy, placed, tidied
from pathcut.drawing.shapes import Box
from pathcut.model.dependencies import without_components
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, Diagram, Project


@dataclass(frozen=True, slots=True)
class Edit:
    project: Project
    # What to select afterwards; None leaves the selection alone.
    selection: tuple[Item, ...] | None = None
    # The diagram to show afterwards, if it is another one.
    show: str | None = None
    # It only opens or closes branches: it is saved with the rest, but is no reason to save.
    is_view_only: bool = False


def used_components(project: Project) -> set[str]:
    """Those that are drawn or are options of a block, and the units of those."""
    drawn = (name for diagram in project.diagrams for name in diagram.component_uses())
    offered = (name for each in project.diagrams if isinstance(each, BlockDiagram) for name in each.option_uses())
    used = {*drawn, *offered}
    return used | set(children_first(filter(project.units_of, used), project.units_of))


def without_orphans(old: Project, new: Project) -> Project:
    """A component goes with its last use. One that had no use before the edit is the user's to remove."""
    orphans = used_components(old) - used_components(new)
    if not orphans:
        return new
    return without_components(new, orphans - set(children_first(new.components.keys() - orphans, new.units_of)))


def changed(project: Project, diagram: Diagram, selection: Iterable[Item] | None = None) -> Edit:
    """The project with this diagram in it, and everything left where the user put it."""
    new = without_orphans(project, project.with_diagram(placed(diagram, project)))
    return Edit(new, None if selection is None else tuple(selection))


def kept_tidy(old: Project, edit: Edit, name: str, *, anyway: bool = False) -> Edit:
    """A diagram in textbook form stays so. One arranged by hand is laid out anew only if symbols would collide."""
    new = edit.project
    if anyway or is_tidy(old.diagram(name), old) or _collisions(new, name) > _collisions(old, name):
        return replace(edit, project=new.with_diagram(tidied(new.diagram(name), new)))
    return edit


def _collisions(project: Project, name: str) -> int:
    count, open_boxes = 0, list[Box]()
    for box in sorted(box.grown(1) for box in boxes(project.diagram(name), project).values()):
        open_boxes = [other for other in open_boxes if other.right > box.left]
        count += sum(map(box.overlaps, open_boxes))
        open_boxes.append(box)
    return count
