"""The measures at each value of a parameter, and P(t) at a few of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from pathcut.base.errors import PathcutError
from pathcut.design.sweeping.probe import Level, Trials, level_of
from pathcut.design.trials import Course, course_of
from pathcut.engine.charts import chart_of
from pathcut.model.charts import ChartRequest
from pathcut.model.studies.knobs import TIME, Knob
from pathcut.model.studies.sweep import LOSSES, Measure

MAX_CURVES = 7
_POINTS = 81


@dataclass(frozen=True)
class Row:
    value: float
    levels: Mapping[Measure, Level] = field(default_factory=dict)
    # Why the model is invalid at this value, or lacks the measure asked for.
    problem: str = ""
    warnings: tuple[str, ...] = ()


def measures_beside(measure: Measure) -> list[Measure]:
    """Whoever asks about Q has no use for a mean life, which takes long to find for a large tree."""
    usual: list[Measure] = ["P", "Q"] if measure in LOSSES else ["P", "Q", "mttf"]
    return list(dict.fromkeys([*usual, measure]))


def row_at(trials: Trials, knob: Knob, value: float) -> Row:
    try:
        analysis = trials.analysis_at(knob, value)
    except PathcutError as error:
        return Row(value, problem=str(error))
    asked, levels, warnings = trials.level_at(knob, value, analysis), {}, []
    for measure in measures_beside(trials.measure):
        with suppress(PathcutError):
            levels[measure] = level_of(analysis, measure)
    with suppress(PathcutError):
        warnings = analysis.warnings
    return Row(value, levels, asked if isinstance(asked, str) else "", tuple(warnings))


def curves_of(trials: Trials, knob: Knob, rows: Sequence[Row]) -> Iterator[tuple[float, Course]]:
    """Over one stretch of time, at values spread evenly through the rows; none if nothing changes with time."""
    values = [row.value for row in rows if "P" in row.levels]
    if knob.key == TIME or not values:
        return
    last = len(values) - 1
    shown = sorted({values[round(last * index / (MAX_CURVES - 1))] for index in range(MAX_CURVES)})
    with suppress(PathcutError):
        middle, is_by_q = trials.analysis_at(knob, shown[len(shown) // 2]), trials.measure == "Q"
        end = 2 * middle.time if is_by_q and middle.time else chart_of(middle, ChartRequest(points=2)).times[-1]
        # On the logarithmic axis of Q, the first instants would take up many empty decades.
        times = np.linspace(end / 40 if is_by_q else 0, end, _POINTS)
        for value in shown:
            yield value, course_of(trials.analysis_at(knob, value), "Q" if is_by_q else "P", times)
