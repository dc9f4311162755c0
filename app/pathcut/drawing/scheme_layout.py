"""The textbook picture of series, parallel and bridge parts, and a layered one of what is left."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from pathcut.base.walking import children_first
from pathcut.drawing.layers import layers_of, progress_of
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.drawing.symbols import node_body
from pathcut.model.graphs import nx
from pathcut.model.network import network_of, pruned_network
from pathcut.model.parts import Bridge, Leaf, Part, Series, leaves, parts_of
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Point
from pathcut.model.reduction import reduced

SERIES_GAP, BRANCH_GAP = 40, 20
_EMPTY_WIDTH = 400
_LAYER_ROW = 80


@dataclass
class _Piece:
    """Nodes placed about an axis at y = 0, from x = 0 on."""

    box: Box
    places: dict[str, Point] = field(default_factory=dict)

    @staticmethod
    def joining(pieces: Iterable[tuple[_Piece, float, float]]) -> _Piece:
        shifted = list(pieces)
        box = Box.around(piece.box.at((x, y)) for piece, x, y in shifted)
        places = {key: (x + px, y + py) for piece, x, y in shifted for key, (px, py) in piece.places.items()}
        return _Piece(box, places)

    def turned(self) -> _Piece:
        box = Box(self.box.top, self.box.left, self.box.bottom, self.box.right)
        return _Piece(box, {key: (y, x) for key, (x, y) in self.places.items()})


def _row(pieces: list[_Piece]) -> _Piece:
    placed, x = [], 0.0
    for piece in pieces:
        placed.append((piece, x, 0.0))
        x += piece.box.width + SERIES_GAP
    return _Piece.joining(placed)


def _centred(piece: _Piece, width: float) -> float:
    return snapped((width - piece.box.width) / 2)


def _stack(pieces: list[_Piece]) -> _Piece:
    ys = [0.0]
    for upper, lower in pairwise(pieces):
        ys.append(ys[-1] + upper.box.bottom + BRANCH_GAP - lower.box.top)
    middle = snapped(ys[-1] / 2)
    middle = next((y for y in ys if abs(y - middle) <= GRID), middle)
    width = max(piece.box.width for piece in pieces)
    return _Piece.joining((piece, _centred(piece, width), y - middle) for piece, y in zip(pieces, ys, strict=True))


class _PartLayout:
    def __init__(self, diagram: BlockDiagram, network: nx.DiGraph) -> None:
        self._diagram, self._network = diagram, network
        self._numbers = {key: number for number, key in enumerate(network)}

    def _rank(self, keys: Iterable[str]) -> tuple[float, int]:
        """Branches keep the order that they have on the canvas; new ones go last."""
        nodes = self._diagram.nodes
        known = [key for key in keys if key in nodes]
        heights = [at[1] for key in known if (at := nodes[key].position)]
        return min(heights, default=float("inf")), min((self._numbers[key] for key in known), default=0)

    def _leaf(self, key: str, *, upright: bool) -> _Piece:
        if key not in self._diagram.nodes:
            return _Piece(Box(0, 0, 0, 0))
        body = node_body(key, self._diagram.nodes[key]).grown(GRID / 2 if key in TERMINALS else 0)
        width, height = (body.width, body.height) if upright else (body.height, body.width)
        return _Piece(Box(0, -height / 2, width, height / 2), {key: (width / 2, 0)})

    def piece(self, whole: Part, entry: str | None = None) -> _Piece:
        """With `entry`, the part is the middle of a bridge: laid out to be turned, starting from that node."""
        steps = nx.single_source_shortest_path_length(self._inside(whole, entry), entry) if entry else {}
        pieces: dict[Part, _Piece] = {}
        for part in children_first([whole], lambda part: () if isinstance(part, Bridge) else parts_of(part)):
            if isinstance(part, Leaf):
                pieces[part] = self._leaf(part.name, upright=entry is None)
            elif isinstance(part, Bridge):
                pieces[part] = self._bridge(part, entry)
            elif isinstance(part, Series):
                row = [pieces.pop(inner) for inner in part.parts]
                if entry:
                    row.sort(key=lambda piece: min((steps.get(key, 0) for key in piece.places), default=0))
                pieces[part] = _row(row)
            else:
                branches = [pieces.pop(inner) for inner in part.parts]
                pieces[part] = _stack(sorted(branches, key=lambda piece: self._rank(piece.places)))
        return pieces[whole]

    def _inside(self, part: Part, entry: str) -> nx.Graph:
        return self._network.subgraph([entry, *leaves(part)]).to_undirected(as_view=True)

    def _bridge(self, bridge: Bridge, entry: str | None) -> _Piece:
        sides = [
            (bridge.parts[0], bridge.joints[0], bridge.parts[3]),
            (bridge.parts[1], bridge.joints[1], bridge.parts[4]),
        ]
        sides.sort(key=lambda side: self._rank(leaves(side[0])))
        (left1, joint1, right1), (left2, joint2, right2) = (
            (self.piece(left, entry), self._leaf(joint, upright=entry is None), self.piece(right, entry))
            for left, joint, right in sides
        )
        middle = self.piece(bridge.parts[2], sides[0][1]).turned()
        arms = max(left1.box.bottom - left2.box.top, right1.box.bottom - right2.box.top) + BRANCH_GAP
        span = middle.box.height + joint1.box.bottom - joint2.box.top + 2 * SERIES_GAP
        half = GRID * -(-max(arms, span) // (2 * GRID))
        left_width, right_width = (max(left1.box.width, left2.box.width), max(right1.box.width, right2.box.width))
        # The middle may tuck in between plain arms, but must clear the buses of tall ones.
        tucked = all(piece.box.height <= 2 * BRANCH_GAP for piece in (left1, left2, right1, right2))
        reach = max(-middle.box.left, middle.box.right, joint1.box.width, joint2.box.width) + (
            0 if tucked else SERIES_GAP
        )
        x = left_width + max(reach, SERIES_GAP)
        placed = [(middle, x, -snapped(middle.box.height / 2))]
        for (left, joint, right), y in (((left1, joint1, right1), -half), ((left2, joint2, right2), half)):
            placed.append((left, _centred(left, left_width), y))
            placed.append((joint, x - joint.box.width / 2, y))
            placed.append((right, 2 * x - left_width + _centred(right, right_width), y))
        return _Piece.joining(placed)


def _oriented(diagram: BlockDiagram) -> nx.DiGraph:
    """The network with each two-way link that can only ever be used one way drawn that way."""
    graph = network_of(diagram)
    if any(link.two_way for link in diagram.links):
        useful = pruned_network(diagram)
        unused = [(u, v) for u, v in graph.edges if useful.has_edge(v, u) and not useful.has_edge(u, v)]
        graph.remove_edges_from(unused)
    graph.remove_edges_from([*nx.selfloop_edges(graph), *graph.in_edges(IN), *graph.out_edges(OUT)])
    return graph


def scheme_positions(diagram: BlockDiagram) -> dict[str, Point]:
    network = _oriented(diagram)
    core = reduced(network, bridges=True)
    layout = _PartLayout(diagram, network)
    pieces = {node: layout.piece(core.nodes[node]["part"]) for node in core}
    strays = [node for node in nx.isolates(core) if node not in TERMINALS]
    core.remove_nodes_from(strays)
    if len(core) == 2:
        whole = _Piece.joining([(pieces[IN], 0, 0), (pieces[OUT], _EMPTY_WIDTH, 0)])
    else:
        whole = _layered(core, pieces, progress_of(network))
    if strays:
        row = _row([pieces[node] for node in strays])
        whole = _Piece.joining([(whole, 0, 0), (row, 2 * SERIES_GAP, snapped(whole.box.bottom + 60 - row.box.top))])
    return whole.places


def _layered(core: nx.DiGraph, pieces: dict[str, _Piece], progress: dict[str, int]) -> _Piece:
    layers = layers_of(core, progress)
    heights: dict[str, float] = {}
    for layer in layers:
        floor, pushes = float("-inf"), []
        for node, row in layer:
            box = Box(0, 0, 0, 0) if node is None else pieces[node].box
            y = max(snapped(row * _LAYER_ROW), floor - box.top)
            pushes.append(y - snapped(row * _LAYER_ROW))
            floor = y + box.bottom + 2 * BRANCH_GAP
            if node is not None:
                heights[node] = y
        lift = snapped(sum(pushes) / len(pushes))
        heights.update({node: heights[node] - lift for node, _row in layer if node is not None})
    placed, x = [], 0.0
    for layer in layers:
        nodes = [node for node, _row in layer if node is not None]
        width = max((pieces[node].box.width for node in nodes), default=0)
        placed += [(pieces[node], x + _centred(pieces[node], width), heights[node]) for node in nodes]
        # Each bus that leaves the layer needs a track of its own.
        buses = sum(any(heights[other] != heights[node] for other in core.succ[node]) for node in nodes)
        x += width + SERIES_GAP + 2 * GRID * min(max(buses - 1, 0), 3)
    return _Piece.joining(placed)
