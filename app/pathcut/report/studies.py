"""The report's chapter on the design questions that a project keeps."""

from collections.abc import Iterable, Iterator, Sequence
from time import monotonic
from typing import NamedTuple

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.model.project import Project
from pathcut.model.report_setup import Style
from pathcut.model.studies.study import Study, tool_title
from pathcut.report.document import Block, Heading, Paragraph, Plot, note
from pathcut.report.graphs import graph_file
from pathcut.report.steps import step_blocks
from pathcut.studies.findings import Findings
from pathcut.studies.running import work_of

# For each study. What has been found by then stands, with a note.
MAX_SECONDS = 120


class Answered(NamedTuple):
    study: Study
    # Or why there are none.
    findings: Findings | str


def answered(project: Project, studies: Iterable[Study]) -> list[Answered]:
    return [Answered(study, _findings(project, study)) for study in studies]


def _findings(project: Project, study: Study) -> Findings | str:
    found, end = None, monotonic() + MAX_SECONDS
    try:
        for result in work_of(project, study):
            if isinstance(result, Findings):
                found = result
            elif monotonic() > end:
                found = found and found.stopped_early()
                break
    except PathcutError as error:
        return str(error)
    except Exception as error:  # the rest of the report is still worth having
        return _("The calculation failed unexpectedly ({cause}).", cause=repr(error))
    return found or _("Nothing was found in {count} s.", count=MAX_SECONDS)


def study_sections(answers: Sequence[Answered], style: Style) -> Iterator[Block]:
    for study, findings in answers:
        title = tool_title(study.tool) if isinstance(findings, str) else findings.answer.title
        is_ambiguous = sum(other.study.tool == study.tool for other in answers) > 1 and study.caption not in title
        yield Heading(f"{title}: {study.caption}" if is_ambiguous else title, 2)
        if isinstance(findings, str):
            yield note(_("This question cannot be answered for the project as it is now. {cause}", cause=findings))
            continue
        outcome, working = list(_outcome(findings)), list(step_blocks(title, findings.steps, style))
        # A marker reads the working first, and an engineer the answer.
        first, second = (working, outcome) if style.is_formal else (outcome, working)
        yield from first
        if working and not isinstance(second[0], Heading):
            yield Heading(_("Answer") if style.is_formal else _("Workings"), 3, is_numbered=False)
        yield from second


def _outcome(findings: Findings) -> Iterator[Block]:
    answer = findings.answer
    yield Paragraph(" ".join(answer.summary))
    if findings.tables:
        yield Paragraph(_("The details are tabulated below."), leads_in=True)
    yield from findings.tables
    yield from map(note, answer.notes)
    if answer.graphs:
        yield Paragraph(_("The results are also shown in plots."), leads_in=True)
    for graph in answer.graphs:
        yield Plot(graph.caption, graph_file(graph, ".svg").decode())


def study_conclusions(answers: Sequence[Answered]) -> Iterator[Block]:
    for _study, findings in answers:
        if isinstance(findings, Findings) and findings.answer.summary:
            answer = findings.answer
            yield Paragraph(" ".join([f"{answer.title}.", *(answer.conclusion or answer.summary[:1])]))
