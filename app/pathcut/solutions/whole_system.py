"""Formulas for the system as a whole: its structure function, P in symbols, the polynomial, and bounds."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.solutions.formulas import (
    Equation,
    Expression,
    OneMinus,
    Power,
    Product,
    Quantity,
    Sum,
    in_symbols,
)
from pathcut.solutions.nested_formula import nested_formula
from pathcut.solutions.set_methods import MAX_SETS, MAX_TERMS, Multilinear, one_of, signed_term, written_out
from pathcut.solutions.steps import Step
from pathcut.solutions.subject import Subject

_MAX_POLYNOMIAL_WORK = 3_000_000
_MAX_WRITTEN_DEGREE = 30
_MAX_BOUND_SETS = 1000
# In letters. A bound is written twice, the second time in numbers.
_MAX_WRITTEN_BOUND, _MAX_MULTIPLIED_OUT = 24, 60


def equal_polynomial(analysis: Analysis) -> list[int] | None:
    """The coefficients of p⁰, p¹, … of P when all elements have the same p; None if that is too much work."""
    decision = analysis.system.decision
    nodes = decision.nodes
    if analysis.system.has_three_states or len(nodes.levels) * len(decision.events) > _MAX_POLYNOMIAL_WORK:
        return None
    works = [[1], [0]]
    for _level, high, low in nodes.inner():
        swing = [0, *(a - b for a, b in zip_longest(works[low], works[high], fillvalue=0))]
        works.append([a + b for a, b in zip_longest(works[high], swing, fillvalue=0)])
    coefficients = works[nodes.roots[0]]
    return coefficients[: max((power for power, each in enumerate(coefficients) if each), default=0) + 1]


def _in_elements(analysis: Analysis) -> Multilinear | None:
    decision = analysis.system.decision
    works: list[Multilinear] = [{frozenset(): 1}, {}]
    for level, high, low in decision.nodes.inner():
        total = Counter(works[high])
        for sign, child in ((1, low), (-1, high)):
            total.update({names | {decision.events[level]}: sign * each for names, each in works[child].items()})
        works.append({names: each for names, each in total.items() if each})
        if len(works[-1]) > MAX_TERMS:
            return None
    return works[decision.nodes.roots[0]]


def _formula(subject: Subject) -> Expression | None:
    """Multiplied out while that is short, and else following the structure, where there is one to follow."""
    polynomial = _in_elements(subject.analysis)
    is_long = polynomial is None or sum(map(len, polynomial)) > _MAX_MULTIPLIED_OUT
    if is_long and (nested := nested_formula(subject, _in_elements)) is not None:
        return nested
    return None if polynomial is None else written_out(polynomial, subject.p)


def whole_system_steps(subject: Subject) -> Iterator[Step]:
    analysis = subject.analysis
    if not analysis.system.has_negation:
        try:
            yield from _from_sets(subject)
        except TooLargeError as error:
            yield Step(str(error))
    if (formula := _formula(subject)) is not None:
        yield Step(_formula_text(), (in_symbols(Quantity("P", 0), formula),))
    else:
        yield Step(
            _(
                "Written out in the probabilities of the elements, P has more than {limit} terms, and is left out.",
                limit=MAX_TERMS,
            )
        )
    if (coefficients := equal_polynomial(analysis)) is not None and len(coefficients) <= _MAX_WRITTEN_DEGREE:
        terms = tuple(
            signed_term(each, [Power(Quantity("p", 0), power)] if power else [])
            for power, each in enumerate(coefficients)
            if each
        )
        yield Step(_("If all elements had the same p:"), (in_symbols(Quantity("P", 0), Sum(terms)),))


def _formula_text() -> str:
    return _("In the probabilities of the elements:")


def formula_among(steps: Iterable[Step]) -> Equation | None:
    """The one for P in the probabilities of the elements."""
    return next((step.equations[0] for step in steps if step.text == _formula_text()), None)


def _from_sets(subject: Subject) -> Iterator[Step]:
    paths, cuts = (subject.analysis.minimal_sets(kind, _MAX_BOUND_SETS) for kind in ("paths", "cuts"))
    path_sets, cut_sets = ([each.names for each in found.listed] for found in (paths, cuts))

    def state(name: str) -> Quantity:
        return Quantity("a", 0, index=name)

    if min(paths.count, cuts.count) <= MAX_SETS:
        any_works = (one_of([(name,) for name in members], state) for members in cut_sets)
        function = one_of(path_sets, state) if paths.count <= cuts.count else Product(tuple(any_works))
        text = _(
            "The structure function is 1 when the system works, "
            "where a is 1 for a working element and 0 for a failed one."
        )
        yield Step(text, (in_symbols(Quantity("φ", 0), function),))
    no_cut_fails = Product(tuple(OneMinus(Product(tuple(map(subject.q, members)))) for members in cut_sets))
    bounds = []
    for found, formula in ((cuts, no_cut_fails), (paths, one_of(path_sets, subject.p))):
        if not found.truncated:
            is_short = sum(len(each.names) for each in found.listed) <= _MAX_WRITTEN_BOUND
            none_of_them = math.fsum(
                math.log1p(-each.probability)
                if each.probability < 0.5
                else math.log(each.complement)
                if each.complement
                else -math.inf
                for each in found.listed
            )
            none = Chance(math.exp(none_of_them), -math.expm1(none_of_them))
            value = none if found is cuts else none.opposite
            bounds.append(
                Equation(Quantity("P", *value), formula if is_short else None, relation="≥" if found is cuts else "≤")
            )
    if bounds:
        text = _(
            "Multiplying as if the sets shared no element gives the bounds of Esary and Proschan: "
            "a lower one over the cuts ({cuts} in all), and an upper one over the paths ({paths} in all).",
            cuts=format_count(cuts.count),
            paths=format_count(paths.count),
        )
        yield Step(text, tuple(bounds))
