"""The second way: spares added one at a time, each where it gains the most."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from pathcut.base.numbers import natural_key
from pathcut.design.improving.goal import Goal
from pathcut.design.improving.placing import Vote, vote_of, with_spare
from pathcut.design.trials import log_odds, reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.engine.importance import importances
from pathcut.model.components import Chance
from pathcut.model.laws import MAX_UNITS
from pathcut.model.project import Project

MAX_SPARES = 100
# A spare that covers less than this share of the way still to go is not worth adding.
_LEAST_HEADWAY = 1e-3
_MOST_LOOKED_AT, _MOST_GROUPS_TRIED = 24, 6
# In nodes.
_SMALL_DIAGRAM = 2000


@dataclass(frozen=True)
class Spare:
    original: str
    name: str
    vote: Vote | None
    # Of the system with this spare and those before it.
    chance: Chance


def has_sized_cause(project: Project, element: str) -> bool:
    """Only a β factor goes on holding when a group gets one more member."""
    cause = project.common_cause_of(element)
    return cause is not None and project.common_causes[cause].model not in (None, "beta")


@dataclass(frozen=True)
class _Stage:
    """The system with the spares so far.

    A twin in parallel only makes its element's event less likely, so the decision diagram need not be built again.
    """

    project: Project
    chance: Chance
    # Of the project as it was when last built, and that of each of its events with the twins added since.
    built: Analysis
    events: Mapping[str, Chance]

    @staticmethod
    def of(analysis: Analysis) -> "_Stage":
        now, lives = analysis.lives.time or 0, analysis.system.elements
        return _Stage(
            analysis.project, analysis.chance, analysis, {name: life.chance(now) for name, life in lives.items()}
        )

    def own(self, element: str) -> Chance:
        return self.built.system.elements[element].chance(self.built.lives.time or 0)

    def with_spare(self, element: str, *, may_fold: bool) -> tuple[Spare, "_Stage"]:
        placed = with_spare(self.project, self.built.diagram.name, element)
        if placed.vote is None and may_fold:
            (p, q), twin = self.events[element], self.own(element)
            events = {**self.events, element: Chance(p + q * twin.p, q * twin.q)}
            after = _Stage(placed.project, self.built.system.decision.chances(events)[0], self.built, events)
        else:
            after = _Stage.of(reanalysed(self.built, placed.project))
        return Spare(element, placed.name, placed.vote, after.chance), after


def _worth_trying(stage: _Stage, elements: Collection[str]) -> list[str]:
    """A twin in parallel lowers Q by Birnbaum·q·p, so only the best of those is tried; groups must be worked out."""
    project, system = stage.project, stage.built.system
    names = [name for name in sorted(elements, key=natural_key) if name in stage.events]
    names = [name for name in names if len(project.units_of(name)) < MAX_UNITS and not has_sized_cause(project, name)]
    if system.has_three_states:
        return names
    importance = importances(system.decision, stage.events, names)
    stakes = {name: float(f"{importance[name].birnbaum * stage.events[name].q:.10g}") for name in names}
    own = {name: stage.own(name) for name in names}
    gains = {name: stakes[name] * own[name].p for name in names}
    by_stake = sorted(names, key=stakes.__getitem__, reverse=True)
    votes = {name: vote_of(project, stage.built.diagram.name, name) for name in by_stake[:_MOST_LOOKED_AT]}
    twins = sorted((name for name in names if not votes.get(name)), key=gains.__getitem__, reverse=True)[:1]
    groups: dict[Vote, list[str]] = {}
    for name, vote in votes.items():
        if vote:
            groups.setdefault(vote, []).append(name)
    # Where building takes long, a group is passed over if its elements together matter less than the twin gains.
    bar = gains[twins[0]] if twins and len(system.decision.nodes.levels) > _SMALL_DIAGRAM else -math.inf
    promising = [members for members in groups.values() if sum(map(stakes.__getitem__, members)) >= bar]
    # Of the branches of one group, a copy of the most reliable helps most.
    branches = (max(members, key=lambda name: log_odds(own[name])) for members in promising[:_MOST_GROUPS_TRIED])
    return sorted([*twins, *branches], key=natural_key)


def spares_for(goal: Goal, elements: Collection[str], *, is_hopeless: bool) -> Iterator[tuple[Spare, Project]]:
    """Until the goal is met, or spares no longer help, or there are MAX_SPARES of them."""
    stage, project = _Stage.of(goal.before), goal.before.project
    # A diagram that serves as the unit of a group would change with the spares drawn in it.
    units = (unit for name in project.components for unit in project.units_of(name))
    may_fold = not goal.before.system.has_three_states and not any(map(project.sub_diagram_of, units))
    for _count in range(MAX_SPARES):
        if not (tried := [stage.with_spare(name, may_fold=may_fold) for name in _worth_trying(stage, elements)]):
            return
        best, after = max(tried, key=lambda pair: round(log_odds(pair[0].chance), 10))
        still_to_go = -goal.margin(stage.chance)
        # Where the goal is out of reach, the whole way is the measure, or spares would creep up on it.
        way = -goal.margin(goal.before.chance) if is_hopeless else still_to_go
        if goal.margin(best.chance) + still_to_go <= _LEAST_HEADWAY * way:
            return
        yield best, after.project
        if goal.is_met(best.chance):
            return
        stage = after
