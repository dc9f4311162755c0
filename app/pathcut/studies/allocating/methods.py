"""The methods that courses name, each with its working, and all beside the exact answer."""

import math
import time
from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.allocation.enumeration import MAX_DESIGNS, enumerated
from pathcut.design.allocation.exact import Solver
from pathcut.design.allocation.lagrange import relaxed
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design
from pathcut.design.allocation.stepwise import Move, moves, starting_design, weighed
from pathcut.solutions.formulas import Beside, Equation, Negative, Product, Quantity, Ratio, Sum, Words, in_symbols
from pathcut.solutions.steps import Column, Step, Table
from pathcut.studies.allocating import wording
from pathcut.studies.allocating.multipliers import lagrange_steps
from pathcut.studies.allocating.wording import numbers, outcome_cells, outcome_columns, symbol, table, units_text

# With no more blocks and resources than this, a table of steps has a column for each block.
_MOST_COLUMNS = 8
_MOST_MOVES = 2000
# The seconds that a method still gets once the time limit has run out.
_GRACE = 1.0


class Method(NamedTuple):
    key: str
    title: str
    steps: Sequence[Step]
    design: Design | None = None
    # Why it does not apply.
    reason: str = ""


_Worked: TypeAlias = Generator[None, None, tuple[list[Step], Design]]


def course_methods(solver: Solver, is_late: Callable[[], bool]) -> Generator[None, None, list[Method]]:
    problem, methods = solver.problem, []
    tasks = (
        ("enumeration", _("Full enumeration"), _enumeration(problem)),
        ("lagrange", _("Lagrange multipliers"), _lagrange(problem)),
        ("steepest_ascent", _("Steepest ascent"), _stepwise(problem, to_weakest=False)),
        ("largest_element", _("Largest element"), _stepwise(problem, to_weakest=True)),
    )
    for key, title, task in tasks:
        try:
            (first, *rest), design = yield from _in_time(task, is_late)
        except PathcutError as error:
            step = Step(_("The method does not apply: {reason}.", reason=error), title=title)
            methods.append(Method(key, title, [step], reason=str(error)))
            continue
        outcome = _(
            "The method gives the units {units}, with {design}. Verdict: {verdict}.",
            units=units_text(problem, design),
            design=wording.design_text(problem, design),
            verdict=verdict(solver, design),
        )
        methods.append(Method(key, title, [replace(first, title=title), *rest, Step(outcome)], design))
    return methods


def _in_time(task: _Worked, is_late: Callable[[], bool]) -> _Worked:
    started = time.monotonic()
    while not is_late() or time.monotonic() - started < _GRACE:
        try:
            yield next(task)
        except StopIteration as end:
            worked: tuple[list[Step], Design] = end.value
            return worked
    raise PathcutError(_("the time limit ran out"))


def verdict(solver: Solver, design: Design) -> str:
    problem, best = solver.problem, solver.best
    assert best is not None
    if not problem.is_within_limits(design):
        return _("over a limit")
    if problem.target and design.risk >= problem.allowed_risk:
        return _("short of the target")
    if problem.target and solver.is_reached and design.use[0] > best.use[0]:
        extra = problem.amount_text(design.use[0] - best.use[0])
        return _("“{name}” is higher by {extra}", name=problem.resources[0], extra=extra)
    if not problem.target and design.risk > best.risk * (1 + 1e-9):
        return _shortfall(design.chance.q / best.chance.q) if best.chance.q else _("not optimal")
    return _("optimal") if solver.is_proved else _("at least as good as the search's")


def _shortfall(ratio: float) -> str:
    if ratio < 10:
        return _("Q is higher by {percent} %", percent=format_number(100 * (ratio - 1), 3))
    return _("Q is higher by a factor of {factor}", factor=format_number(ratio, 3))


def comparison(solver: Solver, methods: Sequence[Method]) -> Table:
    problem, best = solver.problem, solver.best
    assert best is not None
    title = _("Dynamic programming") if solver.is_by_stages else _("Branch and bound")
    own = _("short of the target") if not solver.is_reached else _("optimal") if solver.is_proved else _("not proved")
    rows = [(title, *outcome_cells(problem, best), own)]
    for method in methods:
        if method.design is None:
            rows.append((method.title, *["—"] * (len(problem.resources) + 1), method.reason))
        else:
            rows.append((method.title, *outcome_cells(problem, method.design), verdict(solver, method.design)))
    columns = (Column(_("Method")), *outcome_columns(problem), Column(_("Verdict"), stretches=True))
    return table(_("The methods compared"), columns, rows)


