"""Running a study of any tool."""

from importlib import import_module
from time import monotonic

from pathcut.model.project import Project
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.study import Study
from pathcut.studies.findings import Work

_PROGRESS_SECONDS = 0.1


def work_of(project: Project, study: Study) -> Work:
    """Its progress comes no more often than it can be read."""
    told = monotonic()
    for result in import_module(f"pathcut.studies.{study.tool}").work(project, study):
        if isinstance(result, Progress):
            if monotonic() - told < _PROGRESS_SECONDS:
                continue
            told = monotonic()
        yield result
