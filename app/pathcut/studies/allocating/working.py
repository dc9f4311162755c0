"""The statement of the problem, and the working of the exact answer."""

from collections.abc import Iterator
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.allocation.exact import Front, Solver
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.series import SeriesSearch
from pathcut.design.allocation.space import Design
from pathcut.design.wording import names_text
from pathcut.solutions.formulas import (
    Beside,
    Call,
    Equation,
    Expression,
    Negative,
    OneMinus,
    Power,
    Product,
    Ratio,
    Sum,
    Words,
    in_symbols,
)
from pathcut.solutions.steps import Column, Step, snapshot_remarks
from pathcut.studies.allocating import wording
from pathcut.studies.allocating.result import result_steps, trace_steps
from pathcut.studies.allocating.wording import numbers, summed, symbol, table, without_column

_MOST_POINTS = 30


def statement_steps(problem: Problem) -> Iterator[Step]:
    study, stock, conditions = problem.study, problem.stock, ", ".join(problem.study.conditions)
    sentences = [
        _(
            "Direct problem: the least “{name}” for which {conditions}.",
            name=problem.resources[0],
            conditions=conditions,
        )
        if problem.target
        else _("Inverse problem: the greatest P for which {conditions}.", conditions=conditions),
        _("The most units in a block, the working one included: {most}.", most=study.max_units),
    ]
    if problem.has_choice_of_types:
        sentences.append(
            _("A block may mix its types.") if study.mixing else _("All units of a block are of one type.")
        )
    if held := [block.name for block in problem.blocks if block.component in stock.held]:
        sentences.append(_("These count towards the totals, but stay as they are: {names}.", names=names_text(held)))
    rows = [
        (block.name, name, chance.text("p"), *(format_number(value, 12) for value in problem.totals([name]).values()))
        for block in problem.blocks
        for name, chance in zip(block.types, stock.unit_chances[block.component], strict=True)
    ]
    columns = (Column(_("Block")), Column(_("Type"), stretches=True), *numbers("p", *stock.resources))
    data = table(_("The data of one unit of each type"), columns, rows)
    if not problem.has_choice_of_types:
        data = replace(without_column(data, 1), caption=_("The data of one unit of each block"))
    yield Step(" ".join([*sentences, *snapshot_remarks(stock.now)]), title=_("The problem"), table=data)
    yield _model_step(problem)


def _model_step(problem: Problem) -> Step:
    if problem.has_choice_of_types:
        index, text = (
            "j",
            _(
                "With n units of type j in block i, each of which takes c of a resource, the system takes C. "
                "A block with hot spares fails when all its units have failed."
            ),
        )
        fails: Expression = Beside((Words("Π", "j"), Power(symbol("q", "j"), symbol("n"))))
    else:
        index, text = (
            "i",
            _(
                "With n units in block i, each of which takes c of a resource, the system takes C. "
                "A block with hot spares fails when all its units have failed."
            ),
        )
        fails = Power(symbol("q", "i"), symbol("n"))
    if not all(map(problem.stock.is_plain, problem.blocks)):
        text += " " + _("A block that is already another kind of group stays of that kind.")
    equations = [
        in_symbols(symbol("C"), summed(Product((symbol("c", index), symbol("n", index))), index)),
        in_symbols(symbol("P", "i"), OneMinus(fails)),
    ]
    if problem.is_series:
        equations.insert(1, in_symbols(symbol("P"), Beside((Words("Π", "i"), symbol("P", "i")))))
    return Step(text, tuple(equations))


def exact_steps(solver: Solver) -> Iterator[Step]:
    problem, best = solver.problem, solver.best
    assert best is not None
    rows = [
        (block.name, format_count(len(each)), format_count(len(each.useful)))
        for block, each in zip(problem.blocks, problem.space.blocks, strict=True)
    ]
    ways = table(_("The ways to fill each block"), (Column(_("Block")), *numbers(_("Listed"), _("Kept"))), rows)
    yield Step(
        _("Every way to fill a block is listed. One that is no more reliable than another, and no leaner, is dropped."),
        title=_("Exact answer: dynamic programming") if solver.is_by_stages else _("Exact answer: branch and bound"),
        table=ways if any(len(each.useful) < len(each) for each in problem.space.blocks) else None,
    )
    if solver.trials:
        yield _trials_step(solver)
    search = solver.searches[-1]
    if isinstance(search, SeriesSearch):
        yield from _stages_steps(problem, search)
        yield from trace_steps(problem, best)
    else:
        yield _branching_step(solver)
    yield from result_steps(problem, best)


