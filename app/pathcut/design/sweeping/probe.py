"""One measure as a function of one number."""

import math
from typing import NamedTuple

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.trials import log_odds, reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.dependencies import checked
from pathcut.model.laws import share
from pathcut.model.measures import Availability
from pathcut.model.project import Project
from pathcut.model.studies.knobs import Knob, with_value
from pathcut.model.studies.sweep import LOSSES, PROBABILITIES, Measure

# Stands in for the logarithm of an endless life, and with a minus for that of none.
_ENDLESS = 1e3


class Level(NamedTuple):
    """A value of a measure."""

    value: float
    text: str
    # Greater is better. It keeps the digits that the value loses near 1.
    score: float
    logarithm: float


def _probability(chance: Chance, measure: Measure) -> Level:
    own = chance.opposite if measure in LOSSES else chance
    logarithm = math.log1p(-own.q) if own.q < 0.5 else math.log(own.p) if own.p else -math.inf
    return Level(own.p, own.text("p"), log_odds(chance), logarithm)


def _time(value: float) -> Level:
    logarithm = math.log(value) if value else -math.inf
    return Level(value, format_number(value), max(-_ENDLESS, min(logarithm, _ENDLESS)), logarithm)


def target_level(target: float, measure: Measure) -> Level:
    if measure not in PROBABILITIES:
        return _time(target)
    chance = share("target", target, {})
    return _probability(chance.opposite if measure in LOSSES else chance, measure)


def level_of(analysis: Analysis, measure: Measure) -> Level:
    """Raises PathcutError, with the reason, if the system has no such measure."""
    if measure in ("P", "Q"):
        return _probability(analysis.chance, measure)
    if measure in PROBABILITIES:
        if not isinstance(availability := analysis.availability(), Availability):
            raise PathcutError(availability or _("Nothing in the diagram is repaired, so it has no availability."))
        return _probability(availability.steady, measure)
    if (time := analysis.mttf if measure == "mttf" else analysis.life.gamma_life) is None:
        raise PathcutError(analysis.life.omission or "")
    return _time(time)


class Trials:
    """Analyses of one diagram, each of which hands its decision diagram on to the next."""

    def __init__(self, project: Project, diagram: str | None, measure: Measure) -> None:
        self.project, self.diagram, self.measure = project, project.diagram(diagram).name, measure
        self._last: Analysis | None = None
        self._levels: dict[tuple[str, float], Level | str] = {}

    def analysis(self, project: Project) -> Analysis:
        self._last = Analysis(project, self.diagram) if self._last is None else reanalysed(self._last, project)
        return self._last

    def analysis_at(self, knob: Knob, value: float) -> Analysis:
        return self.analysis(checked(with_value(self.project, knob, value)))

    def level_at(self, knob: Knob, value: float, analysis: Analysis | None = None) -> Level | str:
        """Or why there is none. `analysis` is that for this value, if it is at hand."""
        if (knob.name, value) not in self._levels:
            try:
                self._levels[knob.name, value] = level_of(analysis or self.analysis_at(knob, value), self.measure)
            except PathcutError as error:
                self._levels[knob.name, value] = str(error)
        return self._levels[knob.name, value]
