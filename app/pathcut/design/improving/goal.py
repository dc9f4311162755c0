"""Every goal as a probability that the system must have at one time."""

import math
from dataclasses import dataclass, replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.trials import log_odds
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.laws import share
from pathcut.model.project import Project
from pathcut.model.studies.improve import Improvement

# The rounding of the arithmetic, within which a goal counts as met.
SLACK = 1e-10


@dataclass(frozen=True)
class Goal:
    chance: Chance
    # Of the system as it is, at the time of the goal.
    before: Analysis
    # The γ-percent life that is to be made longer.
    old_life: float | None = None

    def margin(self, chance: Chance) -> float:
        return log_odds(chance) - log_odds(self.chance)

    def is_met(self, chance: Chance) -> bool:
        return self.margin(chance) >= -SLACK

    def is_passed(self, chance: Chance) -> bool:
        """A limit that only equals the goal is never reached."""
        return self.margin(chance) > 100 * SLACK


def goal_of(project: Project, study: Improvement) -> Goal:
    if (chance := study.required) is not None:
        return Goal(chance, Analysis(project, study.diagram))
    timed = project if project.time is not None else replace(project, time=1.0)
    life = Analysis(timed, study.diagram).life
    if life.gamma_life is None:
        raise PathcutError(f"{life.omission} {_('Give a required P instead.')}")
    if life.gamma_life in (0, math.inf):
        raise PathcutError(_("The γ-percent life is 0 or has no end, so no factor makes it longer."))
    later = replace(project, time=life.gamma_life * (study.life_factor or 1))
    return Goal(share("γ", f"{project.gamma!r}%", {}), Analysis(later, study.diagram), life.gamma_life)
