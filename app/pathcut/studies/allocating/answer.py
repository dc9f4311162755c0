"""What is said of a search, finished or not: sentences, tables, graphs, offers and facts."""

from collections.abc import Iterator, Sequence
from typing import Any

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.allocation.exact import Front, Solver
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design, chance_at
from pathcut.design.wording import names_text
from pathcut.model.components import Chance
from pathcut.model.studies.answers import Answer, Offer, Progress
from pathcut.model.studies.study import tool_title
from pathcut.solutions.steps import Column, Table
from pathcut.studies.allocating import wording
from pathcut.studies.allocating.graphs import front_graphs
from pathcut.studies.allocating.methods import Method, comparison
from pathcut.studies.allocating.wording import amounts_text, design_facts, design_text
from pathcut.studies.allocating.working import exact_steps, front_steps, statement_steps
from pathcut.studies.findings import Findings


def search_progress(solver: Solver) -> Progress:
    if solver.best is None:
        return Progress(_("Searching…"))
    problem, best = solver.problem, solver.best
    if problem.target and solver.is_reached:
        least = int(problem.space.least[0])
        share = (solver.least_amount - least) / max(best.use[0] - least, 1)
        own, bound = (problem.amount_text(ticks) for ticks in (best.use[0], solver.least_amount))
        own = f"{problem.resources[0]} {own}"
    else:
        share = solver.least_risk / best.risk if best.risk else 1.0
        own, bound = f"P = {best.chance.text('p')}", chance_at(solver.least_risk).text("p")
    return Progress(_("Best so far: {best}; bound: {bound}", best=own, bound=bound), min(share, 1.0))


def findings_of(
    solver: Solver, methods: Sequence[Method] = (), front: Front | None = None, *, is_late: bool = False
) -> Findings:
    problem, best = solver.problem, solver.best
    assert best is not None
    # A front of one point, for want of time, says nothing.
    front = front if front and (len(front.designs) > 1 or front.is_whole) else None
    titles = _offer_titles(solver, methods, front)
    offers = tuple(Offer(title, problem.fillings(design)) for design, title in titles.items())
    graphs = front_graphs(solver, methods, front, list(titles)) if front else ()
    notes = (*_limits_met(solver, front, is_late=is_late), *_full_blocks(problem, best), *problem.notes)
    summary, facts = tuple(_summary(solver)), _facts(solver, methods, front)
    conclusion = (summary[0], _("The units, block by block: {units}.", units=wording.units_text(problem, best)))
    answer = Answer(tool_title("optimize"), summary, notes, graphs, offers, facts, conclusion)
    steps = (
        *statement_steps(problem),
        *exact_steps(solver),
        *(step for method in methods for step in method.steps),
        *(front_steps(problem, front, best) if front else ()),
    )
    return Findings(answer, steps, (_design_table(problem, best), *([comparison(solver, methods)] if methods else [])))


def _summary(solver: Solver) -> Iterator[str]:
    problem, best = solver.problem, solver.best
    assert best is not None
    design, conditions, name = design_text(problem, best), problem.study.conditions, problem.resources[0]
    ceiling = problem.study.told(_ceiling(solver))
    if solver.is_reached and not solver.is_proved:
        yield _("The best design found for {conditions}: {design}.", conditions=", ".join(conditions), design=design)
    elif problem.target and solver.is_reached:
        yield _("To reach {target} with the least “{name}”: {design}.", target=conditions[0], name=name, design=design)
    elif problem.target and solver.is_unreachable:
        yield _("{target} cannot be reached. The best that can be had: {design}.", target=conditions[0], design=design)
        yield _advice(problem)
    elif problem.target:
        yield _("{target} has not been reached. The best found: {design}.", target=conditions[0], design=design)
    else:
        yield _("The best design within {limits}: {design}.", limits=", ".join(conditions), design=design)
    most = problem.study.max_units
    if solver.is_proved:
        yield _("Proved: no other design is better. The most units allowed in a block: {most}.", most=most)
    elif problem.target and solver.is_reached:
        least = problem.amount_text(solver.least_amount)
        yield _("Not proved optimal. No design reaches the target with “{name}” below {least}.", name=name, least=least)
    else:
        yield _("Not proved optimal. No design within the limits is better than {bound}.", bound=ceiling)
    stock = problem.stock
    now = f"{problem.study.told(stock.now.chance)}; {amounts_text(stock.amounts_now)}"
    yield _("As drawn now: {design}.", design=now)


