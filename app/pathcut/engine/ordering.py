"""Variable orders. No one order suits every model, so the builder tries each of these in turn."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from pathcut.base.walking import children_first
from pathcut.engine.logic import Logic, Mesh, Term


def flattened(logic: Logic, roots: Sequence[int]) -> dict[int, Term]:
    """The terms under `roots`, inputs first, with each AND or OR that only feeds its like merged into it."""
    order = list(children_first(roots, logic.inputs_of))
    uses = Counter([*roots, *(source for index in order for source in logic.inputs_of(index))])

    def merges(term: Term, source: int) -> bool:
        inner = logic.terms[source]
        both_or = term.number == inner.number == 1
        both_and = term.number == len(term.inputs) and inner.number == len(inner.inputs)
        return term.kind == inner.kind == "at_least" and uses[source] == 1 and (both_or or both_and)

    merged = {source for index in order for source in logic.inputs_of(index) if merges(logic.terms[index], source)}
    terms = {}
    for index in order:
        if index in merged:
            continue
        term = logic.terms[index]
        if not merged.isdisjoint(term.inputs):
            below = children_first(term.inputs, lambda source: logic.inputs_of(source) if source in merged else ())
            inputs = tuple(source for source in below if source not in merged)
            term = Term("at_least", inputs, 1 if term.number == 1 else len(inputs))
        terms[index] = term
    return terms


def candidate_orders(terms: dict[int, Term], roots: Sequence[int]) -> Iterator[list[int]]:
    """Distinct orders of the event terms, top variable first."""
    uses = Counter(source for term in terms.values() for source in term.inputs)
    weight: dict[int, float] = {}
    for index, term in terms.items():
        weight[index] = sum(weight[source] for source in term.inputs) or 1.0
    preferences: list[Callable[[int], tuple[float, ...]]] = [
        lambda index: (bool(terms[index].inputs) or uses[index] > 1,),
        lambda index: (-weight[index],),
        lambda index: (-uses[index], weight[index]),
        lambda index: (weight[index],),
        lambda index: (not terms[index].inputs,),
    ]
    offered: list[list[int]] = []
    for attempt, preference in enumerate(preferences):
        visits = {
            index: _mesh_inputs(term, term.mesh, by_depth=attempt % 2 == 1)
            if term.mesh
            else sorted(term.inputs, key=preference)
            for index, term in terms.items()
        }
        order = [index for index in children_first(roots, visits.__getitem__) if terms[index].kind == "event"]
        if order not in offered:
            offered.append(order)
            yield order


def _mesh_inputs(term: Term, mesh: Mesh, *, by_depth: bool) -> list[int]:
    """Output end first: reachability grows from the input, and a diagram is cheap to extend at its top."""
    nodes = children_first([mesh.output], mesh.sources.__getitem__) if by_depth else range(len(term.inputs))
    return [term.inputs[node] for node in nodes][::-1]
