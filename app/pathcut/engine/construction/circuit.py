"""The logic graph in the form that is easiest to simplify: AND gates, and a sign on every input."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.walking import children_first
from pathcut.engine.logic import Logic, Mesh

# Twice the index of a gate, plus 1 if it is negated.
Signed: TypeAlias = int
TRUE, FALSE = 0, 1


class Gate(NamedTuple):
    """`number` is the index of a variable or the k of at-least-k. The inputs of `outputs` are the results."""

    kind: Literal["true", "variable", "and", "at_least", "xor", "mesh", "outputs"]
    inputs: tuple[Signed, ...] = ()
    number: int = 0
    mesh: Mesh | None = None


class Circuit:
    """Gates come after their inputs, and equal gates are stored once. Once closed, its last gate is `outputs`."""

    def __init__(self) -> None:
        self.gates = [Gate("true")]
        self._known: dict[Gate, Signed] = {}

    def _stored(self, gate: Gate) -> Signed:
        signed = self._known.setdefault(gate, 2 * len(self.gates))
        if signed == 2 * len(self.gates):
            self.gates.append(gate)
        return signed

    def variable(self, number: int) -> Signed:
        return self._stored(Gate("variable", (), number))

    def all_of(self, inputs: Iterable[Signed]) -> Signed:
        distinct = set(inputs)
        distinct.discard(TRUE)
        if len(distinct) < 2:
            return distinct.pop() if distinct else TRUE
        if FALSE in distinct or len({signed >> 1 for signed in distinct}) < len(distinct):
            return FALSE
        return self._stored(Gate("and", tuple(sorted(distinct))))

    def any_of(self, inputs: Iterable[Signed]) -> Signed:
        return self.all_of(signed ^ 1 for signed in inputs) ^ 1

    def at_least(self, count: int, inputs: Sequence[Signed]) -> Signed:
        count -= inputs.count(TRUE)
        unknown = [signed for signed in inputs if signed > FALSE]
        if not 0 < count <= len(unknown):
            return FALSE if count > 0 else TRUE
        if count in (1, len(unknown)):
            return self.any_of(unknown) if count == 1 else self.all_of(unknown)
        return self._stored(Gate("at_least", tuple(sorted(unknown)), count))

    def like(self, gate: Gate, inputs: Sequence[Signed]) -> Signed:
        """The same kind of gate on other inputs."""
        if gate.kind == "and":
            return self.all_of(inputs)
        if gate.kind == "at_least":
            return self.at_least(gate.number, inputs)
        if gate.mesh is not None:
            if not _conducts(gate.mesh, [signed != TRUE for signed in inputs]):
                return TRUE
            if _conducts(gate.mesh, [signed == FALSE for signed in inputs]):
                return FALSE
        return self._stored(Gate(gate.kind, tuple(inputs), gate.number, gate.mesh))

    def parents(self) -> dict[int, list[Signed]]:
        """For each gate that the outputs depend on, inputs first: its users, each with the sign of that use."""
        found: list[list[Signed] | None] = [None] * len(self.gates)
        found[-1] = []
        for index in range(len(self.gates) - 1, 0, -1):
            if found[index] is not None:
                for signed in self.gates[index].inputs:
                    if (users := found[signed >> 1]) is None:
                        found[signed >> 1] = [2 * index + (signed & 1)]
                    else:
                        users.append(2 * index + (signed & 1))
        return {index: users for index, users in enumerate(found) if index and users is not None}

    def rewritten(
        self,
        order: Iterable[int],
        inputs_of: Callable[[int], Iterable[Signed]] | None = None,
        conjoin: "Callable[[Circuit, int, list[Signed]], Signed] | None" = None,
    ) -> "Circuit":
        """These gates anew, on other inputs, or with each AND made by `conjoin(new, old index, new inputs)`."""
        new, made = Circuit(), [TRUE] * len(self.gates)
        for index in order:
            gate = self.gates[index]
            inputs = [made[each >> 1] ^ (each & 1) for each in (inputs_of(index) if inputs_of else gate.inputs)]
            made[index] = conjoin(new, index, inputs) if conjoin and gate.kind == "and" else new.like(gate, inputs)
        return new


def _conducts(mesh: Mesh, working: Sequence[bool]) -> bool:
    lacking, waiting, targets = [0, *mesh.needs[1:]], [0], mesh.targets
    while waiting:
        for node in targets[waiting.pop()]:
            lacking[node] -= 1
            if lacking[node] == 0 and working[node]:
                waiting.append(node)
    return lacking[mesh.output] <= 0 and working[mesh.output]


def circuit_of(logic: Logic, roots: Sequence[int]) -> Circuit:
    """Its variables are numbered as the logic's events."""
    circuit, made = Circuit(), dict[int, Signed]()
    for index in children_first(roots, logic.inputs_of):
        term = logic.terms[index]
        inputs = [made[source] for source in term.inputs]
        match term.kind:
            case "constant":
                made[index] = TRUE if term.number else FALSE
            case "event":
                made[index] = circuit.variable(term.number)
            case "not":
                made[index] = inputs[0] ^ 1
            case kind:
                made[index] = circuit.like(Gate(kind, (), term.number, term.mesh), inputs)
    circuit.like(Gate("outputs"), [made[root] for root in roots])
    return circuit
