"""The report's account of a state model: its tables and its graph."""

from collections.abc import Iterator
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.drawing.state_graph import state_drawing
from pathcut.engine.analysis import Analysis
from pathcut.model.dependencies import diagrams_behind
from pathcut.model.descriptions import diagram_kind, number_text
from pathcut.model.report_setup import Style
from pathcut.model.state_model import StateModel
from pathcut.report.document import Block, Heading, Paragraph, note
from pathcut.report.fitting import best_fitting
from pathcut.report.steps import step_blocks
from pathcut.solutions.kolmogorov import graph_step
from pathcut.solutions.state_tables import parameter_table, parameters_of, rule_table, variable_table


def state_model(analysis: Analysis, model: StateModel, style: Style, *, with_notes: bool = True) -> Iterator[Block]:
    """Without its notes, it leaves them to `model_notes`."""
    title = _("{kind} “{name}”", kind=diagram_kind(model), name=model.name)
    yield Heading(title, 2)
    introduction, notes = model.introduction_and_notes()
    if notes and not with_notes:
        introduction[-1] += " " + _("Further notes on the model follow the results.")
    yield from map(Paragraph, introduction + notes if with_notes else introduction)
    text = _("The state of the system is given by variables, which are whole numbers.")
    yield from (Paragraph(text, leads_in=True), variable_table(model))
    if names := parameters_of(analysis.project, model):
        yield Paragraph(_("The parameters have these values."), leads_in=True)
        yield parameter_table(analysis.project, names)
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


def _models(analysis: Analysis) -> list[StateModel]:
    diagrams = map(analysis.project.diagram, diagrams_behind(analysis.project, analysis.diagram.name))
    return [each for each in diagrams if isinstance(each, StateModel)]


def model_notes(analysis: Analysis) -> Iterator[Block]:
    for model in _models(analysis):
        if notes := model.introduction_and_notes()[1]:
            yield Heading(_("Notes on the model “{name}”", name=model.name), 2)
            yield from map(Paragraph, notes)


def other_parameters(analysis: Analysis, *, shows_models: bool = True) -> list[Block]:
    """The table of those that do not stand beside the rules of a state model."""
    project = analysis.project
    shown = {name for model in _models(analysis) for name in parameters_of(project, model)} if shows_models else ()
    names = [name for name in project.parameters if name not in shown]
    return [parameter_table(project, names)] if names else []
