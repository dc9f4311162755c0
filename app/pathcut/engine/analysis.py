"""Everything that the engine can say about one diagram, each part worked out when first asked for."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.engine.building import build
from pathcut.engine.gate_values import term_chances
from pathcut.engine.importance import importances
from pathcut.engine.life_measures import model_availability, model_life, system_availability, system_life, whole_chance
from pathcut.engine.lives.life import FOREVER, Life
from pathcut.engine.lives.momentary import unavailability_notes
from pathcut.engine.lives.simulation import Simulated
from pathcut.engine.minimal_sets import set_family
from pathcut.engine.sets.catalogue import SetCatalogue
from pathcut.engine.system import Lives, ModelSystem
from pathcut.engine.weak_groups import weak_group_warnings
from pathcut.model.bounds import Beyond
from pathcut.model.common_causes import with_causes_as_elements
from pathcut.model.components import (
    Chance,
    Component,
    Fixed,
    House,
    Law,
    Observed,
    SubDiagram,
    ThreeState,
    Values,
    fixed_law,
)
from pathcut.model.measures import Availability, Importance, LifeMeasures, Measures
from pathcut.model.problems import require_valid
from pathcut.model.project import Project, Structure, as_structure, with_names
from pathcut.model.sets import MinimalSets, SetKind
from pathcut.model.state_graph import StateGraph

SMALLEST_EXACT = 1e-300


def _is_never_certain(life: Life) -> bool:
    is_simulated = any(isinstance(part, Simulated) for part in life.everything())
    return life.varies and not is_simulated and life.chance(FOREVER).q > 0


class Analysis:
    """Raises PathcutError if the diagram is invalid."""

    def __init__(self, project: Project, name: str | None = None) -> None:
        self.project = project
        self.diagram = project.diagram(name)
        self._remarks = require_valid(project, self.diagram.name)
        model, self._wholes = with_causes_as_elements(project)
        self.lives = Lives(model)
        self.system = self.lives.system(self.diagram.name)
        self._now = np.array([self.lives.time or 0.0])
        # None unless the diagram is a state model.
        self.state_life = self.lives.state_lives.get(self.diagram.name)

    @property
    def structure(self) -> Structure:
        """The diagram, for work that a state model must refuse."""
        return as_structure(self.diagram)

    @cached_property
    def _chances(self) -> dict[str, Chance]:
        """With three states, of the open mode."""
        known = {life: life.chance(self._now[0]) for life in set(self.system.elements.values())}
        return {name: known[life] for name, life in self.system.elements.items()}

    @cached_property
    def _conducts(self) -> Chance:
        return self.system.decision.chances(self._chances)[0]

    @cached_property
    def chance(self) -> Chance:
        return whole_chance(self.system, (np.array([self._conducts.p]), np.array([self._conducts.q])))

    @cached_property
    def beyond(self) -> Beyond | None:
        """None unless the decision diagram is past the budget; every other result then raises TooLargeError."""
        if self.state_life:
            return None
        try:
            self.system.decision  # noqa: B018
        except TooLargeError as error:
            from pathcut.engine.beyond import without_diagram

            bounds = without_diagram(self.system.logic, self.system.root, self._chances)
            if bounds.is_exact:
                verdict = _("P and Q are exact, as they were found by summing out the gates one by one.")
            else:
                verdict = _("P and Q are not exact: these are proved lower and upper bounds.")
            rest = _("Paths, cuts and the other measures are left out. {reason}", reason=error)
            return Beyond(bounds, (f"{verdict} {rest}", *self._element_notes))
        return None

    def chance_of(self, component: str) -> Chance:
        """At the mission time, whatever its kind."""
        life = self.lives.whole(component)
        return whole_chance(life, life.at(self._now))

    @property
    def time(self) -> float | None:
        """The mission time, if anything depends on it."""
        return self.lives.time if self.system.varies else None

    @property
    def _element_notes(self) -> list[str]:
        notes = [
            f"{_('Group “{name}”:', name=name)} {text}" for name, texts in self.lives.remarks.items() for text in texts
        ]
        return [*notes, *(unavailability_notes(self.system.elements) if self.system.is_momentary else [])]

    @property
    def notes(self) -> list[str]:
        """The assumptions and errors of the calculation itself."""
        if self.beyond:
            return [*self.beyond.notes, *self.state_notes]
        system, notes = self.system, self._element_notes
        if system.has_three_states and not all(part.has_three_states for part in system.parts):
            notes.append(_("Beside three-state elements, the failure of a two-state one counts as an open circuit."))
        if not system.has_three_states and not system.has_negation:
            notes += weak_group_warnings(self.project, self.diagram.name, self.lives)
        if min(self._conducts) < SMALLEST_EXACT:
            # A life law is never certain, though its p or q may be too small to hold.
            doubts = {name: self._doubt(name) for name in system.elements}
            for symbol, value, possible in zip("PQ", self.chance, system.decision.possible(doubts)[0], strict=True):
                if possible and value < SMALLEST_EXACT and not system.has_three_states:
                    notes.append(_("{symbol} is above 0 but below 1e-300, where its digits are lost.", symbol=symbol))
        return [*notes, *self.state_notes]

    def _doubt(self, name: str) -> Chance:
        life = self.system.elements[name]
        if model := life.life if isinstance(life, ModelSystem) else self.state_life:
            return model.possible(self._now[0])
        return Chance(1, 1) if self.time and _is_never_certain(life) else self._chances[name]

    @property
    def state_notes(self) -> list[str]:
        """On the results that state models have given so far."""
        return [
            text if life is self.state_life else f"{_('diagram “{name}”', name=name)}: {text}"
            for name, life in self.lives.state_lives.items()
            for text in life.remarks()
        ]

    def state_graph(self, *, probabilities: bool = True) -> StateGraph:
        """Of a state model."""
        from pathcut.engine.states.graph import graph_of

        assert self.state_life is not None
        return graph_of(self.state_life, self._now[0] if probabilities else None)

    @property
    def warnings(self) -> list[str]:
        """All that must be said beside P and Q."""
        return [*self._remarks, *self.notes]

    @property
    def sets_warning(self) -> str | None:
        if self.system.has_three_states:
            return _("With three-state elements, paths and cuts are those of the open circuit.")
        if self.system.has_negation:
            return _("The tree has negation. P and Q are exact, but paths and cuts leave negated events out.")
        return None

    def minimal_sets(self, kind: SetKind, limit: int) -> MinimalSets:
        return self.set_catalogue(kind).first(limit)

    def set_catalogue(self, kind: SetKind) -> SetCatalogue:
        if self.state_life:
            raise PathcutError(_("A state model has no elements, and so no paths or cuts."))
        decision = self.system.decision
        family = set_family(decision, kind, monotone=not self.system.has_negation)
        members = {name: chance if kind == "paths" else chance.opposite for name, chance in self._chances.items()}
        return SetCatalogue(family, decision.events, members, self._conducts.q if kind == "cuts" else None)

    def values(self, gates: Iterable[str] | None = None) -> Values:
        """The probabilities to print on calculated blocks and on these gates (default: all)."""
        logic, name, project = self.system.logic, self.diagram.name, self.project
        own = {each for each in self.diagram.component_uses() if project.sub_diagram_of(each) is None}
        components = {each: self.chance_of(each) for each in own - project.chances(own).keys()}
        wanted = (gate for tree, gate in logic.gates if tree == name) if gates is None else gates
        gate_terms = {gate: logic.gates[name, gate] for gate in wanted if (name, gate) in logic.gates}
        inner_terms = {inner: logic.diagrams[inner] for inner in project.sub_structures(name)}
        models = {each: self.lives.system(each) for each in project.sub_diagrams(name) if each not in inner_terms}
        known = {each: life.chance(self._now[0]) for each, life in models.items()}
        if self.system.has_three_states or not (gate_terms or inner_terms):
            inner = {each: self.lives.system(each) for each in inner_terms}
            return Values(
                {}, known | {each: whole_chance(life, life.at(self._now)) for each, life in inner.items()}, components
            )
        terms, root = {*gate_terms.values(), *inner_terms.values()}, self.system.root
        if self.beyond:
            return Values(diagrams=known, components=components, complete=False)
        found = term_chances(logic, terms - {root}, self._chances, is_easy=self.system.decision.is_small) | {
            root: self._conducts
        }
        on_gates, behind = (
            {key: found[term] for key, term in each.items() if term in found} for each in (gate_terms, inner_terms)
        )
        return Values(on_gates, known | behind, components, complete=terms <= found.keys())

    def importance(self) -> dict[str, Importance]:
        if self.state_life:
            raise PathcutError(_("A state model has no elements to rank. A sweep ranks its parameters."))
        if self.system.has_three_states:
            raise PathcutError(_("Importance is left out: it is defined for elements with two states."))
        return importances(self.system.decision, self._chances, self.system.elements)

    @cached_property
    def mttf(self) -> float | None:
        """For a state model, much quicker than all of `life`."""
        return self.state_life.mean.time if self.state_life else self.life.mttf

    @cached_property
    def life(self) -> LifeMeasures:
        if self.state_life:
            return model_life(self.state_life, self._now, self.project.gamma)
        return system_life(self.system, self._now, self.project.gamma)

    def availability(self) -> Availability | str | None:
        """None with no repair; the reason, if there is repair but it cannot be followed."""
        try:
            if self.state_life:
                return self.model_availability() if self.system.is_repaired else None
            return system_availability(self.system, self._now, self.lives.unrepairable)
        except TooLargeError as error:
            return _("Availability is left out. {reason}", reason=error)

    def model_availability(self) -> Availability:
        """Of a state model, even one that never comes back from failure."""
        assert self.state_life is not None
        return model_availability(self.state_life, self._now)

    @property
    def modes(self) -> tuple[Chance, Chance] | None:
        """Their q are Q_open and Q_short."""
        return (self._conducts, self.system.shorted.opposite) if self.system.has_three_states else None

    @cached_property
    def measures(self) -> Measures:
        project = self.project
        return Measures(self.time, project.time_unit, project.gamma, self.life, self.availability(), self.modes)

    @cached_property
    def _same_items(self) -> dict[str, str]:
        """Components that name one state model are one element, which goes by the name of one of them."""
        project, logic = self.lives.project, self.system.logic
        events = {
            name: logic.terms[term].number for name, term in logic.components.items() if project.state_model_of(name)
        }
        return {name: logic.events[event] for name, event in events.items() if logic.events[event] != name}

    @cached_property
    def snapshot(self) -> "Analysis":
        """The same system with every element a fixed probability, that of the mission time, and no common cause."""
        model, same = self.lives.project, self._same_items
        if same:
            model = replace(model, diagrams=tuple(with_names(diagram, same) for diagram in model.diagrams))
        diagrams = map(model.diagram, children_first([self.structure.name], model.sub_structures))
        drawn = {name: model.components[name] for diagram in diagrams for name in diagram.component_uses()}

        def law(life: Life) -> Law:
            p, q = life.chance(self._now[0])
            if life.has_three_states:
                return ThreeState(q, max(min(life.shorted.p, p - 1e-15), 0.0))
            return fixed_law(Chance(p, q))

        fixed = {
            name: Component(law(self.lives.of(name)), component.label)
            for name, component in drawn.items()
            if not isinstance(component.law, Fixed | Observed | House | ThreeState | SubDiagram)
            or model.state_model_of(name)
        }
        return Analysis(model.with_components(fixed), self.diagram.name) if fixed else self

    def given_failed(self, components: Collection[str]) -> Chance:
        """P and Q on the condition that these have failed, which may say something of others too."""
        project, name = self.snapshot.project, self.diagram.name
        failed = [(self._wholes | self._same_items).get(component, component) for component in components]
        if not self.system.has_three_states and any(map(project.sub_diagram_of, failed)):
            logic = self.snapshot.system.logic
            terms = [logic.components[component] for component in failed if component in logic.components]
            root = logic.diagrams[name]
            joint = [logic.at_least(len(terms) + 1, [*terms, outcome]) for outcome in (logic.negation(root), root)]
            works, fails = (chance.q for chance in build(logic, joint).chances(self.snapshot._chances))
            if works + fails > SMALLEST_EXACT:
                return Chance(works / (works + fails), fails / (works + fails))
        return Analysis(project.with_states(failed, failed=True), name).chance
