"""The effect of each parameter as its elasticity: by how many per cent the measure changes for one per cent of it."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from pathcut.base.errors import PathcutError
from pathcut.design.sweeping.probe import Level, Trials
from pathcut.engine.analysis import Analysis
from pathcut.model.dependencies import Ref, components_behind, needs
from pathcut.model.expressions import parameter_values, tree_of
from pathcut.model.measures import CRITICALITY, ranked
from pathcut.model.studies.knob_kinds import Scale
from pathcut.model.studies.knobs import Knob, element_knobs, find_knob, numbers_of
from pathcut.model.studies.value_lists import complement
from pathcut.model.syntax import names_in

MAX_RANKED_ELEMENTS = 40
_STEP = 1e-3


@dataclass(frozen=True)
class Effect:
    knob: Knob
    is_whole: bool
    # A probability near 1 cannot grow by a per cent, so it is judged by its complement, as p is by q.
    is_turned: bool
    # The two values that were compared, each with the measure there; none if the model is invalid on both sides.
    points: tuple[tuple[float, Level], ...] = ()
    # None where it has no meaning, as at a value of 0.
    elasticity: float | None = None

    @property
    def name(self) -> str:
        return f"1 − {self.knob.name}" if self.is_turned else self.knob.name


def effect_of(trials: Trials, knob: Knob, scale: Scale, now: Level) -> Effect:
    """By a central difference; for a whole number, by one step up (or else down), about the midpoint."""
    value, is_whole = knob.value, scale.is_whole
    effect = Effect(knob, is_whole, scale.is_share and (value or 0) > 0.5)
    if value is None:
        return effect
    turned = complement if effect.is_turned else float
    step = 1 if is_whole else abs(turned(value)) * _STEP
    points: list[tuple[float, Level]] = []
    for near in (value + step, value - step):
        if near != value and not (is_whole and points) and isinstance(level := trials.level_at(knob, near), Level):
            points.append((turned(near), level))
    if not points:
        return effect
    (low, before), (high, after) = ends = sorted([*points, (turned(value), now)][:2])
    change = after.logarithm - before.logarithm
    # tanh gives the difference over the sum from the logarithms, which hold the digits of a P near 1.
    elasticity = math.tanh(change / 2) * abs(low + high) if is_whole else change / math.log(high / low)
    return replace(effect, points=tuple(ends), elasticity=elasticity + 0.0 if math.isfinite(elasticity) else None)


def by_effect(effects: Collection[Effect]) -> list[Effect]:
    return sorted(effects, key=lambda each: 1 if each.elasticity is None else -float(f"{abs(each.elasticity):.6g}"))


def knobs_to_rank(analysis: Analysis, elements: Collection[str]) -> tuple[list[Knob], bool]:
    """The parameters and the numbers that elements are given outright, and whether some elements were left out."""
    project = analysis.project
    if elements:
        for name in elements:
            if name not in project.components:
                find_knob(project, name)
        chosen = needs(project, (Ref("component", name) for name in elements if name in project.components))
        return list(element_knobs(project, [ref.name for ref in chosen if ref.kind == "component"])), False
    used, parameters = components_behind(project, analysis.diagram.name), parameter_values(project.parameters)

    def is_outright(knob: Knob) -> bool:
        number = numbers_of(project.components[knob.owners[0]], parameters)[knob.key]
        return knob.key not in ("need", "trials", "available") and not names_in(tree_of(number))

    own = [knob for knob in element_knobs(project, used) if is_outright(knob)]
    names = list(dict.fromkeys(knob.owners[0] for knob in own))
    if is_cut := len(names) > MAX_RANKED_ELEMENTS:
        try:
            order = {name: place for place, name in enumerate(ranked(analysis.importance(), CRITICALITY))}
        except PathcutError:
            order = {}
        kept = set(sorted(names, key=lambda name: order.get(name, -1))[:MAX_RANKED_ELEMENTS])
        own = [knob for knob in own if knob.owners[0] in kept]
    return [*(Knob(name, value) for name, value in parameters.items()), *own], is_cut
