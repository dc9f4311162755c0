"""The states that a model generates and the transitions between them, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number

MAX_LISTED = 2000


class Transition(NamedTuple):
    """`rate` is the rule's rate times the probability of its outcomes that lead to this state."""

    source: int
    target: int
    rule: int
    rate: float


@dataclass(frozen=True, slots=True)
class StateGraph:
    """State 0 is the start, and the others follow by their distance from it. Only the nearest are listed."""

    variables: tuple[str, ...]
    states: tuple[tuple[int, ...], ...]
    failed: tuple[bool, ...]
    # Those that leave a listed state; the target may be one that is not listed.
    transitions: tuple[Transition, ...]
    # Whether the system can come back from failure. If not, the graph ends at the first failed states.
    is_repaired: bool
    state_count: int
    failed_count: int
    transition_count: int
    # How many transitions each rule gives in the whole graph.
    rule_counts: tuple[int, ...]
    # The probability of each listed state in this graph, at the mission time and in the long run.
    at_time: tuple[float, ...] | None = None
    steady: tuple[float, ...] | None = None
    remarks: tuple[str, ...] = ()

    @property
    def is_complete(self) -> bool:
        return len(self.states) == self.state_count

    def summary(self) -> str:
        return _(
            "States: {states}, of which failed: {failed}. Transitions: {transitions}.",
            states=format_count(self.state_count),
            failed=format_count(self.failed_count),
            transitions=format_count(self.transition_count),
        )

    def merged(self) -> dict[tuple[int, int], float]:
        """The rate from state to state, by all the rules together."""
        rates: dict[tuple[int, int], float] = {}
        for source, target, _rule, rate in self.transitions:
            rates[source, target] = rates.get((source, target), 0.0) + rate
        return rates

    def probability_titles(self) -> tuple[str, str]:
        """Of `at_time` and `steady`."""
        at_time = _("Probability at t, with repair after failure") if self.is_repaired else _("Probability at t")
        return at_time, _("Steady probability")

    def repair_remark(self) -> str:
        """Why the failed states do not sum to Q."""
        if not self.is_repaired:
            return ""
        return _(
            "With repair after failure, the failed states sum to the probability of being down at t. "
            "That is not Q, the probability of having failed at least once by then."
        )

    def table(self) -> tuple[list[str], list[list[str]]]:
        """The head and a row for each listed state."""
        found = zip(self.probability_titles(), (self.at_time, self.steady), strict=True)
        columns = {title: values for title, values in found if values is not None}
        rows = [
            [
                state_name(number),
                *map(str, state),
                _("failed") if self.failed[number] else _("works"),
                *(format_number(values[number]) for values in columns.values()),
            ]
            for number, state in enumerate(self.states)
        ]
        return [_("State"), *self.variables, _("System"), *columns], rows


def state_name(number: int) -> str:
    return f"S{number}"


def state_text(variables: Sequence[str], values: Sequence[float]) -> str:
    return ", ".join(f"{name} = {value:.0f}" for name, value in zip(variables, values, strict=True))
