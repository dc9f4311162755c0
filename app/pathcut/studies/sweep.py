"""Parameter sweeps."""

from collections.abc import Iterator
from functools import partial

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.sweeping.probe import Level, Trials, level_of, target_level
from pathcut.design.sweeping.ranking import MAX_RANKED_ELEMENTS, Effect, by_effect, effect_of, knobs_to_rank
from pathcut.design.sweeping.rows import MAX_CURVES, curves_of, row_at
from pathcut.design.sweeping.solving import DIGITS, Solver
from pathcut.design.wording import at_time, time_text
from pathcut.engine.analysis import Analysis
from pathcut.model.project import Project
from pathcut.model.studies.answers import Answer, Bars, Graph, Progress
from pathcut.model.studies.knob_kinds import scale_of
from pathcut.model.studies.knobs import TIME, Knob, find_knob
from pathcut.model.studies.study import tool_title
from pathcut.model.studies.sweep import Sweep
from pathcut.model.studies.value_lists import may_be_one_decimal
from pathcut.solutions.steps import Step
from pathcut.studies.findings import Findings, Work
from pathcut.studies.sweeping import effects
from pathcut.studies.sweeping.swept import Swept, Terms

_MOST_WARNINGS = 8


def work(project: Project, study: Sweep) -> Work:
    return _Sweeper(project, study).work()


