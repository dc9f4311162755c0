"""Curves over time for diagrams and for their elements."""

import math

import numpy as np

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.engine.lives.life import FOREVER, Life
from pathcut.engine.lives.momentary import life_omission, with_test_moments
from pathcut.engine.time_measures import curve
from pathcut.model.charts import Chart, ChartRequest, Series
from pathcut.model.dependencies import components_behind

_LOG_DECADES = 4


def _natural_end(life: Life) -> float:
    """When P has made 95 % of its fall."""
    if life.is_momentary:
        return 0
    is_certain = (life.exact_mean() or math.inf) < FOREVER
    first, last = life.chance(0).p, 0 if is_certain else life.chance(FOREVER).p
    if not first > last:
        return 0
    return float(life.times_at_hazard(np.array([-math.log(last + 0.05 * (first - last))]), rounds=4)[0])


def chart_of(analysis: Analysis, request: ChartRequest) -> Chart:
    project, own = analysis.project, analysis.diagram.name
    others = [Analysis(project, name) for name in request.diagrams if name != own]
    lives: list[tuple[str, Life]] = [(each.diagram.name, each.system) for each in (analysis, *others)]
    parts = components_behind(project, own)
    for name in request.parts:
        if name not in parts:
            raise PathcutError(with_suggestion(_("There is no component “{name}”.", name=name), name, parts))
        lives.append((name, analysis.lives.whole(name)))
    if not any(life.varies for _name, life in lives):
        raise PathcutError(
            _("Nothing in the diagram changes with time. Give its elements a failure rate or a life law.")
        )
    for each in (analysis, *others):
        if request.kind == "availability" and isinstance(reason := each.availability(), str):
            raise PathcutError(reason)
        if request.kind in ("density", "rate") and each.system.has_negation:
            raise PathcutError(_("A tree with negation has no time of failure, and so no failure rate."))
    if request.kind in ("density", "rate") and any(life.is_momentary for _name, life in lives):
        raise PathcutError(life_omission({**analysis.system.elements, **dict(lives[1:])}))
    mission = analysis.lives.time or 0
    ends = (
        []
        if request.kind == "availability" and mission
        else [_natural_end(life) for _name, life in lives[: 1 + len(others)]]
    )
    end = request.until or max(1.05 * mission, *ends, 0) or 1
    if request.log_time:
        times = np.geomspace(min(end / 10**_LOG_DECADES, mission or end), end, request.points)
    else:
        times = np.linspace(0, end, request.points)
    times, skipped = with_test_moments((life for _name, life in lives), times)
    # A density may be infinite at 0, where there is then nothing to draw.
    shown = times[times > 0] if request.kind in ("density", "rate") else times
    series = tuple(Series(name, tuple(curve(life, request.kind, shown).tolist())) for name, life in lives)
    gamma_life = analysis.life.gamma_life if request.kind in ("P", "Q") else None
    notes = tuple(dict.fromkeys(note for each in (analysis, *others) for note in each.notes))
    return Chart(
        request,
        project.time_unit,
        tuple(shown.tolist()),
        series,
        mission,
        project.gamma,
        gamma_life,
        (*notes, *skipped),
    )
