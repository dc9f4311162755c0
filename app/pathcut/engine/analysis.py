"""Everything that the engine can say about one diagram, each part worked out when first asked for."""

from collections.abc import Iterable
from functools import cached_property

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.building import NODE_BUDGETS, build
from pathcut.engine.decision import DecisionDiagram
from pathcut.engine.logic import compile_logic
from pathcut.engine.minimal_sets import MinimalSets, SetKind, list_sets, set_family
from pathcut.model.components import Chance, Values
from pathcut.model.problems import require_valid
from pathcut.model.project import Project

SMALLEST_EXACT = 1e-300


class Analysis:
    """Raises PathcutError if the diagram is invalid."""

    def __init__(self, project: Project, name: str | None = None) -> None:
        self.project = project
        self.diagram = project.diagram(name)
        self._remarks = require_valid(project, self.diagram.name)
        self._logic = compile_logic(project, self.diagram.name)
        self._root = self._logic.diagrams[self.diagram.name]
        self._chances = project.chances(self._logic.events)
        self.has_negation = self._logic.has_negation(self._root)

    @cached_property
    def _decision(self) -> DecisionDiagram:
        return build(self._logic, [self._root])

    @cached_property
    def chance(self) -> Chance:
        return self._decision.chances(self._chances)[0]

    @property
    def range_warning(self) -> str | None:
        """Says so if P or Q is too small for a float to hold its digits."""
        if min(self.chance) >= SMALLEST_EXACT:
            return None
        for symbol, value, possible in zip("PQ", self.chance, self._decision.possible(self._chances)[0], strict=True):
            if possible and value < SMALLEST_EXACT:
                return _("{symbol} is above 0 but below 1e-300, where its digits are lost.", symbol=symbol)
        return None

    @property
    def warnings(self) -> list[str]:
        """What must be said beside P and Q."""
        return [*self._remarks, *filter(None, [self.range_warning])]

    @property
    def sets_warning(self) -> str | None:
        if not self.has_negation:
            return None
        return _("The tree has negation. P and Q are exact, but paths and cuts leave negated events out.")

    def minimal_sets(self, kind: SetKind, limit: int) -> MinimalSets:
        family = set_family(self._decision, kind, monotone=not self.has_negation)
        members = {name: chance if kind == "paths" else chance.opposite for name, chance in self._chances.items()}
        return list_sets(family, self._decision.events, members, limit)

    def values(self, gates: Iterable[str] | None = None) -> Values:
        """The probabilities to print on the sub-diagram blocks and on these gates (default: all)."""
        logic, name = self._logic, self.diagram.name
        wanted = (gate for tree, gate in logic.gates if tree == name) if gates is None else gates
        gate_terms = {gate: logic.gates[name, gate] for gate in wanted if (name, gate) in logic.gates}
        inner_terms = {inner: logic.diagrams[inner] for inner in self.project.sub_diagrams(name)}
        if not gate_terms and not inner_terms:
            return Values()
        try:
            decision = build(logic, [self._root, *gate_terms.values(), *inner_terms.values()], NODE_BUDGETS[:-1])
        except TooLargeError:
            return Values(complete=False)
        found = iter(decision.chances(self._chances)[1:])
        return Values({gate: next(found) for gate in gate_terms}, {inner: next(found) for inner in inner_terms})
