"""Conclusions drawn from the results."""

import math
from collections.abc import Iterator, Sequence

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.descriptions import method_title
from pathcut.model.measures import CRITICALITY, Availability, ranked
from pathcut.model.project import Method
from pathcut.model.units import unit_text
from pathcut.report.document import Block, Paragraph, first_few, note
from pathcut.solutions.steps import comparison

_MAX_NAMED = 8


def conclusions(analysis: Analysis, answers: Sequence[tuple[Method, Chance]]) -> Iterator[Block]:
    for sentences in (_outcome(analysis), _agreement(analysis, answers), _cuts(analysis), _weakest(analysis)):
        if text := " ".join(sentences):
            yield Paragraph(text)
    yield from map(note, analysis.notes)


def _outcome(analysis: Analysis) -> Iterator[str]:
    chance, measures = analysis.chance, analysis.measures
    unit = unit_text(measures.unit)
    if measures.time is not None:
        yield _("The mission time is t = {time} {unit}.", time=format_number(measures.time, 12), unit=unit)
    yield _(
        "The system works with the probability P = {p} and fails with Q = {q}.", p=chance.text("p"), q=chance.text("q")
    )
    if measures.life.mttf is not None and (measures.life.mttf < math.inf or not analysis.state_life):
        yield _("Its mean time to failure is {time} {unit}.", time=format_number(measures.life.mttf), unit=unit)
    if isinstance(availability := measures.availability, Availability):
        yield _("With repair, its availability at t is {value}.", value=availability.at_time.text("p"))
        # The remark on a steady availability of 0 states it, with the reason.
        if availability.steady.p or not availability.remark:
            yield _("Its steady availability is {value}.", value=availability.steady.text("p"))
        if availability.remark and availability.remark not in analysis.notes:
            yield availability.remark


def _agreement(analysis: Analysis, answers: Sequence[tuple[Method, Chance]]) -> Iterator[str]:
    if answers:
        names = ", ".join(method_title(method).lower() for method, _chance in answers)
        yield _("The solution was worked step by step ({methods}).", methods=names)
        yield from dict.fromkeys(comparison(chance, analysis.chance) for _method, chance in answers)


def _cuts(analysis: Analysis) -> Iterator[str]:
    if analysis.sets_warning or analysis.state_life:
        return
    try:
        cuts = analysis.minimal_sets("cuts", _MAX_NAMED + 1).listed
    except TooLargeError:
        return
    least = min((len(cut.names) for cut in cuts), default=0)
    shortest = [cut.names for cut in cuts if len(cut.names) == least]
    if least == len(shortest) == 1:
        yield _("The failure of element {name} alone stops the system.", name=shortest[0][0])
    elif least == 1:
        names = first_few([name for (name,) in shortest], _MAX_NAMED)
        yield _("The failure of any one of these elements stops the system: {names}.", names=names)
    elif least:
        yield _(
            "No single failure stops the system: the shortest minimal cut is of order {order} (for instance {names}).",
            order=least,
            names=", ".join(shortest[0]),
        )


def _weakest(analysis: Analysis) -> Iterator[str]:
    if analysis.state_life or analysis.system.has_three_states or len(found := analysis.importance()) < 2:
        return
    first, *others = ranked(found, CRITICALITY)
    if (share := found[first].criticality) is None or share <= 0:
        return
    if analysis.time is None:
        yield _("Element {name} is the most critical, and is the first to improve.", name=first)
    else:
        yield _("At the mission time, element {name} is the most critical, and is the first to improve.", name=first)
    if (factor := found[first].rrw) == math.inf:
        yield _("If it never failed, neither would the system.")
    elif factor is not None:
        yield _("If it never failed, Q would fall by {percent}%.", percent=format_number(100 * (1 - 1 / factor), 3))
    equals = [name for name in others if math.isclose(found[name].criticality or 0, share, rel_tol=1e-9)]
    if equals:
        names = first_few(equals, _MAX_NAMED)
        yield _("Just as critical: {names}.", names=names)
