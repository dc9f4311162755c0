"""A diagram as a life: its structure function, with a life for each of its elements."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.engine.building import build
from pathcut.engine.decision import DecisionDiagram
from pathcut.engine.lives.groups import Voting, group_life, order_matters
from pathcut.engine.lives.laws import Constant, Stopped, constant_rate, life_of, share_of
from pathcut.engine.lives.life import Array, Curves, Life, hazard
from pathcut.engine.logic import Logic, compile_logic
from pathcut.model import laws
from pathcut.model.components import Distribution, Exponential, Group, House, Law, Share, SubDiagram, ThreeState
from pathcut.model.expressions import parameter_values
from pathcut.model.project import Project
from pathcut.model.state_model import StateModel

if TYPE_CHECKING:
    from pathcut.engine.states.life import StateLife

MAX_NESTING = 30
# Stands in for −ln 0: such a unit lasts a share of the mission too small for a float to notice.
_CERTAIN = 1e18


class System(Life):
    def __init__(self, name: str, lives: "Lives") -> None:
        self._name, self._project = name, lives.project
        self.logic = compile_logic(lives.project, name)
        self.root = self.logic.diagrams[name]
        terms = [self.logic.terms[term] for term in children_first([self.root], self.logic.inputs_of)]
        self.elements = {event: lives.of(event) for event in self.logic.events}
        # Those that are on some route, or under the top.
        self.relevant = [self.logic.events[term.number] for term in terms if term.kind == "event"]
        self.parts = [self.elements[event] for event in self.relevant]
        self.varies = any(part.varies for part in self.parts)
        self.has_negation = any(term.kind in ("not", "xor") for term in terms)
        is_series = all(term.kind == "event" or (term.kind, term.number) == ("at_least", 1) for term in terms)
        if is_series and all(part.rate is not None for part in self.parts):
            self.rate = sum(part.rate or 0 for part in self.parts)
        if self.has_three_states:
            logic = self.shorting_logic
            shorts = self.decision if logic is self.logic else build(logic, [logic.diagrams[name]])
            self.shorted = shorts.chances({event: life.shorted for event, life in self.elements.items()})[0]

    @cached_property
    def decision(self) -> DecisionDiagram:
        return build(self.logic, [self.root])

    @cached_property
    def shorting_logic(self) -> Logic:
        """Here "works" means "is shorted", which an element known to work is not."""
        sound = [name for name, component in self._project.components.items() if component.law == House(failed=False)]
        return compile_logic(self._project.with_states(sound, failed=True), self._name) if sound else self.logic

    def _each(self, curves: Callable[[Life], Curves]) -> list[Curves]:
        found = {life: curves(life) for life in set(self.parts)}
        return [found[self.elements[event]] for event in self.decision.events]

    def at(self, times: Array) -> Curves:
        return self.decision.curves(self._each(lambda life: life.at(times)), len(times))[:2]

    def available(self, times: Array) -> Curves:
        return self.decision.curves(self._each(lambda life: life.available(times)), len(times))[:2]

    def density(self, times: Array) -> Array:
        found = {life: life.density(times) for life in set(self.parts)}
        densities = [found[self.elements[event]] for event in self.decision.events]
        return self.decision.curves(self._each(lambda life: life.at(times)), len(times), densities)[2]


class ModelSystem(System):
    """A state model: to whatever asks for a structure, one element."""

    def __init__(self, name: str, life: "StateLife") -> None:
        self.life, self.logic = life, Logic()
        self.root = self.logic.diagrams[name] = self.logic.event(name)
        self.elements, self.relevant, self.parts, self.has_negation = {name: life}, [name], [life], False

    def at(self, times: Array) -> Curves:
        return self.life.at(times)

    def available(self, times: Array) -> Curves:
        return self.life.available(times)

    def density(self, times: Array) -> Array:
        return self.life.density(times)

    def exact_mean(self) -> float:
        return self.life.mean.time

    def times_at_hazard(self, hazards: Array, rounds: int = 9) -> Array:
        return self.life.times_at_hazard(hazards, rounds)


class Lives:
    """The life of each component of a valid project whose common causes are elements."""

    def __init__(self, project: Project, *, ages_fixed: bool = False) -> None:
        """With `ages_fixed`, a fixed probability is taken as an exponential life over the mission."""
        self.project, self._ages_fixed = project, ages_fixed
        self._parameters = parameter_values(project.parameters)
        self.time = (
            None if project.time is None else laws.amount("time", project.time, self._parameters, may_be_zero=True)
        )
        self._known: dict[str, Life] = {}
        self._systems: dict[str, System] = {}
        self._depth = 0
        # What must be said about each group, and the groups in which repair cannot be followed.
        self.remarks: dict[str, list[str]] = {}
        self.unrepairable: list[str] = []
        self.state_lives: dict[str, StateLife] = {}

    def system(self, name: str) -> System:
        if name not in self._systems:
            diagram = self.project.diagram(name)
            self._systems[name] = self._of_model(diagram) if isinstance(diagram, StateModel) else System(name, self)
        return self._systems[name]

    def _of_model(self, model: StateModel) -> System:
        from pathcut.engine.states.life import state_life

        self.state_lives[model.name] = state_life(model, self._parameters)
        return ModelSystem(model.name, self.state_lives[model.name])

    def of(self, name: str) -> Life:
        if name not in self._known:
            self._known[name] = self._exposed(name, self.project.components[name].law)
        return self._known[name]

    def _exposed(self, name: str, law: Law) -> Life:
        exposure = self.project.components[name].exposure
        own_time = None if exposure is None else laws.amount("exposure", exposure, self._parameters, may_be_zero=True)
        life = self._life(name, law, self.time if own_time is None else own_time)
        if own_time is not None and life.varies:
            life = Stopped(life, own_time)
        return self._aged(life, self.time) if self._ages_fixed and not life.varies else life

    def _life(self, name: str, law: Law, time: float | None) -> Life:
        match law:
            case Exponential():
                return constant_rate(*laws.rates_of(law, self._parameters))
            case Distribution():
                return life_of(name, law, self._parameters)
            case ThreeState():
                return Constant(*laws.modes_of(law, self._parameters))
            case SubDiagram(diagram):
                return self.system(diagram)
            case Share(whole):
                return share_of(self._life(name, whole, time), law, self._parameters)
            case Group():
                return self._nested(lambda: self._group(name, law, time))
        chance = laws.plain_chance(law, self._parameters)
        assert chance is not None
        return Constant(chance)

    def _nested(self, make: Callable[[], Life]) -> Life:
        if self._depth == MAX_NESTING:
            raise PathcutError(_("Elements are nested more than {limit} deep.", limit=MAX_NESTING))
        self._depth += 1
        try:
            return make()
        finally:
            self._depth -= 1

    def whole(self, name: str) -> Life:
        """The life of a copy of the component, which is outside any common cause that the original has."""
        law = self.project.components[name].law
        return self._exposed(name, law.whole) if isinstance(law, Share) else self.of(name)

    @staticmethod
    def _aged(life: Life, time: float | None) -> Life:
        total = min(float(hazard(*life.at(np.zeros(1)))[0]), _CERTAIN)
        return constant_rate(total / (time or 1))

    def _group(self, name: str, law: Group, time: float | None) -> Life:
        values = self._parameters
        need, loads = laws.need_of(law, values), laws.loads_of(law, values)
        settings = (
            laws.share("dormancy", law.dormancy, values).p,
            laws.share("switch", law.switch, values),
            law.switch_once,
            loads,
        )
        units = {unit: self.whole(unit) for unit in law.units}
        is_ordered = order_matters(len(law.units) - need, *settings)
        remarks = self.remarks[name] = []
        with located(_("element “{name}”", name=name)):
            _refuse_unfit_units(list(units.values()), is_ordered=is_ordered, is_switched=settings[1].q > 0)
        if members := [unit for unit in units if isinstance(self.project.components[unit].law, Share)]:
            remarks.append(
                _("Its units are independent copies, outside the common cause of “{name}”.", name=members[0])
            )
        given = list(units.values())
        if is_ordered and any(unit.has_fixed_part or not unit.varies for unit in given):
            remarks.append(
                _(
                    "The order of failures matters, so a constant p in it is taken as an exponential life "
                    "over the mission."
                )
            )
            ageing = Lives(replace(self.project, time=time), ages_fixed=True)
            units = {
                key: self._aged(unit, time) if not unit.varies else ageing.whole(key) if unit.has_fixed_part else unit
                for key, unit in units.items()
            }
        life = group_life(tuple(units[unit] for unit in law.units), need, *settings)
        moment = 1.0 if time is None or (not time and not any(unit.varies for unit in given)) else time
        for part in (life, *life.parts[:1]):
            if part not in units.values() and (accuracy := part.accuracy(moment)):
                remarks.append(accuracy)
        if not isinstance(life, Voting) and any(unit.is_repaired for unit in given):
            self.unrepairable.append(name)
        if is_ordered and not any(unit.varies for unit in given):
            return Stopped(life, moment)
        return _WithFixedPart(life) if is_ordered and any(unit.has_fixed_part for unit in given) else life


class _WithFixedPart(Life):
    """Its curve rests on an assumption that holds over the mission only, so it gives no mean life."""

    def __init__(self, life: Life) -> None:
        self.parts, self.has_fixed_part = (life,), True

    def at(self, times: Array) -> Curves:
        return self.parts[0].at(times)

    def density(self, times: Array) -> Array:
        return self.parts[0].density(times)


def _refuse_unfit_units(units: list[Life], *, is_ordered: bool, is_switched: bool) -> None:
    if (is_ordered or is_switched) and any(unit.has_three_states for unit in units):
        raise PathcutError(_("Three-state elements can only be in a hot group with no switch."))
    if is_ordered and any(unit.is_momentary for unit in units):
        raise PathcutError(_("A law that gives no time to failure can only be that of a unit of a hot group."))
    parts = (part for unit in units for part in unit.everything())
    if is_ordered and any(isinstance(part, System) and part.has_negation for part in parts):
        raise PathcutError(_("A tree with negation has no time of failure, so it can only be a unit of a hot group."))
