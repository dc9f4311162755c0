"""The answer to a tolerance study."""

from collections.abc import Iterator
from typing import Any, get_args

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.tolerance.grid import chosen_tolerance, from_percent
from pathcut.design.tolerance.ladder import Structure, first_rung, most_reliable, optimum
from pathcut.engine.analysis import SMALLEST_EXACT
from pathcut.engine.binomial import crossing
from pathcut.model.components import Chance
from pathcut.model.laws import MAX_UNITS
from pathcut.model.project import Project
from pathcut.model.studies.answers import Answer, Offer
from pathcut.model.studies.study import tool_title
from pathcut.model.studies.tolerance import MAX_GROUP, Criterion, NewGroup, Tolerance, criterion_title
from pathcut.solutions.steps import Table
from pathcut.studies.findings import Findings, Work
from pathcut.studies.tolerance.graphs import graphs_of
from pathcut.studies.tolerance.tables import optimum_cells, table
from pathcut.studies.tolerance.view import View, p_text, percent, rounded_up, short_name, typed
from pathcut.studies.tolerance.working import steps_of

_CRITERIA: tuple[Criterion, ...] = get_args(Criterion)


def work(_project: Project, study: Tolerance) -> Work:
    required = typed(study.required)
    if study.allowed is not None and required is not None:
        tolerance = chosen_tolerance(from_percent(study.allowed), study.levels)
        found = {criterion: first_rung(tolerance, required, criterion) for criterion in _CRITERIA}
        view = View(study, found[study.criterion] or most_reliable(tolerance, study.criterion))
        summary = _synthesised(view, required, is_reached=found[study.criterion] is not None)
    else:
        view = View(study, Structure(study.units or 1, study.need or 1))
        found, summary = dict.fromkeys(_CRITERIA, view.structure), _appraised(view)
    is_reached = found[study.criterion] is not None
    offers = _offers(view, found)
    answer = Answer(
        tool_title("tolerance") if required else _("Tolerance of a group"),
        tuple(summary),
        tuple(_notes(view, is_reached=is_reached)),
        tuple(graphs_of(view, {key: index for index, key in enumerate(offers)})),
        tuple(offers.values()),
        _facts(view, is_reached=is_reached),
    )
    comparison = (_comparison(found),) if view.tolerance and any(found.values()) else ()
    yield Findings(answer, tuple(steps_of(view, is_reached=is_reached)), comparison)


def _counts(structure: Structure) -> dict[str, str]:
    return {"need": format_count(structure.need), "units": format_count(structure.units)}


def _sizing(structure: Structure) -> str:
    return _(
        "The realised tolerance is {tolerance} % (level {level}, rung {rung}), "
        "and each unit gives {share} % of the output.",
        tolerance=percent(structure.tolerance),
        level=format_count(structure.tolerance.numerator),
        rung=format_count(structure.rung),
        share=format_number(100 / structure.units, 3),
    )


def _critical(structure: Structure) -> str:
    if structure.critical is not None:
        return _(
            "A group that needs {need} of {units} is more reliable than one unit only above the critical p = {p}.",
            p=p_text(structure.critical),
            **_counts(structure),
        )
    if structure.need == structure.units:
        return _("A group that needs all its units has no tolerance, and is never more reliable than one unit.")
    return _("A group that needs just one unit is more reliable than one alone at any p, so it has no critical p.")


def _appraised(view: View) -> Iterator[str]:
    structure = view.structure
    if given := typed(view.study.p):
        group = structure.chance(given)
        yield _(
            "A group that needs {need} of {units} with p = {p} works with P = {works} and fails with Q = {fails}.",
            p=given.text("p", 12),
            works=group.text("p"),
            fails=group.text("q"),
            **_counts(structure),
        )
    yield _critical(structure)
    if view.tolerance:
        yield _sizing(structure)


