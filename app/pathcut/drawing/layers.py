"""A network sorted into columns from input to output, with few crossings."""

from __future__ import annotations

from pathcut.model.graphs import nx
from pathcut.model.project import IN, OUT, TERMINALS

# Past this size crossing reduction takes too long to be worth it.
_MAX_UNTANGLED = 1000


def progress_of(network: nx.DiGraph) -> dict[str, int]:
    """How much nearer to the output than to the input each node is."""
    behind = nx.single_source_shortest_path_length(network, IN)
    ahead = nx.single_source_shortest_path_length(network.reverse(copy=False), OUT)
    return {node: behind.get(node, 0) - ahead.get(node, 0) for node in network}


def layers_of(graph: nx.DiGraph, progress: dict[str, int]) -> list[list[tuple[str | None, float]]]:
    """Each column's nodes with their rows, top first. None keeps a row free for a passing link."""
    flow = _forward(graph, progress)
    is_chain = all(degree <= 1 for _node, degree in flow.out_degree)
    if is_chain or len(flow) > _MAX_UNTANGLED:
        return [
            [(node, row - (len(layer) - 1) / 2) for row, node in enumerate(layer)]
            for layer in nx.topological_generations(flow)
        ]
    from fast_sugiyama import from_edges

    names = list(flow)
    numbers = {name: number for number, name in enumerate(names)}
    edges = [(numbers[source], numbers[target]) for source, target in flow.edges]
    columns: dict[float, list[tuple[str | None, float]]] = {}
    # It lays out from the top down, and from right to left.
    for number, (across, along) in from_edges(edges, vertex_spacing=1, dummy_vertices=True)[0][0]:
        columns.setdefault(-along, []).append((names[int(number)] if int(number) < len(names) else None, -across))
    return [sorted(columns[along], key=lambda entry: entry[1]) for along in sorted(columns)]


def _forward(graph: nx.DiGraph, progress: dict[str, int]) -> nx.DiGraph:
    """Without loops, and with everything between `in` and `out`."""
    rank = {node: (progress[node], number) for number, node in enumerate(graph)}
    loop = {node: index for index, nodes in enumerate(nx.strongly_connected_components(graph)) for node in nodes}
    flow = nx.DiGraph()
    flow.add_nodes_from(graph)
    flow.add_edges_from((v, u) if loop[u] == loop[v] and rank[u] > rank[v] else (u, v) for u, v in graph.edges)
    flow.add_edges_from([(IN, node) for node in flow if node != IN and not flow.pred[node]])
    flow.add_edges_from([(node, OUT) for node in flow if node not in TERMINALS and not flow.succ[node]])
    return flow
