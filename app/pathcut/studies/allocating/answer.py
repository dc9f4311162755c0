"""What is said of a search, finished or not: sentences, tables, graphs, offers and facts."""

from collections.abc import Iterator, Sequence
from typing import Any

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.allocation.exact import Front, Solver
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design, chance_at
from pathcut.model.components import Chance, Side
from pathcut.model.studies.answers import Answer, Graph, Line, Offer, Progress
from pathcut.model.studies.study import tool_title
from pathcut.solutions.steps import Column, Table
from pathcut.studies.allocating import wording
from pathcut.studies.allocating.methods import Method, comparison
from pathcut.studies.allocating.wording import amounts_text, chance_text, design_facts, design_text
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
    places = {design: index for index, design in enumerate(titles)}
    graphs = tuple(_graph(solver, methods, front, places, side) for side in _sides(problem, front)) if front else ()
    notes = (*_limits_met(solver, front, is_late=is_late), *problem.notes)
    answer = Answer(
        tool_title("optimize"), tuple(_summary(solver)), notes, graphs, offers, _facts(solver, methods, front)
    )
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
    ceiling = chance_text(problem, _ceiling(solver))
    if solver.is_reached and not solver.is_proved:
        yield _("The best design found for {conditions}: {design}.", conditions=", ".join(conditions), design=design)
    elif problem.target and solver.is_reached:
        yield _("To reach {target} with the least “{name}”: {design}.", target=conditions[0], name=name, design=design)
    elif problem.target and solver.is_unreachable:
        yield _("{target} cannot be reached. The best that can be had: {design}.", target=conditions[0], design=design)
        yield _("Allow more units in a block, or better types, or raise the limits.")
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
    now = f"{chance_text(problem, stock.now.chance)}; {amounts_text(stock.amounts_now)}"
    yield _("As drawn now: {design}.", design=now)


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
        chance = Chance(float(variants.p[row]), float(variants.q[row]))
        rows.append(
            (filling.name, wording.mix_text(filling.units), str(len(filling.units)), *amounts, chance.text("p"))
        )
    amounts = (format_number(value, 12) for value in wording.totals(problem, design).values())
    rows.append((_("System"), "", str(sum(int(row[2]) for row in rows)), *amounts, design.chance.text("p")))
    columns = (Column(_("Block")), wording.units_column(), *wording.numbers("n", *problem.stock.resources, "P"))
    if all(len(block.types) == 1 for block in problem.blocks):
        return Table(_("The design"), (columns[0], *columns[2:]), tuple((row[0], *row[2:]) for row in rows))
    return Table(_("The design"), columns, tuple(rows))


def _offer_titles(solver: Solver, methods: Sequence[Method], front: Front | None) -> dict[Design, str]:
    problem, titles = solver.problem, {}
    assert solver.best is not None
    named = [(_("Best design"), solver.best), *((_("Front"), design) for design in (front.designs if front else ()))]
    for name, design in [*named, *((method.title, method.design) for method in methods if method.design)]:
        if design not in titles:
            over = "" if problem.is_within_limits(design) else f" ({_('over a limit')})"
            titles[design] = f"{name}: {design_text(problem, design)}{over}"
    return titles


def _spans_decades(front: Front) -> bool:
    return 0 < 30 * front.designs[-1].chance.q < front.designs[0].chance.q


def _sides(problem: Problem, front: Front) -> tuple[Side, ...]:
    """Close to 1, only Q tells the designs apart."""
    return ("q",) if problem.study.target_q else ("p", "q") if _spans_decades(front) else ("p",)


def _graph(solver: Solver, methods: Sequence[Method], front: Front, places: dict[Design, int], side: Side) -> Graph:
    problem, name = solver.problem, solver.problem.resources[0]
    assert solver.best is not None

    def line(title: str, designs: Sequence[Design], look: Any) -> Line:
        xs, ys = zip(*((problem.amount(each.use[0]), getattr(each.chance, side)) for each in designs), strict=True)
        return Line(title, xs, ys, look, tuple(places[each] for each in designs))

    whole = line(_("Front"), front.designs, "steps")
    lines = [whole, line(_("Best design"), [solver.best], "marks")]
    lines += [
        line(each.title, [each.design], "marks") for each in methods if each.design and each.design != solver.best
    ]
    if problem.target:
        level = getattr(problem.target, side)
        lines.append(Line(problem.study.conditions[0], (whole.xs[0], whole.xs[-1]), (level, level), "guide"))
    if (limit := problem.study.limits.get(name)) is not None and limit <= 1.2 * whole.xs[-1]:
        lines.append(Line(f"{name} ≤ {format_number(limit, 12)}", (limit, limit), (whole.ys[0], whole.ys[-1]), "guide"))
    caption = _("The best {symbol} for each amount of “{name}”", symbol=side.upper(), name=name)
    return Graph(caption, name, side.upper(), tuple(lines), log_y=side == "q" and _spans_decades(front))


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
