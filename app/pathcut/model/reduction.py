"""Folding a network into series, parallel, m-of-n and bridge parts; what will not fold is its core."""

from __future__ import annotations

from pathcut.model.graphs import nx
from pathcut.model.network import is_junction
from pathcut.model.parts import Bridge, Leaf, Parallel, Part, Series
from pathcut.model.project import IN, OUT, TERMINALS


def reduced(network: nx.DiGraph, *, bridges: bool = False) -> nx.DiGraph:
    """A network that works exactly when this one does. Each node has a `part` whose leaves name old nodes."""
    graph = network.copy()
    for node in graph:
        graph.nodes[node]["part"] = Leaf(node)
    while True:
        size = len(graph)
        _fold_chains(graph)
        _fold_two_way_chains(graph)
        _fold_twins(graph)
        _fold_votes(graph)
        if bridges and len(graph) == size:
            _fold_bridges(graph)
        if len(graph) == size:
            return graph


def sole_part(graph: nx.DiGraph) -> Part | None:
    """The one part that a reduced, pruned network came to, or None if a core is left."""
    inner = [node for node in graph if node not in TERMINALS]
    if graph.has_edge(IN, OUT):
        return Series(())
    if len(inner) > 1:
        return None
    return graph.nodes[inner[0]]["part"] if inner else Parallel(())


def _need(graph: nx.DiGraph, node: str) -> int:
    return int(graph.nodes[node]["need"])


def _merge(graph: nx.DiGraph, kept: str, gone: list[str], part: Part) -> None:
    graph.remove_nodes_from(gone)
    # Any component will do: it tells the merged node from a junction.
    graph.nodes[kept].update(part=part, component=kept)


def _parts(graph: nx.DiGraph, nodes: list[str]) -> tuple[Part, ...]:
    return tuple(graph.nodes[node]["part"] for node in nodes)


def _series(graph: nx.DiGraph, nodes: list[str]) -> Series:
    parts = _parts(graph, nodes)
    return Series(tuple(inner for part in parts for inner in (part.parts if isinstance(part, Series) else [part])))


def _fold_chains(graph: nx.DiGraph) -> None:
    def chainable(node: str) -> bool:
        # A forking junction stays apart, so that a bridge still shows its two joints.
        forks = is_junction(graph, node) and len(graph.pred[node]) + len(graph.succ[node]) > 2
        return node not in TERMINALS and not forks

    following = {
        source: target
        for source, target in graph.edges
        if len(graph.succ[source]) == len(graph.pred[target]) == _need(graph, target) == 1
        and chainable(source)
        and chainable(target)
    }
    followers = set(following.values())
    for head in [node for node in following if node not in followers]:
        chain = [head]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        graph.add_edges_from([(head, node) for node in graph.succ[chain[-1]] if node != head])
        _merge(graph, head, chain[1:], _series(graph, chain))


def _fold_two_way_chains(graph: nx.DiGraph) -> None:
    def is_two_way_pass(node: str) -> bool:
        around = graph.succ[node]
        return (
            node not in TERMINALS
            and len(around) == 2
            and node not in around
            and around.keys() == graph.pred[node].keys()
            and all(_need(graph, other) == 1 for other in (node, *around))
        )

    for node in list(graph):
        while node in graph and is_two_way_pass(node):
            partner = next(filter(is_two_way_pass, graph.succ[node]), None)
            if partner is None:
                break
            beyond = next(other for other in graph.succ[partner] if other != node)
            if graph.has_edge(node, beyond):
                break
            graph.add_edges_from([(node, beyond), (beyond, node)])
            _merge(graph, node, [partner], _series(graph, [node, partner]))


def _fold_twins(graph: nx.DiGraph) -> None:
    twins: dict[tuple[frozenset[str], frozenset[str]], list[str]] = {}
    for node in graph:
        before, after = graph.pred[node], graph.succ[node]
        plain = all(_need(graph, other) == 1 for other in (node, *after))
        if node not in TERMINALS and before and after and plain:
            twins.setdefault((frozenset(before), frozenset(after)), []).append(node)
    for group in twins.values():
        if len(group) > 1:
            _merge(graph, group[0], group[1:], Parallel(_parts(graph, group)))


def _fold_votes(graph: nx.DiGraph) -> None:
    for voter in [node for node in graph if _need(graph, node) > 1]:
        branches = list(graph.pred[voter]) if voter in graph else []
        if len(branches) > 1 and all(
            branch not in TERMINALS
            and len(graph.succ[branch]) == _need(graph, branch) == 1
            and graph.pred[branch].keys() == graph.pred[branches[0]].keys()
            for branch in branches
        ):
            _merge(graph, branches[0], branches[1:], Parallel(_parts(graph, branches), _need(graph, voter)))
            graph.nodes[voter]["need"] = 1


def _fold_bridges(graph: nx.DiGraph) -> None:
    def arms(joint: str, middle: str) -> tuple[str, str] | None:
        before = [node for node in graph.pred[joint] if node != middle]
        after = [node for node in graph.succ[joint] if node != middle]
        if not isinstance(graph.nodes[joint]["part"], Leaf) or len(before) != 1 or len(after) != 1:
            return None
        alone = len(graph.succ[before[0]]) == len(graph.pred[after[0]]) == 1
        return (before[0], after[0]) if alone else None

    for middle in list(graph):
        joints = list(dict.fromkeys([*graph.pred[middle], *graph.succ[middle]])) if middle in graph else []
        if len(joints) != 2 or not (upper := arms(joints[0], middle)) or not (lower := arms(joints[1], middle)):
            continue
        five = [upper[0], lower[0], middle, upper[1], lower[1]]
        inside = {*five, *joints}
        before, after = graph.pred[five[0]].keys(), graph.succ[five[3]].keys()
        if (
            len(inside) == 7
            and inside.isdisjoint([*TERMINALS, *before, *after])
            and before == graph.pred[five[1]].keys()
            and after == graph.succ[five[4]].keys()
            and all(_need(graph, node) == 1 for node in [*inside, *after])
        ):
            graph.add_edges_from([(five[0], node) for node in after])
            _merge(graph, five[0], five[1:] + joints, Bridge(_parts(graph, five), tuple(joints)))