def _enumeration(problem: Problem) -> _Worked:
    found = yield from enumerated(problem)
    if found is None:
        raise PathcutError(_("too many designs to list (the limit is {limit})", limit=format_count(MAX_DESIGNS)))
    sizes = [len(each) for each in problem.space.blocks]
    sentences = [
        _("Worked out, as they are within the limits: {count}.", count=format_count(found.within_limits)),
        *([_("Of these, reaching the target: {count}.", count=format_count(found.reaching))] if problem.target else []),
        _("Units are listed block by block."),
    ]
    is_all = len(found.listed) == found.within_limits
    caption = _("All designs within the limits, the best first") if is_all else _("The best of the designs")
    rows = [(units_text(problem, design), *outcome_cells(problem, design)) for design in found.listed]
    listed = table(caption, (wording.units_column(), *outcome_columns(problem)), rows)
    is_short = sum(map(math.log10, sizes)) < 300 and len(sizes) <= 30
    count = (Equation(Quantity("N", float(math.prod(sizes))), Product(tuple(sizes))),) if is_short else ()
    opening = Step(_("The number N of designs is the product of the numbers of ways to fill each block."), count)
    return [opening, Step(" ".join(sentences), table=listed)], found.listed[0]


def _start(problem: Problem) -> Design:
    if (start := starting_design(problem)) is None:
        raise PathcutError(_("its first design, with no spares, is over a limit"))
    return start


def _start_text(problem: Problem, start: Design) -> str:
    if not problem.has_choice_of_types:
        return ""
    names = ", ".join(dict.fromkeys(unit for filling in problem.fillings(start) for unit in filling.units))
    return " " + _(
        "The method does not choose types, so each block starts with the one that lowers ln q most for its outlay, "
        "or with the cheapest if the limits demand it: {names}.",
        names=names,
    )


def _lagrange(problem: Problem) -> _Worked:
    yield
    start = _start(problem)
    relaxation = yield from relaxed(problem, start)
    return list(lagrange_steps(problem, relaxation, _start_text(problem, start))), relaxation.design


def _stepwise(problem: Problem, *, to_weakest: bool) -> _Worked:
    start, made = _start(problem), list[Move]()
    for move in moves(problem, start, to_weakest=to_weakest):
        made.append(move)
        if len(made) > _MOST_MOVES:
            raise PathcutError(_("it would take more than {limit} steps", limit=_MOST_MOVES))
        yield
    last = made[-1].after if made else start
    ending = (
        _("This goes on until the target is reached.")
        if problem.target
        else _("This goes on while a spare that helps is within the limits.")
    )
    if to_weakest:
        text = _("Starting with no spares, each step gives one to the weakest block: that with the largest q.")
        rule = in_symbols(symbol("q", "k"), Beside((Words("max", "i"), symbol("q", "i"))))
        steps = _moves_table(problem, start, made, "q", _("The steps of the largest-element method"))
        return [Step(text + _start_text(problem, start), (rule,)), Step(ending, table=steps)], last
    text = _(
        "Starting with no spares, each step adds the one with the greatest relative gain γ for its outlay c. "
        "P with an index is that of the system after a spare in that block."
    )
    if len(weighed(problem)) > 1:
        text += " " + _("The outlay is the sum of the shares that the spare takes of each limit.")
    equations = [in_symbols(symbol("γ", "i"), _gain(symbol("P", "i"), symbol("P"), symbol("c", "i")))]
    if made and math.isfinite(gain := made[0].scores[made[0].block]):
        name = problem.blocks[made[0].block].name
        after, outlay = Quantity("P", *made[0].after.chance, name), Quantity("c", made[0].outlay, index=name)
        equations.append(Equation(Quantity("γ", gain, index=name), _gain(after, Quantity("P", *start.chance), outlay)))
    opening = Step(text + _start_text(problem, start), tuple(equations))
    steps = _moves_table(problem, start, made, "γ", _("The steps of steepest ascent"))
    return [opening, Step(ending, table=steps)], last


def _gain(after: Quantity, before: Quantity, outlay: Quantity) -> Ratio:
    return Ratio(Sum((after, Negative(before))), Product((before, outlay)))


def _moves_table(problem: Problem, start: Design, made: Sequence[Move], letter: str, caption: str) -> Table:
    free = [block for block in range(len(problem.blocks)) if problem.is_free(block)]
    is_wide = len(free) + len(problem.resources) <= _MOST_COLUMNS
    titles = [f"{letter}({problem.blocks[block].name})" for block in free] if is_wide else [letter]
    rows = [("0", *[""] * len(titles), "", *outcome_cells(problem, start))]
    for number, move in enumerate(made, 1):
        shown = free if is_wide else [move.block]
        scores = (format_number(move.scores[block], 3) if block in move.scores else "—" for block in shown)
        block = problem.blocks[move.block]
        added = f"{block.name}: {block.types[move.type]}" if len(block.types) > 1 else block.name
        rows.append((str(number), *scores, added, *outcome_cells(problem, move.after)))
    columns = (*numbers(_("No."), *titles), Column(_("Spare for"), stretches=True), *outcome_columns(problem))
    return table(caption, columns, rows)
