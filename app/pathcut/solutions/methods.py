"""A whole worked solution: the elements' probabilities, the chosen method, and its answer beside the engine's."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance, House
from pathcut.model.descriptions import method_title
from pathcut.model.network import network_of
from pathcut.model.project import BlockDiagram, Method
from pathcut.solutions.conversion import as_fault_tree
from pathcut.solutions.decomposition import MAX_WORKED_SYMBOLS, decompose, key_choices
from pathcut.solutions.element_formulas import element_steps
from pathcut.solutions.enumeration import by_counting, by_enumeration
from pathcut.solutions.formulas import Equation, Quantity
from pathcut.solutions.inlining import inlined
from pathcut.solutions.kolmogorov import state_solution
from pathcut.solutions.reduction import Reduction
from pathcut.solutions.set_methods import by_fault_tree, by_minimal_sets, gate_by_gate
from pathcut.solutions.simplifying import pruned, simplify
from pathcut.solutions.stages import ready_pieces
from pathcut.solutions.steps import Column, PartChoice, Solution, Step, Table, Working, comparison, snapshot_remarks
from pathcut.solutions.subject import Subject, TooLongError, quasi_letters
from pathcut.solutions.tree_case import TreeCase
from pathcut.solutions.whole_system import equal_polynomial, formula_among, whole_system_steps

# Each method of a report, and the formulas after them, start from the same subject.
_subjects: WeakKeyDictionary[Analysis, Subject] = WeakKeyDictionary()


def _by_key(subject: Subject) -> Working:
    return decompose(subject.analysis, letters=subject.letters)


def _by_gates(subject: Subject) -> Working:
    """For a diagram that is a tree already: gate by gate, or through its cuts where events repeat."""
    case = TreeCase(as_fault_tree(subject.diagram, subject.project), subject.chances)
    laws = {name: subject.project.components[name].law for name in subject.diagram.component_uses()}
    case = case.given({name: law.failed for name, law in laws.items() if isinstance(law, House)})
    if case.uses.total() > MAX_WORKED_SYMBOLS:
        raise TooLongError(case.uses.total())
    if not case.tangle and case.uses.keys() <= subject.chances.keys():
        return gate_by_gate(case)
    working = _applied("cuts", subject)
    return replace(
        working, steps=[Step(_("Events repeat in the tree, so it cannot be worked gate by gate.")), *working.steps]
    )


_METHODS: dict[Method, Callable[[Subject], Working]] = {
    "enumeration": by_enumeration,
    "combinatorial": by_counting,
    "paths": partial(by_minimal_sets, kind="paths"),
    "cuts": partial(by_minimal_sets, kind="cuts"),
    "decomposition": _by_key,
    "fault-tree": by_fault_tree,
}


def _applied(method: Method, subject: Subject) -> Working:
    """The method, or a shorter one with the reason why."""
    system, is_scheme = subject.analysis.system, isinstance(subject.diagram, BlockDiagram)
    if system.decision.is_constant and not system.has_three_states:
        chance = subject.analysis.chance
        text = _("The system works whatever the other elements do.") if chance.p else _("The system cannot work.")
        return Working([Step(text, (Equation(Quantity("P", *chance)),))], chance)
    if method == "reduction" and is_scheme and len(subject.names) == 1:
        (name,) = subject.names
        return Working(
            [
                Step(
                    _("Only element {name} is left.", name=name),
                    (Equation(Quantity("P", *subject.chances[name]), subject.p(name)),),
                )
            ],
            subject.chances[name],
        )
    try:
        if not is_scheme and method in ("reduction", "fault-tree"):
            return _by_gates(subject)
        if not (system.has_negation and method in ("paths", "cuts")):
            return _METHODS[method](subject)
        reason = _("With negation, minimal sets do not give the probability.")
    except TooLongError as error:
        reason = _("This method would run to at least {count} lines or terms here.", count=format_count(error.args[0]))
        if system.has_three_states:
            raise PathcutError(reason) from None
    shorter: Method = "combinatorial" if subject.need is not None else "decomposition"
    working = _METHODS[shorter](subject)
    text = f"{reason} {_('A shorter way is used instead: {name}.', name=method_title(shorter).lower())}"
    return replace(working, steps=[Step(text), *working.steps], facts={})


def usual_method(analysis: Analysis) -> Method:
    """The one saved with the diagram, or else the one that a textbook would take."""
    diagram = analysis.structure
    if diagram.method or analysis.system.has_three_states:
        return diagram.method or "reduction"
    if diagram.key is not None or len(analysis.system.relevant) > MAX_WORKED_SYMBOLS:
        return "decomposition"
    if not isinstance(scheme := _drawn_out(analysis).diagram, BlockDiagram):
        return "fault-tree"
    simplify(network := network_of(scheme))
    folds = len(analysis.system.relevant) < 2 or any(piece.kind != "bridge" for piece in ready_pieces(network))
    return "reduction" if folds else "decomposition"


def whole_subject(analysis: Analysis) -> Subject:
    """With fixed probabilities, no house events in a scheme, and its sub-diagrams drawn out."""
    return _drawn_out(analysis).with_new_letters()


def _drawn_out(analysis: Analysis) -> Subject:
    if analysis in _subjects:
        return _subjects[analysis]
    project, diagram = inlined(analysis.snapshot.project, analysis.diagram.name)
    if isinstance(diagram, BlockDiagram):
        laws = {key: project.components[node.component].law for key, node in diagram.nodes.items() if node.component}
        wires = {
            key: replace(diagram.nodes[key], component=None) for key, law in laws.items() if isinstance(law, House)
        }
        if not analysis.system.has_three_states:
            links = tuple(
                link for link in diagram.links if laws.get(link.source) != House(True) != laws.get(link.target)
            )
            diagram = pruned(replace(diagram, nodes={**diagram.nodes, **wires}, links=links))
    return _subjects.setdefault(analysis, Subject(project, diagram, quasi_letters(project.components)))


def work(
    analysis: Analysis, method: Method, key: str | None = None, part_methods: Mapping[str, Method] | None = None
) -> Solution:
    """One method's working and answer. A key, given or saved, has the whole diagram decomposed around it."""
    three, diagram = analysis.system.has_three_states, analysis.structure
    if three and method not in ("reduction", "enumeration"):
        raise PathcutError(_("Three-state elements are worked by reduction or by enumeration."))
    if key is None and diagram.key is not None and diagram.key in key_choices(analysis):
        key = diagram.key
    parts: list[PartChoice] = []
    remarks = list(snapshot_remarks(analysis))
    is_large = len(analysis.system.relevant) > MAX_WORKED_SYMBOLS
    if method == "decomposition" and (key is not None or is_large):
        working = decompose(analysis.snapshot, key)
    else:
        subject = whole_subject(analysis)
        if analysis.project.sub_structures(diagram.name):
            remarks.append(_("The sub-diagrams are drawn out in full."))
        has_houses = any(
            isinstance(subject.project.components[name].law, House) for name in subject.diagram.component_uses()
        )
        # A wire from end to end is a short, which folding would take for a working system.
        is_wired = analysis.system.decision.is_constant
        is_listed = three and (method == "enumeration" or has_houses or is_wired)
        if isinstance(subject.diagram, BlockDiagram) and not is_listed:
            reduction = Reduction(subject, method, {**diagram.part_methods, **(part_methods or {})}, _applied)
            working, parts = reduction.work(), reduction.parts
        else:
            working = _applied("enumeration" if three else method, subject)
    steps = [*([Step(" ".join(remarks))] if remarks else []), *working.steps]
    return Solution(tuple(steps), working.chance, working.facts, tuple(parts))


