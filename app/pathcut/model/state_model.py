"""A state model: integer variables, and rules that change them. Any expression in it may be unfinished."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import ClassVar, Literal, NamedTuple, Never, TypeAlias

from pathcut.base.i18n import _
from pathcut.model.expressions import Number
from pathcut.model.syntax import with_names_changed

Column: TypeAlias = Literal["variable", "start", "event", "when", "rate", "probability", "set", "failed"]


class Cell(NamedTuple):
    """A place in the tables. Rules and outcomes count from 0; `variable` goes with "variable", "start" and "set"."""

    column: Column
    rule: int | None = None
    outcome: int | None = None
    variable: str | None = None


@dataclass(frozen=True, slots=True)
class Outcome:
    probability: Number = 1.0
    # The new value of each variable that changes. All of them read the state before the outcome.
    assignments: Mapping[str, Number] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Rule:
    event: str = ""
    # An empty condition always holds.
    when: Number = ""
    rate: Number = ""
    outcomes: tuple[Outcome, ...] = (Outcome(),)


@dataclass(frozen=True, slots=True)
class StateModel:
    name: str
    # The starting value of each.
    variables: Mapping[str, Number] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    failed: Number = ""
    # What the model stands for and what it assumes, for its reader.
    description: str = ""

    # What the other kinds of diagram have, and this one never does.
    notes: ClassVar[tuple[()]] = ()
    key: ClassVar[None] = None
    method: ClassVar[None] = None
    part_methods: ClassVar[Mapping[str, Never]] = MappingProxyType({})

    def component_uses(self) -> list[str]:
        return []

    def without_positions(self) -> "StateModel":
        return self

    def introduction_and_notes(self) -> tuple[list[str], list[str]]:
        """The lines of the description before its first empty one, and those after it."""
        lines = [line.strip() for line in self.description.strip().splitlines()]
        end = [*lines, ""].index("")
        return lines[:end], list(filter(None, lines[end:]))

    def expressions(self) -> Iterator[tuple[Cell, Number]]:
        """All of them, in the order of the tables; an empty condition is none."""
        for name, start in self.variables.items():
            yield Cell("start", variable=name), start
        for row, rule in enumerate(self.rules):
            if not is_blank(rule.when):
                yield Cell("when", row), rule.when
            yield Cell("rate", row), rule.rate
            for branch, outcome in enumerate(rule.outcomes):
                yield Cell("probability", row, branch), outcome.probability
                for name, value in outcome.assignments.items():
                    yield Cell("set", row, branch, name), value
        yield Cell("failed"), self.failed

    def place(self, cell: Cell) -> str:
        """A cell in words, to stand before a message."""
        if cell.rule is None:
            return _("failure criterion") if cell.column == "failed" else _("variable “{name}”", name=cell.variable)
        rule = self.rules[cell.rule]
        words = [_("rule {number}", number=cell.rule + 1)]
        if rule.event:
            words = [_("rule {number} “{event}”", number=cell.rule + 1, event=rule.event)]
        if cell.outcome is not None and len(rule.outcomes) > 1:
            words.append(_("outcome {number}", number=cell.outcome + 1))
        columns = {
            "when": _("condition"),
            "rate": _("rate"),
            "probability": _("probability"),
            "set": _("new value of “{name}”", name=cell.variable),
        }
        return ", ".join([*words, columns[cell.column]] if cell.column in columns else words)


def is_blank(number: Number) -> bool:
    return isinstance(number, str) and not number.strip()


def with_expressions(model: StateModel, change: Callable[[Number], Number]) -> StateModel:
    def outcome(old: Outcome) -> Outcome:
        return Outcome(change(old.probability), {name: change(value) for name, value in old.assignments.items()})

    return replace(
        model,
        variables={name: change(start) for name, start in model.variables.items()},
        rules=tuple(
            Rule(old.event, change(old.when), change(old.rate), tuple(map(outcome, old.outcomes)))
            for old in model.rules
        ),
        failed=change(model.failed),
    )


def with_name_changed(model: StateModel, old: str, new: str) -> StateModel:
    """A variable or a parameter under another name, wherever the model has it."""

    def keys(values: Mapping[str, Number]) -> dict[str, Number]:
        return {new if name == old else name: value for name, value in values.items()}

    model = with_expressions(
        model, lambda text: with_names_changed(text, {old: new}) if isinstance(text, str) else text
    )
    rules = tuple(
        replace(rule, outcomes=tuple(replace(each, assignments=keys(each.assignments)) for each in rule.outcomes))
        for rule in model.rules
    )
    return replace(model, variables=keys(model.variables), rules=rules)


def names_for(model: StateModel, parameters: Mapping[str, object], column: Column) -> list[str]:
    """The names that an expression in this column may use."""
    return list(dict.fromkeys([*(() if column == "start" else model.variables), *parameters]))
