"""Decomposition around a key element: P = p·P(it works) + q·P(it has failed)."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.drawing.draw import draw
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance, House, Side, Values
from pathcut.model.dependencies import elements_under
from pathcut.model.network import network_of
from pathcut.model.project import BlockDiagram, Diagram, Project
from pathcut.solutions.conversion import as_fault_tree
from pathcut.solutions.formulas import Equation, OneMinus, Product, Quantity, Sum
from pathcut.solutions.inlining import inlined
from pathcut.solutions.scheme_case import SchemeCase, SchemeWorking
from pathcut.solutions.steps import Step, Working
from pathcut.solutions.subject import MAX_DRAWN_SYMBOLS, quasi_letters
from pathcut.solutions.tree_case import TreeCase

# Past these nobody would read the working, and the cases left open take the engine's exact value.
MAX_SPLITS = 31
MAX_WORKED_SYMBOLS = 100
_KEYS_TRIED = 16


@dataclass
class _Branch:
    case: SchemeCase | TreeCase
    number: str = ""
    # Whether each key above it has failed, the nearest last.
    states: dict[str, bool] = field(default_factory=dict)
    # The m and n of the majority group or the voting gate that the nearest key was taken from.
    vote: tuple[int, int] | None = None
    key: str | None = None
    outcomes: list["_Branch"] = field(default_factory=list)

    @property
    def is_small(self) -> bool:
        return self.case.uses.total() <= MAX_WORKED_SYMBOLS

    def split(self, key: str | None = None) -> None:
        self.key = key or self._proposed_key()
        prefix = f"{self.number}." if self.number else ""
        vote = self.case.vote_with(self.key) if self.is_small else None
        self.outcomes = [
            _Branch(
                self.case.given({self.key: failed}), f"{prefix}{1 + failed}", self.states | {self.key: failed}, vote
            )
            for failed in (False, True)
        ]

    def _proposed_key(self) -> str:
        """The likely key that leaves the least still tangled, and that the fewest others fail with."""
        merits = self.case.key_merits()
        names = sorted(sorted(merits, key=natural_key), key=merits.__getitem__, reverse=True)

        def rank(name: str) -> tuple[int, ...]:
            working, failed = (self.case.given({name: state}) for state in (False, True))
            return (-merits[name][0], working.tangle + failed.tangle, -len(failed.uses))

        return min(names[:_KEYS_TRIED], key=rank) if self.is_small else names[0]


def key_choices(analysis: Analysis) -> list[str]:
    """The components that a diagram can be decomposed around."""
    if analysis.state_life:
        return []
    project, name = analysis.snapshot.project, analysis.diagram.name
    names = {*project.diagram(name).component_uses(), *elements_under(project, name)}
    usable = (c for c in names if not isinstance(project.components[c].law, House))
    shared = _shares_elements(project, project.diagram(name))
    return sorted((c for c in usable if not shared or project.sub_diagram_of(c) is None), key=natural_key)


def _shares_elements(project: Project, diagram: Diagram) -> bool:
    """Whether a sub-diagram depends on something else in the diagram, and so cannot be taken as one element."""
    groups = [
        {component} if (inner := project.sub_diagram_of(component)) is None else elements_under(project, inner)
        for component in set(diagram.component_uses())
    ]
    return sum(map(len, groups)) > len(set[str]().union(*groups))


def decompose(analysis: Analysis, key: str | None = None, letters: Iterator[str] | None = None) -> Working:
    """For a diagram of fixed, two-state elements. `letters` name the groups that it comes across."""
    if key is not None and key not in (choices := key_choices(analysis)):
        message = _("“{name}” is not an element of this diagram that can be the key.", name=key)
        raise PathcutError(with_suggestion(message, key, choices))
    return _Decomposition(analysis, key, letters or quasi_letters(analysis.project.components)).solution()


class _Decomposition:
    def __init__(self, analysis: Analysis, key: str | None, letters: Iterator[str]) -> None:
        self._analysis, self._chosen_key = analysis, key
        self._steps: list[Step] = []
        project, diagram = analysis.project, analysis.structure
        self._preface: list[str] = []
        if _shares_elements(project, diagram) or key not in (None, *diagram.component_uses()):
            project, diagram = inlined(project, diagram.name)
            self._preface.append(_("The sub-diagrams are drawn out in full."))
        # A chosen key may have dropped out as of no consequence.
        names = {*diagram.component_uses(), *filter(None, [key])}
        nested = {name: inner for name in names if (inner := project.sub_diagram_of(name)) is not None}
        self._values = analysis.values(gates=()) if nested else Values()
        self._chances = project.chances(names) | {
            name: self._values.diagrams.get(inner) or Analysis(project, inner).chance for name, inner in nested.items()
        }
        if nested:
            self._preface.append(_("Each sub-diagram is taken as one element, with its own exact probability."))
        self._project = project
        self._side: Side = "p" if isinstance(diagram, BlockDiagram) else "q"
        whole: SchemeCase | TreeCase
        if isinstance(diagram, BlockDiagram):
            whole = SchemeCase(network_of(diagram), SchemeWorking(self._chances, letters))
        else:
            whole = TreeCase(as_fault_tree(diagram, project), self._chances)
            if diagram.success:
                self._preface.append(_("The success tree is worked as its dual, the fault tree."))
        laws = {name: project.components[name].law for name in names}
        self._root = _Branch(whole.given({name: law.failed for name, law in laws.items() if isinstance(law, House)}))

    def solution(self) -> Working:
        root = self._root
        if self._chosen_key is None and not root.case.uses:
            chance = self._branch(root, _("Result"))
            return Working(self._steps, chance, {"key": None, "P_if_working": chance.p, "P_if_failed": chance.p})
        self._plan()
        self._steps.append(
            Step(self._opening(), (self._total(root, None),), _("Key element"), elements=frozenset([root.key or ""]))
        )
        working, failed = (self._branch(outcome, self._title(outcome)) for outcome in root.outcomes)
        chance = self._combined(root, working, failed)
        other = Equation(_named("q" if self._side == "p" else "p", chance), OneMinus(_named(self._side, chance)))
        result = (self._total(root, (working, failed)), other)
        self._steps.append(Step(_("The two cases are put into the formula."), result, _("Result")))
        return Working(self._steps, chance, {"key": root.key, "P_if_working": working.p, "P_if_failed": failed.p})

    def _plan(self) -> None:
        self._root.split(self._chosen_key)
        waiting, splits = deque(self._root.outcomes), 1
        while waiting:
            branch = waiting.popleft()
            if branch.is_small and branch.case.tangle:
                if (splits := splits + 1) > MAX_SPLITS:
                    for outcome in self._root.outcomes:
                        outcome.outcomes = []
                    return
                branch.split()
                waiting += branch.outcomes

    def _opening(self) -> str:
        root = self._root
        sentences = list(self._preface)
        if root.is_small and root.case.tangle:
            sentences.append(self._why_tangled())
        sentences.append(
            _(
                "Element {name} is taken as the key. Either it works (case 1) or it has failed (case 2), "
                "and the formula of total probability joins the two.",
                name=root.key,
            )
        )
        return " ".join(sentences)

    def _why_tangled(self) -> str:
        if self._side == "p":
            return _("The scheme is not a series-parallel one of independent elements.")
        return _("Events repeat in the tree, so it cannot be worked gate by gate.")

    def _title(self, branch: _Branch) -> str:
        works, has_failed = _("{name} works"), _("{name} has failed")
        states = ((has_failed if failed else works).format(name=name) for name, failed in branch.states.items())
        return _("Case {number}: {states}", number=branch.number, states=", ".join(states))

    def _branch(self, branch: _Branch, title: str) -> Chance:
        case = branch.case
        if branch.is_small and (chance := case.constant) is not None:
            text = _("The system works whatever the other elements do.") if chance.p else _("The system cannot work.")
            self._steps.append(Step(text, (Equation(_named(self._side, chance, branch.number)),), title))
            return chance
        drawing = None
        if case.uses.total() <= MAX_DRAWN_SYMBOLS:
            drawing = draw(case.diagram(), self._project, self._values)
        self._steps.append(
            Step(self._change(branch, drawn=drawing is not None), (), title, drawing, elements=frozenset(branch.states))
        )
        if branch.outcomes:
            text = _("Element {name} is the next key.", name=branch.key)
            self._steps.append(Step(f"{self._why_tangled()} {text}", elements=frozenset([branch.key or ""])))
            working, failed = (self._branch(outcome, self._title(outcome)) for outcome in branch.outcomes)
            back = _("Back to case {number}", number=branch.number)
            self._steps.append(
                Step(_("The two cases are put into the formula."), (self._total(branch, (working, failed)),), back)
            )
            return self._combined(branch, working, failed)
        if branch.is_small and not case.tangle:
            steps, chance = case.work(branch.number)
            self._steps += steps
            return chance
        chance = self._from_engine(branch.states)
        text = _(
            "Working this case by hand would take too many steps, so they are left out. "
            "Its value is exact, and comes from the decision diagram."
        )
        self._steps.append(Step(text, (Equation(_named(self._side, chance, branch.number)),)))
        return chance

    def _change(self, branch: _Branch, *, drawn: bool) -> str:
        name, failed = list(branch.states.items())[-1]
        if self._side == "p":
            change = (
                _("Element {name} is replaced by a break.") if failed else _("Element {name} is replaced by a wire.")
            )
        else:
            change = _("Event {name} is certain.") if failed else _("Event {name} is impossible.")
        rest = _("What no longer matters is left out.") if drawn else _("What remains is too large to draw here.")
        vote = [self._new_threshold(*branch.vote, failed=failed)] if branch.vote else []
        return " ".join([change.format(name=name), *vote, rest])

    def _new_threshold(self, need: int, size: int, *, failed: bool) -> str:
        """A group counts the elements that work, and a gate the events that occur."""
        if failed == (self._side == "q"):
            text = _("The threshold drops: {need} of {size} becomes {new_need} of {new_size}.")
            return text.format(need=need, size=size, new_need=need - 1, new_size=size - 1)
        text = _("The threshold stays: {need} of {size} becomes {need} of {new_size}.")
        return text.format(need=need, size=size, new_size=size - 1)

    def _from_engine(self, states: dict[str, bool]) -> Chance:
        project = self._analysis.project
        for name, failed in states.items():
            project = project.with_states([name], failed=failed)
        return Analysis(project, self._analysis.diagram.name).chance

    def _combined(self, branch: _Branch, working: Chance, failed: Chance) -> Chance:
        p, q = self._chances[branch.key or ""]
        return Chance(min(p * working.p + q * failed.p, 1.0), min(p * working.q + q * failed.q, 1.0))

    def _total(self, branch: _Branch, outcomes: tuple[Chance, Chance] | None) -> Equation:
        """The formula of total probability; in symbols alone until the outcomes are known."""
        key = branch.key or ""
        p, q = self._chances[key]
        known = outcomes or (Chance(0, 0), Chance(0, 0))
        weights = (Quantity("p", p, q, key), Quantity("q", q, p, key))
        terms = (
            Product((weight, _named(self._side, chance, outcome.number)))
            for weight, chance, outcome in zip(weights, known, branch.outcomes, strict=True)
        )
        result = _named(self._side, self._combined(branch, *known), branch.number)
        return Equation(result, Sum(tuple(terms)), with_numbers=outcomes is not None, with_result=outcomes is not None)


def _named(side: Side, chance: Chance, case: str = "") -> Quantity:
    return Quantity(side.upper(), *(chance if side == "p" else chance.opposite), case=case)
