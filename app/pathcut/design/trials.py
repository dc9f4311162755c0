"""Analysing a diagram again and again with other data."""

import math
from typing import NamedTuple

from pathcut.engine.analysis import Analysis
from pathcut.engine.lives.life import Array
from pathcut.engine.lives.momentary import with_test_moments
from pathcut.engine.system import System
from pathcut.engine.time_measures import curve
from pathcut.model.components import Chance
from pathcut.model.measures import CurveKind
from pathcut.model.project import Project

_TINY = 1e-320


def _structure(system: System) -> object:
    return system.root, system.logic.events, system.logic.terms


def reanalysed(base: Analysis, project: Project) -> Analysis:
    """While the logic is the same, so is the decision diagram, which is what takes the time to build."""
    analysis = Analysis(project, base.diagram.name)
    old, new = base.system, analysis.system
    if isinstance(old, System) and isinstance(new, System) and _structure(old) == _structure(new):
        new.decision = old.decision
    return analysis


class Course(NamedTuple):
    times: tuple[float, ...]
    values: tuple[float, ...]


def course_of(analysis: Analysis, kind: CurveKind, times: Array) -> Course:
    """Just the curve: a chart would also look for the γ-percent life, which takes much longer."""
    times, _skipped = with_test_moments([analysis.system], times)
    return Course(tuple(times.tolist()), tuple(curve(analysis.system, kind, times).tolist()))


def log_odds(chance: Chance) -> float:
    """Grows with P, and keeps its digits at both ends."""
    return math.log(max(chance.p, _TINY)) - math.log(max(chance.q, _TINY))
