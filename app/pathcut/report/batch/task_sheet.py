"""What a student is handed: the scheme, the data as the table gives them, and the methods. No answers."""

from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Fixed, Values
from pathcut.model.dependencies import diagrams_behind
from pathcut.model.descriptions import describe_data, method_title
from pathcut.model.project import Project, Structure
from pathcut.model.report_setup import STYLES
from pathcut.model.state_model import StateModel
from pathcut.report.batch.assignments import Assignment, elements_of
from pathcut.report.document import Block, Paragraph, Report
from pathcut.report.fitting import diagram_pictures
from pathcut.report.given import voter_remarks
from pathcut.report.state_model import other_parameters, state_model
from pathcut.solutions.steps import Column, Table, snapshot_remarks

# Elements to a row of the data table, so that 15 of them and their scheme share one page.
_ACROSS = 3


def task_sheet(assignment: Assignment) -> Report:
    analysis = assignment.analysis
    project, diagram = analysis.project, analysis.project.structure(analysis.diagram.name)
    task = [
        _("Find the probability P that the system works and the probability Q that it fails."),
        _("Elements fail independently; p is the probability that one works, q that it fails."),
        *snapshot_remarks(analysis),
        *voter_remarks([diagram]),
    ]
    blocks: list[Block] = [Paragraph(" ".join(task)), *map(Paragraph, _methods(diagram)), _data(project, diagram)]
    blocks += other_parameters(analysis)
    for name in diagrams_behind(project, diagram.name):
        if isinstance(shown := project.diagram(name), StateModel):
            blocks += state_model(Analysis(project, name), shown, STYLES["plain"])
        else:
            blocks += diagram_pictures(shown, project, Values())
    return Report(_("Task, variant {name}", name=assignment.answer.variant), tuple(blocks))


def _methods(diagram: Structure) -> list[str]:
    sentences = (
        (_("Method for the whole system: {name}."), diagram.method),
        (_("Method for the majority part: {name}."), diagram.part_methods.get("majority")),
        (_("Method for the bridge part: {name}."), diagram.part_methods.get("bridge")),
    )
    return [text.format(name=method_title(method).lower()) for text, method in sentences if method]


def _data(project: Project, diagram: Structure) -> Table:
    names = elements_of(project, diagram.name)
    chances = project.chances(names)

    def given(name: str) -> str:
        law = project.components[name].law
        if isinstance(law, Fixed):
            value = f"{law.side}\u00a0=\u00a0{chances[name].text(law.side, 15)}"
            return f"{value}; {describe_data(project, name)}" if project.common_cause_of(name) else value
        return describe_data(project, name)

    pairs = [(name, given(name)) for name in names]
    across = _ACROSS if len(pairs) > 6 and all(len(name + text) < 16 for name, text in pairs) else 1
    height = -(-len(pairs) // across)
    pairs += [("", "")] * (height * across - len(pairs))
    rows = tuple(tuple(text for pair in pairs[row::height] for text in pair) for row in range(height))
    return Table(_("Element data"), (Column(_("Element")), Column(_("Given"), stretches=True)) * across, rows)
