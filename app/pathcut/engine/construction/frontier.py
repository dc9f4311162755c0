"""The decision diagram of a meshed network, built from the top down (Hardy, Lucet and Limnios 2007).

The network's nodes are taken one at a time. All that the rest needs to know of those taken is which of the ones that
still have links ahead, the frontier, are reached from the input, and which reach each other. States that agree on
that are one node of the diagram.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pathcut.engine.construction import budget
from pathcut.engine.construction.circuit import FALSE, TRUE
from pathcut.engine.construction.joining import Solved
from pathcut.engine.construction.modules import Gates
from pathcut.engine.construction.sweep import Move, moves_of
from pathcut.engine.nodes import INDEX, Indices, Nodes

States: TypeAlias = NDArray[Any]

# A smaller network is quicker on oxidd.
_LEAST_NODES = 60
_MAX_PLACES = 64
_MAX_STATES = 1 << 22
_FEW_PLACES = 0b11111110
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def suits_frontier(gates: Gates) -> bool:
    """Whether the module is one large network with no voters, whose nodes fail independently."""
    mesh, inputs = gates[-2].mesh, [signed for signed in gates[-2].inputs if signed > FALSE]
    return (
        mesh is not None
        and len(mesh.needs) >= _LEAST_NODES
        and max(mesh.needs) == 1
        and gates[-1].inputs == (2 * len(gates) - 4,)
        and sorted(inputs) == list(range(2, 2 * len(gates) - 4, 2))
        and gates[-2].inputs[0] == gates[-2].inputs[mesh.output] == FALSE
        and all(gate.kind == "variable" for gate in gates[1:-2])
        and _places(moves_of(mesh)) <= _MAX_PLACES
    )


def _places(moves: Sequence[Move]) -> int:
    return max(move.place for move in moves) + 1


class Layer(NamedTuple):
    """Where each state goes if the variable has failed and if not: 0 works, 1 has failed, k + 2 is the next state k."""

    variable: int
    highs: Indices
    lows: Indices


class Frontier:
    """Each column of `states` is a state. Its row 0 holds the places that the input reaches, as bits, and its
    row k those that place k reaches. Bit 0 stands for the output."""

    def __init__(self, gates: Gates) -> None:
        mesh = gates[-2].mesh
        assert mesh is not None
        self._gates, self._moves = gates, moves_of(mesh)
        places = _places(self._moves)
        self.states: States = np.zeros((places, 1), dtype=np.min_scalar_type((1 << places) - 1))

    def layers(self) -> Iterator[Layer]:
        """The caller may drop states between two layers."""
        inputs, moves = self._gates[-2].inputs, self._moves
        starts = [number for number, move in enumerate(moves) if inputs[move.node] > FALSE]
        for move in moves[: starts[0]]:
            _take(self.states, move, works=inputs[move.node] != TRUE)
        for start, stop in pairwise([*starts, len(moves)]):
            count = self.states.shape[1]
            both = np.concatenate([self.states, self.states], axis=1)
            _take(both[:, :count], moves[start], works=False)
            _take(both[:, count:], moves[start], works=True)
            for move in moves[start + 1 : stop]:
                _take(both, move, works=inputs[move.node] != TRUE)
            is_open = (both[0] & 1) == 0
            numbers = is_open.astype(INDEX)
            if 0 not in moves[stop - 1].exits:
                is_open &= both[0] != 0
            self.states, numbers[is_open] = distinct(both.compress(is_open, axis=1))
            yield Layer(self._gates[inputs[moves[start].node] >> 1].number, numbers[:count], numbers[count:])


def _take(states: States, move: Move, *, works: bool) -> None:
    word, rows = states.dtype.type, [0, *move.entries]
    if works:
        onward = np.full(states.shape[1], 1 << move.place | (0 in move.targets), dtype=word)
        for place in filter(None, move.targets):
            onward |= states[place]
        sources = word(sum({1 << place for place in move.sources if place}))
        for row in rows:
            if row == move.place or (row == 0 and 0 in move.sources):
                states[row] |= onward
            elif sources:
                states[row] |= onward * ((states[row] & sources) != 0)
    # Forgetting what can no longer matter is what lets states merge.
    states[[place for place in (move.place, *move.targets) if place not in rows]] = 0
    exits = word(sum({1 << place for place in (0, *move.exits)}))
    states[0] &= exits
    unreached = ~states[0] & exits
    for row in move.entries:
        states[row] &= unreached
        states[row] &= ((states[row] & word(1)) - word(1)) | word(1)


def distinct(states: States) -> tuple[States, Indices]:
    """Sorted by a hash and then compared in full, so a collision can only leave two equal states unmerged."""
    count = states.shape[1]
    keys = np.zeros(count, dtype=np.uint64)
    for row in states:
        keys += row
        keys *= _MIXER
    # With its index in the low bits of each key, a plain sort does the work of the much slower argsort.
    low_bits = np.uint64((1 << count.bit_length()) - 1)
    keys &= ~low_bits
    keys |= np.arange(count, dtype=np.uint64)
    keys.sort()
    order = (keys & low_bits).astype(np.intp)
    states = states.take(order, axis=1)
    is_new = np.ones(count, dtype=bool)
    is_new[1:] = (states[:, 1:] != states[:, :-1]).any(axis=0)
    numbers = np.empty(count, dtype=INDEX)
    numbers[order] = is_new.cumsum(dtype=INDEX) + 1
    return states.compress(is_new, axis=1), numbers


def all_reached(states: States) -> States:
    """States no worse than these: the input reaches every place that leads on."""
    better = states & 1
    better[0] = np.bitwise_or.reduce(states, axis=None) >> 1 << 1
    return better


def only_reached(states: States) -> States:
    """States no better than these: no place reaches another."""
    worse: States = states & np.array([[1 << row | 1] for row in range(len(states))], dtype=states.dtype)
    worse[0] = states[0]
    return worse


def few_reached(states: States) -> States:
    """Worse still, and so few that there is always room for them."""
    worse = np.zeros_like(states)
    worse[0] = states[0] & _FEW_PLACES
    return worse


def by_frontier(gates: Gates, deadline: float) -> Solved:
    layers, total = [], 0
    for layer in Frontier(gates).layers():
        layers.append(layer)
        total += len(layer.highs)
        if total > budget.NODE_BUDGETS[-1] or len(layer.highs) > _MAX_STATES:
            raise budget.too_many_nodes(min(total - 1, budget.NODE_BUDGETS[-1]))
        budget.keep_to(deadline)
    highs, lows, below, start = list[Indices](), list[Indices](), 2, 2
    for layer in reversed(layers):
        for column, children in ((highs, layer.highs), (lows, layer.lows)):
            column.append(np.where(children < 2, children, children + (below - 2)))
        below, start = start, start + len(layer.highs)
    levels = np.arange(len(layers), dtype=INDEX).repeat([len(layer.highs) for layer in layers])[::-1]
    nodes = Nodes.of(levels, np.concatenate(highs), np.concatenate(lows), [below])
    return Solved(nodes, [layer.variable for layer in layers])
