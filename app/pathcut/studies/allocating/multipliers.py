"""The working of the method of Lagrange multipliers."""

from collections.abc import Iterator

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.allocation.lagrange import Relaxation
from pathcut.design.allocation.problem import Problem
from pathcut.solutions.formulas import Call, Equation, Negative, Power, Product, Quantity, Ratio, Sum, in_symbols
from pathcut.solutions.steps import Column, Step
from pathcut.studies.allocating.wording import numbers, summed, symbol, table


def lagrange_steps(problem: Problem, found: Relaxation, about_types: str) -> Iterator[Step]:
    q, a, multiplier = symbol("q", "i"), symbol("a", "i"), Quantity("μ", found.multiplier)
    text = _(
        "The number n of units in a block is taken as continuous, and Q as the sum of the blocks' q, which is an "
        "approximation. Setting the derivatives of the Lagrange function to 0 gives each n through one multiplier μ. "
        "Here c is the “{name}” of a unit.",
        name=problem.resources[found.resource],
    )
    if not problem.target and len(problem.resources) > 1:
        text += " " + _("The method takes one limit, and this one is the tightest.")
    equations = (
        Equation(symbol("Q"), summed(Power(q, symbol("n"))), with_numbers=False, with_result=False, relation="≈"),
        in_symbols(a, Negative(Ratio(symbol("c", "i"), Call("ln", q)))),
        in_symbols(symbol("n", "i"), Ratio(Call("ln", Ratio(a, multiplier)), Call("ln", q))),
    )
    yield Step(text + about_types, equations)
    if found.is_inside.any():
        yield _multiplier_step(problem, found, multiplier)
    rows = []
    for index, block in enumerate(found.blocks):
        values = (found.q, found.cost, found.weight, found.units)
        whole = len(problem.units(block, found.design.rows[block]))
        rows.append((problem.blocks[block].name, *(format_number(each[index], 5) for each in values), str(whole)))
    text = (
        _("Each n is rounded down; then they are rounded up, the largest fraction first, until the target is reached.")
        if problem.target
        else _("Each n is rounded down; then they are rounded up, the largest fraction first, as the limits allow.")
    )
    if not found.is_inside.all():
        text = _("An n that would fall outside the allowed range is set to its end.") + " " + text
    columns = (Column(_("Block"), stretches=True), *numbers("q", "c", "a", "n", _("Rounded")))
    yield Step(text, table=table(_("The numbers of units by Lagrange multipliers"), columns, rows))


def _multiplier_step(problem: Problem, found: Relaxation, multiplier: Quantity) -> Step:
    a, inside = symbol("a", "i"), found.weight[found.is_inside]
    total, weighted = Quantity("A", float(inside.sum())), Quantity("B", float((inside * np.log(inside)).sum()))
    equations = [Equation(total, summed(a), with_numbers=False)]
    if problem.target:
        text = _("The multiplier follows from the allowed Q, which has the index 0.")
        equations.append(Equation(multiplier, Ratio(total, Quantity("Q", found.left, index="0"))))
    else:
        text = _("The multiplier follows from the limit C.")
        equations.append(Equation(weighted, summed(Product((a, Call("ln", a)))), with_numbers=False))
        equations.append(Equation(multiplier, Call("exp", Ratio(Sum((Quantity("C", found.left), weighted)), total))))
    if not found.is_inside.all() or len(found.blocks) < len(problem.blocks) or problem.space.fixed_risk:
        text += " " + _("Blocks whose n is fixed are left out of the sums, and their share is taken off first.")
    return Step(text, tuple(equations))