def _facts(analysis: Analysis, method: Method, solution: Solution) -> dict[str, Any]:
    facts = dict(solution.facts) if method in ("decomposition", "enumeration") else {}
    if method == "decomposition" and "key" not in facts:
        facts = {"key": None, "P_if_working": solution.chance.p, "P_if_failed": solution.chance.p}
    if (polynomial := equal_polynomial(analysis)) is not None:
        size = len(analysis.system.relevant)
        states = {"total": 2**size, "working": sum(each << (size - power) for power, each in enumerate(polynomial))}
        facts = ({"states": states} if method == "enumeration" else facts) | {"polynomial": polynomial}
    return facts


def closing_step(analysis: Analysis, answers: Iterable[tuple[Method, Chance]]) -> Step:
    """Sets each method's answer beside the engine's."""
    given = list(answers)
    named = [*((method_title(method), chance) for method, chance in given), (_("Decision diagram"), analysis.chance)]
    columns = (Column(_("Method"), stretches=True), Column("P"), Column("Q"))
    table = Table(
        _("Comparison of the answers"), columns, tuple((name, each.text("p"), each.text("q")) for name, each in named)
    )
    return Step(
        " ".join(dict.fromkeys(comparison(chance, analysis.chance) for _method, chance in given)),
        title=_("Check"),
        table=table,
    )


def titled(title: str, steps: Iterable[Step]) -> list[Step]:
    return [replace(step, title=step.title or title) if index == 0 else step for index, step in enumerate(steps)]


def has_formulas(analysis: Analysis) -> bool:
    system = analysis.system
    if analysis.state_life or system.has_three_states:
        return False
    return len(system.relevant) <= MAX_WORKED_SYMBOLS and not system.decision.is_constant


def formula_steps(analysis: Analysis) -> list[Step]:
    return list(whole_system_steps(whole_subject(analysis))) if has_formulas(analysis) else []


def solve(
    analysis: Analysis,
    method: Method | None = None,
    key: str | None = None,
    part_methods: Mapping[str, Method] | None = None,
) -> Solution:
    """A state model has only one method, and takes none."""
    if analysis.state_life:
        return state_solution(analysis)
    method = method or usual_method(analysis)
    solution, formulas = work(analysis, method, key, part_methods), formula_steps(analysis)
    steps = (
        *titled(_("Probabilities of the elements"), element_steps(analysis)),
        *titled(method_title(method), solution.steps),
        closing_step(analysis, [(method, solution.chance)]),
        *titled(_("Formulas for the whole system"), formulas),
    )
    return replace(solution, steps=steps, facts=_facts(analysis, method, solution), formula=formula_among(formulas))
