"""The question of how to reach a required reliability, and the two kinds of change that answer it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.components import Chance, Law
from pathcut.model.laws import share
from pathcut.model.project import Project
from pathcut.model.studies.study import Study, Tool

MAX_LIFE_FACTOR = 1e6


@dataclass(frozen=True, kw_only=True)
class Improvement(Study):
    """Just one of the three goals is given."""

    tool: ClassVar[Tool] = "improve"
    # The least P, or the greatest Q, at the mission time.
    target: float | None = None
    target_q: float | None = None
    # How many times longer the γ-percent life must be.
    life_factor: float | None = None

    def __post_init__(self) -> None:
        if [self.target, self.target_q, self.life_factor].count(None) != 2:
            raise PathcutError(_("Give just one goal: a required P, an allowed Q, or a factor on the life."))
        for side, value in (("P", self.target), ("Q", self.target_q)):
            if value is not None and not 1e-300 < value < 1:
                message = _("The target {side} must be above 0 and below 1, but it is {value}.")
                raise PathcutError(message.format(side=side, value=format_number(value, 15)))
        if self.life_factor is not None and not 1 < self.life_factor <= MAX_LIFE_FACTOR:
            message = _("The factor on the life must be above 1 and at most a million, but it is {value}.")
            raise PathcutError(message.format(value=format_number(self.life_factor)))

    @property
    def chance(self) -> Chance | None:
        """The target as P and Q; None if the goal is a longer life."""
        if self.target_q is not None:
            return share("Q", self.target_q, {}).opposite
        return None if self.target is None else share("P", self.target, {})

    @property
    def caption(self) -> str:
        if (chance := self.chance) is None:
            return _("Life × {factor}", factor=format_number(self.life_factor or 1))
        return f"P ≥ {chance.text('p')}" if self.target_q is None else f"Q ≤ {chance.text('q')}"


@dataclass(frozen=True, slots=True)
class BetterElements:
    laws: Mapping[str, Law]

    def made_in(self, project: Project) -> Project:
        new = {name: replace(project.components[name], law=law) for name, law in self.laws.items()}
        return project.with_components(new)


@dataclass(frozen=True, slots=True)
class Spares:
    # The element that each spare is a copy of, in the order in which they are added.
    elements: tuple[str, ...]
