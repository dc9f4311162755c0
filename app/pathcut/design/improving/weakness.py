"""The weak part: the one whose never failing would help the system most."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from pathcut.design.improving.better import improved
from pathcut.design.improving.goal import Goal
from pathcut.design.improving.parts import SystemPart
from pathcut.design.trials import log_odds, reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.model.common_causes import with_causes_as_elements
from pathcut.model.components import Chance

# When several parts are taken, the rest may use up just this share of the allowed Q: else they must be near perfect.
LEFT_TO_THE_REST = 0.9
_MOST_TRIED_WITHOUT = 20


@dataclass(frozen=True)
class Choice:
    # Every part with what the system would have if it never failed, the weakest first.
    ranking: tuple[tuple[SystemPart, Chance], ...]
    parts: tuple[SystemPart, ...]
    # If none of the chosen parts ever failed.
    limit: Chance

    @property
    def elements(self) -> frozenset[str]:
        return _elements(self.parts)


def _elements(parts: Sequence[SystemPart]) -> frozenset[str]:
    return frozenset(name for part in parts for name in part.elements or ())


def with_perfect(analysis: Analysis, sets: Sequence[Collection[str]]) -> list[Chance]:
    """For each set, P and Q if its elements never failed, nor those that share a cause with them."""
    system, project = analysis.system, analysis.project
    if system.has_three_states:
        return [reanalysed(analysis, improved(project, names, 0)).chance for names in sets]
    events = system.decision.events
    rows = {event: row for row, event in enumerate(events)}
    is_perfect = np.zeros((len(events), len(sets)), dtype=bool)
    split, wholes = with_causes_as_elements(project)
    for column, names in enumerate(sets):
        causes = (cause for cause in project.common_causes.values() if not set(cause.members).isdisjoint(names))
        members = (split.diagram(wholes[member]) for cause in causes for member in cause.members)
        tied = [event for member in members for event in member.component_uses()]
        is_perfect[[rows[name] for name in (*names, *tied) if name in rows], column] = True
    chances = (system.elements[event].chance(analysis.lives.time or 0) for event in events)
    curves = [(np.where(row, 1.0, p), np.where(row, 0.0, q)) for row, (p, q) in zip(is_perfect, chances, strict=True)]
    works, fails, _slope = system.decision.curves(curves, len(sets))
    return list(map(Chance, works.tolist(), fails.tolist()))


def ranking_of(analysis: Analysis, parts: Sequence[SystemPart]) -> tuple[tuple[SystemPart, Chance], ...]:
    limits = with_perfect(analysis, [_elements([part]) for part in parts])

    def rank(pair: tuple[SystemPart, Chance]) -> tuple[float, float]:
        # Rounded, so that equal parts stay in the order of their names. Of those, the least reliable comes first.
        return -round(log_odds(pair[1]), 9), -max(analysis.chance_of(name).q for name in pair[0].members)

    return tuple(sorted(zip(parts, limits, strict=True), key=rank))


def weak_parts(goal: Goal, ranking: tuple[tuple[SystemPart, Chance], ...]) -> Choice:
    """The weakest alone if that can be enough; else it and the next ones."""
    weakest, limit = ranking[0]
    if goal.is_passed(limit):
        return Choice(ranking, (weakest,), limit)

    def has_room(chance: Chance) -> bool:
        return chance.q <= LEFT_TO_THE_REST * goal.chance.q

    # Under negation, a better element can make the system worse.
    floor = log_odds(goal.before.chance) - 1e-9
    order = [part for part, chance in ranking if log_odds(chance) >= floor] or [weakest]
    counts = sorted({min(round(1.1**power), len(order)) for power in range(150)} | set(range(1, min(len(order), 30))))
    limits = with_perfect(goal.before, [_elements(order[:count]) for count in counts])
    best = max(zip(counts, limits, strict=True), key=lambda pair: round(log_odds(pair[1]), 12))
    count, limit = next((pair for pair in zip(counts, limits, strict=True) if has_room(pair[1])), best)
    parts = order[:count]
    # Parts that back each other up rank alike, though one of them does all the good.
    for part in reversed(parts[:-1] if count <= _MOST_TRIED_WITHOUT else []):
        others = [each for each in parts if each is not part]
        if has_room(without := with_perfect(goal.before, [_elements(others)])[0]):
            parts, limit = others, without
    return Choice(ranking, tuple(parts), limit)
