"""What was found for one parameter, as a table, graphs, sentences and facts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.sweeping.probe import Level
from pathcut.design.sweeping.rows import Row, measures_beside
from pathcut.design.sweeping.solving import Solved
from pathcut.design.trials import Course
from pathcut.model.project import Project
from pathcut.model.studies.answers import Graph, Line, Offer
from pathcut.model.studies.knob_kinds import Scale
from pathcut.model.studies.knobs import TIME, Knob
from pathcut.model.studies.sweep import LOSSES, PROBABILITIES, Measure, Setting, Sweep, measure_title
from pathcut.model.studies.value_lists import complement, value_text
from pathcut.model.units import unit_text
from pathcut.solutions.steps import Column, Table


@dataclass(frozen=True)
class Terms:
    """How the measure of a study is written."""

    project: Project
    study: Sweep
    target: Level | None

    def name(self, measure: Measure | None = None) -> str:
        if (measure := measure or self.study.measure) == "gamma_life":
            return _("{gamma}-percent life", gamma=format_number(self.project.gamma))
        return measure_title(measure)

    @property
    def word(self) -> str:
        """For the middle of a sentence."""
        name = self.name()
        return name.lower() if name[1:].islower() else name

    def _unit(self, measure: Measure | None) -> str:
        return "" if (measure or self.study.measure) in PROBABILITIES else unit_text(self.project.time_unit)

    def heading(self, measure: Measure | None = None) -> str:
        return ", ".join(filter(None, (self.name(measure), self._unit(measure))))

    def amount(self, level: Level) -> str:
        return f"{level.text} {self._unit(None)}".strip()

    def told(self, level: Level) -> str:
        return f"{self.word} = {self.amount(level)}"

    @property
    def goal(self) -> str:
        assert self.target is not None
        return f"{self.word} {'≤' if self.study.measure in LOSSES else '≥'} {self.amount(self.target)}"


def _is_spread(values: list[float]) -> bool:
    """Over so many decades, and so unevenly, that only a logarithmic axis shows them all."""
    if len(values) < 3 or min(values) <= 0 or max(values) < 30 * min(values):
        return False
    gaps = [b - a for a, b in pairwise(sorted(values))]
    return max(gaps) > 3 * min(gaps)


@dataclass
class Swept:
    knob: Knob
    scale: Scale
    terms: Terms
    rows: list[Row] = field(default_factory=list)
    curves: list[tuple[float, Course]] = field(default_factory=list)
    solved: Solved | None = None

    @property
    def points(self) -> list[tuple[float, Level]]:
        measure = self.terms.study.measure
        return [(row.value, row.levels[measure]) for row in self.rows if measure in row.levels]

    @property
    def solution(self) -> tuple[float, Level] | None:
        return (self.solved.value, self.solved.level) if self.solved and self.solved.intervals else None

    def setting(self, value: float) -> str:
        return f"{self.knob.name} = {value_text(value)}"

    def bound(self) -> str:
        """Within the range; where the values that meet the target do not run on to its end, just one of them."""
        assert self.solved is not None
        solved = self.solved
        sign = {"rising": "≥", "falling": "≤"}.get(solved.trend, "=") if len(solved.intervals) == 1 else "="
        return f"{self.knob.name} {sign} {value_text(solved.value)}"

    def offer(self, value: float, level: Level) -> Offer:
        return Offer(f"{self.setting(value)}: {self.terms.told(level)}", Setting(self.knob.name, value))

    def table(self) -> Table:
        study = self.terms.study
        measures = [each for each in measures_beside(study.measure) if any(each in row.levels for row in self.rows)]

        def remark(row: Row) -> str:
            level, target = row.levels.get(study.measure), self.terms.target
            words = [row.problem, _("present value") if row.value == self.knob.value else ""]
            is_met = level and target and level.score >= target.score - 1e-12
            return "; ".join(filter(None, [*words[::-1], _("meets the target") if is_met else ""]))

        remarks = [[remark(row)] if any(map(remark, self.rows)) else [] for row in self.rows]
        cells = tuple(
            (value_text(row.value), *(row.levels[each].text if each in row.levels else "—" for each in measures), *told)
            for row, told in zip(self.rows, remarks, strict=True)
        )
        columns = [Column(title, "right") for title in (self.knob.name, *map(self.terms.heading, measures))]
        columns += [Column(_("Remark"), stretches=True)] if any(remarks) else []
        return Table(_("The measures at each value of {name}", name=self.knob.name), tuple(columns), cells)

    def graphs(self, offers: dict[Setting, int]) -> Iterator[Graph]:
        if any(math.isfinite(level.value) for _value, level in self.points):
            yield self._against_value(offers)
        if self.curves:
            is_by_q = self.terms.study.measure == "Q"
            letter, unit = "Q(t)" if is_by_q else "P(t)", unit_text(self.terms.project.time_unit)
            lines = tuple(Line(self.setting(value), course.times, course.values) for value, course in self.curves)
            caption = _("{measure} at several values of {name}", measure=letter, name=self.knob.name)
            yield Graph(caption, f"t, {unit}", letter, lines, log_y=is_by_q)

    def _against_value(self, offers: dict[Setting, int]) -> Graph:
        terms, name = self.terms, self.knob.name
        levels = {value: level.value for value, level in [*self.points, *filter(None, [self.solution])]}
        # An invalid value between valid ones leaves a gap.
        values = sorted({*levels, *(row.value for row in self.rows if min(levels) < row.value < max(levels))})
        # 0.9, 0.99 and 0.999 are told apart by their distance from 1.
        distances = [complement(value) for value in values]
        is_turned = self.scale.is_share and values[0] >= 0.5 and _is_spread(distances)
        xs = dict(zip(values, distances if is_turned else values, strict=True))
        ys = [levels.get(value, math.nan) for value in values]
        places = tuple(offers.get(Setting(name, value), -1) for value in values)
        lines = [Line("", tuple(xs.values()), tuple(ys), "points", places)]
        if terms.target:
            lines.append(Line(terms.goal, (xs[values[0]], xs[values[-1]]), (terms.target.value,) * 2, "guide"))
        if self.solution:
            value, level = self.solution
            lines.append(Line(self.setting(value), (xs[value],), (level.value,), "marks"))
        finite = [y for y in ys if math.isfinite(y)]
        is_tall = terms.study.measure not in ("P", "steady_availability") and 0 < 100 * min(finite) < max(finite)
        x_title = f"t, {unit_text(terms.project.time_unit)}" if self.knob.key == TIME else name
        caption = _("{measure} against {name}", measure=terms.name(), name=name)
        is_wide = is_turned or _is_spread([row.value for row in self.rows if row.value in xs])
        return Graph(caption, f"1 − {name}" if is_turned else x_title, terms.heading(), tuple(lines), is_wide, is_tall)

    def course(self) -> str:
        """What the measure does over the values."""
        points, terms, name = self.points, self.terms, self.knob.name
        if not points:
            return _("The model gives no result at any of these values of {name}.", name=name)
        (low, first), (high, last) = points[0], points[-1]
        if len(points) == 1:
            return _("With {setting}: {result}.", setting=self.setting(low), result=terms.told(first))
        span = {"name": name, "low": value_text(low), "high": value_text(high)}
        if all(math.isclose(level.score, first.score, abs_tol=1e-9) for _value, level in points):
            return _("For {name} from {low} to {high}, nothing changes: {result}.", result=terms.told(first), **span)
        text = _(
            "As {name} goes from {low} to {high}, {measure} goes from {first} to {last}.",
            measure=terms.word,
            first=terms.amount(first),
            last=terms.amount(last),
            **span,
        )
        best, level = max(points, key=lambda point: point[1].score)
        if level.score > max(first.score, last.score) + 1e-8:
            text += " " + _(
                "The best is {result}, with {setting}.", result=terms.told(level), setting=self.setting(best)
            )
        return text

    def verdict(self) -> str:
        """Where the target is met."""
        solved, terms, name = self.solved, self.terms, self.knob.name
        if solved is None:
            return self.course()
        span = {"name": name, "low": value_text(solved.ends[0]), "high": value_text(solved.ends[1])}
        found = {"setting": self.setting(solved.value), "result": terms.told(solved.level)}
        if not solved.intervals:
            text = _("No value of {name} from {low} to {high} meets the target.", **span)
            text += " " + _("The best is {result}, with {setting}.", **found)
        elif solved.intervals == (solved.ends,):
            text = _("Every value of {name} from {low} to {high} meets the target.", **span)
            text += " " + _("With {setting}: {result}.", **found)
        elif solved.trend == "mixed" or solved.intervals[1:]:
            stretches = "; ".join(" … ".join(map(value_text, dict.fromkeys(ends))) for ends in solved.intervals)
            text = _("The target is met for these values of {name}: {values}.", name=name, values=stretches)
        elif solved.trend == "falling":
            text = _("The most that meets the target is {setting}, which gives {result}.", **found)
        else:
            text = _("The least that meets the target is {setting}, which gives {result}.", **found)
        if solved.trend == "mixed":
            text += " " + _("The measure is not monotone in {name}.", name=name)
        return text

    def facts(self) -> dict[str, Any]:
        rows = [
            {"value": row.value, **{str(key): level.value for key, level in row.levels.items()}}
            | ({"error": row.problem} if row.problem else {})
            for row in self.rows
        ]
        facts: dict[str, Any] = {
            "parameter": self.knob.name,
            "present": self.knob.value,
            "whole": self.scale.is_whole,
            "rows": rows,
        }
        if (solved := self.solved) is None:
            return facts
        solution = {
            "reached": bool(solved.intervals),
            "value": solved.value,
            "result": solved.level.value,
            "intervals": solved.intervals,
            "monotone": solved.trend != "mixed",
        }
        return {**facts, "solution": solution}