def _synthesised(view: View, required: Chance, *, is_reached: bool) -> Iterator[str]:
    structure, criterion = view.structure, view.study.criterion
    best = optimum(structure, criterion)
    assert best is not None
    # Just what Apply gives.
    unit = rounded_up(best.unit)
    values = {**_counts(structure), "p": unit.text("p", 12), "works": structure.chance(unit).text("p")}
    values |= {"required": required.text("p"), "criterion": criterion_title(criterion)}
    if is_reached:
        yield _(
            "For P ≥ {required}, take a group that needs {need} of {units} with p = {p}: "
            "it gives P = {works} ({criterion}).",
            **values,
        )
    else:
        yield _(
            "P ≥ {required} is out of reach: with n up to {limit}, no group has it at its optimum ({criterion}).",
            limit=format_count(MAX_GROUP),
            **values,
        )
        yield _("The best is one that needs {need} of {units} with p = {p}, which gives P = {works}.", **values)
    yield _sizing(structure)
    if is_reached:
        least = crossing(lambda unit: structure.chance(unit).q <= required.q)
        yield _(
            "It meets the requirement from p = {least} up, and its critical p is {critical}.",
            least=rounded_up(least).text("p", 12),
            critical=p_text(structure.critical),
        )
    else:
        yield _("Units better than the optimum would reach it: try a given group.")


def _notes(view: View, *, is_reached: bool) -> Iterator[str]:
    structure, given = view.structure, typed(view.study.p)
    if given and structure.critical and 0 < given.p < structure.critical.p:
        yield _("The given p is below the critical probability: one unit alone would be more reliable than the group.")
    if given and min(given) > 0 and min(structure.chance(given)) < SMALLEST_EXACT:
        symbol = "P" if structure.chance(given).p < SMALLEST_EXACT else "Q"
        yield _("{symbol} is above 0 but below 1e-300, where its digits are lost.", symbol=symbol)
    if not is_reached:
        yield _("The required P is not reached.")
    elif structure.units > MAX_UNITS:
        yield _("This group cannot be put into a diagram, where the limit on n is {limit}.", limit=MAX_UNITS)


def _comparison(found: dict[Criterion, Structure | None]) -> Table:
    rows = (
        [criterion_title(criterion), short_name(structure), *optimum_cells(structure, criterion)]
        for criterion, structure in found.items()
        if structure
    )
    return table(_("The optimum by each criterion"), [_("Criterion"), "n/m", "p", "P", _("Gain")], rows)


def _offers(view: View, found: dict[Criterion, Structure | None]) -> dict[tuple[Structure, Criterion | None], Offer]:
    """The answer first. Without it there are none, lest a group that falls short be taken for it."""
    own, given = view.study.criterion, typed(view.study.p)
    if not view.tolerance or found[own] is None or view.structure.units > MAX_UNITS:
        return {}
    keys: list[tuple[Structure | None, Criterion | None]] = [(view.structure, None)] if given else []
    keys += [(found[own], own), *((structure, criterion) for criterion, structure in found.items())]
    keys += [(structure, criterion) for structure in view.ladder for criterion in _CRITERIA]
    offers = {}
    for structure, criterion in keys:
        if structure is None or structure.units > MAX_UNITS:
            continue
        best = optimum(structure, criterion) if criterion else None
        if unit := (best and rounded_up(best.unit)) if criterion else given:
            title = f"{_('{need} of {units}', **_counts(structure))}, p = {unit.text('p', 12)}"
            title += f", P = {p_text(structure.chance(unit))}" + (
                f" ({criterion_title(criterion)})" if criterion else ""
            )
            offers[structure, criterion] = Offer(title, NewGroup(*structure, unit))
    return offers


def _facts(view: View, *, is_reached: bool) -> dict[str, Any]:
    structure, study = view.structure, view.study
    optima = {criterion: optimum(structure, criterion) for criterion in _CRITERIA}
    unit = best.unit if study.required and (best := optima[study.criterion]) else typed(study.p)
    group = unit and structure.chance(unit)
    found: dict[str, Any] = {
        **structure._asdict(),
        "P": group and group.p,
        "Q": group and group.q,
        "p": unit and unit.p,
        "critical_p": structure.critical and structure.critical.p,
    }
    for criterion, each in optima.items():
        found[criterion] = each and {"gain": each.gain(criterion), "P": each.group.p, "p": each.unit.p}
    facts: dict[str, Any] = {"tolerance": float(100 * view.tolerance), "level": view.tolerance.numerator}
    if study.required is not None:
        facts["reached"] = is_reached
    return facts | (found if is_reached else {**dict.fromkeys(found), "best": found})
