"""A state model's rules as a table with a row for each outcome, and the edits of that table."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from pathcut.editing.edit import Edit
from pathcut.editing.rows import Cells, Rearrangement, rearranged
from pathcut.editing.typed_expressions import assignments_text, one_line, typed_assignments, typed_expression
from pathcut.formats.json_fields import checked_text
from pathcut.model.descriptions import number_text
from pathcut.model.project import Project
from pathcut.model.state_model import Column, Outcome, Rule, StateModel, names_for

COLUMNS: tuple[Column, ...] = ("event", "when", "rate", "probability", "set")
# The columns before this one belong to the rule, and the others to an outcome.
FIRST_OF_OUTCOME = COLUMNS.index("probability")


def lines_of(rules: Sequence[Rule]) -> list[tuple[int, int]]:
    """The rule and the outcome of each row. A rule with no outcome has a row all the same."""
    return [(row, branch) for row, rule in enumerate(rules) for branch in range(len(rule.outcomes) or 1)]


def rule_rows(model: StateModel) -> list[tuple[str, ...]]:
    """A rule's own cells are filled in its first row only."""
    rows: list[tuple[str, ...]] = []
    for rule in model.rules:
        own = (rule.event, number_text(rule.when), number_text(rule.rate))
        for outcome in rule.outcomes or (Outcome(""),):
            rows.append((*own, number_text(outcome.probability), assignments_text(outcome.assignments)))
            own = ("", "", "")
    return rows


def _typed_into(rule: Rule, branch: int, column: int, text: str, known: Collection[str]) -> Rule:
    outcomes = list(rule.outcomes or (Outcome(),))
    match COLUMNS[column]:
        case "event":
            return replace(rule, event=one_line(text))
        case "when":
            return replace(rule, when=typed_expression(text, known))
        case "rate":
            return replace(rule, rate=typed_expression(text, known))
        case "probability":
            probability = typed_expression(text, known) if text.strip() or len(outcomes) > 1 else 1.0
            outcomes[branch] = replace(outcomes[branch], probability=probability)
        case _:
            outcomes[branch] = replace(outcomes[branch], assignments=typed_assignments(text, known))
    return replace(rule, outcomes=tuple(outcomes))


def _with_rules(project: Project, model: StateModel, rules: Sequence[Rule]) -> Edit:
    return Edit(project.with_diagram(replace(model, rules=tuple(rules))))


def type_rules(project: Project, model: StateModel, cells: Cells) -> Edit:
    """Each row past the last makes a new rule."""
    rules, lines, known = list(model.rules), lines_of(model.rules), names_for(model, project.parameters, "rate")
    for (row, column), text in sorted(cells.items()):
        while row >= len(lines) and text.strip():
            lines.append((len(rules), 0))
            rules.append(Rule())
        if row < len(lines):
            rule, branch = lines[row]
            # The later rows of a rule show nothing in its own columns, so nothing there is no change.
            if text.strip() or not branch or column >= FIRST_OF_OUTCOME:
                rules[rule] = _typed_into(rules[rule], branch, column, text, known)
    return _with_rules(project, model, rules)


def insert_rules(project: Project, model: StateModel, place: int, rows: Sequence[Sequence[str]]) -> Edit:
    """From whole rows of the table. One with no event, condition or rate is another outcome of the rule above."""
    new: list[Rule] = []
    known = names_for(model, project.parameters, "rate")
    for row in rows:
        if not new or any(text.strip() for text in row[:FIRST_OF_OUTCOME]):
            new.append(Rule())
        elif any(text.strip() for text in row):
            new[-1] = replace(new[-1], outcomes=(*new[-1].outcomes, Outcome("")))
        for column, text in enumerate(row[: len(COLUMNS)]):
            if text.strip():
                new[-1] = _typed_into(new[-1], len(new[-1].outcomes) - 1, column, text, known)
    return _with_rules(project, model, (*model.rules[:place], *new, *model.rules[place:]))


def add_outcome(project: Project, model: StateModel, row: int) -> Edit:
    """After the outcome in this row."""
    rules, (rule, branch) = list(model.rules), lines_of(model.rules)[row]
    outcomes = rules[rule].outcomes or (Outcome(),)
    rules[rule] = replace(rules[rule], outcomes=(*outcomes[: branch + 1], Outcome(""), *outcomes[branch + 1 :]))
    return _with_rules(project, model, rules)


def are_outcomes(model: StateModel, rows: Collection[int], first_column: int) -> bool:
    """Whether these cells choose some of one rule's outcomes, and not whole rules."""
    lines = lines_of(model.rules)
    rules = {lines[row][0] for row in rows}
    return first_column >= FIRST_OF_OUTCOME and len(rules) == 1 and len(rows) < len(model.rules[min(rules)].outcomes)


def rearrange_rules(
    project: Project, model: StateModel, rows: Collection[int], first_column: int, how: Rearrangement
) -> tuple[Edit, list[int]]:
    """With the rows to select afterwards."""
    lines = lines_of(model.rules)
    if not are_outcomes(model, rows, first_column):
        rules, places = rearranged(model.rules, {lines[row][0] for row in rows}, how)
        chosen = [row for row, (rule, _branch) in enumerate(lines_of(rules)) if rule in places]
        return _with_rules(project, model, rules), chosen
    rules, (rule, branch) = list(model.rules), lines[min(rows)]
    outcomes, places = rearranged(rules[rule].outcomes, {lines[row][1] for row in rows}, how)
    rules[rule] = replace(rules[rule], outcomes=tuple(outcomes))
    return _with_rules(project, model, rules), [min(rows) - branch + place for place in places]


def set_criterion(project: Project, model: StateModel, text: str) -> Edit:
    failed = typed_expression(text, names_for(model, project.parameters, "failed"))
    return Edit(project.with_diagram(replace(model, failed=failed)))


def describe(project: Project, model: StateModel, text: str) -> Edit:
    return Edit(project.with_diagram(replace(model, description=checked_text(text.strip(), "description"))))
