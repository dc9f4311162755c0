"""A block diagram in which some elements are known to work or to have failed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.base.walking import children_first, fold
from pathcut.model.components import FAILED, WORKING, Chance
from pathcut.model.graphs import nx
from pathcut.model.network import reached
from pathcut.model.parts import Leaf, Parallel, Part, Series, is_wire, leaves, parts_of, scheme_of, with_components
from pathcut.model.project import OUT, BlockDiagram
from pathcut.model.reduction import reduced, sole_part
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.formulas import Equation, Quantity
from pathcut.solutions.simplifying import bypass_junctions, diagram_of, drop_absorbed_arcs, simplify
from pathcut.solutions.steps import Step


class SchemeCase:
    def __init__(self, network: nx.DiGraph, working: SchemeWorking) -> None:
        self._network, self._working = network, working
        simplify(network)

    def given(self, states: Mapping[str, bool]) -> SchemeCase:
        """`states` says which components have failed (True) and which work (False)."""
        network = self._network.copy()
        for node, component in self._network.nodes(data="component"):
            if states.get(component):
                network.remove_node(node)
            elif component in states:
                network.nodes[node]["component"] = None
        return SchemeCase(network, self._working)

    @cached_property
    def uses(self) -> Counter[str]:
        return Counter(name for _node, name in self._network.nodes(data="component") if name is not None)

    @cached_property
    def _core(self) -> nx.DiGraph:
        blocks = self._network.copy()
        bypass_junctions(blocks)
        drop_absorbed_arcs(blocks)
        return reduced(blocks)

    @cached_property
    def _part(self) -> Part | None:
        if OUT in reached(self._network, lambda _component: False):
            return Series(())
        whole = sole_part(self._core)
        return None if whole is None else with_components(whole, dict(self._network.nodes(data="component")))

    @cached_property
    def tangle(self) -> int:
        """How far it is from being series-parallel with no mirrored block; 0 if it is."""
        if self._part is None:
            return len(self._core) + self.uses.total() - len(self.uses)
        return len(leaves(self._part)) - len(set(leaves(self._part)))

    @property
    def constant(self) -> Chance | None:
        if self._part is None or leaves(self._part):
            return None
        return WORKING if is_wire(self._part) else FAILED

    def key_merits(self) -> dict[str, tuple[int, ...]]:
        """The greater, the likelier a good key: a two-way block first, as in the bridge."""
        graph = self._network
        merits: dict[str, tuple[int, ...]] = {}
        for node, name in graph.nodes(data="component"):
            if name is not None:
                two_way = len(graph.succ[node].keys() & graph.pred[node].keys()) > 1
                merits[name] = (two_way, self.uses[name], graph.degree(node))
        return merits

    def vote_with(self, name: str) -> tuple[int, int] | None:
        """The m and n of the majority group in which the element is a branch of its own, if it is drawn only there."""
        groups = children_first([self._part], parts_of) if self._part is not None and self.uses[name] == 1 else ()
        for group in groups:
            members = (branch.name for branch in group.parts if isinstance(branch, Leaf))
            if isinstance(group, Parallel) and group.need > 1 and name in members:
                return group.need, len(group.parts)
        return None

    def diagram(self) -> BlockDiagram:
        if self._part is not None:
            return scheme_of(self._part, "")
        return diagram_of(self._network)

    def work(self, case: str) -> tuple[list[Step], Chance]:
        assert self._part is not None
        return self._working.work(self._part, case)


class SchemeWorking:
    """Works series-parallel schemes group by group. A group keeps its letter from one case to the next."""

    def __init__(self, chances: Mapping[str, Chance], letters: Iterator[str]) -> None:
        self._chances, self._letters = chances, letters
        self._groups: dict[Hashable, tuple[str, Operand]] = {}

    def work(self, whole: Part, case: str) -> tuple[list[Step], Chance]:
        steps: list[Step] = []

        def combine(part: Part, members: list[tuple[str, Operand]]) -> tuple[str, Operand]:
            if isinstance(part, Leaf):
                p, q = chance = self._chances[part.name]
                return part.name, Operand(Quantity("p", p, q, part.name), Quantity("q", q, p, part.name), chance)
            members.sort(key=lambda member: natural_key(member[0]))
            need = part.need if isinstance(part, Parallel) else len(members)
            identity = (need, *(name for name, _operand in members))
            if part is not whole and identity in self._groups:
                return self._groups[identity]
            counted = count_in([operand for _name, operand in members], range(need, len(members) + 1))
            letter = "" if part is whole else next(self._letters)
            result = Quantity("p" if letter else "P", *counted.chance, letter, "" if letter else case)
            sentence = _arrangement([name for name, _operand in members], need)
            opening = _("Group {letter}:", letter=letter) if letter else _("Finally:")
            text, equation = f"{opening} {sentence} {counted.remark}".strip(), Equation(result, counted.expression)
            steps.append(Step(text, (equation,), elements=frozenset(leaves(part))))
            if letter:
                self._groups[identity] = (letter, Operand.of(result))
            return letter, Operand.of(result)

        name, operand = fold(whole, parts_of, combine)
        if isinstance(whole, Leaf):
            equation = Equation(Quantity("P", *operand.chance, case=case), operand.occurs)
            steps.append(Step(_("Only element {name} is left.", name=name), (equation,), elements=frozenset([name])))
        return steps, operand.chance


def _arrangement(members: list[str], need: int) -> str:
    names = ", ".join(members)
    if need == len(members):
        return _("{names} in series.", names=names)
    if need == 1:
        return _("{names} in parallel.", names=names)
    return _("at least {need} of {names} must work.", need=need, names=names)
