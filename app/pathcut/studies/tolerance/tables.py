"""The tables of a tolerance study."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.tolerance.ladder import Structure, first_rung, optimum
from pathcut.model.components import Chance
from pathcut.model.studies.tolerance import Criterion, criterion_title
from pathcut.solutions.steps import Column, Table
from pathcut.studies.tolerance.view import DIGITS, View, p_text, percent, short_name, typed

_GRID_COLUMNS = 9
# Of a given group, whose level may be in the thousands.
_MAX_UNASKED_LEVELS = 10
_USUAL_REQUIREMENTS = (0.9, 0.95, 0.97, 0.98, 0.99)
# The usual tolerances are those of the first two levels, down to this.
_LEAST_USUAL = Fraction(1, 10)
_NEAR_TOLERANCES = 8


def table(caption: str, titles: Iterable[str], rows: Iterable[Sequence[str]]) -> Table:
    return Table(caption, tuple(map(Column, titles)), tuple(map(tuple, rows)))


def grid_table(view: View) -> Table:
    level, units = view.tolerance.as_integer_ratio()
    first = 1 if units - level <= _GRID_COLUMNS else units - level - _GRID_COLUMNS // 2
    needs = range(first, first + _GRID_COLUMNS)
    levels = sorted({*range(1, max(view.study.levels, min(level, _MAX_UNASKED_LEVELS)) + 1), level})

    def cell(spare: int, need: int) -> str:
        tolerance = Fraction(spare, spare + need)
        return percent(tolerance) if tolerance.numerator == spare else f"({percent(tolerance)})"

    return table(
        _("Tolerance in per cent, by n − m (rows) and m (columns)"),
        ["n − m", *map(format_count, needs)],
        ([format_count(spare), *(cell(spare, need) for need in needs)] for spare in levels),
    )


def critical_table(view: View) -> Table:
    return table(
        _("Critical probability by rung and tolerance"),
        [_("Rung"), *(f"{percent(each)} %" for each in view.tolerances)],
        (
            [format_count(rung), *(p_text(Structure.on_rung(each, rung).critical) for each in view.tolerances)]
            for rung in view.rungs
        ),
    )


def rung_table(view: View) -> Table:
    return table(
        _("P by rung, for several p"),
        ["n/m", *(f"p = {unit.text('p')}" for unit in view.units)],
        ([short_name(each), *(p_text(each.chance(unit)) for unit in view.units)] for each in view.ladder),
    )


def optimum_cells(structure: Structure, criterion: Criterion) -> list[str]:
    """p, P and the value of the criterion."""
    if (best := optimum(structure, criterion)) is None:
        return ["—"] * 3
    return [p_text(best.unit), p_text(best.group), format_number(best.gain(criterion), DIGITS)]


def optimum_table(view: View, criterion: Criterion) -> Table:
    return table(
        _("The optimum on each rung ({criterion})", criterion=criterion_title(criterion)),
        [_("Rung"), "n/m", _("Critical p"), "p", "P", "P − p" if criterion == "linear" else "(P − p)/p"],
        (
            [format_count(each.rung), short_name(each), p_text(each.critical), *optimum_cells(each, criterion)]
            for each in view.ladder
        ),
    )


def _summarised_tolerances(view: View) -> list[Fraction]:
    near = view.near(_NEAR_TOLERANCES)
    if view.tolerance < _LEAST_USUAL:
        return near
    usual = {
        Fraction(level, units)
        for level in range(1, min(view.study.levels, 2) + 1)
        for units in range(level + 1, int(level / _LEAST_USUAL) + 1)
    }
    return sorted({*usual, *near}, reverse=True)


def summary_table(view: View, criterion: Criterion) -> Table:
    requirements = sorted(filter(None, map(typed, {*_USUAL_REQUIREMENTS, view.study.required})))

    def cell(tolerance: Fraction, required: Chance) -> str:
        found = first_rung(tolerance, required, criterion)
        if found is None or (best := optimum(found, criterion)) is None:
            return "—"
        # The larger the group, the more its P hangs on the last digits of p.
        return f"{short_name(found)} ({best.unit.text('p', max(3, len(str(found.units))))})"

    return table(
        _("The best structure n/m and its p, by required P ({criterion})", criterion=criterion_title(criterion)),
        ["δ, %", *(each.text("p") for each in requirements)],
        ([percent(each), *(cell(each, needed) for needed in requirements)] for each in _summarised_tolerances(view)),
    )
