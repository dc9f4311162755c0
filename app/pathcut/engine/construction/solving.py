"""The decision diagram of one module, in whichever variable order gets there first."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError

from pathcut.engine.construction import budget
from pathcut.engine.construction.applying import outputs_of
from pathcut.engine.construction.collecting import Collector
from pathcut.engine.construction.extraction import nodes_of
from pathcut.engine.construction.frontier import by_frontier, suits_frontier
from pathcut.engine.construction.joining import Solved
from pathcut.engine.construction.modules import Gates
from pathcut.engine.construction.ordering import candidate_orders
from pathcut.engine.construction.racing import Attempt, first_success

# An attempt that neither ends nor fills its nodes at this pace is recomputing what its cache has lost.
_SECONDS_PER_NODE = 2e-6
# Memory holds only two attempts of the last size.
_LAST_ATTEMPTS = 2
# A very large but simple module should not need a race.
_NODES_PER_INPUT = 4


# The outputs, and the order that they were built in.
Built: TypeAlias = tuple[list[BCDDFunction], list[int]]


class Trial:
    """One variable order, and how far it has got."""

    def __init__(self, gates: Gates, order: list[int]) -> None:
        self._gates, self.order = gates, order
        self.steps = 0

    def attempt(self, capacity: int) -> Attempt[Built]:
        return Attempt(partial(self.run, capacity), capacity * _SECONDS_PER_NODE)

    def run(self, capacity: int, check: Callable[[], None]) -> Built:
        def on_step() -> None:
            self.steps += 1
            collector.make_room()
            check()

        self.steps = 0
        collector = Collector(capacity)
        variables = variables_in(collector.manager, self.order)
        return outputs_of(self._gates, variables, collector.manager.true(), on_step), self.order


def variables_in(manager: BCDDManager, order: list[int]) -> list[BCDDFunction]:
    manager.add_vars(len(order))
    return [manager.var(level) for level in sorted(range(len(order)), key=order.__getitem__)]


def solved(gates: Gates, deadline: float) -> Solved:
    """Its levels stand for the module's own variables."""
    if suits_frontier(gates):
        return by_frontier(gates, deadline)
    first, middle, large, last = budget.NODE_BUDGETS
    capacity, trials = max(first, int(_NODES_PER_INPUT * sum(len(gate.inputs) for gate in gates))), list[Trial]()
    for order in candidate_orders(gates):
        trials.append(Trial(gates, order))
        with suppress(DDMemoryError):
            return Solved(nodes_of(trials[-1].run(capacity, partial(budget.keep_to, deadline))[0]), order)

    def ranked(some: list[Trial]) -> list[Trial]:
        return sorted(some, key=lambda trial: -trial.steps)

    def attempts() -> Iterator[Attempt[Built]]:
        """One core stays with the usual order, while the other looks for one that needs far fewer nodes."""
        yield trials[0].attempt(large)
        for capacity in (middle, large):
            yield from (trial.attempt(capacity) for trial in ranked(trials[1:]))

    found = first_success(attempts(), deadline) or first_success(
        (Attempt(partial(trial.run, last)) for trial in ranked(trials)[:_LAST_ATTEMPTS]), deadline
    )
    if found is None:
        raise budget.too_many_nodes(last)
    return Solved(nodes_of(found[0]), found[1])
