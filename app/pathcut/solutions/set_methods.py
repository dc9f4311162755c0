"""The methods of minimal paths, minimal cuts and the fault tree: multiply out with aᵏ = a, then put numbers in."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import TypeAlias

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.model.components import Chance
from pathcut.model.parts import Leaf, Part, in_parallel, in_series, scheme_of
from pathcut.model.project import FaultTree, Gate
from pathcut.model.sets import SetKind
from pathcut.solutions.conversion import dual
from pathcut.solutions.formulas import (
    Equation,
    Expression,
    Negative,
    OneMinus,
    Product,
    Quantity,
    Sum,
    evaluated,
    in_symbols,
)
from pathcut.solutions.steps import Step, Working
from pathcut.solutions.subject import Subject, TooLongError, chance_from, exactly
from pathcut.solutions.tree_case import TreeCase

Sets: TypeAlias = Sequence[tuple[str, ...]]
# The coefficient of each product of variables.
Multilinear: TypeAlias = dict[frozenset[str], int]

MAX_SETS, MAX_TERMS = 20, 48


def any_of(sets: Sets) -> Multilinear:
    """1 − Π(1 − product of a set), multiplied out with aᵏ = a."""
    none = Counter({frozenset[str](): 1})
    for members in sets:
        for names, coefficient in list(none.items()):
            none[names.union(members)] -= coefficient
        none = Counter({names: coefficient for names, coefficient in none.items() if coefficient})
        if len(none) > 20 * MAX_TERMS:
            raise TooLongError(len(none))
    return {names: -coefficient for names, coefficient in none.items() if names}


def signed_term(coefficient: int, factors: Sequence[Expression]) -> Expression:
    product = Product((*([abs(coefficient)] if abs(coefficient) > 1 or not factors else []), *factors))
    return product if coefficient > 0 else Negative(product)


def written_out(polynomial: Multilinear, variable: Callable[[str], Expression]) -> Sum:
    ordered = [(sorted(names, key=natural_key), coefficient) for names, coefficient in polynomial.items()]
    ordered.sort(key=lambda entry: (len(entry[0]), list(map(natural_key, entry[0]))))
    return Sum(tuple(signed_term(coefficient, list(map(variable, names))) for names, coefficient in ordered))


def one_of(sets: Sets, variable: Callable[[str], Expression]) -> Expression:
    products = [Product(tuple(map(variable, members))) for members in sets]
    return products[0] if len(products) == 1 else OneMinus(Product(tuple(map(OneMinus, products))))


def listed(sets: Iterable[tuple[str, ...]]) -> str:
    return "; ".join(f"{{{', '.join(members)}}}" for members in sets)


def _sets(subject: Subject, kind: SetKind) -> tuple[Sets, Multilinear]:
    found = subject.analysis.minimal_sets(kind, MAX_SETS)
    if found.truncated:
        raise TooLongError(found.count)
    sets = [each.names for each in found.listed]
    if len(polynomial := any_of(sets)) > MAX_TERMS:
        raise TooLongError(len(polynomial))
    return sets, polynomial


def _multiplied_out(subject: Subject, kind: SetKind, sets: Sets, polynomial: Multilinear) -> tuple[list[Step], Chance]:
    if kind == "paths":
        state, outcome, probability = "a", Quantity("A", 0), subject.p
        meaning = _("Let a be 1 if an element works and 0 if it has failed, and A the same for the whole.")
    else:
        state, outcome, probability = "b", Quantity("B", 0), subject.q
        meaning = _("Let b be 1 if an element has failed and 0 if it works, and B the same for the whole.")

    def variable(name: str) -> Quantity:
        return Quantity(state, 0, index=name)

    formula = written_out(polynomial, probability)
    occurs = chance_from(evaluated(formula, exactly))
    own, other = (
        Quantity("P" if kind == "paths" else "Q", *occurs),
        Quantity("Q" if kind == "paths" else "P", *occurs.opposite),
    )
    rule = _("The brackets are multiplied out. A variable that is 0 or 1 equals its own square, so all powers drop.")
    # A single set has no brackets.
    expansion = [Step(rule, (in_symbols(outcome, written_out(polynomial, variable)),))] if sets[1:] else []
    return [
        Step(meaning, (in_symbols(outcome, one_of(sets, variable)),)),
        *expansion,
        Step(
            _("The factors of each product are now independent, so their probabilities can be put in."),
            (Equation(own, formula), Equation(other, OneMinus(own))),
        ),
    ], (occurs if kind == "paths" else occurs.opposite)


def by_minimal_sets(subject: Subject, kind: SetKind) -> Working:
    sets, polynomial = _sets(subject, kind)
    leaves: list[list[Part]] = [list(map(Leaf, members)) for members in sets]
    if kind == "paths":
        logic, caption = in_parallel(list(map(in_series, leaves))), _("Logic scheme of the minimal paths")
        text = _(
            "The minimal paths are {sets}. The scheme works if every element of some path works, "
            "so the logic scheme has the paths in parallel."
        )
    else:
        logic, caption = in_series(list(map(in_parallel, leaves))), _("Logic scheme of the minimal cuts")
        text = _(
            "The minimal cuts are {sets}. The scheme fails if every element of some cut fails, "
            "so the logic scheme has the cuts in series."
        )
    scheme = scheme_of(logic, "")
    steps, chance = _multiplied_out(subject, kind, sets, polynomial)
    return Working(
        [Step(text.format(sets=listed(sets)), drawing=subject.drawn(scheme), caption=caption), *steps], chance
    )


def by_fault_tree(subject: Subject) -> Working:
    sets, polynomial = _sets(subject, "cuts")
    names = (name for number in count(1) if (name := f"G{number}") not in subject.project.components)
    top = next(names)
    gates = {next(names): Gate("and", members) for members in sets if len(members) > 1}
    tree = FaultTree(
        "", top, {top: Gate("or", (*(members[0] for members in sets if len(members) == 1), *gates)), **gates}
    )
    opening = [
        Step(
            _("The minimal cuts are {sets}. The fault tree is an OR over them, and each is an AND.", sets=listed(sets)),
            drawing=subject.drawn(tree),
            caption=_("Fault tree"),
        ),
        Step(
            _("In the success tree the gates are swapped, and each event means that the element works."),
            drawing=subject.drawn(dual(tree, subject.project.components)),
            caption=_("Success tree"),
        ),
    ]
    if (case := TreeCase(tree, subject.chances)).tangle:
        steps, chance = _multiplied_out(subject, "cuts", sets, polynomial)
        return Working(
            [*opening, Step(_("Events repeat in the tree, so it cannot be worked gate by gate.")), *steps], chance
        )
    return Working([*opening, *(working := gate_by_gate(case)).steps], working.chance)


def gate_by_gate(case: TreeCase) -> Working:
    steps, chance = case.work("")
    closing = Equation(Quantity("P", *chance), OneMinus(Quantity("Q", *chance.opposite)))
    return Working([*steps, Step(_("P is the probability that the top event does not occur."), (closing,))], chance)
