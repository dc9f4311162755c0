"""Optimal redundancy: the exact answer first, then the methods that courses name, then the front."""

import time
from collections.abc import Generator
from typing import TypeVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.allocation.exact import Solver
from pathcut.design.allocation.problem import Problem
from pathcut.model.project import Project
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.optimize import Allocation
from pathcut.studies.allocating.answer import findings_of, search_progress
from pathcut.studies.allocating.methods import course_methods
from pathcut.studies.findings import Work

_Result = TypeVar("_Result")
# A quick answer comes whole; a slow one shows the best so far this often, in seconds.
_PATIENCE = 0.5


def work(project: Project, study: Allocation) -> Work:
    started = shown = time.monotonic()

    def is_late() -> bool:
        return time.monotonic() - started > study.time_limit

    solver, has_shown = Solver(Problem(project, study)), False
    for _step in solver.steps():
        yield search_progress(solver)
        if is_late() and (solver.best is not None or time.monotonic() - started > 2 * study.time_limit + 1):
            break
        if solver.best is not None and (not has_shown or time.monotonic() - shown > _PATIENCE):
            has_shown = time.monotonic() - started > _PATIENCE / 5
            if has_shown:
                yield findings_of(solver)
                shown = time.monotonic()
    if solver.best is None:
        raise PathcutError(
            _("No design is within all the limits at once.")
            if solver.is_proved
            else _("No design within all the limits was found in the time allowed.")
        )
    was_late = is_late()
    yield findings_of(solver, is_late=was_late)
    methods = yield from _announced(course_methods(solver, is_late), _("Working the methods that courses name…"))
    front = yield from _announced(solver.front(is_late), _("Tracing the front…"))
    yield findings_of(solver, methods, front, is_late=is_late())


def _announced(task: Generator[float | None, None, _Result], text: str) -> Generator[Progress, None, _Result]:
    while True:
        try:
            share = next(task)
        except StopIteration as end:
            result: _Result = end.value
            return result
        yield Progress(text, share)
