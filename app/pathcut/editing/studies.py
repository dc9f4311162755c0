"""Keeping a study for the report, and taking one of its offers."""

from dataclasses import replace
from importlib import import_module

from pathcut.editing.edit import Edit
from pathcut.model.project import Project
from pathcut.model.studies.study import Study


def keep_study(project: Project, study: Study) -> Edit:
    return Edit(project if study in project.studies else replace(project, studies=(*project.studies, study)))


def drop_study(project: Project, study: Study) -> Edit:
    return Edit(replace(project, studies=tuple(kept for kept in project.studies if kept != study)))


def take_offer(project: Project, study: Study, change: object) -> Edit:
    """A kept study goes too, if the report would otherwise ask it again of the diagram that answers it."""
    rest = project if study.survives_apply else drop_study(project, study).project
    edit: Edit = import_module(f"pathcut.editing.{study.tool}").apply(rest, study, change)
    return edit