class _Sweeper:
    def __init__(self, project: Project, study: Sweep) -> None:
        self._project, self._study, self._trials = project, study, Trials(project, study.diagram, study.measure)
        self._terms = Terms(project, study, None if study.target is None else target_level(study.target, study.measure))
        self._sweeps: list[Swept] = []
        self._effects: list[Effect] = []
        self._notes: list[str] = []
        # The project as it is, unless it lacks what is swept, such as a mission time.
        self._present: tuple[Analysis, Level] | None = None

    def work(self) -> Work:
        project, study = self._project, self._study
        knobs = {knob.name: (knob, text) for name, text in study.vary.items() for knob in [find_knob(project, name)]}
        waiting = [Swept(knob, scale_of(project, knob, text), self._terms) for knob, text in knobs.values()]
        trouble = self._look_at_present()
        for place, swept in enumerate(waiting):
            self._sweeps.append(swept)
            text = _("Varying {name}…", name=swept.knob.name)
            yield from (Progress(text, (place + share / 2) / len(waiting)) for share in self._sweep(swept))
            if swept.points:
                yield self._findings()
            for curve in curves_of(self._trials, swept.knob, swept.rows):
                swept.curves.append(curve)
                yield Progress(text, (place + 0.5 + len(swept.curves) / MAX_CURVES / 2) / len(waiting))
        if trouble and not any(swept.points for swept in waiting):
            raise trouble
        if len(waiting) != 1:
            yield from self._rank()
        yield self._findings()

    def _look_at_present(self) -> PathcutError | None:
        try:
            analysis = self._trials.analysis(self._project)
            self._present = analysis, level_of(analysis, self._study.measure)
        except PathcutError as error:
            return error
        return None

    def _sweep(self, swept: Swept) -> Iterator[float]:
        """Yields the share of it that is done."""
        trials, knob = self._trials, swept.knob
        for value in swept.scale.values:
            yield len(swept.rows) / len(swept.scale.values)
            swept.rows.append(row_at(trials, knob, value))
        if self._terms.target:
            solver = Solver(partial(trials.level_at, knob), swept.scale, self._terms.target)
            for solved in solver.solve():
                swept.solved = solved
                yield 1

    def _rank(self) -> Iterator[Progress]:
        if self._present is None:
            return
        analysis, now = self._present
        scales = [(swept.knob, swept.scale) for swept in self._sweeps]
        if not scales:
            scales = [(knob, scale_of(self._project, knob)) for knob in self._all_knobs(analysis)]
        found = []
        for place, (knob, scale) in enumerate(scales):
            yield Progress(_("Finding the effect of {name}…", name=knob.name), place / len(scales))
            found.append(effect_of(self._trials, knob, scale, now))
        # Of what no one asked for by name, a repair rate that P does not depend on is only clutter.
        self._effects = by_effect([each for each in found if each.elasticity or self._sweeps or not each.knob.owners])

    def _all_knobs(self, analysis: Analysis) -> list[Knob]:
        knobs, is_cut = knobs_to_rank(analysis, self._study.elements)
        if not knobs:
            raise PathcutError(
                _("There is nothing to vary. Add a parameter to the project, and use it in the diagram.")
            )
        if is_cut:
            self._notes.append(
                _("Of the elements, only the {count} most critical are ranked.", count=MAX_RANKED_ELEMENTS)
            )
        return knobs

    def _summary(self) -> Iterator[str]:
        terms, sweeps = self._terms, self._sweeps
        if terms.target:
            settings = [each.bound() for each in sweeps if each.solution]
            if not settings:
                yield _("No value tried gives {goal}.", goal=terms.goal)
            elif settings[1:]:
                yield _(
                    "With the rest as it is, any one of these gives {goal}: {settings}.",
                    goal=terms.goal,
                    settings="; ".join(settings),
                )
            else:
                yield _("With {setting}, the system has {goal}.", goal=terms.goal, setting=settings[0])
            yield from (each.verdict() for each in sweeps)
        if len(sweeps) != 1 and (self._effects or not sweeps):
            yield effects.ranking_sentence(self._effects, terms)
        if not terms.target:
            yield from (each.course() for each in sweeps)
        if self._present:
            analysis, now = self._present
            told = terms.told(now)
            if self._study.measure in ("P", "Q"):
                told = at_time(told, analysis.time, self._project)
            yield _("As the project stands, {result}.", result=told)

    def _warnings(self) -> Iterator[str]:
        yield from self._notes
        for name, text in self._study.vary.items():
            if may_be_one_decimal(text):
                message = _("“{text}” is read as two values of {name}. For one value, end it with a semicolon.")
                yield message.format(text=text.strip(), name=name)
        general = self._present[0].warnings if self._present else []
        yield from general
        particular: dict[str, str] = {}
        for swept in self._sweeps:
            if swept.solved and swept.solved.trend == "mixed":
                message = _("{count} values of {name} were tried, so a narrow peak or dip between them may be missed.")
                yield message.format(count=swept.solved.samples, name=swept.knob.name)
            for row in swept.rows:
                for text in row.warnings:
                    particular.setdefault(text, swept.setting(row.value))
        special = [f"{setting}: {text}" for text, setting in particular.items() if text not in general]
        yield from special[:_MOST_WARNINGS]
        if special[_MOST_WARNINGS:]:
            yield _("Notes on further values are left out: {count}.", count=len(special) - _MOST_WARNINGS)

    def _steps(self) -> Iterator[Step]:
        if self._sweeps:
            text = _("One parameter is varied at a time, and the whole model is solved anew for each of its values.")
            analysis = self._present and self._present[0]
            if analysis and analysis.time is not None and any(each.knob.key != TIME for each in self._sweeps):
                text += " " + _("P and Q are those at t = {time}.", time=time_text(analysis.time, self._project))
            yield Step(text, title=_("The method"))
        solved = [each for each in self._sweeps if each.solved]
        if any(not each.scale.is_whole for each in solved):
            message = _(
                "Where the measure crosses the target between two values, the crossing is found by Brent's method "
                "and rounded to {count} digits, to the side that meets the target."
            )
            yield Step(message.format(count=DIGITS))
        if names := [each.knob.name for each in solved if each.scale.is_whole]:
            yield Step(_("Only whole numbers are tried for: {names}.", names=", ".join(names)))
        if self._effects:
            yield from effects.ranking_steps(self._effects)

    def _findings(self) -> Findings:
        sweeps, ranking, terms = self._sweeps, self._effects, self._terms
        points = [(each, each.solution) for each in sweeps if each.solution]
        points += [(each, point) for each in sweeps for point in each.points]
        offers = tuple(dict.fromkeys(each.offer(*point) for each, point in points))
        places = {offer.change: place for place, offer in enumerate(offers)}
        graphs: tuple[Graph | Bars, ...] = (
            *(graph for each in sweeps for graph in each.graphs(places)),
            *effects.ranking_bars(ranking, terms),
        )
        facts = {
            "measure": self._study.measure,
            "present": self._present and self._present[1].value,
            "target": self._study.target,
            **({"reached": any(each.solution for each in sweeps)} if terms.target else {}),
            "sweeps": [each.facts() for each in sweeps],
            "ranking": [
                {"parameter": each.knob.name, "complement": each.is_turned, "elasticity": each.elasticity}
                for each in ranking
            ],
        }
        tables = (
            *(each.table() for each in sweeps),
            *([effects.ranking_table(ranking, sweeps, terms)] if ranking else []),
        )
        answer = Answer(tool_title("sweep"), tuple(self._summary()), tuple(self._warnings()), graphs, offers, facts)
        return Findings(answer, tuple(self._steps()), tables)
