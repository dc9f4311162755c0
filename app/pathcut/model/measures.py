"""The measures of a system beyond P and Q, as plain data, and what they are called."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.model.components import Chance
from pathcut.model.units import unit_text

CurveKind: TypeAlias = Literal["P", "Q", "density", "rate", "availability"]


class Importance(NamedTuple):
    """A ratio is None where it is 0 over 0."""

    birnbaum: float
    criticality: float | None
    diagnostic: float | None
    raw: float | None
    rrw: float | None
    structural: float


CRITICALITY = Importance._fields.index("criticality")


@dataclass(frozen=True, slots=True)
class LifeMeasures:
    """Without repair. A measure is None where it has no meaning, and `omission` then says why."""

    density: float | None = None
    failure_rate: float | None = None
    mttf: float | None = None
    gamma_life: float | None = None
    omission: str | None = None


@dataclass(frozen=True, slots=True)
class Availability:
    at_time: Chance
    steady: Chance
    remark: str | None = None


@dataclass(frozen=True, slots=True)
class Measures:
    time: float | None
    unit: str
    gamma: float
    life: LifeMeasures
    # None with no repair; the reason, if there is repair but it cannot be followed.
    availability: Availability | str | None
    # Q_open and Q_short, with three-state elements.
    modes: tuple[Chance, Chance] | None

    def rows(self) -> list[tuple[str, str]]:
        """The name and the value of each measure that there is."""
        unit, life = unit_text(self.unit), self.life
        amounts = (
            (_("Mean time to failure"), life.mttf, unit),
            (_("{gamma}-percent life", gamma=format_number(self.gamma)), life.gamma_life, unit),
            (_("Failure rate λ(t)"), life.failure_rate, f"1/{unit}"),
            (_("Failure density f(t)"), life.density, f"1/{unit}"),
        )
        rows = [(name, f"{format_number(value)} {its_unit}") for name, value, its_unit in amounts if value is not None]
        if self.modes is not None:
            rows += [
                (_("Q of an open circuit"), self.modes[0].text("q")),
                (_("Q of a short circuit"), self.modes[1].text("q")),
            ]
        if isinstance(self.availability, Availability):
            rows.append((_("Availability at t"), self.availability.at_time.text("p")))
            rows.append((_("Steady availability"), self.availability.steady.text("p")))
            rows.append((_("Steady unavailability"), self.availability.steady.text("q")))
        return rows

    def omissions(self) -> list[str]:
        repair = self.availability.remark if isinstance(self.availability, Availability) else self.availability
        return [text for text in (self.life.omission, repair) if text]


def importance_titles() -> list[str]:
    """In the order of the fields of Importance."""
    return [_("Birnbaum"), _("Criticality"), _("Diagnostic"), _("RAW"), _("RRW"), _("Structural")]


def curve_title(kind: CurveKind, unit: str) -> str:
    per = f", 1/{unit_text(unit)}"
    titles = {
        "density": _("Failure density f(t)") + per,
        "rate": _("Failure rate λ(t)") + per,
        "availability": _("Availability"),
    }
    return titles.get(kind, f"{kind}(t)")


def value_text(value: float | None, digits: int = 6) -> str:
    return "—" if value is None else format_number(value, digits)


def ranked(importance: Mapping[str, Importance], column: int) -> list[str]:
    """The weakest spot first."""

    def rank(name: str) -> float:
        value = importance[name][column]
        # Rounded, so that equally important elements stay in the order of their names.
        return math.inf if value is None else -float(f"{value:.10g}")

    return sorted(sorted(importance, key=natural_key), key=rank)


class Reading(NamedTuple):
    title: str
    value: float
    text: str


def gain(before: Reading, after: Reading) -> float | None:
    """None for 0 over 0, and for ∞ over ∞."""
    if before.value == after.value and before.value in (0, math.inf):
        return None
    return after.value / before.value if before.value else math.inf


def gain_rows(before: dict[str, Reading], *afters: dict[str, Reading]) -> list[tuple[str, ...]]:
    """For each measure: its name, its value before, and for each change its value and the gain."""

    def cells(key: str, after: dict[str, Reading]) -> tuple[str, str]:
        return (after[key].text, value_text(gain(before[key], after[key]))) if key in after else ("—", "—")

    return [
        (old.title, old.text, *(cell for after in afters for cell in cells(key, after))) for key, old in before.items()
    ]