def _advice(problem: Problem) -> str:
    if problem.space.fixed_risk < problem.allowed_risk:
        return _("Allow more units in a block, or better types, or raise the limits.")
    message = _("No spares can do it: the elements that stay as they are allow only {limit}.")
    return message.format(limit=problem.study.told(chance_at(problem.space.fixed_risk)))


def _full_blocks(problem: Problem, design: Design) -> Iterator[str]:
    """The proof holds only up to that many units."""
    most = problem.study.max_units
    fillings = enumerate(problem.fillings(design))
    if full := [each.name for block, each in fillings if problem.is_free(block) and len(each.units) >= most]:
        message = _("These blocks have all the units that are allowed ({most}), and more might be better: {names}.")
        yield message.format(most=most, names=names_text(full))


def _ceiling(solver: Solver) -> Chance:
    best = solver.best
    return best.chance if best and solver.least_risk >= best.risk else chance_at(solver.least_risk)


def _limits_met(solver: Solver, front: Front | None, *, is_late: bool) -> Iterator[str]:
    if is_late and not (solver.is_proved and front and front.is_whole):
        seconds = format_number(solver.problem.study.time_limit)
        if solver.is_proved:
            yield _("The time limit of {seconds} s ran out before the front was complete.", seconds=seconds)
        else:
            yield _("The search was ended by its time limit of {seconds} s.", seconds=seconds)
    elif front and not front.is_whole:
        yield _("The front is traced in steps, so there may be more designs between its points.")
    if front and (count := len(front.unproved)):
        yield _("Points of the front that are good designs, but not proved best: {count}.", count=format_count(count))


def _design_table(problem: Problem, design: Design) -> Table:
    rows = []
    for filling, variants, row in zip(problem.fillings(design), problem.space.blocks, design.rows, strict=True):
        amounts = (format_number(value, 12) for value in problem.totals(filling.units).values())
        chance = variants.chance(row)
        rows.append(
            (filling.name, wording.mix_text(filling.units), str(len(filling.units)), *amounts, chance.text("p"))
        )
    amounts = (format_number(value, 12) for value in wording.totals(problem, design).values())
    rows.append((_("System"), "", str(sum(int(row[2]) for row in rows)), *amounts, design.chance.text("p")))
    columns = (Column(_("Block")), wording.units_column(), *wording.numbers("n", *problem.stock.resources, "P"))
    whole = Table(_("The design"), columns, tuple(rows))
    return whole if problem.has_choice_of_types else wording.without_column(whole, 1)


def _offer_titles(solver: Solver, methods: Sequence[Method], front: Front | None) -> dict[Design, str]:
    problem, titles = solver.problem, {}
    assert solver.best is not None
    named = [(_("Best design"), solver.best), *((_("Front"), design) for design in (front.designs if front else ()))]
    for name, design in [*named, *((method.title, method.design) for method in methods if method.design)]:
        if design not in titles:
            titles[design] = f"{name}: {design_text(problem, design)}{wording.over_a_limit(problem, design)}"
    return titles


def _facts(solver: Solver, methods: Sequence[Method], front: Front | None) -> dict[str, Any]:
    problem, best = solver.problem, solver.best
    assert best is not None
    facts = {**design_facts(problem, best), "optimal": solver.is_proved and solver.is_reached}
    if problem.target:
        facts["reached"] = solver.is_reached
    if problem.target and solver.is_reached:
        facts["bound"] = {"resources": {problem.resources[0]: problem.amount(solver.least_amount)}}
    else:
        facts["bound"] = dict(zip("PQ", _ceiling(solver), strict=True))
    facts["methods"] = {
        method.key: design_facts(problem, method.design) if method.design else {"reason": method.reason}
        for method in methods
    }
    designs = front.designs if front else []
    facts["front"] = [
        {**design_facts(problem, each), "optimal": each not in front.unproved} for each in designs if front
    ]
    return facts
