"""The plots of a tolerance study."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import get_args

from pathcut.base.i18n import _
from pathcut.design.tolerance.ladder import Point, Structure, optimum
from pathcut.model.components import Chance
from pathcut.model.studies.answers import Graph, Line
from pathcut.model.studies.tolerance import Criterion, criterion_title
from pathcut.studies.tolerance.view import View, p_text, percent, short_name, typed

_POINTS = 120
# A ladder with this many times more rungs than points is drawn on a logarithmic axis.
_SPARSE = 4

# The index of the offer for a structure at a criterion's optimum, or (with None) at the given p.
Offered = Mapping[tuple[Structure, Criterion | None], int]


def graphs_of(view: View, offered: Offered) -> Iterator[Graph]:
    yield _against_diagonal(view, offered)
    if view.tolerance:
        yield _criteria(view, offered)
        yield _optima(view, offered)
        yield _by_rung(view)
        yield _critical(view)


def _curve(structure: Structure, lowest: float) -> list[Point]:
    """Evenly from this p to 1, and closely where P climbs, which in a large group is a narrow stretch."""
    middle = structure.need / (structure.units + 1)
    spread = 5 * math.sqrt(middle * (1 - middle) / (structure.units + 2))
    shares = [step / _POINTS for step in range(_POINTS + 1)]
    values = {*(1 - (1 - lowest) * each for each in shares), *(middle + spread * (2 * each - 1) for each in shares)}
    units = [Chance(p, 1 - p) for p in sorted(values) if lowest <= p <= 1]
    return [Point(unit, structure.chance(unit)) for unit in units]


def _mark(name: str, point: Point, y: float, offer: int = -1) -> Line:
    return Line(f"{name}: p = {p_text(point.unit)}", (point.unit.p,), (y,), "marks", (offer,))


def _optimum_points(structure: Structure) -> dict[Criterion, Point]:
    return {criterion: best for criterion in get_args(Criterion) if (best := optimum(structure, criterion))}


def _against_diagonal(view: View, offered: Offered) -> Graph:
    structure, given = view.structure, typed(view.study.p)
    # A group with a small tolerance has nothing to show but the last stretch before p = 1.
    lowest = max(min(1 - 4 * (structure.units - structure.need + 1) / structure.units, given.p if given else 1), 0)
    points = _curve(structure, lowest)
    lines = [
        Line(short_name(structure), tuple(each.unit.p for each in points), tuple(each.group.p for each in points)),
        Line(_("one unit, P = p"), (lowest, 1), (lowest, 1), "guide"),
    ]
    for criterion, best in _optimum_points(structure).items():
        lines.append(_mark(criterion_title(criterion), best, best.group.p, offered.get((structure, criterion), -1)))
    if critical := structure.critical:
        lines.append(_mark(_("critical point"), Point(critical, critical), critical.p))
    if given:
        point = Point(given, structure.chance(given))
        lines.append(_mark(_("given"), point, point.group.p, offered.get((structure, None), -1)))
    return Graph(_("P of the group against p of a unit"), "p", "P", tuple(lines))


def _criteria(view: View, offered: Offered) -> Graph:
    structure, optima = view.structure, _optimum_points(view.structure)
    points = [each for each in _curve(structure, structure.critical.p if structure.critical else 0) if each.unit.p]
    xs = tuple(each.unit.p for each in points)
    formulas: dict[Criterion, str] = {"linear": "P − p", "relative": "(P − p)/p"}
    curves = (Line(formulas[criterion], xs, tuple(each.gain(criterion) for each in points)) for criterion in optima)
    marks = (
        _mark(criterion_title(criterion), best, best.gain(criterion), offered.get((structure, criterion), -1))
        for criterion, best in optima.items()
    )
    return Graph(_("The criteria against p of a unit"), "p", _("Gain"), (*curves, *marks))


def _on_rungs(view: View, name: str, chances: Iterable[Chance | None], offers: Iterable[int] = ()) -> Line:
    ys = tuple(chance.p if chance else math.nan for chance in chances)
    return Line(name, tuple(view.rungs), ys, "points", tuple(offers))


def _ladder_graph(view: View, caption: str, y_title: str, lines: Iterable[Line]) -> Graph:
    return Graph(caption, _("Rung"), y_title, tuple(lines), log_x=view.rungs[-1] > _SPARSE * len(view.rungs))


def _optima(view: View, offered: Offered) -> Graph:
    lines = [
        _on_rungs(
            view,
            criterion_title(criterion),
            (best.group if (best := optimum(each, criterion)) else None for each in view.ladder),
            (offered.get((each, criterion), -1) for each in view.ladder),
        )
        for criterion in get_args(Criterion)
    ]
    if required := typed(view.study.required):
        name = _("required P = {p}", p=required.text("p"))
        lines.append(Line(name, (view.rungs[0], view.rungs[-1]), (required.p, required.p), "guide"))
    caption = _("P at the optimum, up the ladder of {tolerance} %", tolerance=percent(view.tolerance))
    return _ladder_graph(view, caption, "P", lines)


def _by_rung(view: View) -> Graph:
    lines = (
        _on_rungs(view, f"p = {unit.text('p')}", (each.chance(unit) for each in view.ladder))
        for unit in reversed(view.units)
    )
    return _ladder_graph(view, _("P by rung, for several p"), "P", lines)


def _critical(view: View) -> Graph:
    lines = (
        _on_rungs(view, f"{percent(each)} %", (Structure.on_rung(each, rung).critical for rung in view.rungs))
        for each in reversed(view.tolerances)
    )
    return _ladder_graph(view, _("Critical probability by rung and tolerance"), _("Critical p"), lines)
