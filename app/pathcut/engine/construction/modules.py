"""Modules: parts of a circuit that share nothing with the rest, and so are solved apart and stand in it as variables.

Only monotone parts are taken, as their minimal sets can be put into those of the whole.
"""

from typing import NamedTuple, TypeAlias

from pathcut.base.walking import children_first
from pathcut.engine.construction.circuit import Circuit, Gate, Signed

# A closed circuit with its variables numbered from 0. Modules of one shape have equal gates.
Gates: TypeAlias = tuple[Gate, ...]


class Module(NamedTuple):
    gates: Gates
    # What each variable stands for: an event's number, or ~k for the k-th module.
    variables: tuple[int, ...]


def modules_of(circuit: Circuit) -> list[Module]:
    """Each after those that it holds. The last has the circuit's outputs; any other one rises with failures."""
    circuit = _with_independent_inputs_gathered(circuit)
    gates, parents = circuit.gates, circuit.parents()
    senses = senses_of(gates)
    heads = _independent_heads(circuit, parents)
    # For each event and each module found: what it is as a variable, and whether that is its gate negated.
    standing = {index: (gates[index].number, 0) for index in parents if gates[index].kind == "variable"}
    modules: list[Module] = []
    for index in parents:
        gate = gates[index]
        if gate.kind == "outputs":
            modules.append(_cut_out(gates, gate.inputs, standing))
        elif gate.inputs and senses[index] and all(heads[each >> 1][0] == index for each in gate.inputs if each > 1):
            falls = int(senses[index] < 0)
            modules.append(_cut_out(gates, (2 * index + falls,), standing))
            standing[index] = (-len(modules), falls)
    return modules


def _cut_out(gates: list[Gate], outputs: tuple[Signed, ...], standing: dict[int, tuple[int, int]]) -> Module:
    def sources(index: int) -> list[int]:
        return [] if index in standing else [signed >> 1 for signed in gates[index].inputs]

    own, made, variables = [gates[0]], {0: 0}, list[int]()
    for index in sorted(set(children_first((signed >> 1 for signed in outputs), sources)) - {0}):
        made[index] = 2 * len(own)
        if index in standing:
            made[index] += standing[index][1]
            own.append(Gate("variable", (), len(variables)))
            variables.append(standing[index][0])
        else:
            kind, inputs, number, mesh = gates[index]
            own.append(Gate(kind, tuple(made[each >> 1] ^ (each & 1) for each in inputs), number, mesh))
    own.append(Gate("outputs", tuple(made[each >> 1] ^ (each & 1) for each in outputs)))
    return Module(tuple(own), tuple(variables))


def senses_of(gates: Gates | list[Gate]) -> list[int]:
    """For each gate: 1 if it can only rise with failures, −1 if it can only fall, else 0."""
    senses: list[int] = []
    for gate in gates:
        seen = {-senses[each >> 1] if each & 1 else senses[each >> 1] for each in gate.inputs if each > 1}
        senses.append(1 if gate.kind == "variable" else seen.pop() if len(seen) == 1 and gate.kind != "xor" else 0)
    return senses


def _independent_heads(circuit: Circuit, parents: dict[int, list[Signed]]) -> dict[int, tuple[int, int]]:
    """For each gate, the biconnected block above it: the gate that the block hangs from, and a name for the block."""
    gates, top = circuit.gates, len(circuit.gates) - 1

    def neighbours(index: int) -> list[int]:
        return [signed >> 1 for signed in (*gates[index].inputs, *parents[index]) if signed > 1]

    found_at, reaches, above = {top: 0}, {top: 0}, {top: top}
    stack = [(top, iter(neighbours(top)))]
    while stack:
        index, waiting = stack[-1]
        for other in waiting:
            if other not in found_at:
                found_at[other] = reaches[other] = len(found_at)
                above[other] = index
                stack.append((other, iter(neighbours(other))))
                break
            reaches[index] = min(reaches[index], found_at[other])
        else:
            stack.pop()
            reaches[above[index]] = min(reaches[above[index]], reaches[index])
    heads: dict[int, tuple[int, int]] = {}
    for index, parent in above.items():
        heads[index] = (parent, index) if reaches[index] >= found_at[parent] else heads[parent]
    return heads


def _with_independent_inputs_gathered(circuit: Circuit) -> Circuit:
    """Inputs of an AND that depend only on each other get a gate of their own, which is then a module."""
    gates, parents = circuit.gates, circuit.parents()
    if all(len(users) < 2 for users in parents.values()):
        return circuit
    heads, senses = _independent_heads(circuit, parents), senses_of(gates)

    def conjoin(new: Circuit, index: int, inputs: list[Signed]) -> Signed:
        shared, blocks = [], dict[int, list[tuple[Signed, int]]]()
        for old, signed in zip(gates[index].inputs, inputs, strict=True):
            head, block = heads[old >> 1]
            if head == index:
                blocks.setdefault(block, []).append((signed, -senses[old >> 1] if old & 1 else senses[old >> 1]))
            else:
                shared.append(signed)
        by_sense: dict[int, list[Signed]] = {}
        for members in blocks.values():
            sense = members[0][1] if all(each == members[0][1] for _signed, each in members) else 0
            by_sense.setdefault(sense, []).append(new.all_of(signed for signed, _sense in members))
        return new.all_of([*shared, *map(new.all_of, by_sense.values())])

    return circuit.rewritten(parents, conjoin=conjoin)
