"""A circuit as tables over its wires, with a first order in which to multiply them."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, count, pairwise, product
from typing import NamedTuple

import numpy as np

from pathcut.engine.construction.circuit import FALSE, TRUE, Circuit, Signed
from pathcut.engine.construction.modules import Gates
from pathcut.engine.contraction.elimination import narrowest_order
from pathcut.engine.contraction.planning import Plan
from pathcut.engine.lives.life import Array
from pathcut.model.components import Chance


class Table(NamedTuple):
    """One axis of length 2 for each wire."""

    wires: tuple[int, ...]
    values: Array


class _Share(NamedTuple):
    """Of a wide AND: `wire` is the conjunction of the inputs held, or with the gate itself, of those still lacking."""

    wire: Signed
    inputs: int
    has_gate: bool = False


class Network:
    """Each gate's value is a wire. An AND is split into pairs only once it is known in what order its inputs meet."""

    def __init__(self, gates: Gates) -> None:
        self._circuit = circuit = _of_ands(gates)
        self.output = circuit.gates[-1].inputs[0]
        # A gate, or a gate with one of its inputs.
        self._leaves = [
            (index, signed) for index in list(circuit.parents())[:-1] for signed in (None, *circuit.gates[index].inputs)
        ]

    def outline(self, seed: int, check: Callable[[], None]) -> Plan | None:
        """A plan in which one more wire for each AND joins it to all its inputs. None if the circuit is too wide."""
        size = len(self._circuit.gates)
        leaves = [
            {index}
            if not self._circuit.gates[index].inputs
            else {size + index, index if signed is None else signed >> 1}
            for index, signed in self._leaves
        ]
        neighbours: dict[int, set[int]] = {wire: set() for wires in leaves for wire in wires}
        for first, second in (pair for wires in leaves for pair in combinations(wires, 2)):
            neighbours[first].add(second)
            neighbours[second].add(first)
        if not (order := narrowest_order(neighbours, seed, check)):
            return None
        turn, steps = {wire: number for number, wire in enumerate(order)}, list[tuple[int, ...] | set[int]](leaves)
        buckets: dict[int, list[tuple[int, set[int]]]] = {wire: [] for wire in order}
        for step, wires in enumerate(leaves):
            buckets[min(wires, key=turn.__getitem__)].append((step, wires))
        for wire in order:
            (step, wires), *others = sorted(buckets[wire], key=lambda entry: len(entry[1]))
            for other, more in others:
                steps.append((step, other))
                step, wires = len(steps) - 1, wires | more
            if wires := wires - {wire}:
                buckets[min(wires, key=turn.__getitem__)].append((step, wires))
        return Plan(steps, self.output >> 1)

    def tables(self, outline: Plan, chances: Sequence[Chance]) -> tuple[Plan, dict[int, Table]]:
        """The plan that follows the outline, and the table of each of its first steps."""
        gates, spare_wires = self._circuit.gates, count(len(self._circuit.gates))
        steps, tables = list[tuple[int, ...] | set[int]](), dict[int, Table]()

        def added(step: Table | tuple[int, int]) -> int:
            if isinstance(step, Table):
                tables[len(steps)] = step
            steps.append(set(step.wires) if isinstance(step, Table) else step)
            return len(steps) - 1

        def times(first: int | None, second: int | None) -> int | None:
            return second if first is None else first if second is None else added((first, second))

        made: dict[int, tuple[int | None, dict[int, _Share]]] = {}
        for part in outline.order():
            if part not in outline.factors:
                index, signed = self._leaves[part]
                if not gates[index].inputs:
                    made[part] = added(Table((index,), np.array(chances[gates[index].number]))), {}
                else:
                    made[part] = None, {index: _Share(2 * index, 0, True) if signed is None else _Share(signed, 1)}
                continue
            (left, shares), (right, others) = (made.pop(factor) for factor in outline.factors[part])
            for index, other in others.items():
                if (own := shares.setdefault(index, other)) is other:
                    continue
                first, second = (other, own) if other.has_gate else (own, other)
                spare, held = 2 * next(spare_wires), first.inputs + second.inputs
                shares[index] = _Share(spare, held, first.has_gate)
                if not first.has_gate:
                    table = _conjunction(spare, first.wire, second.wire)
                elif held < len(gates[index].inputs):
                    table = _conjunction(first.wire, second.wire, spare)
                else:
                    table = _conjunction(first.wire, second.wire)
                    del shares[index]
                right = times(right, added(table))
            made[part] = times(left, right), shares
        return Plan(steps, self.output >> 1), tables


def _conjunction(result: Signed, *inputs: Signed) -> Table:
    values = np.zeros((2,) * (len(inputs) + 1))
    for bits in product((0, 1), repeat=len(inputs)):
        values[int(all(bit ^ (signed & 1) for bit, signed in zip(bits, inputs, strict=True))), *bits] = 1
    return Table(tuple(signed >> 1 for signed in (result, *inputs)), values)


def _of_ands(gates: Gates) -> Circuit:
    circuit, made = Circuit(), [TRUE]

    def differs(first: Signed, second: Signed) -> Signed:
        return circuit.any_of([circuit.all_of([first, second ^ 1]), circuit.all_of([first ^ 1, second])])

    for gate in gates[1:]:
        inputs = [made[signed >> 1] ^ (signed & 1) for signed in gate.inputs]
        if gate.kind == "at_least":
            reached = [TRUE, *[FALSE] * gate.number]
            for signed in inputs:
                reached[1:] = [circuit.any_of([circuit.all_of([signed, fewer]), so]) for fewer, so in pairwise(reached)]
            made.append(reached[-1])
        else:
            made.append(reduce(differs, inputs) if gate.kind == "xor" else circuit.like(gate, inputs))
    return circuit
