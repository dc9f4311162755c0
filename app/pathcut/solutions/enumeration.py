"""Direct enumeration: every state of the elements, whether the system works in it, and its probability."""

import math

import numpy as np
from numpy.typing import NDArray

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability, natural_key
from pathcut.base.walking import fold
from pathcut.engine.analysis import Analysis
from pathcut.engine.logic import Logic, Mesh
from pathcut.model.components import Chance
from pathcut.solutions.formulas import Equation, OneMinus, Quantity, Sum
from pathcut.solutions.steps import Column, Solution, Step, Table, comparison, snapshot_remarks

MAX_STATES = 1 << 20
MAX_LISTED_STATES = 256

_Flags = NDArray[np.bool_]
_WORKING, _OPEN, _SHORTED = range(3)


def _reached(mesh: Mesh, failed: list[_Flags]) -> _Flags:
    reached = np.zeros((len(failed), len(failed[0])), dtype=bool)
    reached[0], count = True, 0
    while count != (count := int(reached.sum())):
        for node in range(1, len(failed)):
            reached[node] = ~failed[node] & (reached[list(mesh.sources[node])].sum(axis=0) >= mesh.needs[node])
    return np.asarray(reached[mesh.output])


def _fails(logic: Logic, name: str, failed: dict[str, _Flags], size: int) -> _Flags:
    """Straight from the logic, with no decision diagram."""

    def combine(index: int, inputs: list[_Flags]) -> _Flags:
        term = logic.terms[index]
        if term.kind in ("constant", "event"):
            return failed[logic.events[term.number]] if term.kind == "event" else np.full(size, bool(term.number))
        if term.mesh is not None:
            return ~_reached(term.mesh, inputs)
        count = np.sum(inputs, axis=0)
        return np.asarray({"not": count == 0, "xor": count % 2 == 1, "at_least": count >= term.number}[term.kind])

    return fold(logic.diagrams[name], logic.inputs_of, combine)


def enumerate_states(original: Analysis) -> Solution:
    analysis = original.snapshot
    system, names = analysis.system, sorted(analysis.system.relevant, key=natural_key)
    odds = []
    for life, (p, _q) in ((system.elements[name], analysis.chance_of(name)) for name in names):
        odds.append([p, life.chance(0).q, *([life.shorted.p] if life.has_three_states else [])])
    if (total := math.prod(map(len, odds))) > MAX_STATES:
        raise TooLargeError(_("Enumeration would go through more than {limit} states.", limit=format_count(MAX_STATES)))
    states = np.indices(list(map(len, odds)), dtype=np.int8).reshape(len(names), total)
    weights = np.ones(total)
    for row, chances in zip(states, odds, strict=True):
        weights *= np.array(chances)[row]
    name = analysis.diagram.name
    outcomes = np.where(
        _fails(system.logic, name, dict(zip(names, states == _OPEN, strict=True)), total), _OPEN, _WORKING
    )
    if system.has_three_states:
        outcomes[~_fails(system.shorting_logic, name, dict(zip(names, states != _SHORTED, strict=True)), total)] = (
            _SHORTED
        )
    works, is_open, shorted = (min(math.fsum(weights[outcomes == outcome]), 1.0) for outcome in range(3))
    chance, working = Chance(works, min(is_open + shorted, 1.0)), int((outcomes == _WORKING).sum())
    opening = _(
        "The elements have {total} states between them, and the system works in {working}.",
        total=format_count(total),
        working=format_count(working),
    )
    if total <= MAX_LISTED_STATES:
        legend, table = _every_state(names, states, outcomes, weights, system.has_three_states)
    else:
        legend, table = _by_number_working(states, outcomes, weights)
    steps = (
        Step(" ".join([*snapshot_remarks(original), opening, legend]), title=_("States"), table=table),
        _sum(chance, (is_open, shorted) if system.has_three_states else None, sums_failures=working > total / 2),
        Step(comparison(chance, original.chance)),
    )
    return Solution(steps, chance, {"states": {"total": total, "working": working}})


def _every_state(
    names: list[str], states: NDArray[np.int8], outcomes: NDArray[np.int_], weights: NDArray[np.float64], three: bool
) -> tuple[str, Table]:
    signs = ("1", "0", "×")
    legend = (
        _("In the table 1 is working, 0 is open and × is shorted.")
        if three
        else _("In the table 1 is working and 0 is failed.")
    )
    rows = tuple(
        (
            str(number + 1),
            *(signs[state] for state in states[:, number]),
            signs[outcome],
            format_probability(weight, 1 - weight),
        )
        for number, (outcome, weight) in enumerate(zip(outcomes.tolist(), weights.tolist(), strict=True))
    )
    columns = (
        Column(_("No."), "right"),
        *map(Column, names),
        Column(_("System")),
        Column(_("Probability"), stretches=True),
    )
    return legend, Table(_("States"), columns, rows)


def _by_number_working(
    states: NDArray[np.int8], outcomes: NDArray[np.int_], weights: NDArray[np.float64]
) -> tuple[str, Table]:
    counts, rows = (states == _WORKING).sum(axis=0), []
    for count in range(len(states), -1, -1):
        alike = counts == count
        good = alike & (outcomes == _WORKING)
        weight = math.fsum(weights[good])
        rows.append(
            (
                str(count),
                format_count(int(alike.sum())),
                format_count(int(good.sum())),
                format_probability(weight, math.fsum(weights[~good])),
            )
        )
    titles = (_("Elements working"), _("States"), _("Of them, the system works in"), _("Their probability"))
    legend = _("That is too many to list, so the table adds them up by the number of working elements.")
    return legend, Table(_("States"), tuple(map(Column, titles)), tuple(rows))


def _sum(chance: Chance, modes: tuple[float, float] | None, *, sums_failures: bool) -> Step:
    p, q = Quantity("P", *chance), Quantity("Q", *chance.opposite)
    if modes is not None:
        is_open, shorted = (
            Quantity("Q", value, 1 - value, index) for value, index in zip(modes, (_("open"), _("short")), strict=True)
        )
        equations = (
            Equation(is_open),
            Equation(shorted),
            Equation(q, Sum((is_open, shorted))),
            Equation(p, OneMinus(q)),
        )
        return Step(
            _("The probabilities of the open states are added up, and those of the shorted ones."),
            equations,
            _("Result"),
        )
    if sums_failures:
        return Step(
            _("The failed states are fewer, so their probabilities are added up."),
            (Equation(q), Equation(p, OneMinus(q))),
            _("Result"),
        )
    return Step(
        _("The probabilities of the working states are added up."), (Equation(p), Equation(q, OneMinus(p))), _("Result")
    )
