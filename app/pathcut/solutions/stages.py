"""Finding the parts of a scheme that can be replaced by quasi-elements next, and replacing them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from pathcut.base.numbers import natural_key
from pathcut.base.walking import children_first
from pathcut.model.graphs import nx
from pathcut.model.parts import Bridge, Leaf, Parallel, Part, leaves, parts_of, scheme_of
from pathcut.model.project import IN, OUT, BlockDiagram
from pathcut.model.reduction import reduced
from pathcut.solutions.simplifying import diagram_of

Kind = Literal["series", "parallel", "majority", "bridge"]


@dataclass(frozen=True)
class Piece:
    """A part that is made of single elements, none of which is used anywhere else."""

    kind: Kind
    nodes: tuple[str, ...]
    members: tuple[str, ...]
    need: int = 1


def ready_pieces(network: nx.DiGraph) -> list[Piece]:
    components = dict(network.nodes(data="component"))
    uses = Counter(components.values())
    roots = [part for _node, part in reduced(network, bridges=True).nodes(data="part")]
    pieces = []
    for part in children_first(roots, parts_of):
        if isinstance(part, Leaf) or not all(_is_single(inner, components) for inner in part.parts):
            continue
        nodes = (*leaves(part), *(part.joints if isinstance(part, Bridge) else ()))
        members = tuple(sorted(filter(None, map(components.get, nodes)), key=natural_key))
        has_wire = isinstance(part, Parallel) and len(members) < len(part.parts)
        if len(members) < 2 or has_wire or any(uses[name] > 1 for name in members):
            continue
        if isinstance(part, Parallel):
            kind: Kind = "parallel" if part.need == 1 else "series" if part.need == len(members) else "majority"
            pieces.append(Piece(kind, nodes, members, part.need))
        else:
            pieces.append(Piece("bridge" if isinstance(part, Bridge) else "series", nodes, members))
    return sorted(pieces, key=lambda piece: natural_key(piece.members[0]))


def _is_single(part: Part, components: dict[str, str | None]) -> bool:
    """One element at most, perhaps with junctions in series."""
    inner = list(children_first([part], parts_of))
    return (
        not any(isinstance(each, Parallel | Bridge) for each in inner)
        and sum(components[name] is not None for name in leaves(part)) <= 1
    )


def scheme_of_piece(network: nx.DiGraph, piece: Piece) -> BlockDiagram:
    if piece.kind != "bridge":
        return scheme_of(Parallel(tuple(map(Leaf, piece.members)), piece.need), "")
    inside = set(piece.nodes)
    graph = network.subgraph(piece.nodes).copy()
    graph.add_nodes_from([IN, OUT], component=None, need=1)
    graph.add_edges_from((IN, v) for _u, v in network.in_edges(piece.nodes) if _u not in inside)
    graph.add_edges_from((u, OUT) for u, _v in network.out_edges(piece.nodes) if _v not in inside)
    return diagram_of(graph)


def replace_piece(network: nx.DiGraph, piece: Piece, name: str) -> None:
    inside = set(piece.nodes)
    before = [u for u, _v in network.in_edges(piece.nodes) if u not in inside]
    after = [v for _u, v in network.out_edges(piece.nodes) if v not in inside]
    # A chain may begin with a voter whose inputs do not fold; the quasi-element then takes over its vote.
    kept = piece.nodes[0]
    network.remove_nodes_from(piece.nodes[1:])
    network.add_edges_from([*((u, kept) for u in before), *((kept, v) for v in after)])
    network.nodes[kept]["component"] = name
    if piece.need > 1:
        network.nodes[after[0]]["need"] = 1
