"""The work that the editor sends to another process. Nothing here imports Qt.

A job yields its results one by one, each under the name of its part.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import language
from pathcut.design.gains import readings
from pathcut.editing.redundancy import Reserve, add_redundancy
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.model.bounds import Beyond
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Values
from pathcut.model.items import Item
from pathcut.model.problems import find_problems
from pathcut.model.project import Project
from pathcut.model.report_setup import ReportSetup
from pathcut.model.state_model import StateModel
from pathcut.model.studies.kept import studies_of
from pathcut.solutions.conversion import Target, converted
from pathcut.solutions.decomposition import key_choices
from pathcut.solutions.methods import solve, usual_method
from pathcut.ui.requests import Outcome, Request
from pathcut.ui.sets.jobs import set_parts


@dataclass
class _Memory:
    """What is known of the last model, so that opening a branch or a tab does not solve it again."""

    model: tuple[Project, str, str] | None = None
    results: dict[Hashable, Any] = field(default_factory=dict)


_memory = _Memory()


def analyse(request: Request) -> Iterator[tuple[str, Any]]:
    """The quickest and most wanted parts come first."""
    project, name = request.project, request.diagram
    if _memory.model != (project, name, language()):
        _memory.model, _memory.results = (project, name, language()), {}
    known = _memory.results

    def once(key: Hashable, work: Callable[[], Any]) -> Any:
        if key not in known:
            try:
                known[key] = work()
            except PathcutError as error:
                known[key] = error
        return known[key]

    problems = once("problems", lambda: find_problems(project, name))
    yield "problems", problems
    # An unfinished scheme has P = 0 only in the letter, and shows no result rather than that one.
    if any(p.severity == "error" or (p.severity == "unfinished" and p.diagram == name) for p in problems):
        return
    if isinstance(analysis := once("analysis", lambda: Analysis(project, name)), PathcutError):
        if (problem := getattr(analysis, "problem", None)) is None:
            raise analysis
        yield "problems", [problem, *problems]
        return
    if analysis.beyond:
        yield "probability", Outcome(notes=analysis.notes, time=analysis.time, beyond=analysis.beyond)
        yield "values", once(request.gates, lambda: analysis.values(request.gates))
        return
    yield "probability", Outcome(analysis.chance, analysis.notes, analysis.sets_warning, analysis.time, analysis.modes)
    if isinstance(project.diagram(name), StateModel):
        from pathcut.ui.states.jobs import state_parts

        yield from state_parts(analysis, request, problems, once)
        return
    if request.failed:
        yield "what_if", analysis.given_failed(request.failed)
    yield "values", once(request.gates, lambda: analysis.values(request.gates))
    yield from set_parts(analysis, dict(request.set_views), once, known)
    if "importance" in request.wanted:
        yield "importance", once("importance", analysis.importance)
    if request.chart is not None:
        yield "measures", analysis.measures
        yield "chart", once(request.chart, partial(chart_of, analysis, request.chart))
    if "solution" in request.wanted:
        choices = once("choices", lambda: key_choices(analysis))
        method, key = request.method or usual_method(analysis), request.key if request.key in choices else None
        parts = request.part_methods
        solution = once((method, key, parts), lambda: solve(analysis, method, key, dict(parts)))
        yield "solution", (method, choices, solution)


def compare_reserves(
    project: Project, name: str, items: tuple[Item, ...], reserve: Reserve
) -> Iterator[tuple[str, Any]]:
    """The measures as they are, then with each scope of redundancy, or why that cannot be had."""
    yield "before", (readings(Analysis(project, name)), [])
    for scope in ("general", "separate"):
        try:
            after = Analysis(
                add_redundancy(project, project.diagram(name), items, replace(reserve, scope=scope)).project, name
            )
            yield scope, (readings(after), after.notes)
        except PathcutError as error:
            yield scope, ({}, [str(error)])


def make_report(
    project: Project,
    name: str,
    chart: ChartRequest | None,
    setup: ReportSetup,
    suffix: str,
    answers: Any = None,
    beyond: Beyond | None = None,
) -> Iterator[tuple[str, Any]]:
    """By the diagram's own method, then by those of the setup. With the suffix ".png", the pages as pictures.

    Design questions may take minutes, so their "answers" are sent back, to be handed to the next job for this report.
    So do bounds, and `beyond` is what the window has found already.
    """
    from pathcut.report.contents import report_of
    from pathcut.report.files import report_file
    from pathcut.report.pdf import page_pictures
    from pathcut.report.studies import answered

    analysis = Analysis(project, name)
    if beyond:
        analysis.beyond = beyond
    if setup.methods and not (analysis.state_life or analysis.beyond):
        setup = replace(setup, methods=(usual_method(analysis), *setup.methods))
    if answers is None and setup.has("design") and not analysis.beyond:
        yield "answers", (answers := answered(project, studies_of(project, name)))
    report = report_of(analysis, chart=chart, setup=setup, answers=answers if setup.has("design") else [])
    yield "file", (page_pictures(report) if suffix == ".png" else report_file(report, suffix), [])


def make_picture(project: Project, name: str, suffix: str, known: Values | None) -> Iterator[tuple[str, Any]]:
    """`known` is all that can be printed on a model past the budget, which would take minutes to find again."""
    from pathcut.drawing.draw import draw
    from pathcut.report.pictures import diagram_picture, picture

    if known is None:
        yield "file", diagram_picture(project, name, suffix)
    else:
        warnings = [] if known.complete else [Values.incomplete_warning()]
        yield "file", (picture(draw(project.diagram(name), project, known), suffix), warnings)


def convert(project: Project, name: str, target: Target) -> Iterator[tuple[str, Any]]:
    yield "diagram", converted(project, name, target)
