"""Drawing an improvement into the project."""

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.improving.placing import with_spare
from pathcut.drawing.layout import tidied
from pathcut.editing.edit import Edit
from pathcut.editing.names import relaid
from pathcut.model.dependencies import checked
from pathcut.model.items import items_of
from pathcut.model.project import Project
from pathcut.model.studies.improve import BetterElements, Improvement, Spares


def apply(project: Project, study: Improvement, change: BetterElements | Spares) -> Edit:
    """What is new or changed is selected."""
    name = project.diagram(study.diagram).name
    for element in change.laws if isinstance(change, BetterElements) else change.elements:
        if element not in project.components:
            raise PathcutError(_("There is no component “{name}”.", name=element))
    if isinstance(change, BetterElements):
        new = relaid(project, change.made_in(project), set(change.laws))
    else:
        new = project
        for element in change.elements:
            new = with_spare(new, name, element).project
        for diagram in [each for each in new.diagrams if each != project.diagram(each.name)]:
            new = new.with_diagram(tidied(diagram, new))
    touched = {key for key, component in new.components.items() if component != project.components.get(key)}
    return Edit(checked(new), tuple(items_of(new.diagram(name), touched)))
