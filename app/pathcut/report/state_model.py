"""The report's account of a state model: its tables and its graph."""

from collections.abc import Iterator
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.drawing.state_graph import state_drawing
from pathcut.engine.analysis import Analysis
from pathcut.model.descriptions import diagram_kind, number_text
from pathcut.model.report_setup import Style
from pathcut.model.state_model import StateModel
from pathcut.report.document import Block, Heading, Paragraph, note
from pathcut.report.fitting import best_fitting
from pathcut.report.steps import step_blocks
from pathcut.solutions.kolmogorov import graph_step
from pathcut.solutions.state_tables import parameter_table, rule_table, variable_table


def state_model(analysis: Analysis, model: StateModel, style: Style, *, is_main: bool) -> Iterator[Block]:
    """Behind another diagram, it leaves the parameters to the section on elements."""
    title = _("{kind} “{name}”", kind=diagram_kind(model), name=model.name)
    yield Heading(title, 2)
    yield from (Paragraph(line) for line in model.description.splitlines() if line.strip())
    text = _("The state of the system is given by variables, which are whole numbers.")
    yield from (Paragraph(text, leads_in=True), variable_table(model))
    if is_main and analysis.project.parameters:
        yield from (Paragraph(_("The parameters have these values."), leads_in=True), parameter_table(analysis.project))
    yield Paragraph(_("The system has failed when {criterion}.", criterion=number_text(model.failed)))
    if model.rules:
        text = _("In each state, every rule whose condition holds fires at its rate and gives variables new values.")
        yield from (Paragraph(text, leads_in=True), rule_table(model))
    graph = analysis.state_graph(probabilities=False)
    step = graph_step(analysis, graph)
    if step.drawing is not None:
        downward = state_drawing(graph, analysis.project.time_unit, downward=True)
        step = replace(step, drawing=best_fitting([step.drawing, downward], style))
    yield from step_blocks(step.title, [step], style)
    yield from map(note, graph.remarks)
