"""Giving a swept number the value that was chosen."""

from pathcut.editing.edit import Edit
from pathcut.editing.names import relaid
from pathcut.model.dependencies import checked
from pathcut.model.project import Project
from pathcut.model.studies.knobs import find_knob, with_value
from pathcut.model.studies.sweep import Setting, Sweep


def apply(project: Project, _study: Sweep, change: Setting) -> Edit:
    knob = find_knob(project, change.name)
    return Edit(relaid(project, checked(with_value(project, knob, change.value)), set(knob.owners)))
