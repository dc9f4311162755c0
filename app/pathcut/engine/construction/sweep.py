"""An order in which to take the nodes of a network, such that few of those taken still have links ahead."""

import heapq
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

from pathcut.engine.logic import Mesh


class Move(NamedTuple):
    """Taking one node. A taken node holds a numbered place, from 1 up, for as long as it has links ahead."""

    node: int
    place: int
    # The places of the taken nodes that feed it and that it feeds; 0 is the network's input and its output.
    sources: tuple[int, ...]
    targets: tuple[int, ...]
    # After the move: the places that nodes ahead lead into, and those that lead on to nodes ahead.
    entries: tuple[int, ...]
    exits: tuple[int, ...]


@lru_cache(maxsize=4)
def moves_of(mesh: Mesh) -> list[Move]:
    ends, targets = (0, mesh.output), mesh.targets
    around = {
        node: {*mesh.sources[node], *targets[node]} - {node, *ends} for node in range(len(targets)) if node not in ends
    }
    # A node between two busier ones is a mere link, best taken as soon as both have been.
    links = {node for node, near in around.items() if len(near) == 2 and all(len(around[each]) > 2 for each in near)}
    hubs = {
        node: {far for each in near for far in (around[each] if each in links else [each])} - {node}
        for node, near in around.items()
        if node not in links
    }
    orders = [_in_waves(hubs, [node for node in targets[0] if node in hubs])]
    for _again in range(2):
        orders.append(_in_waves(hubs, orders[-1][-1:]))

    def with_links(order: list[int]) -> list[int]:
        rank = {node: (place, -1) for place, node in enumerate(order)}
        for node in links:
            first, last = sorted(rank[each][0] for each in around[node])
            rank[node] = (last, first)
        return sorted(rank, key=rank.__getitem__)

    candidates = [_moves(mesh, with_links(order)) for order in orders]
    return min(candidates, key=lambda moves: sum(3 ** len({*move.entries, *move.exits}) for move in moves))


def _in_waves(around: dict[int, set[int]], wave: list[int]) -> list[int]:
    """Breadth first. Within a wave, nodes keep the order of their neighbours in the one before."""
    rank: dict[int, int] = {}
    while wave := wave or [node for node in around if node not in rank][:1]:
        for node in wave:
            rank.setdefault(node, len(rank))
        ahead = {each for node in wave for each in around[node] if each not in rank}
        wave = sorted(ahead, key=lambda node: (fmean(rank[each] for each in around[node] if each in rank), node))
    return list(rank)


def _moves(mesh: Mesh, order: list[int]) -> list[Move]:
    targets, turn = mesh.targets, {node: number for number, node in enumerate(order)}
    last_fed = {node: max((turn.get(each, -1) for each in mesh.sources[node]), default=-1) for node in order}
    last_feeding = {node: max((turn.get(each, -1) for each in targets[node]), default=-1) for node in (0, *order)}
    held, free, moves = dict[int, int](), list(range(1, len(order) + 1)), []
    for number, node in enumerate(order):
        sources = tuple(held.get(each, 0) for each in mesh.sources[node] if each in held or each == 0)
        fed = tuple(held.get(each, 0) for each in targets[node] if each in held or each == mesh.output)
        place = held[node] = heapq.heappop(free)
        entries = tuple(own for each, own in held.items() if last_fed[each] > number)
        exits = tuple(own for each, own in {0: 0, **held}.items() if last_feeding[each] > number)
        for each in [each for each in held if max(last_fed[each], last_feeding[each]) <= number]:
            heapq.heappush(free, held.pop(each))
        moves.append(Move(node, place, sources, fed, entries, exits))
    return moves
