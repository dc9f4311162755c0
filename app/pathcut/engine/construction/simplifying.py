"""Rewritings that keep the function of a circuit and make its decision diagram cheaper to build."""

from collections.abc import Iterable, Iterator, Sequence

from pathcut.base.walking import children_first
from pathcut.engine.construction.circuit import FALSE, TRUE, Circuit, Signed

_MAX_ROUNDS = 6
# Another round is worth its time only after one that left less than this share of the inputs.
_WORTHWHILE = 0.96


def simplified(circuit: Circuit) -> Circuit:
    parents = circuit.parents()
    if all(len(users) < 2 for users in parents.values()):
        return circuit
    size = sum(map(len, parents.values()))
    for _round in range(_MAX_ROUNDS):
        circuit = _grouped(_coalesced(_factored(_in_context(_coalesced(circuit)))))
        before, size = size, sum(map(len, circuit.parents().values()))
        if size >= _WORTHWHILE * before:
            break
    return circuit


def _coalesced(circuit: Circuit) -> Circuit:
    """An AND that only feeds another AND is merged into it."""
    gates, parents = circuit.gates, circuit.parents()
    merged = {
        2 * index
        for index, users in parents.items()
        if len(users) == 1 and not users[0] & 1 and gates[index].kind == gates[users[0] >> 1].kind == "and"
    }

    def inputs_of(index: int) -> Iterable[Signed]:
        if merged.isdisjoint(inputs := gates[index].inputs):
            return inputs
        below = children_first(inputs, lambda signed: gates[signed >> 1].inputs if signed in merged else ())
        return (signed for signed in below if signed not in merged)

    return circuit.rewritten((index for index in parents if 2 * index not in merged), inputs_of) if merged else circuit


def _in_context(circuit: Circuit) -> Circuit:
    """An input of an AND matters only while the inputs before it are true, so under it they are constants."""
    gates, parents = circuit.gates, circuit.parents()
    shared = (index for index, users in parents.items() if len(users) > 1)
    bits = {2 * index + sign: 1 << (2 * place + sign) for place, index in enumerate(shared) for sign in (0, 1)}
    # For each gate, what holds on every way by which it matters.
    contexts, inputs = {len(gates) - 1: 0}, dict[int, Sequence[Signed]]()
    for index in reversed(parents):
        if (known := contexts.pop(index, None)) is None:
            continue
        gate, kept = gates[index], []
        for signed in gate.inputs:
            bit = bits.get(signed, 0)
            if bit and known & (bit | bits[signed ^ 1]):
                kept.append(TRUE if known & bit else FALSE)
                continue
            kept.append(signed)
            contexts[signed >> 1] = contexts.get(signed >> 1, known) & known
            if gate.kind == "and":
                known |= bit
        inputs[index] = kept
    return circuit.rewritten(reversed(inputs), inputs.__getitem__)


def _factored(circuit: Circuit) -> Circuit:
    """ab + ac becomes a(b + c), and a + ab becomes a."""
    gates, parents = circuit.gates, circuit.parents()

    def conjoin(new: Circuit, index: int, inputs: list[Signed]) -> Signed:
        plain, products = set(), []
        for old, signed in zip(gates[index].inputs, inputs, strict=True):
            if signed & 1 and new.gates[signed >> 1].kind == "and" and len(parents[old >> 1]) == 1:
                products.append(new.gates[signed >> 1].inputs)
            else:
                plain.add(signed)
        if not products:
            return new.all_of(plain)
        needed = [set(product) - plain for product in products if not any(each ^ 1 in plain for each in product)]
        return new.all_of([*plain, *(signed ^ 1 for signed in _by_common_factors(new, needed))])

    return circuit.rewritten(parents, conjoin=conjoin)


def _by_common_factors(circuit: Circuit, products: list[set[Signed]]) -> Iterator[Signed]:
    """Terms with the same sum as the products. The commonest factors are taken out first."""
    holders: dict[Signed, list[int]] = {}
    for place, product in enumerate(products):
        for signed in product:
            holders.setdefault(signed, []).append(place)
    left = dict(enumerate(products))
    for places in sorted((places for places in holders.values() if len(places) > 1), key=len, reverse=True):
        if len(free := [place for place in places if place in left]) > 1:
            taken = [left.pop(place) for place in free]
            common = set.intersection(*taken)
            yield circuit.all_of([*common, circuit.any_of([circuit.all_of(product - common) for product in taken])])
    yield from map(circuit.all_of, left.values())


def _grouped(circuit: Circuit) -> Circuit:
    """Inputs that always occur together in several ANDs get a gate of their own."""
    gates, parents = circuit.gates, circuit.parents()
    together: dict[tuple[int, ...], list[Signed]] = {}
    for index, users in parents.items():
        if len(users) > 1 and all(gates[user >> 1].kind == "and" and not (user ^ users[0]) & 1 for user in users):
            together.setdefault(tuple(user >> 1 for user in users), []).append(2 * index + (users[0] & 1))
    group_of = {signed: members[0] for members in together.values() if len(members) > 1 for signed in members}

    def conjoin(new: Circuit, index: int, inputs: list[Signed]) -> Signed:
        groups: dict[Signed, list[Signed]] = {}
        for old, signed in zip(gates[index].inputs, inputs, strict=True):
            groups.setdefault(group_of.get(old, old), []).append(signed)
        return new.all_of([group[0] if len(group) == 1 else new.all_of(group) for group in groups.values()])

    return circuit.rewritten(parents, conjoin=conjoin) if group_of else circuit
