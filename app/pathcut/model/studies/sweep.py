"""The question of how a measure depends on parameters, and the change that gives one of them a value."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal, Self, TypeAlias

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.project import Project
from pathcut.model.studies.knobs import find_knob, renamed_knob
from pathcut.model.studies.study import NewNames, Study, Tool
from pathcut.model.studies.target import check_target
from pathcut.model.studies.value_lists import read_values

Measure: TypeAlias = Literal["P", "Q", "mttf", "gamma_life", "steady_availability", "steady_unavailability"]
PROBABILITIES: tuple[Measure, ...] = ("P", "Q", "steady_availability", "steady_unavailability")
# A target for one of these is the most that it may be; for the others, the least.
LOSSES: tuple[Measure, ...] = ("Q", "steady_unavailability")


def measure_title(measure: Measure) -> str:
    return {
        "mttf": _("MTTF"),
        "gamma_life": _("γ-percent life"),
        "steady_availability": _("Steady availability"),
        "steady_unavailability": _("Steady unavailability"),
    }.get(measure, measure)


@dataclass(frozen=True, kw_only=True)
class Sweep(Study):
    """With nothing to vary, all the parameters are ranked, or else the numbers of `elements`."""

    tool: ClassVar[Tool] = "sweep"
    # For each thing to vary, its list or range as it was typed; empty for a range around its present value.
    vary: Mapping[str, str] = field(default_factory=dict)
    measure: Measure = "P"
    target: float | None = None

    def __post_init__(self) -> None:
        for name, text in self.vary.items():
            with located(_("the values of “{name}”", name=name)):
                if text.strip():
                    read_values(text)
        if self.target is None:
            return
        if self.measure in PROBABILITIES:
            advice = _("For a time, choose the measure MTTF.") if self.target > 1 else ""
            check_target(measure_title(self.measure), self.target, advice)
        if not 0 < self.target < math.inf:
            raise PathcutError(_("The target must be a time above 0."))
        if not self.vary:
            raise PathcutError(_("To meet a target, choose a parameter to vary."))

    @property
    def caption(self) -> str:
        goal = measure_title(self.measure)
        if self.target is not None:
            goal += f" {'≤' if self.measure in LOSSES else '≥'} {format_number(self.target, 15)}"
        return f"{goal}: {', '.join(self.vary) or _('ranking')}"

    @property
    def survives_apply(self) -> bool:
        return True

    def following(self, components: NewNames, parameters: NewNames) -> Self | None:
        vary = {new: text for name, text in self.vary.items() if (new := renamed_knob(name, components, parameters))}
        if self.vary and not vary:
            return None
        left = super().following(components, parameters)
        return left and replace(left, vary=vary)


def varied(project: Project, typed: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Names and values as they were typed, under the full names."""
    vary: dict[str, str] = {}
    for text, values in typed:
        if (name := find_knob(project, text.strip()).name) in vary:
            raise PathcutError(_("“{name}” is varied twice.", name=name))
        vary[name] = values.strip()
    return vary


@dataclass(frozen=True, slots=True)
class Setting:
    name: str
    value: float
