"""The second way: spares added one at a time, each where it gains the most."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from pathcut.base.numbers import natural_key
from pathcut.design.improving.goal import Goal
from pathcut.design.improving.placing import Vote, vote_of, with_spare
from pathcut.design.trials import log_odds, reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.laws import MAX_UNITS
from pathcut.model.project import Project

MAX_SPARES = 100
# A spare that covers less than this share of the way still to go is not worth adding.
_LEAST_HEADWAY = 1e-3
_MOST_LOOKED_AT, _MOST_GROUPS_TRIED = 24, 6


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


def _worth_trying(analysis: Analysis, elements: Collection[str]) -> list[str]:
    """A copy in parallel lowers Q by Birnbaum·q·p, so only the best of those is tried; groups must be worked out."""
    project, names = analysis.project, sorted(elements, key=natural_key)
    names = [name for name in names if len(project.units_of(name)) < MAX_UNITS and not has_sized_cause(project, name)]
    if analysis.system.has_three_states:
        return names
    importance, now = analysis.importance(), analysis.lives.time or 0
    chances = {name: analysis.system.elements[name].chance(now) for name in names if name in importance}
    stakes = {name: float(f"{importance[name].birnbaum * q:.10g}") for name, (_p, q) in chances.items()}
    gains = {name: stakes[name] * chance.p for name, chance in chances.items()}
    by_gain = sorted(gains, key=gains.__getitem__, reverse=True)
    by_stake = sorted(stakes, key=stakes.__getitem__, reverse=True)
    votes = {name: vote_of(project, analysis.diagram.name, name) for name in by_stake[:_MOST_LOOKED_AT]}
    # Of the branches of one group, a copy of the most reliable helps most.
    in_groups = sorted((name for name in votes if votes[name]), key=lambda name: log_odds(chances[name]), reverse=True)
    groups = {votes[name]: name for name in reversed(in_groups)}
    single = [name for name in by_gain if not votes.get(name)][:1]
    best_groups = sorted(groups.values(), key=by_stake.index)[:_MOST_GROUPS_TRIED]
    return sorted([*single, *best_groups], key=natural_key)


def spares_for(goal: Goal, elements: Collection[str], *, is_hopeless: bool) -> Iterator[tuple[Spare, Analysis]]:
    """Until the goal is met, or spares no longer help, or there are MAX_SPARES of them."""
    analysis = goal.before
    for _count in range(MAX_SPARES):
        tried = []
        for name in _worth_trying(analysis, elements):
            placed = with_spare(analysis.project, analysis.diagram.name, name)
            after = reanalysed(analysis, placed.project)
            tried.append((Spare(name, placed.name, placed.vote, after.chance), after))
        if not tried:
            return
        best, after = max(tried, key=lambda pair: round(log_odds(pair[0].chance), 10))
        still_to_go = -goal.margin(analysis.chance)
        # Where the goal is out of reach, the whole way is the measure, or spares would creep up on it.
        way = -goal.margin(goal.before.chance) if is_hopeless else still_to_go
        if goal.margin(best.chance) + still_to_go <= _LEAST_HEADWAY * way:
            return
        yield best, after
        if goal.is_met(best.chance):
            return
        analysis = after
