"""Analysing a diagram again and again with other data."""

import math

from pathcut.engine.analysis import Analysis
from pathcut.engine.system import System
from pathcut.model.components import Chance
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


def log_odds(chance: Chance) -> float:
    """Grows with P, and keeps its digits at both ends."""
    return math.log(max(chance.p, _TINY)) - math.log(max(chance.q, _TINY))
