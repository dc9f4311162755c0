"""Whether a swept number must be whole or is a probability, judged by where the model uses it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.model.components import SHARE_SETTINGS
from pathcut.model.expressions import Number, parameter_values, tree_of
from pathcut.model.project import Project
from pathcut.model.state_model import StateModel
from pathcut.model.studies.knobs import Knob, numbers_of, numbers_of_cause
from pathcut.model.studies.value_lists import Span, read_values, values_around
from pathcut.model.syntax import COMPARISONS, Operation, Tree, names_in, nodes_of

# A "count" is set against a state variable, like a number of crews: a fraction would run, but would mean nothing.
Use: TypeAlias = Literal["whole", "count", "share"]

_USES: dict[str, Use] = {
    **dict.fromkeys(("spares", "need", "successes", "trials", "available", "start"), "whole"),
    **dict.fromkeys(("p", "q", "q_open", "q_short", "dormancy", "switch", "beta", "probability"), "share"),
    **dict.fromkeys(SHARE_SETTINGS, "share"),
    "set": "count",
}


@dataclass(frozen=True, slots=True)
class Scale:
    values: tuple[float, ...]
    is_whole: bool
    is_share: bool


def _tree(number: Number) -> Tree:
    try:
        return tree_of(number)
    except PathcutError:
        return ""  # An unfinished cell uses nothing.


def _uses(project: Project) -> Iterator[tuple[Use, Tree]]:
    parameters = parameter_values(project.parameters)
    numbers = [numbers_of(component, parameters) for component in project.components.values()]
    for own in (*numbers, *map(numbers_of_cause, project.common_causes.values())):
        yield from ((_USES[key], _tree(number)) for key, number in own.items() if key in _USES)
    for model in (diagram for diagram in project.diagrams if isinstance(diagram, StateModel)):
        for cell, number in model.expressions():
            if cell.column in _USES:
                yield _USES[cell.column], _tree(number)
            for node in nodes_of(_tree(number)):
                compares = isinstance(node, Operation) and node.sign in (*COMPARISONS, "min", "max")
                if compares and not model.variables.keys().isdisjoint(names_in(node)):
                    yield "count", node


def _uses_of(project: Project, knob: Knob) -> set[Use]:
    if knob.key:
        return {_USES[knob.key]} if knob.key in _USES else set()

    def defined_by(name: str) -> list[str]:
        return names_in(_tree(project.parameters[name])) if name in project.parameters else []

    return {use for use, tree in _uses(project) if knob.name in children_first(names_in(tree), defined_by)}


def scale_of(project: Project, knob: Knob, text: str = "") -> Scale:
    """The values that were typed, or else some around the present one."""
    uses, typed = _uses_of(project, knob), read_values(text) if text.strip() else ()
    given = (typed.low, typed.high) if isinstance(typed, Span) else typed
    is_whole = float(knob.value or 0).is_integer() and (
        "whole" in uses or ("count" in uses and all(value.is_integer() for value in given))
    )
    is_share = "share" in uses and not is_whole and 0 <= (knob.value or 0) <= 1
    if typed:
        return Scale(typed.values(whole=is_whole) if isinstance(typed, Span) else typed, is_whole, is_share)
    if knob.value is None:
        raise PathcutError(_("“{name}” has no one present value to start from. Give its values.", name=knob.name))
    return Scale(values_around(knob.value, whole=is_whole, is_share=is_share), is_whole, is_share)
