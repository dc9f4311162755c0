"""From the logic graph to decision diagrams, on oxidd."""

import heapq
import operator
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import tee

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.engine.decision import DecisionDiagram, Nodes
from pathcut.engine.logic import Logic, Mesh, Term
from pathcut.engine.ordering import candidate_orders, flattened

# An order that outgrows one budget gets the next only after all the others have failed too.
NODE_BUDGETS = (1 << 16, 1 << 19, 1 << 22, 1 << 25)


def too_large(budget: int) -> TooLargeError:
    message = _("The exact answer needs a decision diagram of more than {limit} nodes.", limit=format_count(budget))
    return TooLargeError(message)


def build(logic: Logic, roots: Sequence[int], budgets: Sequence[int] = NODE_BUDGETS) -> DecisionDiagram:
    """One shared decision diagram for the terms in `roots`."""
    terms = flattened(logic, roots)
    for budget, orders in zip(budgets, tee(candidate_orders(terms, roots), len(budgets)), strict=True):
        for order in orders:
            manager = BDDManager(budget, budget >> 3, 1)
            try:
                functions = _functions(manager, terms, order, roots)
            except DDMemoryError:
                continue
            events = [logic.events[terms[index].number] for index in order]
            return DecisionDiagram(events, Nodes.of(functions, manager.false(), manager.true()))
    raise too_large(budgets[-1])


def _functions(
    manager: BDDManager, terms: dict[int, Term], order: list[int], roots: Sequence[int]
) -> list[BDDFunction]:
    manager.add_vars(len(order))
    built = {index: manager.var(level) for level, index in enumerate(order)}
    uses = Counter([*roots, *(source for term in terms.values() for source in term.inputs)])
    for index, term in terms.items():
        if term.kind != "event":
            built[index] = _apply(manager, term, [built[source] for source in term.inputs])
        for source in term.inputs:
            uses[source] -= 1
            if not uses[source]:
                del built[source]  # lets the manager collect its nodes
    return [built[root] for root in roots]


def _apply(manager: BDDManager, term: Term, inputs: list[BDDFunction]) -> BDDFunction:
    if term.kind == "constant":
        return manager.true() if term.number else manager.false()
    if term.kind == "not":
        return ~inputs[0]
    if term.mesh is not None:
        return ~_reachability(manager, term.mesh, [~failure for failure in inputs])
    if term.kind == "xor":
        return reduce(operator.xor, _deepest_first(inputs))
    return _at_least(manager, term.number, inputs)


def _deepest_first(inputs: list[BDDFunction]) -> list[BDDFunction]:
    """Joining from the bottom up touches each input once instead of copying the result every time."""
    return sorted(inputs, key=lambda function: -(function.node_level() or 0))


def _at_least(manager: BDDManager, count: int, inputs: list[BDDFunction]) -> BDDFunction:
    inputs = _deepest_first(inputs)
    if count in (1, len(inputs)):
        return reduce(operator.or_ if count == 1 else operator.and_, inputs)
    reached = [manager.true(), *[manager.false()] * count]
    for seen, function in enumerate(inputs, 1):
        fewest_of_use = max(1, count - (len(inputs) - seen))
        for tally in range(min(seen, count), fewest_of_use - 1, -1):
            reached[tally] = function.ite(reached[tally - 1], reached[tally])
    return reached[count]


def _reachability(manager: BDDManager, mesh: Mesh, working: list[BDDFunction]) -> BDDFunction:
    """The least fixed point of "works and is fed", which is why a loop cannot reach itself."""
    targets: list[list[int]] = [[] for _node in working]
    for node, sources in enumerate(mesh.sources):
        for source in sources:
            targets[source].append(node)
    reached = [manager.true(), *[manager.false()] * (len(working) - 1)]
    queue, queued = sorted(targets[0]), set(targets[0])
    while queue:
        node = heapq.heappop(queue)
        queued.remove(node)
        fed = _at_least(manager, mesh.needs[node], [reached[source] for source in mesh.sources[node]])
        if (now := working[node] & fed) != reached[node]:
            reached[node] = now
            for target in set(targets[node]) - queued:
                heapq.heappush(queue, target)
                queued.add(target)
    return reached[mesh.output]
