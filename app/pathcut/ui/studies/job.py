"""A study in the worker's process. Nothing here imports Qt."""

from collections.abc import Iterator

from pathcut.model.project import Project
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.study import Study
from pathcut.studies.running import work_of


def work(project: Project, study: Study) -> Iterator[tuple[str, object]]:
    for result in work_of(project, study):
        yield "progress" if isinstance(result, Progress) else "findings", result
