"""Mean life, γ-percent life and availability, or the reason why a diagram has none. `now` holds the mission time."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.lives.life import FOREVER, Array, Curves, Life
from pathcut.engine.lives.momentary import life_omission, steady_omission
from pathcut.engine.system import System
from pathcut.engine.time_measures import curve, mean_life, percent_life, with_shorts
from pathcut.model.components import Chance
from pathcut.model.measures import Availability, LifeMeasures

if TYPE_CHECKING:
    from pathcut.engine.states.life import StateLife

_MAX_NAMED = 12


def whole_chance(life: Life, curves: Curves, index: int = 0) -> Chance:
    return Chance(*(float(side[index]) for side in with_shorts(life, curves)))


def system_life(system: System, now: Array, gamma: float) -> LifeMeasures:
    if not system.varies:
        return LifeMeasures(
            omission=_("Nothing in the diagram changes with time, so it has no mean or γ-percent life.")
        )
    if system.has_negation:
        return LifeMeasures(
            omission=_("A tree with negation has no time of failure, so it has no mean or γ-percent life.")
        )
    if system.is_momentary:
        return LifeMeasures(omission=life_omission(system.elements))
    density, rate = (float(curve(system, kind, now)[0]) if now[0] else math.nan for kind in ("density", "rate"))
    rates = [None if math.isnan(value) else value for value in (density, rate)]
    if fixed := [name for name in system.relevant if system.elements[name].has_fixed_part]:
        omission = _(
            "The p of “{name}” does not change with time, so the mean and γ-percent life are left out.",
            name=fixed[0],
        )
        return LifeMeasures(rates[0], rates[1], omission=omission)
    return LifeMeasures(rates[0], rates[1], mean_life(system), percent_life(system, gamma))


def system_availability(system: System, now: Array, unrepairable: list[str]) -> Availability | str | None:
    if unrepairable:
        return _(
            "Availability is left out: repair in “{name}” is not modelled, as it is no plain hot group.",
            name=unrepairable[0],
        )
    if not system.is_repaired:
        return None
    if omission := steady_omission(system.elements):
        return omission
    curves = system.available(np.array([now[0], FOREVER]))
    elements = system.elements
    worn = [
        name
        for name in system.relevant
        if elements[name].available(np.array([FOREVER]))[0][0] == 0 and elements[name].varies
    ]
    steady = whole_chance(system, curves, 1)
    return Availability(whole_chance(system, curves, 0), steady, _worn_remark(worn, steady) if worn else None)


def _worn_remark(worn: list[str], steady: Chance) -> str:
    names = ", ".join([*sorted(worn, key=natural_key)[:_MAX_NAMED], *(["…"] if worn[_MAX_NAMED:] else [])])
    if steady.p:
        return _("In the steady state, every element that is not repaired has failed: {names}.", names=names)
    return _(
        "The steady availability is 0, because in the long run every element that is not repaired fails ({names}), "
        "and the rest cannot keep the system working.",
        names=names,
    )


def model_life(life: "StateLife", now: Array, gamma: float) -> LifeMeasures:
    found = LifeMeasures(mttf=life.mean.time, omission=life.mean_remark or life.iteration_remark)
    try:
        density, rate = (float(curve(life, kind, now)[0]) for kind in ("density", "rate"))
        found = replace(found, density=density, failure_rate=None if math.isnan(rate) else rate)
        return replace(found, gamma_life=percent_life(life, gamma))
    except TooLargeError as error:
        return replace(found, omission=_("The γ-percent life is left out. {reason}", reason=error))


def model_availability(life: "StateLife", now: Array) -> Availability:
    curves = life.available(np.array([now[0], FOREVER]))
    remark = life.iteration_remark
    if not life.is_repaired:
        remark = _("No rule leads from a failed state back to a working one, so availability is the same as P.")
    elif not curves[0][1]:
        remark = _("The steady availability is 0, because in the long run the model ends where no rule repairs it.")
    return Availability(whole_chance(life, curves, 0), whole_chance(life, curves, 1), remark)
