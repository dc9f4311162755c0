"""The question of optimal redundancy, and the form in which a design is offered."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.laws import MAX_UNITS, amount
from pathcut.model.studies.study import Tool
from pathcut.model.studies.target import TargetStudy

DEFAULT_MAX_UNITS = 8
DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True, kw_only=True)
class Allocation(TargetStudy):
    """With a `target`, the least of one resource that reaches it; without, the greatest P within the limits."""

    tool: ClassVar[Tool] = "optimize"
    limits: Mapping[str, float] = field(default_factory=dict)
    # May be left out where there is only one resource.
    minimize: str | None = None
    mixing: bool = False
    max_units: int = DEFAULT_MAX_UNITS
    # In seconds.
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.required is None and not self.limits:
            raise PathcutError(_("Give a limit on a resource, or a required P."))
        if self.required is None and self.minimize is not None:
            raise PathcutError(_("To minimise “{name}”, give the required P too.", name=self.minimize))
        for name, limit in self.limits.items():
            amount(name, limit, {}, may_be_zero=True)
        if not 1 <= self.max_units <= MAX_UNITS:
            raise PathcutError(_("The most units in a block must be from 1 to {limit}.", limit=MAX_UNITS))
        if not 0 < self.time_limit < math.inf:
            raise PathcutError(_("The time limit must be a number of seconds above 0."))

    @property
    def conditions(self) -> list[str]:
        """The target, if there is one, and then the limits."""
        limits = (f"{name} ≤ {format_number(limit, 15)}" for name, limit in self.limits.items())
        return list(filter(None, [self.requirement, *limits]))

    @property
    def caption(self) -> str:
        least = [f"{self.minimize} → min"] if self.minimize else []
        most = [f"n ≤ {self.max_units}"] if self.max_units != DEFAULT_MAX_UNITS else []
        return "; ".join([*least, *self.conditions, *most, *([_("mixed types")] if self.mixing else [])])

    @property
    def survives_apply(self) -> bool:
        """Every block is filled anew, whatever it holds, so the answer stays the same."""
        return True


@dataclass(frozen=True, slots=True)
class Filling:
    """What a design puts in the block that `component` now stands in. A design is a tuple of these."""

    component: str
    # What the block is called once it is a group.
    name: str
    units: tuple[str, ...]
