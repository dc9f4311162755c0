"""The one structure function: block diagrams and fault trees as a graph of terms that mean "has failed"."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pathcut.base.walking import children_first, fold
from pathcut.model.components import House, SubDiagram
from pathcut.model.graphs import nx
from pathcut.model.network import pruned_network
from pathcut.model.parts import Leaf, Parallel, Part, parts_of
from pathcut.model.project import IN, OUT, BlockDiagram, FaultTree, Project
from pathcut.model.reduction import reduced, sole_part
from pathcut.model.states import NEGATING, threshold


class Mesh(NamedTuple):
    """A network that does not fold. Node i fails with the term's input i; node 0 is `in`."""

    needs: tuple[int, ...]
    sources: tuple[tuple[int, ...], ...]
    output: int

    @property
    def targets(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _node in self.sources]
        for node, sources in enumerate(self.sources):
            for source in sources:
                found[source].append(node)
        return found


class Term(NamedTuple):
    """`number` is the index of an event, the value of a constant, or the k of at-least-k."""

    kind: Literal["constant", "event", "at_least", "not", "xor", "mesh"]
    inputs: tuple[int, ...] = ()
    number: int = 0
    mesh: Mesh | None = None


NEVER, ALWAYS = 0, 1


@dataclass
class Logic:
    """Terms refer to earlier terms by index; equal terms are stored once."""

    terms: list[Term] = field(default_factory=lambda: [Term("constant", (), 0), Term("constant", (), 1)])
    events: list[str] = field(default_factory=list)
    # The term for the failure of each diagram, for each gate of each tree, and for each component used.
    diagrams: dict[str, int] = field(default_factory=dict)
    gates: dict[tuple[str, str], int] = field(default_factory=dict)
    components: dict[str, int] = field(default_factory=dict)
    _known: dict[Term, int] = field(default_factory=dict)
    _event_terms: dict[str, int] = field(default_factory=dict)

    def inputs_of(self, term: int) -> tuple[int, ...]:
        return self.terms[term].inputs

    def add(self, term: Term) -> int:
        if term not in self._known:
            self._known[term] = len(self.terms)
            self.terms.append(term)
        return self._known[term]

    def event(self, name: str) -> int:
        if name not in self._event_terms:
            self._event_terms[name] = self.add(Term("event", (), len(self.events)))
            self.events.append(name)
        return self._event_terms[name]

    def at_least(self, count: int, inputs: Iterable[int]) -> int:
        given = list(inputs)
        count -= given.count(ALWAYS)
        open_inputs = tuple(term for term in given if term > ALWAYS)
        if count <= 0 or count > len(open_inputs):
            return ALWAYS if count <= 0 else NEVER
        return open_inputs[0] if len(open_inputs) == 1 else self.add(Term("at_least", open_inputs, count))

    def negation(self, term: int) -> int:
        if term <= ALWAYS:
            return ALWAYS - term
        return self.terms[term].inputs[0] if self.terms[term].kind == "not" else self.add(Term("not", (term,)))


def compile_logic(project: Project, name: str) -> Logic:
    """The logic of a valid diagram and of the sub-diagrams behind it."""
    logic = Logic()
    compiler = _Compiler(project, logic)
    for diagram in map(project.structure, children_first([name], project.sub_structures)):
        failure = compiler.scheme(diagram) if isinstance(diagram, BlockDiagram) else compiler.tree(diagram)
        logic.diagrams[diagram.name] = failure
    return logic


class _Compiler:
    def __init__(self, project: Project, logic: Logic) -> None:
        self._project = project
        self._logic = logic
        # The first component that names a state model gives its name to the event.
        self._model_events: dict[str, str] = {}

    def _component(self, name: str | None) -> int:
        if name is None:
            return NEVER
        law = self._project.components[name].law
        if isinstance(law, House):
            term = ALWAYS if law.failed else NEVER
        elif model := self._project.state_model_of(name):
            term = self._logic.event(self._model_events.setdefault(model.name, name))
        else:
            term = self._logic.diagrams[law.diagram] if isinstance(law, SubDiagram) else self._logic.event(name)
        self._logic.components[name] = term
        return term

    def scheme(self, diagram: BlockDiagram) -> int:
        network = pruned_network(diagram)

        def combine(part: Part, inputs: list[int]) -> int:
            if isinstance(part, Leaf):
                return self._component(network.nodes[part.name]["component"])
            return self._logic.at_least(len(inputs) - part.need + 1 if isinstance(part, Parallel) else 1, inputs)

        core = reduced(network)
        if (whole := sole_part(core)) is not None:
            return fold(whole, parts_of, combine)
        index = {node: i for i, node in enumerate(nx.bfs_tree(core, IN))}
        mesh = Mesh(
            needs=tuple(core.nodes[node]["need"] for node in index),
            sources=tuple(tuple(index[source] for source in core.pred[node]) for node in index),
            output=index[OUT],
        )
        inputs = tuple(fold(core.nodes[node]["part"], parts_of, combine) for node in index)
        return self._logic.add(Term("mesh", inputs, mesh=mesh))

    def tree(self, tree: FaultTree) -> int:
        logic = self._logic

        def combine(name: str, inputs: list[int]) -> int:
            if name not in tree.gates:
                return self._component(name)
            gate = tree.gates[name]
            if gate.type == "xor":
                # Over failures, the parity of an even number of successes comes out inverted.
                term = logic.add(Term("xor", tuple(inputs)))
                inverted = tree.success and len(inputs) % 2 == 0
            else:
                count = len(inputs) - threshold(gate) + 1 if tree.success else threshold(gate)
                term, inverted = logic.at_least(count, inputs), gate.type in NEGATING
            logic.gates[tree.name, name] = logic.negation(term) if inverted else term
            return logic.gates[tree.name, name]

        assert tree.top is not None
        return fold(tree.top, tree.inputs_of, combine)
