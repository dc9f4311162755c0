"""Charts on matplotlib, for the window, the report and files."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING

from pathcut.base.i18n import _, language
from pathcut.base.numbers import format_number, localized
from pathcut.drawing.shapes import PRINT_INKS, Ink
from pathcut.drawing.text import wrapped
from pathcut.model.charts import Chart
from pathcut.model.measures import Importance, curve_title, importance_titles, ranked, value_text
from pathcut.model.units import unit_text

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

CHART_SUFFIXES = (".png", ".svg", ".pdf", ".csv")
MAX_BARS = 15

# Told apart by their dashes too, so that they survive a black-and-white printer.
COLOURS = ("#2f7de1", "#e2711d", "#1f9d55", "#b55bd6", "#d64550", "#8a8f98")
DASHES = ("-", "--", "-.", ":", (0, (6, 2, 1, 2, 1, 2)))
FONT_SIZE = 9


def blank_axes(figure: "Figure", inks: Mapping[Ink, str]) -> "Axes":
    figure.clear()
    figure.set_facecolor(inks["paper"])
    axes = figure.add_subplot(facecolor=inks["paper"])
    axes.tick_params(which="both", colors=inks["muted"], labelcolor=inks["line"], labelsize=FONT_SIZE)
    for side, spine in axes.spines.items():
        spine.set(color=inks["muted"], visible=side in ("left", "bottom"))
    axes.grid(color=inks["muted"], alpha=0.18)
    axes.set_axisbelow(True)
    return axes


def entitle(axis: "Axis", text: str, inks: Mapping[Ink, str]) -> None:
    """Ticks are our own numbers in full, with no common factor tucked into a corner."""
    from matplotlib.ticker import NullFormatter

    axis.set_label_text(text, color=inks["line"], fontsize=FONT_SIZE, parse_math=False)
    axis.set_major_formatter(lambda value, _place: format_number(value, 6 if abs(value) >= 1e6 else 12))
    low, high = axis.get_view_interval()
    is_narrow_log = axis.get_scale() == "log" and high < 10 * low
    axis.set_minor_formatter(axis.get_major_formatter() if is_narrow_log else NullFormatter())


def shortened(name: str, width: float = 150) -> str:
    return "".join(wrapped(name, FONT_SIZE, width, 1))


def draw_curves(figure: "Figure", chart: Chart, inks: Mapping[Ink, str] = PRINT_INKS) -> None:
    axes, request = blank_axes(figure, inks), chart.request
    lines = [
        axes.plot(chart.times, series.values, color=colour, linestyle=dashes, linewidth=1.7)[0]
        for series, colour, dashes in zip(chart.series, cycle(COLOURS), cycle(DASHES))
    ]
    names = [shortened(series.name) for series in chart.series]
    if request.log_time:
        axes.set_xscale("log")
    if request.log_value and (positive := [value for series in chart.series for value in series.values if value > 0]):
        axes.set_yscale("log", nonpositive="mask")
        if min(positive) < (floor := max(max(positive) * 1e-30, 1e-300)):
            axes.set_ylim(floor, max(positive) * 10)
    elif request.kind != "availability":
        # The margin is reckoned from 0, or a level curve would lie on the top edge.
        axes.update_datalim([(chart.times[-1], 0)])
        axes.autoscale_view()
        axes.set_ylim(bottom=0)
    axes.set_xlim(chart.times[0] if request.log_time else 0, chart.times[-1])
    unit = unit_text(chart.unit)
    if 0 < chart.mission_time <= chart.times[-1]:
        lines.append(axes.axvline(chart.mission_time, color=inks["muted"], linewidth=0.9, linestyle=(0, (2, 3))))
        names.append(f"t = {format_number(chart.mission_time)} {unit}")
    if chart.gamma_life is not None and chart.times[0] <= chart.gamma_life <= chart.times[-1]:
        level = chart.gamma / 100 if request.kind == "P" else 1 - chart.gamma / 100
        lines += axes.plot([chart.gamma_life], [level], "o", color=inks["line"], markersize=5)
        names.append(f"T({format_number(chart.gamma)} %) = {format_number(chart.gamma_life)} {unit}")
    entitle(axes.xaxis, f"t, {unit}", inks)
    entitle(axes.yaxis, curve_title(request.kind, chart.unit), inks)
    add_legend(axes, lines, names, inks)


def add_legend(axes: "Axes", lines: Sequence["Artist"], names: Sequence[str], inks: Mapping[Ink, str]) -> None:
    """A family of curves leaves no empty corner, so its legend goes beside the plot if it is narrow."""
    is_beside = len(names) > 4 and max(map(len, names)) < 18
    legend = axes.legend(
        lines,
        ["."] * len(lines),
        fontsize=FONT_SIZE,
        facecolor=inks["paper"],
        edgecolor=inks["muted"],
        ncols=1 + len(lines) // 13,
        loc="upper left" if is_beside else "best",
        bbox_to_anchor=(1, 1) if is_beside else None,
    )
    # Set afterwards: matplotlib would drop a name that starts with _, and typeset one with $ in it.
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, color=inks["line"], parse_math=False)


def draw_bars(
    figure: "Figure",
    importance: Mapping[str, Importance],
    column: int,
    inks: Mapping[Ink, str] = PRINT_INKS,
    most: int = MAX_BARS,
) -> None:
    names, title = ranked(importance, column)[:most], importance_titles()[column]
    if len(importance) > len(names):
        title += f" ({_('the greatest {count} of {total}', count=len(names), total=len(importance))})"
    draw_named_bars(figure, {name: importance[name][column] for name in names}, title, inks)


def draw_named_bars(
    figure: "Figure", named: Mapping[str, float | None], title: str, inks: Mapping[Ink, str] = PRINT_INKS
) -> None:
    axes, names, values = blank_axes(figure, inks), list(named), list(named.values())
    finite = max((value for value in values if value is not None and value < math.inf), default=0) or 1
    bars = axes.barh(
        range(len(names)), [min(value or 0, 1.15 * finite) for value in values], color=COLOURS[0], height=0.65
    )
    for bar, value in zip(bars, values, strict=True):
        if value == math.inf:
            bar.set(hatch="//", edgecolor=inks["paper"])
    axes.bar_label(bars, [value_text(value, 4) for value in values], padding=3, fontsize=FONT_SIZE, color=inks["line"])
    axes.set_yticks(range(len(names)), list(map(shortened, names)), parse_math=False)
    axes.invert_yaxis()
    axes.margins(x=0.18)
    axes.grid(False, axis="y")
    entitle(axes.xaxis, title, inks)
    axes.locator_params(axis="x", nbins=4)


def rendered(paint: Callable[["Figure"], None], suffix: str, inches: tuple[float, float] = (6.6, 3.5)) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure, stream = Figure(figsize=inches, layout="constrained"), io.BytesIO()
    paint(figure)
    with rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):  # text stays text
        figure.savefig(stream, format=suffix[1:], dpi=220)
    return stream.getvalue()


def chart_file(chart: Chart, suffix: str) -> bytes:
    if suffix != ".csv":
        return rendered(lambda figure: draw_curves(figure, chart), suffix)
    title = curve_title(chart.request.kind, chart.unit)
    headings = [f"t, {unit_text(chart.unit)}", *(f"{title}: {series.name}" for series in chart.series)]
    return csv_file([headings, *zip(chart.times, *(series.values for series in chart.series), strict=True)])


def csv_file(rows: Iterable[Sequence[str | float]]) -> bytes:
    """As a spreadsheet of the current language expects it, and with no text that it would take for a formula."""

    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return f" {value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
        return "" if math.isnan(value) else localized(str(value))

    stream = io.StringIO()
    csv.writer(stream, delimiter="," if language() == "en" else ";").writerows(map(cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig")
