"""The front of one resource against reliability, with the designs of the methods on it."""

from collections.abc import Sequence

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.allocation.exact import Front, Solver
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design
from pathcut.model.components import Side
from pathcut.model.studies.answers import Graph, Line, Look
from pathcut.studies.allocating.methods import Method
from pathcut.studies.allocating.wording import over_a_limit


def front_graphs(
    solver: Solver, methods: Sequence[Method], front: Front, offered: Sequence[Design]
) -> tuple[Graph, ...]:
    places = {design: index for index, design in enumerate(offered)}
    return tuple(_graph(solver, methods, front, places, side) for side in _sides(solver.problem, front))


def _spans_decades(front: Front) -> bool:
    return 0 < 30 * front.designs[-1].chance.q < front.designs[0].chance.q


def _sides(problem: Problem, front: Front) -> tuple[Side, ...]:
    """Close to 1, only Q tells the designs apart."""
    return ("q",) if problem.study.target_q else ("p", "q") if _spans_decades(front) else ("p",)


def _graph(solver: Solver, methods: Sequence[Method], front: Front, places: dict[Design, int], side: Side) -> Graph:
    problem, name = solver.problem, solver.problem.resources[0]
    assert solver.best is not None

    def line(title: str, designs: Sequence[Design], look: Look) -> Line:
        xs, ys = zip(*((problem.amount(each.use[0]), getattr(each.chance, side)) for each in designs), strict=True)
        return Line(title, xs, ys, look, tuple(places[each] for each in designs))

    whole = line(_("Front"), front.designs, "steps")
    lines = [whole, line(_("Best design"), [solver.best], "marks")]
    lines += [
        line(each.title + over_a_limit(problem, each.design), [each.design], "marks")
        for each in methods
        if each.design and each.design != solver.best
    ]
    if problem.target:
        level = getattr(problem.target, side)
        lines.append(Line(problem.study.conditions[0], (whole.xs[0], whole.xs[-1]), (level, level), "guide"))
    if (limit := problem.study.limits.get(name)) is not None and limit <= 1.2 * whole.xs[-1]:
        lines.append(Line(f"{name} ≤ {format_number(limit, 12)}", (limit, limit), (whole.ys[0], whole.ys[-1]), "guide"))
    caption = _("The best {symbol} for each amount of “{name}”", symbol=side.upper(), name=name)
    return Graph(caption, name, side.upper(), tuple(lines), log_y=side == "q" and _spans_decades(front))
