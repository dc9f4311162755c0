"""A block diagram in which some elements are known to work or to have failed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from functools import cached_property
from itertools import count, product

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.base.walking import fold
from pathcut.model.components import FAILED, WORKING, Chance
from pathcut.model.graphs import nx
from pathcut.model.network import dominance, is_junction, prune, reached
from pathcut.model.parts import Leaf, Parallel, Part, Series, is_wire, leaves, parts_of, scheme_of, with_components
from pathcut.model.project import IN, OUT, BlockDiagram, Link, Node
from pathcut.model.reduction import reduced, sole_part
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.formulas import Equation, Quantity
from pathcut.solutions.steps import Step


class SchemeCase:
    def __init__(self, network: nx.DiGraph, working: SchemeWorking) -> None:
        self._network, self._working = network, working
        _simplify(network)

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
        _bypass_junctions(blocks)
        _drop_absorbed_arcs(blocks)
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

    def diagram(self) -> BlockDiagram:
        if self._part is not None:
            return scheme_of(self._part, "")
        graph = self._network
        nodes = {key: Node(data["component"], data["need"]) for key, data in graph.nodes(data=True)}
        links = [Link(u, v, graph.has_edge(v, u)) for u, v in graph.edges if not (graph.has_edge(v, u) and v < u)]
        return BlockDiagram("", nodes, tuple(links))

    def work(self, case: str) -> tuple[list[Step], Chance]:
        assert self._part is not None
        return self._working.work(self._part, case)


def _need(graph: nx.DiGraph, node: str) -> int:
    return int(graph.nodes[node]["need"])


def _feeds_voter(graph: nx.DiGraph, node: str) -> bool:
    return any(_need(graph, target) > 1 for target in graph.succ[node])


def _splice_out(graph: nx.DiGraph, node: str) -> None:
    graph.add_edges_from([(u, v) for u, v in product(graph.pred[node], graph.succ[node]) if u != v])
    graph.remove_node(node)


def _simplify(graph: nx.DiGraph) -> None:
    """Drop what no longer matters, and the junctions that a reader would not draw."""
    size = None
    while size != (size := len(graph)):
        _drop_absorbed_arcs(graph)
        for node in [node for node in graph if is_junction(graph, node)]:
            before, after = set(graph.pred[node]), set(graph.succ[node])
            if _feeds_voter(graph, node):
                continue
            twin = next((other for other in graph.succ[node] if other in before and is_junction(graph, other)), None)
            if twin is not None:
                graph.add_edges_from([(u, twin) for u in before - {twin}] + [(twin, v) for v in after - {twin}])
                graph.remove_node(node)
            elif len(before) == 1 or len(after) == 1 or len(before | after) == 2:
                _splice_out(graph, node)


def _bypass_junctions(graph: nx.DiGraph) -> None:
    for node in [node for node in graph if is_junction(graph, node)]:
        if not _feeds_voter(graph, node):
            _splice_out(graph, node)


def _drop_absorbed_arcs(graph: nx.DiGraph) -> None:
    """An arc is of no use if a shorter one does its work whenever it could."""
    prune(graph)
    size = None
    while size != (size := graph.number_of_edges()):
        for u, v in list(graph.edges):
            fed_anyway = _need(graph, v) == 1 and graph.pred[u] and graph.pred[u].keys() <= graph.pred[v].keys()
            feeds_anyway = graph.succ[v] and graph.succ[v].keys() <= graph.succ[u].keys() and not _feeds_voter(graph, v)
            if fed_anyway or feeds_anyway:
                graph.remove_edge(u, v)
        prune(graph)
        if not graph.number_of_edges():
            return
        before = dominance(graph, IN)
        graph.remove_edges_from(
            [
                (u, v)
                for u, v in graph.edges
                if _need(graph, v) == 1 and any(d != u and before(d, u) for d in graph.pred[v])
            ]
        )
        prune(graph)
        after = dominance(graph.reverse(copy=False), OUT)
        graph.remove_edges_from(
            [
                (u, v)
                for u, v in graph.edges
                if any(w != v and _need(graph, w) == 1 and after(w, v) for w in graph.succ[u])
            ]
        )


class SchemeWorking:
    """Works series-parallel schemes group by group. A group keeps its letter from one case to the next."""

    def __init__(self, chances: Mapping[str, Chance]) -> None:
        self._chances = chances
        self._groups: dict[Hashable, tuple[str, Operand]] = {}
        alphabet = _("ABCDEFGHJKLMNRSTUVWXYZ")
        names = (f"{letter}{lap or ''}" for lap in count() for letter in alphabet)
        self._letters = (name for name in names if name not in chances)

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
            result = Quantity("P", *counted.chance, letter, "" if letter else case)
            sentence = _arrangement([name for name, _operand in members], need)
            opening = _("Group {letter}:", letter=letter) if letter else _("The whole scheme:")
            steps.append(
                Step(f"{opening} {sentence} {counted.remark}".strip(), (Equation(result, counted.expression),))
            )
            if letter:
                self._groups[identity] = (letter, Operand.of(result))
            return letter, Operand.of(result)

        name, operand = fold(whole, parts_of, combine)
        if isinstance(whole, Leaf):
            equation = Equation(Quantity("P", *operand.chance, case=case), operand.occurs)
            steps.append(Step(_("Only element {name} is left.", name=name), (equation,)))
        return steps, operand.chance


def _arrangement(members: list[str], need: int) -> str:
    names = ", ".join(members)
    if need == len(members):
        return _("{names} in series.", names=names)
    if need == 1:
        return _("{names} in parallel.", names=names)
    return _("at least {need} of {names} must work.", need=need, names=names)
