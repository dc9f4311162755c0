"""The question of how to reach a required reliability, and the two kinds of change that answer it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.components import Law
from pathcut.model.project import Project
from pathcut.model.studies.study import Tool
from pathcut.model.studies.target import TargetStudy

MAX_LIFE_FACTOR = 1e6
_MOST_NAMED = 6


@dataclass(frozen=True, kw_only=True)
class Improvement(TargetStudy):
    """Just one of the three goals is given."""

    tool: ClassVar[Tool] = "improve"
    # How many times longer the γ-percent life must be.
    life_factor: float | None = None

    def __post_init__(self) -> None:
        if [self.target, self.target_q, self.life_factor].count(None) != 2:
            raise PathcutError(_("Give just one goal: a required P, an allowed Q, or a factor on the life."))
        super().__post_init__()
        if self.life_factor is not None and not 1 < self.life_factor <= MAX_LIFE_FACTOR:
            message = _("The factor on the life must be above 1 and at most a million, but it is {value}.")
            raise PathcutError(message.format(value=format_number(self.life_factor)))

    @property
    def goal(self) -> str:
        return self.requirement or _("Life × {factor}", factor=format_number(self.life_factor or 1))

    @property
    def caption(self) -> str:
        return f"{self.goal}: {', '.join(self.elements)}" if 0 < len(self.elements) <= _MOST_NAMED else self.goal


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
