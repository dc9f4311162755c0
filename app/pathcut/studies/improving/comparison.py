"""The system before and after each way, side by side: gains and graphs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.gains import readings
from pathcut.design.improving.better import improved
from pathcut.design.improving.plan import Plan
from pathcut.design.trials import course_of, reanalysed
from pathcut.design.wording import at_time
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.engine.time_measures import curve
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Chance
from pathcut.model.measures import Reading, gain, gain_rows, value_text
from pathcut.model.studies.answers import Bars, Graph, Line
from pathcut.model.units import unit_text
from pathcut.solutions.steps import Column, Step, Table

_POINTS, _FACTORS = 121, 10
_TABLE_ROWS, _TABLE_DIGITS = 10, 4
# Below this allowed Q, curves of P all lie along 1, and those of Q come first.
_SMALL_Q = 0.02


@dataclass(frozen=True)
class Variant:
    key: str
    title: str
    analysis: Analysis

    @property
    def life(self) -> float | None:
        return self.analysis.life.gamma_life

    @cached_property
    def readings(self) -> dict[str, Reading]:
        found, project = readings(self.analysis), self.analysis.project
        if self.life is not None:
            title = f"{_('{gamma}-percent life', gamma=format_number(project.gamma))}, {unit_text(project.time_unit)}"
            found["gamma_life"] = Reading(title, self.life, value_text(self.life))
        return found

    def facts(self, before: "Variant | None" = None) -> dict[str, object]:
        values = {key: reading.value for key, reading in self.readings.items()}
        if before is None:
            return {**values}
        old = before.readings
        return {**values, "gain": {key: gain(old[key], new) for key, new in self.readings.items() if key in old}}


def variants_of(plan: Plan) -> list[Variant]:
    """The system as it is comes first."""
    found = [
        ("before", _("Original"), plan.goal.before),
        ("better", _("Better elements"), plan.better.after if plan.better else None),
        ("spares", _("With spares"), plan.with_spares),
    ]
    return [Variant(key, title, analysis) for key, title, analysis in found if analysis is not None]


def gains_table(variants: list[Variant]) -> Table:
    before, *afters = variants
    titles = [before.title, *(title for after in afters for title in (after.title, _("Gain")))]
    caption = _("Gains: each measure after the change, over its value before")
    if before.analysis.time is not None:
        caption = at_time(f"{caption},", before.analysis.time, before.analysis.project)
    rows = gain_rows(*(variant.readings for variant in variants))
    return Table(caption, (Column(_("Measure")), *(Column(title, "right") for title in titles)), tuple(rows))


def curve_steps(plan: Plan, variants: list[Variant]) -> Iterator[Step]:
    """The points of the curves, at round times up to well past that of the goal."""
    before, side = plan.goal.before, plan.study.side
    if not before.time or not variants[1:]:
        return
    decade = 10.0 ** math.floor(math.log10(before.time / 3))
    stride = next(each * decade for each in (10, 5, 2, 1) if each * decade <= before.time / 3 or each == 1)
    times = sorted({before.time, *(float(f"{stride * count:.3g}") for count in range(1, _TABLE_ROWS + 1))})
    columns = ([chance.text(side, _TABLE_DIGITS) for chance in _chances(each.analysis, times)] for each in variants)
    rows = tuple(zip(map(format_number, times), *columns, strict=True))
    titles = (f"t, {unit_text(before.project.time_unit)}", *(each.title for each in variants))
    caption = _("{measure} of the original system and of the improved ones", measure=f"{side.upper()}(t)")
    table = Table(caption, tuple(Column(title, "right") for title in titles), rows)
    yield Step(_("The systems are compared at other times too."), title=_("Comparison over time"), table=table)


def _chances(analysis: Analysis, times: list[float]) -> Iterator[Chance]:
    return map(Chance, *(curve(analysis.system, kind, np.array(times)).tolist() for kind in ("P", "Q")))


class Graphs:
    def __init__(self, plan: Plan, variants: list[Variant]) -> None:
        self._plan, self._variants, self._goal = plan, variants, plan.goal
        self._is_by_q = plan.study.target_q is not None or plan.goal.chance.q < _SMALL_Q
        self._letter = "Q" if self._is_by_q else "P"

    def __iter__(self) -> Iterator[Graph | Bars]:
        if self._goal.before.time:
            yield from (self._over_time(by_q=by_q) for by_q in ((True, False) if self._is_by_q else (False,)))
        elif self._variants[1:]:
            values = {each.title: each.analysis.chance.q for each in self._variants}
            yield Bars(_("Q before and after each way"), "Q", {**values, _("Target"): self._goal.chance.q})
        if self._plan.better:
            yield self._by_factor(self._plan.better.factor)
        if self._plan.spares:
            chances = [self._goal.before.chance, *(spare.chance for spare in self._plan.spares)]
            line = Line("", tuple(map(float, range(len(chances)))), tuple(map(self._value, chances)), "points")
            yield self._graph(_("{measure} with each spare added", measure=self._letter), _("Spares added"), line)

    def _value(self, chance: Chance) -> float:
        return chance.q if self._is_by_q else chance.p

    def _graph(self, caption: str, x_title: str, *lines: Line, log_x: bool = False) -> Graph:
        ends = (min(lines[0].xs), max(lines[0].xs))
        target = Line(_("Target"), ends, (self._value(self._goal.chance),) * 2, "guide")
        return Graph(caption, x_title, self._letter, (*lines, target), log_x, self._is_by_q)

    def _over_time(self, *, by_q: bool) -> Graph:
        before, letter = self._goal.before, "Q" if by_q else "P"
        time, level = before.time or 0, self._goal.chance.q if by_q else self._goal.chance.p
        # Far enough to show the curves part again, and no farther than keeps the target readable.
        natural = 2 * time if by_q else chart_of(self._variants[-1].analysis, ChartRequest(points=2)).times[-1]
        end = max(min(natural, 6 * time), 1.3 * time)
        # The first instants would stretch a logarithmic axis over many empty decades.
        times = np.linspace(end / 30 if by_q else 0, end, _POINTS)
        lines = [Line(each.title, *course_of(each.analysis, "Q" if by_q else "P", times)) for each in self._variants]
        lines += [Line("", (0, end), (level, level), "guide"), Line(_("Target"), (time,), (level,), "marks")]
        caption = _("{measure} of the original system and of the improved ones", measure=f"{letter}(t)")
        return Graph(caption, f"t, {unit_text(before.project.time_unit)}", f"{letter}(t)", tuple(lines), log_y=by_q)

    def _by_factor(self, factor: float) -> Graph:
        assert self._plan.choice is not None
        before, elements, is_log = self._goal.before, self._plan.choice.elements, factor < 0.05
        shares = [index / _FACTORS for index in range(_FACTORS + 1)]
        factors = sorted(
            [factor, *((factor / 2) ** share if is_log else 1 - share * (1 - factor / 2) for share in shares)]
        )
        chances = (reanalysed(before, improved(before.project, elements, each)).chance for each in factors)
        line = Line("", tuple(factors), tuple(map(self._value, chances)))
        found = Line(f"k = {format_number(factor, 5)}", (factor,), (self._value(self._goal.chance),), "marks")
        caption = _("{measure} against the factor k on the improved elements", measure=self._letter)
        return self._graph(caption, "k", line, found, log_x=is_log)