def _trials_step(solver: Solver) -> Step:
    problem, name = solver.problem, solver.problem.resources[0]
    rows = [
        (problem.amount_text(amount), _("none") if found is None else wording.design_text(problem, found))
        for amount, found in solver.trials
    ]
    columns = (*numbers(f"{name} ≤"), Column(_("A design that reaches the target"), stretches=True))
    text = _(
        "The least “{name}” is closed in from both sides: each trial finds a design within it, or proves that "
        "there is none. The last search takes the most reliable design of that amount.",
        name=name,
    )
    return Step(text, table=table(_("The amounts that were tried"), columns, rows))


def _stages_steps(problem: Problem, search: SeriesSearch) -> Iterator[Step]:
    text = _(
        "The system is a series of independent parts, so −ln P is a sum. The parts are joined one at a time: "
        "F is the least −ln P of the first k parts within the resources C, and x runs over the designs of part k."
    )
    recurrence = Beside(
        (
            Words("min", "x"),
            Words("["),
            Words("F", "k−1"),
            Words("("),
            Sum((symbol("C"), Negative(symbol("c", "x")))),
            Words(")"),
        )
    )
    whole = Beside((Sum((recurrence, Negative(Call("ln", symbol("p", "x"))))), Words("]")))
    rows = [
        (str(number), names_text([problem.blocks[block].name for block in part]), *map(format_count, counts))
        for number, (part, counts) in enumerate(zip(problem.parts, search.tally, strict=False), 1)
    ]
    columns = (*numbers("k"), Column(_("Blocks"), stretches=True), *numbers(_("Listed"), _("Kept")))
    yield Step(text, (in_symbols(symbol("F", "k"), whole),))
    yield Step(
        _("A partial design is dropped if another is as good in everything, or if a bound shows that it cannot win."),
        table=table(_("Partial designs at each stage"), columns, rows) if rows else None,
    )


def _branching_step(solver: Solver) -> Step:
    text = _(
        "The designs are split into ever smaller sets, and a set is dropped once a bound shows that nothing in it "
        "can win. The bound holds for any structure. In it the index 0 marks a reference design, and a is the "
        "probability there that block i has failed, given that the system has. Sets examined: {count}.",
        count=format_count(sum(search.examined for search in solver.searches)),
    )
    fails, works = (Call("ln", Ratio(symbol(letter, "i"), symbol(letter, "0i"))) for letter in "qp")
    term = Sum((Product((symbol("a", "i"), fails)), Product((OneMinus(symbol("a", "i")), works))))
    bound = Product((symbol("Q", "0"), Call("exp", summed(Beside((Words("["), term, Words("]")))))))
    return Step(text, (Equation(symbol("Q"), bound, with_numbers=False, with_result=False, relation="≥"),))


def front_steps(problem: Problem, front: Front, best: Design) -> Iterator[Step]:
    text = _(
        "The front has the most reliable design for each amount of “{name}”. The other limits hold all along it.",
        name=problem.resources[0],
    )
    stride, last = -(-len(front.designs) // _MOST_POINTS), front.designs[-1]
    listed = [each for index, each in enumerate(front.designs) if index % stride == 0 or each in (best, last)]
    if stride > 1:
        text += " " + _("The table lists only some of its points; the plot has them all.")
    if front.unproved.intersection(listed):
        text += " " + _("A design marked * is not proved best.")
    rows = [
        (wording.units_text(problem, each) + " *" * (each in front.unproved), *wording.outcome_cells(problem, each))
        for each in listed
    ]
    columns = (wording.units_column(), *wording.outcome_columns(problem))
    yield Step(text, title=_("The front"), table=table(_("The designs of the front"), columns, rows))
