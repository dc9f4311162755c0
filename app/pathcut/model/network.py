"""A block diagram as a directed graph, and the arcs of it that can matter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from pathcut.model.graphs import nx
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Link, Node

# No node id in a file may hold this character.
_HELPER = "\0"


def network_of(diagram: BlockDiagram) -> nx.DiGraph:
    """Nodes carry `component` and `need`. Helper junctions keep the arcs single and `out` plain."""
    graph = nx.DiGraph()
    for key, node in diagram.nodes.items():
        graph.add_node(key, component=node.component, need=node.need)
    for link in diagram.links:
        for source, target in link.arcs:
            if graph.has_edge(source, target) and diagram.nodes[target].need > 1:
                helper = f"{_HELPER}{len(graph)}"
                graph.add_node(helper, component=None, need=1)
                nx.add_path(graph, [source, helper, target])
            else:
                graph.add_edge(source, target)
    if diagram.nodes[OUT].need > 1:
        nx.relabel_nodes(graph, {OUT: _HELPER}, copy=False)
        graph.add_node(OUT, component=None, need=1)
        graph.add_edge(_HELPER, OUT)
    return graph


def is_junction(graph: nx.DiGraph, node: str) -> bool:
    data = graph.nodes[node]
    return node not in TERMINALS and data["component"] is None and data["need"] == 1


def reached(graph: nx.DiGraph, works: Callable[[str], bool]) -> set[str]:
    """The nodes reached from the input when just the components that `works` accepts are working."""
    found, waiting = {IN}, [IN]
    live_inputs: Counter[str] = Counter()
    while waiting:
        for node in graph.succ[waiting.pop()]:
            live_inputs[node] += 1
            data = graph.nodes[node]
            fed = node not in found and live_inputs[node] >= data["need"]
            if fed and (data["component"] is None or works(data["component"])):
                found.add(node)
                waiting.append(node)
    return found


def dominance(graph: nx.DiGraph, root: str) -> Callable[[str, str], bool]:
    """A test of whether every route from `root` to the second node passes the first."""
    below: dict[str, list[str]] = {}
    for node, dominator in nx.immediate_dominators(graph, root).items():
        if node != root:
            below.setdefault(dominator, []).append(node)
    entered: dict[str, int] = {}
    left: dict[str, int] = {}
    stack = [root]
    while stack:
        if stack[-1] in entered:
            left[stack.pop()] = len(entered)
        else:
            entered[stack[-1]] = len(entered)
            stack.extend(below.get(stack[-1], ()))
    return lambda first, second: entered[first] <= entered[second] < left[first]


def prune(graph: nx.DiGraph) -> None:
    """Drop the nodes and arcs that no working route uses; two-way series-parallel parts turn one-way."""
    while True:
        live = reached(graph, lambda _component: True)
        if OUT not in live:
            graph.remove_nodes_from([node for node in graph if node not in TERMINALS])
            graph.clear_edges()
            return
        graph.remove_nodes_from([node for node in graph if node not in live])
        useful = nx.ancestors(graph, OUT) | {OUT}
        graph.remove_nodes_from([node for node in graph if node not in useful])
        if nx.is_directed_acyclic_graph(graph):
            return
        before, after = dominance(graph, IN), dominance(graph.reverse(copy=False), OUT)
        backward = [(u, v) for u, v in graph.edges if before(v, u) or after(u, v)]
        if not backward:
            return
        graph.remove_edges_from(backward)


def pruned_network(diagram: BlockDiagram) -> nx.DiGraph:
    graph = network_of(diagram)
    nodes, arcs = _idle_parts(tuple((key, node.need) for key, node in diagram.nodes.items()), diagram.links)
    graph.remove_edges_from(arcs)
    graph.remove_nodes_from(nodes)
    return graph


# The checks, the layout and the engine each ask about the same wiring, and most edits leave it as it was.
@lru_cache(maxsize=8)
def _idle_parts(needs: tuple[tuple[str, int], ...], links: tuple[Link, ...]) -> tuple[set[str], set[tuple[str, str]]]:
    graph = network_of(BlockDiagram("", {key: Node(need=need) for key, need in needs}, links))
    nodes, arcs = set(graph), set(graph.edges)
    prune(graph)
    return nodes.difference(graph), arcs.difference(graph.edges)
