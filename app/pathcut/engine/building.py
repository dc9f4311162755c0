"""From the logic graph to decision diagrams."""

import time
from collections.abc import Sequence

from pathcut.engine.construction.budget import seconds_allowed
from pathcut.engine.construction.circuit import circuit_of
from pathcut.engine.construction.joining import Solved, events_in_order, joined
from pathcut.engine.construction.memory import Memory
from pathcut.engine.construction.modules import Module, modules_of
from pathcut.engine.construction.simplifying import simplified
from pathcut.engine.construction.solving import solved
from pathcut.engine.decision import DecisionDiagram
from pathcut.engine.logic import Logic

_diagrams: Memory[DecisionDiagram] = Memory(lambda diagram: len(diagram.nodes) + 50 * len(diagram.events))
_modules: Memory[Solved] = Memory(lambda module: len(module.nodes) + 50 * len(module.variables))


def build(logic: Logic, roots: Sequence[int]) -> DecisionDiagram:
    """One shared decision diagram for the terms in `roots`. Raises TooLargeError past the budget."""

    def work() -> DecisionDiagram:
        deadline = time.monotonic() + seconds_allowed()
        modules = [solved_module(module, deadline) for module in independent_modules(logic, roots)]
        return DecisionDiagram([logic.events[event] for event in events_in_order(modules)], joined(modules), modules)

    return _diagrams.recall((tuple(logic.terms[: max(roots) + 1]), tuple(logic.events), tuple(roots)), work)


def independent_modules(logic: Logic, roots: Sequence[int]) -> list[Module]:
    return modules_of(simplified(circuit_of(logic, roots)))


def solved_module(module: Module, deadline: float) -> Solved:
    nodes, order = _modules.recall(module.gates, lambda: solved(module.gates, deadline))
    return Solved(nodes, [module.variables[variable] for variable in order])
