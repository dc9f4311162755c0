"""Which sections a report has, and in what order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model.charts import ChartRequest
from pathcut.model.project import Project
from pathcut.model.report_setup import ReportSetup, Section, Style, section_title
from pathcut.model.studies.kept import studies_of
from pathcut.model.studies.study import tool_title
from pathcut.report import framing, given, measures
from pathcut.report.conclusions import conclusions
from pathcut.report.document import Block, Heading, Report, note
from pathcut.report.legends import with_legends
from pathcut.report.sets import minimal_sets
from pathcut.report.state_model import model_notes
from pathcut.report.studies import Answered, answered, study_conclusions, study_sections
from pathcut.report.working import Worked
from pathcut.solutions.methods import usual_method

_WITHOUT_A_DECISION_DIAGRAM: tuple[Section, ...] = ("title", "contents", "schemes", "elements", "results")


def report_of(
    analysis: Analysis,
    key: str | None = None,
    chart: ChartRequest | None = None,
    setup: ReportSetup | None = None,
    answers: Sequence[Answered] | None = None,
) -> Report:
    """`chart` is the first of the plots, and says what else they show. `answers` stand in for the kept studies."""
    setup = setup or ReportSetup()
    if analysis.beyond:
        setup = replace(setup, sections=frozenset(filter(setup.has, _WITHOUT_A_DECISION_DIAGRAM)))
    style, title = setup.style, analysis.project.title or analysis.diagram.name
    chosen = (
        [] if analysis.state_life or analysis.beyond else list(dict.fromkeys(setup.methods or [usual_method(analysis)]))
    )
    worked = Worked(analysis, chosen if setup.has("solution") else [], key, style)

    if answers is None:
        kept = studies_of(analysis.project, analysis.diagram.name) if setup.has("design") else []
        answers = answered(analysis.project, kept)
    answers = [_without_notes(each, analysis.warnings) for each in answers]

    def chapter(heading: Heading, *sections: tuple[Section, Callable[[], Iterable[Block]]]) -> list[Block]:
        blocks = [block for section, write in sections if setup.has(section) for block in write()]
        return [heading, *blocks] if blocks else []

    task = chapter(
        Heading(_("Task") if setup.has("task") else _("The system")),
        ("task", lambda: framing.task(analysis, setup, chosen)),
        ("references", lambda: framing.citations(analysis)),
        ("schemes", lambda: given.diagrams(analysis, style, with_notes=not setup.has("results"))),
        ("elements", lambda: given.elements(analysis, shows_models=setup.has("schemes"))),
    )
    solution = chapter(Heading(_("Solution")), ("solution", worked.solutions), ("formulas", worked.formulas))
    results = chapter(
        Heading(_("Results")),
        ("results", lambda: measures.results(analysis)),
        ("plots", lambda: measures.plots(analysis, chart or ChartRequest())),
        ("sets", lambda: [*minimal_sets(analysis, "paths"), *minimal_sets(analysis, "cuts")]),
        ("importance", lambda: measures.importance(analysis)),
        ("schemes", lambda: model_notes(analysis) if setup.has("results") else ()),
    )
    blocks = [
        *task,
        # A marker reads the working first, and an engineer the answer.
        *(solution + results if style.is_formal else results + solution),
        # The warnings stand in the results; without them they still belong beside the numbers.
        *([] if setup.has("results") else map(note, analysis.warnings)),
        *chapter(Heading(section_title("design")), ("design", lambda: study_sections(answers, style))),
        *chapter(
            Heading(_("Conclusions"), 1, False),
            ("conclusions", lambda: [*conclusions(analysis, worked.answers), *study_conclusions(answers)]),
        ),
        *chapter(Heading(_("References"), 1, False), ("references", lambda: framing.references(analysis))),
    ]
    return Report(
        title,
        tuple(with_legends(blocks) if style.is_formal else blocks),
        style,
        framing.title_page(setup.details) if setup.has("title") else None,
        setup.has("contents"),
        setup.details.author,
    )


def _without_notes(each: Answered, said: Sequence[str]) -> Answered:
    if isinstance(findings := each.findings, str):
        return each
    notes = tuple(text for text in findings.answer.notes if text not in said)
    return each._replace(findings=findings._replace(answer=replace(findings.answer, notes=notes)))


def study_report(project: Project, answer: Answered, style: Style) -> Report:
    """One study alone, after the system that it is about."""
    usual = ReportSetup(style)
    if answer.study.is_about_a_diagram:
        sections: list[Section] = ["title", "contents", "schemes", "elements", "design", "conclusions"]
        setup = replace(usual, sections=frozenset(filter(usual.has, sections)))
        return report_of(Analysis(project, answer.study.diagram), setup=setup, answers=[answer])
    blocks = [Heading(section_title("design")), *study_sections([answer], style)]
    blocks += [Heading(_("Conclusions"), 1, False), *study_conclusions([answer])] if style.is_formal else []
    return Report(
        tool_title(answer.study.tool),
        tuple(with_legends(blocks) if style.is_formal else blocks),
        style,
        framing.title_page(usual.details) if usual.has("title") else None,
    )
