"""The report's sections on time, repair, redundancy and importance."""

import math
from collections.abc import Iterator

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.gains import readings, without_spares
from pathcut.design.group_size import all_best_sizes
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.engine.system import ModelSystem
from pathcut.model.charts import ChartRequest
from pathcut.model.measures import (
    CRITICALITY,
    Availability,
    CurveKind,
    curve_title,
    gain_rows,
    importance_titles,
    ranked,
    value_text,
)
from pathcut.model.units import unit_text
from pathcut.report.document import Block, Heading, Paragraph, Plot, note
from pathcut.report.plots import MAX_BARS, chart_file, draw_bars, rendered
from pathcut.solutions.formulas import Beside, Equation, Quantity, Words
from pathcut.solutions.steps import Column, Table

MAX_IMPORTANCE_ROWS = 100


def results(analysis: Analysis) -> Iterator[Block]:
    yield Heading(_("Reliability of the system"), 2)
    if analysis.time is not None:
        time, unit = format_number(analysis.time, 12), unit_text(analysis.project.time_unit)
        yield Paragraph(_("The mission time is t = {time} {unit}.", time=time, unit=unit), leads_in=True)
    if analysis.beyond:
        yield Paragraph(f"{_('The probability of failure-free operation:')} {analysis.beyond.bounds.text('p')}.")
        yield Paragraph(f"{_('The probability of failure:')} {analysis.beyond.bounds.text('q')}.")
        yield from map(note, analysis.warnings)
    else:
        yield from _reliability(analysis)
        yield from _redundancy(analysis)


def _reliability(analysis: Analysis) -> Iterator[Block]:
    measures = analysis.measures
    yield Paragraph(_("The probability of failure-free operation:"), leads_in=True)
    yield Equation(Quantity("P", *analysis.chance))
    yield Paragraph(_("The probability of failure:"), leads_in=True)
    yield Equation(Quantity("Q", *analysis.chance.opposite))
    if (mean := measures.life.mttf) is not None and mean < math.inf and analysis.state_life is None:
        text = _("The mean time to failure is the area under P(t), in {unit}:", unit=unit_text(measures.unit))
        yield Paragraph(text, leads_in=True)
        area = Beside((Words("∫", "0", "∞"), Words("P"), Words("("), Words("t"), Words(") d"), Words("t")))
        yield Equation(Quantity("T", mean), area, with_numbers=False)
    if rows := measures.rows():
        yield Paragraph(_("The other measures follow from the same model."), leads_in=True)
        yield Table(_("Other measures"), (Column(_("Measure"), stretches=True), Column(_("Value"))), tuple(rows))
    if text := " ".join(_about_repair(analysis)):
        yield Paragraph(text)
    omissions = measures.omissions() if analysis.system.varies else []
    yield from map(note, dict.fromkeys([*analysis.warnings, *omissions]))
    if sizes := all_best_sizes(analysis.project, analysis.diagram.name):
        text = _("Past a certain number, more three-state elements make a group less reliable.")
        yield Paragraph(text, leads_in=True)
        columns = (Column(_("Element")), Column(_("In parallel")), Column(_("In series")))
        best_rows = tuple((name, str(best["parallel"]), str(best["series"])) for name, best in sizes.items())
        yield Table(_("The best number of like elements in a group"), columns, best_rows)


def _about_repair(analysis: Analysis) -> Iterator[str]:
    """Which repairs each measure counts."""
    system, has_availability = analysis.system, analysis.measures.availability is not None
    if not analysis.lives.state_lives:
        if has_availability and not system.is_momentary:
            yield _("Only availability takes repair into account. Each element is repaired on its own.")
        return
    yield _("Within a state model, repair before its first failure counts for every measure.")
    if any(life.is_repaired for life in analysis.lives.state_lives.values()):
        yield _("Repair after the model has failed counts only for availability.")
    others = (life for life in system.elements.values() if not isinstance(life, ModelSystem))
    if analysis.state_life is None and not system.is_momentary and any(life.is_repaired for life in others):
        yield _("Outside state models, each element is repaired on its own, which counts only for availability.")


def plots(analysis: Analysis, chosen: ChartRequest) -> Iterator[Block]:
    if not analysis.system.varies:
        return
    yield Heading(_("Plots"), 2)
    yield Paragraph(_("The plots show how the measures change with time."), leads_in=True)
    kinds: list[CurveKind] = ["P"] if analysis.system.has_negation or analysis.system.is_momentary else ["P", "rate"]
    if isinstance(analysis.measures.availability, Availability):
        kinds.append("availability")
    usual = [ChartRequest(kind, chosen.diagrams, chosen.parts) for kind in kinds if kind != chosen.kind]
    for request in [chosen, *usual]:
        try:
            chart = chart_of(analysis, request)
        except PathcutError as error:
            yield note(str(error))
        else:
            titles = {"P": _("Probability of failure-free operation"), "Q": _("Probability of failure")}
            yield Plot(
                titles.get(request.kind) or curve_title(request.kind, chart.unit), chart_file(chart, ".svg").decode()
            )
            yield from (note(text) for text in chart.notes if text not in analysis.notes)


def _redundancy(analysis: Analysis) -> Iterator[Block]:
    if (bare := without_spares(analysis.project, analysis.diagram.name)) is None:
        return
    yield Heading(_("Gain from redundancy"), 2)
    yield Paragraph(
        _("The system is compared with one whose groups have no spares. A gain is the ratio of the two values."),
        leads_in=True,
    )
    columns = (
        Column(_("Measure"), stretches=True),
        Column(_("Without spares")),
        Column(_("With spares")),
        Column(_("Gain")),
    )
    yield Table(
        _("Gain from redundancy"),
        columns,
        tuple(gain_rows(readings(Analysis(bare, analysis.diagram.name)), readings(analysis))),
    )


def importance(analysis: Analysis) -> Iterator[Block]:
    if analysis.state_life or analysis.system.has_three_states or len(found := analysis.importance()) < 2:
        return
    names = ranked(found, CRITICALITY)
    yield Heading(_("Importance of the elements"), 2)
    sentences = [
        _(
            "Birnbaum's measure is how much Q rises when an element goes from working to failed, and criticality is "
            "the share of Q that it causes. The diagnostic measure is the probability that it has failed if the "
            "system has. RAW and RRW are the factors by which Q grows if it has failed, and falls if it is perfect. "
            "The structural measure is Birnbaum's with every p = 0.5."
        )
    ]
    if len(names) > MAX_IMPORTANCE_ROWS:
        sentences.append(_("Only the {count} most critical are listed.", count=MAX_IMPORTANCE_ROWS))
    yield Paragraph(" ".join(sentences), leads_in=True)
    columns = (Column(_("Element"), stretches=True), *map(Column, importance_titles()))
    rows = tuple((name, *(value_text(value, 4) for value in found[name])) for name in names[:MAX_IMPORTANCE_ROWS])
    yield Table(_("Importance, the most critical first"), columns, rows)
    height = 0.6 + 0.17 * min(len(names), MAX_BARS)
    bars = rendered(lambda figure: draw_bars(figure, found, CRITICALITY), ".svg", (6.6, height))
    yield Plot(_("Criticality of the elements"), bars.decode())
