"""The design that was found, worked through and drawn."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design, chance_at, risk_of
from pathcut.design.wording import names_text
from pathcut.drawing.draw import draw
from pathcut.drawing.layout import tidied
from pathcut.drawing.shapes import Drawing
from pathcut.model.parts import Leaf, Part, in_parallel, in_series, leaves, scheme_of
from pathcut.model.project import distinct_name
from pathcut.solutions.formulas import Equation, OneMinus, Power, Product, Quantity
from pathcut.solutions.steps import Column, Step
from pathcut.solutions.subject import MAX_DRAWN_SYMBOLS
from pathcut.studies.allocating.wording import numbers, table, units_column, units_text

_MOST_BLOCKS = 30


def trace_steps(problem: Problem, design: Design) -> Iterator[Step]:
    """The path of dynamic programming that ends in this design."""
    blocks, rows, joined = problem.space.blocks, [], list[int]()
    if len(blocks) > _MOST_BLOCKS:
        return
    p, q = np.ones((len(blocks), 1)), np.zeros((len(blocks), 1))
    for number, part in enumerate(problem.parts, 1):
        joined += part
        for block in part:
            p[block], q[block] = blocks[block].chance(design.rows[block])
        risk = float(risk_of(*problem.space.system(p, q))[0])
        use = np.sum([blocks[block].use[design.rows[block]] for block in joined], axis=0)
        rows.append(
            (
                str(number),
                names_text([problem.blocks[block].name for block in part]),
                units_text(problem, design, part),
                *(problem.amount_text(ticks, resource) for resource, ticks in enumerate(use)),
                format_number(risk),
                chance_at(risk).text("p"),
            )
        )
    text = _("Going back from the last stage gives the choice at each. The totals are those of the first k parts.")
    if problem.space.fixed_risk:
        text += " " + _("F and P take in the elements that stay as they are.")
    columns = (*numbers("k"), Column(_("Blocks")), units_column(), *numbers(*problem.resources, "F", "P"))
    yield Step(text, table=table(_("The best design, stage by stage"), columns, rows))


def result_steps(problem: Problem, design: Design) -> Iterator[Step]:
    stock, equations = problem.stock, []
    for block, filling, variants, row in zip(
        problem.blocks, problem.fillings(design), problem.space.blocks, design.rows, strict=True
    ):
        chances = dict(zip(block.types, stock.unit_chances[block.component], strict=True))
        powers = (
            Power(Quantity("q", *chances[name].opposite, name), count) for name, count in Counter(filling.units).items()
        )
        formula = OneMinus(Product(tuple(powers))) if stock.is_plain(block) else None
        equations.append(Equation(Quantity("P", *variants.chance(row), block.name), formula))
    product = None
    if len(stock.events) > _MOST_BLOCKS:
        equations = []
    elif problem.is_series:
        others = (Quantity("P", *stock.events[name], name) for name in _without_resources(problem))
        product = Product((*(each.result for each in equations), *others))
    equations += [Equation(Quantity("P", *design.chance), product), Equation(Quantity("Q", *design.chance.opposite))]
    yield Step(
        _("The design that was found gives these probabilities of the blocks, and of the system."), tuple(equations)
    )
    if drawing := _drawn(problem, design):
        yield Step(_("Each unit is drawn as a branch."), drawing=drawing, caption=_("The system with its spares"))


def _without_resources(problem: Problem) -> list[str]:
    priced = {block.component for block in problem.blocks}
    return [name for name in problem.stock.events if name not in priced]


def _drawn(problem: Problem, design: Design) -> Drawing | None:
    """A small series with hot spares, as a textbook has it."""
    stock, project = problem.stock, problem.stock.project
    if not (problem.is_series and all(map(stock.is_hot, problem.blocks))) or project.common_causes:
        return None
    parts: list[Part] = []
    for block, filling in zip(problem.blocks, problem.fillings(design), strict=True):
        names = [
            distinct_name(f"{unit.rstrip('′')}.{number}", project.components)
            for number, unit in enumerate(filling.units, 1)
        ]
        units = (project.components[unit] for unit in filling.units)
        project = project.with_components(dict(zip(names, units, strict=True)))
        parts.append(in_parallel(list(map(Leaf, names)), stock.need(block)))
    whole = in_series([*parts, *map(Leaf, _without_resources(problem))])
    return draw(tidied(scheme_of(whole, ""), project), project) if len(leaves(whole)) <= MAX_DRAWN_SYMBOLS else None
