"""The question of optimal redundancy, and the form in which a design is offered."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.components import Chance
from pathcut.model.laws import MAX_UNITS, amount
from pathcut.model.studies.study import Study, Tool

DEFAULT_MAX_UNITS = 8
DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True, kw_only=True)
class Allocation(Study):
    """With a `target`, the least of one resource that reaches it; without, the greatest P within the limits."""

    tool: ClassVar[Tool] = "optimize"
    limits: Mapping[str, float] = field(default_factory=dict)
    target: float | None = None
    # The same as an allowed Q, for a P that has too many nines to write.
    target_q: float | None = None
    # May be left out where there is only one resource.
    minimize: str | None = None
    mixing: bool = False
    max_units: int = DEFAULT_MAX_UNITS
    # In seconds.
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        if self.target is not None and self.target_q is not None:
            raise PathcutError(_("Give the required P or the allowed Q, not both."))
        if self.required is None and not self.limits:
            raise PathcutError(_("Give a limit on a resource, or a required P."))
        if self.required is None and self.minimize is not None:
            raise PathcutError(_("To minimise “{name}”, give the required P too.", name=self.minimize))
        if self.required is not None and not min(self.required) > 0:
            raise PathcutError(_("The required probability must be above 0 and below 1."))
        for name, limit in self.limits.items():
            amount(name, limit, {}, may_be_zero=True)
        if not 1 <= self.max_units <= MAX_UNITS:
            raise PathcutError(_("The most units in a block must be from 1 to {limit}.", limit=MAX_UNITS))
        if not 0 < self.time_limit < math.inf:
            raise PathcutError(_("The time limit must be a number of seconds above 0."))

    @property
    def required(self) -> Chance | None:
        given = self.target if self.target_q is None else self.target_q
        if given is None:
            return None
        chance = Chance(given, float(1 - Decimal(repr(given))))
        return chance if self.target_q is None else chance.opposite

    @property
    def conditions(self) -> list[str]:
        """The target, if there is one, and then the limits."""
        targets = (("P ≥", self.target), ("Q ≤", self.target_q))
        limits = ((f"{name} ≤", limit) for name, limit in self.limits.items())
        return [f"{start} {format_number(value, 15)}" for start, value in (*targets, *limits) if value is not None]

    @property
    def caption(self) -> str:
        return "; ".join(self.conditions)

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
