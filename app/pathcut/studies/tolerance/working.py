"""The working of a tolerance study."""

import math
from collections.abc import Iterator
from typing import get_args

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.tolerance.ladder import Point, Structure, optimum
from pathcut.model.components import Chance
from pathcut.model.studies.tolerance import Criterion, criterion_title
from pathcut.solutions.formulas import (
    Beside,
    Equation,
    Expression,
    Negative,
    OneMinus,
    Power,
    Product,
    Quantity,
    Ratio,
    Sum,
    Words,
    in_symbols,
)
from pathcut.solutions.steps import Step
from pathcut.studies.tolerance import tables
from pathcut.studies.tolerance.view import View, percent, rounded_up, short_name, typed

_MAX_TERMS, _MAX_WRITTEN_UNITS = 11, 60
_BINOMIAL_SUM = Beside(
    (Words("Σ", "i=m", "n"), Product((Words("C", "n", "i"), Words("p", "", "i"), Words("q", "", "n−i"))))
)


def steps_of(view: View, *, is_reached: bool) -> Iterator[Step]:
    study, structure = view.study, view.structure
    yield from _tolerance(view)
    yield Step(
        _(
            "The units are alike and fail independently, each working with the probability p and failing with q. "
            "The group works while at least m of them do, so its P is the binomial sum."
        ),
        (in_symbols(Quantity("P", 0), _BINOMIAL_SUM),),
        _("Reliability of the group"),
    )
    if given := typed(study.p):
        yield Step(_("With the given p:"), _binomial(structure, given))
    if not view.tolerance:
        return
    yield from _ladder(view)
    yield from _criteria(view)
    if study.required is not None and is_reached:
        yield from _synthesis(view)
    for number, criterion in enumerate(get_args(Criterion)):
        text = _(
            "For each tolerance and required P, the first rung with m > 1 whose P at the optimum is enough "
            "({criterion}). In brackets is the p that its units need.",
            criterion=criterion_title(criterion),
        )
        title = "" if number else _("Other tolerances and requirements")
        yield Step(text, title=title, table=tables.summary_table(view, criterion))


def _tolerance(view: View) -> Iterator[Step]:
    structure, allowed, tolerance = view.structure, view.study.allowed, view.tolerance
    n, m = Quantity("n", structure.units), Quantity("m", structure.need)
    result, formula = Quantity("δ", float(100 * tolerance)), Product((100, Ratio(Sum((n, Negative(m))), n)))
    yield Step(
        _(
            "The n units add their outputs, and each is sized at 1/n of the whole. If m of them are needed, "
            "the output may drop by the realised tolerance δ, in per cent."
        ),
        (Equation(result, formula) if allowed is None else in_symbols(result, formula),),
        _("Tolerance"),
    )
    if not tolerance:
        return
    text = _(
        "The level of a tolerance is n − m in its smallest structure. "
        "In the grid, a tolerance in brackets belongs to a lower level."
    )
    yield Step(text, table=tables.grid_table(view))
    if allowed is not None:
        yield Step(
            _(
                "Up to level {levels}, the largest tolerance that is not above the allowed {allowed} %, "
                "compared at one decimal, is {tolerance} % (that is, {fraction}).",
                levels=view.study.levels,
                allowed=format_number(allowed),
                tolerance=percent(tolerance),
                fraction=tolerance,
            )
        )


def _binomial(structure: Structure, unit: Chance) -> tuple[Equation, ...]:
    """Written out over the working states or the failed ones, whichever are fewer, if they are few."""
    (units, need), group = structure, structure.chance(unit)
    p, q = Quantity("p", *unit), Quantity("q", *unit.opposite)

    def term(count: int) -> Expression:
        powers = (Power(base, power) for base, power in ((p, count), (q, units - count)) if power)
        return Product((*([math.comb(units, count)] if 0 < count < units else []), *powers))

    working, failed = range(need, units + 1), range(need)
    formula: Expression | None = None
    if units <= _MAX_WRITTEN_UNITS and min(len(working), len(failed)) <= _MAX_TERMS:
        is_direct = len(working) <= len(failed)
        formula = Sum(tuple(map(term, working))) if is_direct else OneMinus(Sum(tuple(map(term, failed))))
    return Equation(Quantity("P", *group), formula), Equation(Quantity("Q", *group.opposite))


def _ladder(view: View) -> Iterator[Step]:
    lowest = ", ".join(short_name(Structure.on_rung(view.tolerance, rung)) for rung in (1, 2, 3))
    text = _(
        "The structures n/m that realise {tolerance} % make a ladder: {ladder} and so on. "
        "Climbing it pays in the end only if q is below the tolerance.",
        tolerance=percent(view.tolerance),
        ladder=lowest,
    )
    yield Step(text, title=_("The ladder"), table=tables.rung_table(view))
    text = _(
        "With 1 < m < n, the equation P(p) = p has one root between 0 and 1, the critical probability. "
        "Below it the group is less reliable than one unit. With m = 1 there is none."
    )
    yield Step(text, title=_("Critical probability"), table=tables.critical_table(view))


def _gain(best: Point, criterion: Criterion) -> Equation:
    difference = Sum((Quantity("P", *best.group), Negative(p := Quantity("p", *best.unit))))
    return Equation(Quantity("G", best.gain(criterion)), difference if criterion == "linear" else Ratio(difference, p))


def _criteria(view: View) -> Iterator[Step]:
    texts: dict[Criterion, str] = {
        "linear": _(
            "Above the critical probability the group gains on one unit. The linear criterion takes the p with "
            "the greatest gain G = P − p, where the slope of P(p) is 1."
        ),
        "relative": _(
            "The relative criterion takes the p with the greatest gain G = (P − p)/p, where the slope of P(p) "
            "is P/p. It accepts weaker units, but needs more of them."
        ),
    }
    for number, (criterion, text) in enumerate(texts.items()):
        yield Step(text, title="" if number else _("The best p of a unit"), table=tables.optimum_table(view, criterion))
        if view.study.required is None and (best := optimum(view.structure, criterion)):
            yield Step(_("For the structure {name}:", name=short_name(view.structure)), (_gain(best, criterion),))


def _synthesis(view: View) -> Iterator[Step]:
    structure, criterion = view.structure, view.study.criterion
    best, required = optimum(structure, criterion), typed(view.study.required)
    assert best is not None
    assert required is not None
    sentences = [
        _(
            "The first rung with m > 1 whose P at the optimum ({criterion}) reaches {required} is rung {rung}, "
            "the structure {name}.",
            criterion=criterion_title(criterion),
            required=required.text("p"),
            rung=format_count(structure.rung),
            name=short_name(structure),
        )
    ]
    below = Structure.on_rung(view.tolerance, structure.rung - 1)
    if below.need > 1 and (short := optimum(below, criterion)):
        sentences.append(_("The rung below it gives only P = {p}.", p=short.group.text("p")))
    sentences.append(_("At its optimum:"))
    equations = (Equation(Quantity("p", *best.unit)), *_binomial(structure, best.unit), _gain(best, criterion))
    yield Step(" ".join(sentences), equations, _("Synthesis"))
    if (unit := rounded_up(best.unit)) != best.unit:
        rounded = (Equation(Quantity("p", *unit)), Equation(Quantity("P", *structure.chance(unit))))
        yield Step(_("The p to ask of a unit is rounded up:"), rounded)
