"""The result of an edit, and the housekeeping that every edit ends with."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from pathcut.drawing.layout import is_tidy, placed, tidied
from pathcut.model.items import Item
from pathcut.model.project import Diagram, Project


@dataclass(frozen=True, slots=True)
class Edit:
    project: Project
    # What to select afterwards; None leaves the selection alone.
    selection: tuple[Item, ...] | None = None
    # The diagram to show afterwards, if it is another one.
    show: str | None = None


def used_components(project: Project) -> set[str]:
    return {name for diagram in project.diagrams for name in diagram.component_uses()}


def without_orphans(old: Project, new: Project) -> Project:
    """A component goes with its last use. One that had no use before the edit is the user's to remove."""
    orphans = used_components(old) - used_components(new)
    if not orphans:
        return new
    return replace(new, components={name: each for name, each in new.components.items() if name not in orphans})


def changed(project: Project, diagram: Diagram, selection: Iterable[Item] | None = None) -> Edit:
    """The project with this diagram in it, and everything left where the user put it."""
    new = without_orphans(project, project.with_diagram(placed(diagram, project)))
    return Edit(new, None if selection is None else tuple(selection))


def kept_tidy(old: Project, edit: Edit, name: str) -> Edit:
    """A diagram that was in textbook form stays so; one arranged by hand is not laid out anew."""
    if not is_tidy(old.diagram(name), old):
        return edit
    return replace(edit, project=edit.project.with_diagram(tidied(edit.project.diagram(name), edit.project)))
