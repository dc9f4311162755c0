"""A state model and its graph as tables."""

from collections import defaultdict

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.descriptions import number_text
from pathcut.model.project import Project
from pathcut.model.state_graph import StateGraph, state_name
from pathcut.model.state_model import StateModel, is_blank
from pathcut.solutions.steps import Column, Table

_MAX_VARIABLE_COLUMNS = 3


def variable_table(model: StateModel) -> Table:
    rows = tuple((name, number_text(start)) for name, start in model.variables.items())
    return Table(_("State variables"), (Column(_("Variable")), Column(_("Starting value"))), rows)


def parameter_table(project: Project) -> Table:
    rows = tuple((name, number_text(number)) for name, number in project.parameters.items())
    return Table(_("Parameters"), (Column(_("Name")), Column(_("Value"))), rows)


def rule_table(model: StateModel) -> Table:
    """A row for each outcome."""
    rows = []
    for number, rule in enumerate(model.rules, 1):
        when = _("always") if is_blank(rule.when) else number_text(rule.when)
        for branch, outcome in enumerate(rule.outcomes):
            changes = "; ".join(f"{name} := {number_text(value)}" for name, value in outcome.assignments.items())
            about = ("",) * 3 if branch else (f"{number}. {rule.event}".strip(), when, number_text(rule.rate))
            rows.append((*about, number_text(outcome.probability), changes or "—"))
    columns = [Column(_("Event"), stretches=True), *map(Column, (_("Condition"), _("Rate"), _("Probability")))]
    columns.append(Column(_("New values")))
    kept = [0, 1, 2, 3, 4] if len(rows) > len(model.rules) else [0, 1, 2, 4]
    return Table(_("Rules"), tuple(columns[i] for i in kept), tuple(tuple(row[i] for i in kept) for row in rows))


def state_table(graph: StateGraph, caption: str, titles: list[str], cells: dict[int, list[str]]) -> Table:
    """The states that have `cells`, each with its values and those."""
    is_joined = len(graph.variables) > _MAX_VARIABLE_COLUMNS

    def values(texts: list[str]) -> list[str]:
        return [", ".join(texts)] if is_joined else texts

    def row(state: int) -> tuple[str, ...]:
        system = _("failed") if graph.failed[state] else _("works")
        return (state_name(state), *values(list(map(str, graph.states[state]))), system, *cells[state])

    head = [_("State"), *values(list(graph.variables)), _("System")]
    return Table(caption, (*map(Column, head), *(Column(t, stretches=True) for t in titles)), tuple(map(row, cells)))


def transition_table(graph: StateGraph, count: int) -> Table:
    """Of the first states."""
    leaving = defaultdict(list)
    for (source, target), rate in graph.merged().items():
        leaving[source].append(f"{state_name(target)}\N{NO-BREAK SPACE}({format_number(rate, 4)})")
    cells = {state: ["; ".join(leaving[state]) or "—"] for state in range(count)}
    return state_table(graph, _("States and transitions"), [_("Leads to (rate)")], cells)
