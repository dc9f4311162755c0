"""Taking out of a network what a reader would not draw, without changing when it works."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from pathcut.model.graphs import nx
from pathcut.model.network import dominance, is_junction, prune, pruned_network
from pathcut.model.project import IN, OUT, BlockDiagram, Link, Node


def diagram_of(graph: nx.DiGraph) -> BlockDiagram:
    nodes = {key: Node(data["component"], data["need"]) for key, data in graph.nodes(data=True)}
    links = [Link(u, v, graph.has_edge(v, u)) for u, v in graph.edges if not (graph.has_edge(v, u) and v < u)]
    return BlockDiagram("", nodes, tuple(links))


def pruned(diagram: BlockDiagram) -> BlockDiagram:
    return replace(diagram_of(pruned_network(diagram)), name=diagram.name)


def _need(graph: nx.DiGraph, node: str) -> int:
    return int(graph.nodes[node]["need"])


def _feeds_voter(graph: nx.DiGraph, node: str) -> bool:
    return any(_need(graph, target) > 1 for target in graph.succ[node])


def _splice_out(graph: nx.DiGraph, node: str) -> None:
    graph.add_edges_from([(u, v) for u, v in product(graph.pred[node], graph.succ[node]) if u != v])
    graph.remove_node(node)


def simplify(graph: nx.DiGraph) -> None:
    """Drop what no longer matters, and the junctions that a reader would not draw."""
    size = None
    while size != (size := len(graph)):
        drop_absorbed_arcs(graph)
        for node in [node for node in graph if is_junction(graph, node)]:
            before, after = set(graph.pred[node]), set(graph.succ[node])
            if _feeds_voter(graph, node):
                continue
            twin = next((other for other in graph.succ[node] if other in before and is_junction(graph, other)), None)
            if twin is not None:
                graph.add_edges_from([(u, twin) for u in before - {twin}] + [(twin, v) for v in after - {twin}])
                graph.remove_node(node)
            elif len(before) == 1 or len(after) == 1 or len(before | after) == 2:
                _splice_out(graph, node)


def bypass_junctions(graph: nx.DiGraph) -> None:
    for node in [node for node in graph if is_junction(graph, node)]:
        if not _feeds_voter(graph, node):
            _splice_out(graph, node)


def drop_absorbed_arcs(graph: nx.DiGraph) -> None:
    """An arc is of no use if a shorter one does its work whenever it could."""
    prune(graph)
    size = None
    while size != (size := graph.number_of_edges()):
        for u, v in list(graph.edges):
            fed_anyway = _need(graph, v) == 1 and graph.pred[u] and graph.pred[u].keys() <= graph.pred[v].keys()
            feeds_anyway = graph.succ[v] and graph.succ[v].keys() <= graph.succ[u].keys() and not _feeds_voter(graph, v)
            if fed_anyway or feeds_anyway:
                graph.remove_edge(u, v)
        prune(graph)
        if not graph.number_of_edges():
            return
        before = dominance(graph, IN)
        graph.remove_edges_from(
            [
                (u, v)
                for u, v in graph.edges
                if _need(graph, v) == 1 and any(d != u and before(d, u) for d in graph.pred[v])
            ]
        )
        prune(graph)
        after = dominance(graph.reverse(copy=False), OUT)
        graph.remove_edges_from(
            [
                (u, v)
                for u, v in graph.edges
                if any(w != v and _need(graph, w) == 1 and after(w, v) for w in graph.succ[u])
            ]
        )
