"""The failure of a block diagram as gates, whose number grows as a polynomial of its size even with loops.

A node is cut off if it has failed or all that feed it are cut off. In a loop these equations are solved as linear
ones are, by taking out one node after another. A voter makes them non-linear, so a loop with voters is solved once
more for each: every round but the last reaches a new voter, or none ever will be reached.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Mapping

from pathcut.base.walking import fold
from pathcut.formats.openpsa.circuit import ALWAYS, NEVER, Circuit
from pathcut.model.graphs import nx
from pathcut.model.network import pruned_network
from pathcut.model.parts import Leaf, Parallel, Part, parts_of
from pathcut.model.project import IN, OUT, BlockDiagram
from pathcut.model.reduction import reduced, sole_part


def scheme_failure(diagram: BlockDiagram, failure_of: Callable[[str], str], circuit: Circuit) -> str:
    network = pruned_network(diagram)

    def combine(part: Part, inputs: list[str]) -> str:
        if isinstance(part, Leaf):
            return NEVER if (component := network.nodes[part.name]["component"]) is None else failure_of(component)
        return circuit.at_least(len(inputs) - part.need + 1 if isinstance(part, Parallel) else 1, inputs)

    core = reduced(network)
    if (whole := sole_part(core)) is not None:
        return fold(whole, parts_of, combine)
    failed = {node: fold(core.nodes[node]["part"], parts_of, combine) for node in core}
    cut_off = dict.fromkeys(core, ALWAYS) | {IN: NEVER}
    loops, order = nx.condensation(core), {node: index for index, node in enumerate(core)}
    for loop in nx.topological_sort(loops):
        nodes = sorted(loops.nodes[loop]["members"] - {IN}, key=order.__getitem__)
        voters = [node for node in nodes if core.nodes[node]["need"] > 1]
        plain = [node for node in nodes if core.nodes[node]["need"] == 1]
        _solve(core, plain, failed, cut_off, circuit)
        for _round in voters:
            for voter in voters:
                sources = [cut_off[source] for source in core.pred[voter]]
                is_starved = circuit.at_least(len(sources) - core.nodes[voter]["need"] + 1, sources)
                cut_off[voter] = circuit.any_of(failed[voter], is_starved)
            _solve(core, plain, failed, cut_off, circuit)
    return cut_off[OUT]


def _solve(
    graph: nx.DiGraph, nodes: list[str], failed: Mapping[str, str], cut_off: dict[str, str], circuit: Circuit
) -> None:
    """Set `cut_off` for these nodes, from that of all the others."""
    inside = set(nodes)
    # For each node, the failures of the ways into it from outside, and from each node that is still left.
    entries = {node: [cut_off[each] for each in graph.pred[node] if each not in inside] for node in nodes}
    into = {node: {each: [NEVER] for each in graph.pred[node] if each in inside and each != node} for node in nodes}
    onward = {
        node: dict.fromkeys(each for each in graph.succ[node] if each in inside and each != node) for node in nodes
    }

    def cost(node: str) -> int:
        return len(into[node]) * len(onward[node])

    waiting = sorted((cost(node), node) for node in nodes)
    taken_out: list[tuple[str, str, dict[str, str]]] = []
    while waiting:
        known_cost, node = heapq.heappop(waiting)
        if node not in into or known_cost != cost(node):
            continue
        entry = circuit.all_of(*entries[node])
        sources = {source: circuit.all_of(*ways) for source, ways in into.pop(node).items()}
        for source in sources:
            del onward[source][node]
        for target in onward[node]:
            passage = circuit.any_of(failed[node], circuit.all_of(*into[target].pop(node)))
            entries[target].append(circuit.any_of(entry, passage))
            for source, way in sources.items():
                if source != target:
                    into[target].setdefault(source, []).append(circuit.any_of(way, passage))
                    onward[source][target] = None
        for neighbour in sources | onward[node]:
            heapq.heappush(waiting, (cost(neighbour), neighbour))
        taken_out.append((node, entry, sources))
    for node, entry, sources in reversed(taken_out):
        ways = (circuit.any_of(cut_off[source], way) for source, way in sources.items())
        cut_off[node] = circuit.any_of(failed[node], circuit.all_of(entry, *ways))
