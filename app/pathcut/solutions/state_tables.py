"""A state model and its graph as tables."""

import re
from collections import defaultdict
from collections.abc import Iterable

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.base.walking import children_first
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import Number
from pathcut.model.project import Project
from pathcut.model.state_graph import StateGraph, state_name
from pathcut.model.state_model import StateModel, is_blank
from pathcut.model.syntax import names_typed
from pathcut.solutions.steps import Column, Table

_MAX_VARIABLE_COLUMNS = 3
_MAX_UNBROKEN = 26
_NO_BREAK = "\N{NO-BREAK SPACE}"


def variable_table(model: StateModel) -> Table:
    rows = tuple((name, number_text(start)) for name, start in model.variables.items())
    return Table(_("State variables"), (Column(_("Variable")), Column(_("Starting value"))), rows)


def parameters_of(project: Project, model: StateModel) -> list[str]:
    """Those that it uses, and those that they follow from, in the project's order."""

    def named_in(number: Number) -> set[str]:
        return names_typed(str(number)) & project.parameters.keys()

    direct = {name for _cell, number in model.expressions() for name in named_in(number)} - model.variables.keys()
    used = set(children_first(direct, lambda name: named_in(project.parameters[name])))
    return [name for name in project.parameters if name in used]


def parameter_table(project: Project, names: Iterable[str]) -> Table:
    rows = [(name, number_text(project.parameters[name]), project.parameter_labels.get(name, "")) for name in names]
    columns = (Column(_("Name")), Column(_("Value")), Column(_("Description"), stretches=True))
    width = 3 if any(row[2] for row in rows) else 2
    return Table(_("Parameters"), columns[:width], tuple(row[:width] for row in rows))


def _expression(number: Number) -> str:
    """A number stays on the line of its sign and of the term on the sign's other side."""
    beside_number = r"(?<=\S) [−+*/<>=!]+ (?=\d)|(?<=\d) [−+*/] "
    # A line may break after a hyphen even before a no-break space.
    text = number_text(number).replace(" - ", " − ")
    return re.sub(beside_number, lambda found: found[0].replace(" ", _NO_BREAK), text)


def _assignment(name: str, value: Number) -> str:
    text = f"{name}{_NO_BREAK}:= {_expression(value)}"
    return text.replace(" ", _NO_BREAK) if len(text) <= _MAX_UNBROKEN else text


def rule_table(model: StateModel) -> Table:
    """A row for each outcome."""
    rows = []
    for number, rule in enumerate(model.rules, 1):
        when = _("always") if is_blank(rule.when) else _expression(rule.when)
        for branch, outcome in enumerate(rule.outcomes):
            changes = "; ".join(_assignment(name, value) for name, value in outcome.assignments.items())
            about = ("",) * 3 if branch else (f"{number}. {rule.event}".strip(), when, _expression(rule.rate))
            rows.append((*about, _expression(outcome.probability), changes or "—"))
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
        leaving[source].append(f"{state_name(target)}{_NO_BREAK}({format_number(rate, 4)})")
    cells = {state: ["; ".join(leaving[state]) or "—"] for state in range(count)}
    return state_table(graph, _("States and transitions"), [_("Leads to (rate)")], cells)
