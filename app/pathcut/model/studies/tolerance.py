"""The questions about a group of like units whose outputs add up."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.model.components import Chance
from pathcut.model.items import Item
from pathcut.model.studies.study import Study, Tool
from pathcut.model.studies.target import check_target

Criterion: TypeAlias = Literal["linear", "relative"]
# Beside the selection, as one element or as a branch for each unit; instead of the selected element;
# or with that element, as it is, for the unit.
Placing: TypeAlias = Literal["insert", "branches", "replace", "multiply"]

MAX_GROUP = 10_000_000
MAX_BRANCHES = 24
MAX_LEVELS = MAX_RUNGS = 200
LEAST_ALLOWED = 0.001


def criterion_title(criterion: Criterion) -> str:
    return {"linear": _("linear criterion"), "relative": _("relative criterion")}[criterion]


def _require_within(title: str, value: float | None, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        limits = {
            key: format_count(each) if isinstance(each, int) else format_number(each)
            for key, each in (("low", low), ("high", high))
        }
        raise PathcutError(_("{name}: the value must be from {low} to {high}.", name=title, **limits))


@dataclass(frozen=True, kw_only=True)
class Tolerance(Study):
    """Either a given group (`units`, `need`, perhaps `p`) or a synthesis (`allowed`, `required`, `criterion`)."""

    tool: ClassVar[Tool] = "tolerance"
    is_about_a_diagram: ClassVar[bool] = False
    units: int | None = None
    need: int | None = None
    p: float | None = None
    # In per cent.
    allowed: float | None = None
    required: float | None = None
    criterion: Criterion = "linear"
    levels: int = 2
    # How many the tables show; the synthesis climbs as far as it must.
    rungs: int = 10

    def __post_init__(self) -> None:
        group, synthesis = (self.units, self.need), (self.allowed, self.required)
        is_group = None not in group and synthesis == (None, None)
        if not is_group and (None in synthesis or (*group, self.p) != (None, None, None)):
            raise PathcutError(_("Give either “units” and “need” (and perhaps “p”), or “allowed” and “required”."))
        _require_within(_("Units in the group"), self.units, 1, MAX_GROUP)
        _require_within(_("Units needed"), self.need, 1, self.units or 1)
        _require_within(_("p of a unit"), self.p, 0, 1)
        _require_within(_("Allowed tolerance, %"), self.allowed, LEAST_ALLOWED, 99.9)
        _require_within(_("Levels of the grid"), self.levels, 1, MAX_LEVELS)
        _require_within(_("Rungs in the tables"), self.rungs, 1, MAX_RUNGS)
        check_target("P", self.required)

    @property
    def caption(self) -> str:
        if self.allowed is not None and self.required is not None:
            allowed, required = format_number(self.allowed), format_number(self.required, 15)
            return f"{allowed} %, P ≥ {required}, {criterion_title(self.criterion)}"
        given = "" if self.p is None else f", p = {format_number(self.p, 15)}"
        return _("{need} of {units}", need=self.need, units=self.units) + given

    @property
    def survives_apply(self) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class NewGroup:
    units: int
    need: int
    unit: Chance
    # None for the first.
    diagram: str | None = None
    selection: tuple[Item, ...] = ()
    placing: Placing = "insert"
