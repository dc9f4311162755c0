"""A fault tree in which some events are known to have occurred or not."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from pathcut.base.i18n import _
from pathcut.base.walking import children_first, fold
from pathcut.model.components import FAILED, WORKING, Chance
from pathcut.model.project import FaultTree, Gate, distinct_name
from pathcut.model.states import NEGATING, gate_occurs, threshold
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.formulas import Equation, Quantity
from pathcut.solutions.steps import Step


class TreeCase:
    def __init__(self, tree: FaultTree, chances: Mapping[str, Chance], constant: Chance | None = None) -> None:
        self._tree, self._chances, self.constant = tree, chances, constant
        self._names = list(children_first([] if tree.top is None else [tree.top], tree.inputs_of))

    def given(self, states: Mapping[str, bool]) -> "TreeCase":
        """`states` says which components have failed (True) and which work (False)."""
        tree = self._tree
        if tree.top is None:
            return self
        gates: dict[str, Gate] = {}

        def combine(name: str, inputs: list[str | bool]) -> str | bool:
            if name not in tree.gates:
                return states.get(name, name)
            gate, occurred = tree.gates[name], inputs.count(True)
            rest = tuple(source for source in inputs if isinstance(source, str))
            if len({gate_occurs(gate, occurred + more) for more in range(len(rest) + 1)}) == 1:
                return gate_occurs(gate, occurred)
            if len(rest) == 1 and gate_occurs(gate, occurred + 1) and name != tree.top:
                return rest[0]
            if gate.type == "xor" and occurred % 2 and len(rest) > 1:
                parity = distinct_name(f"{name}′", {*tree.gates, *gates, *self._chances})
                gates[parity], rest = Gate("xor", rest), (parity,)
            gates[name] = _narrowed(gate, rest, occurred)
            return name

        top = fold(tree.top, tree.inputs_of, combine)
        if isinstance(top, bool):
            return TreeCase(FaultTree(""), self._chances, FAILED if top else WORKING)
        kept = children_first([top], FaultTree("", top, gates).inputs_of)
        return TreeCase(FaultTree("", top, {name: gates[name] for name in kept if name in gates}), self._chances)

    @cached_property
    def uses(self) -> Counter[str]:
        """By how many routes each event reaches the top."""
        routes = Counter(self._names[-1:])
        for name in reversed(self._names):
            for source in self._tree.inputs_of(name):
                routes[source] += routes[name]
        return Counter({name: routes[name] for name in self._names if name not in self._tree.gates})

    @property
    def tangle(self) -> int:
        """How many repetitions keep it from being worked gate by gate."""
        return self.uses.total() - len(self.uses)

    def key_merits(self) -> dict[str, tuple[int, ...]]:
        return {name: (routes > 1, routes) for name, routes in self.uses.items()}

    def vote_with(self, name: str) -> tuple[int, int] | None:
        """The m and n of the voting gate that the event is an input of, if it is nowhere else."""
        votes = (gate for gate in self._tree.gates.values() if gate.type == "vote" and name in gate.inputs)
        gate = next(votes, None) if self.uses[name] == 1 else None
        return (threshold(gate), len(gate.inputs)) if gate and 1 < threshold(gate) < len(gate.inputs) else None

    def diagram(self) -> FaultTree:
        return self._tree

    def work(self, case: str) -> tuple[list[Step], Chance]:
        tree, steps = self._tree, []

        def combine(name: str, inputs: list[Operand]) -> Operand:
            if name not in tree.gates:
                return Operand.of(Quantity("q", *self._chances[name].opposite, name))
            gate = tree.gates[name]
            counted = count_in(inputs, _occurring_counts(gate))
            result = Quantity("Q", *counted.chance, *(("", case) if name == tree.top else (name, "")))
            steps.append(
                Step(
                    f"{_rule(name, gate)} {counted.remark}".strip(),
                    (Equation(result, counted.expression),),
                    elements=frozenset(gate.inputs),
                )
            )
            return Operand.of(result)

        assert tree.top is not None
        return steps, fold(tree.top, tree.inputs_of, combine).chance.opposite


def _narrowed(gate: Gate, rest: tuple[str, ...], occurred: int) -> Gate:
    """The gate over the inputs still in doubt."""
    if len(rest) == 1 and not gate_occurs(gate, occurred + 1):
        return Gate("not", rest)
    if gate.type != "vote":
        return Gate(gate.type, rest)
    need = threshold(gate) - occurred
    return Gate("or", rest) if need == 1 else Gate("and", rest) if need == len(rest) else Gate("vote", rest, need)


def _occurring_counts(gate: Gate) -> range:
    if gate.type == "xor":
        return range(1, len(gate.inputs) + 1, 2)
    return range(threshold(gate)) if gate.type in NEGATING else range(threshold(gate), len(gate.inputs) + 1)


def _rule(name: str, gate: Gate) -> str:
    rules = {
        "and": _("Gate {name} occurs when all of these do: {names}."),
        "or": _("Gate {name} occurs when any of these does: {names}."),
        "vote": _("Gate {name} occurs when at least {need} of these do: {names}."),
        "xor": _("Gate {name} occurs when an odd number of these do: {names}."),
        "not": _("Gate {name} occurs when {names} does not."),
        "nand": _("Gate {name} occurs unless all of these do: {names}."),
        "nor": _("Gate {name} occurs when none of these does: {names}."),
    }
    return rules[gate.type].format(name=name, names=", ".join(gate.inputs), need=gate.at_least)
