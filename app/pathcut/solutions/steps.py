"""A worked solution as data. The editor's panel, the command line and the report are renderings of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.drawing.shapes import Drawing
from pathcut.model.components import Chance
from pathcut.model.project import Method
from pathcut.model.units import unit_text
from pathcut.solutions.formulas import Equation

if TYPE_CHECKING:
    from pathcut.engine.analysis import Analysis


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    align: Literal["left", "right"] = "left"
    stretches: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Step:
    text: str
    equations: tuple[Equation, ...] = ()
    # A step with a title opens a new part of the solution.
    title: str = ""
    drawing: Drawing | None = None
    table: Table | None = None
    # Of the drawing, if the title will not do.
    caption: str = ""
    # The user's own elements that it is about.
    elements: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Working:
    """What a method makes of its subject."""

    steps: list[Step]
    chance: Chance
    facts: Mapping[str, Any] = field(default_factory=dict)
    # With three-state elements.
    q_open: float = 0.0
    q_short: float = 0.0


@dataclass(frozen=True, slots=True)
class PartChoice:
    """A majority or bridge part, and the method that it was worked by."""

    kind: str
    elements: tuple[str, ...]
    method: Method


@dataclass(frozen=True, slots=True)
class Solution:
    steps: tuple[Step, ...]
    chance: Chance
    # What else the method found, under its JSON keys.
    facts: Mapping[str, Any]
    parts: tuple[PartChoice, ...] = ()
    # P in the probabilities of the elements, unless that is too long.
    formula: Equation | None = None


def snapshot_remarks(analysis: "Analysis") -> list[str]:
    """What a method that works with fixed, independent probabilities has been given."""
    remarks = []
    if analysis.time is not None:
        time, unit = format_number(analysis.time, 12), unit_text(analysis.project.time_unit)
        remarks.append(_("The probabilities of the elements are those at t = {time} {unit}.", time=time, unit=unit))
    if any(
        member in analysis.system.elements
        for cause in analysis.project.common_causes.values()
        for member in cause.members
    ):
        remarks.append(
            _("Each common cause is an element in series with its members, which keep their independent part.")
        )
    return remarks


def comparison(own: Chance, exact: Chance) -> str:
    """Sets a method's answer beside the engine's."""
    if all(math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-299) for a, b in zip(own, exact, strict=True)):
        return _("The decision diagram of the whole system gives the same P and Q.")
    return _("Warning: the decision diagram gives P = {p} and Q = {q} instead.", p=exact.text("p"), q=exact.text("q"))
