"""The graphs of the design tools, for the window, the report and files."""

import math
from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import TYPE_CHECKING, Any

from pathcut.base.i18n import _
from pathcut.drawing.shapes import PRINT_INKS, Ink
from pathcut.model.studies.answers import Bars, Graph, Line
from pathcut.report.plots import (
    COLOURS,
    DASHES,
    MAX_BARS,
    add_legend,
    blank_axes,
    csv_file,
    draw_named_bars,
    entitle,
    rendered,
    shortened,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_POINT_SHAPES, _MARK_SHAPES = "os^vD", "oDs^v*"
_LEGEND_WIDTH = 260
# More points than this on one line are drawn small.
_CROWD = 40


def _looks(lines: tuple[Line, ...], inks: Mapping[Ink, str]) -> Iterator[dict[str, Any]]:
    """No two lines differ by colour alone."""
    pens = zip(cycle(COLOURS), cycle(DASHES), cycle(_POINT_SHAPES))
    fills: list[Ink] = ["line", "paper"]
    marks = zip(cycle(_MARK_SHAPES), cycle(fills))
    guides = cycle([(0, (2, 3)), (0, (7, 3)), (0, (5, 2, 1, 2))])
    for line in lines:
        if line.look == "guide":
            yield {"color": inks["muted"], "linewidth": 0.9, "linestyle": next(guides)}
        elif line.look == "marks":
            shape, fill = next(marks)
            yield {"color": inks["line"], "linestyle": "", "marker": shape, "markerfacecolor": inks[fill], "zorder": 3}
        else:
            colour, dashes, shape = next(pens)
            has_points = line.look == "points" or bool(line.offers) or len(line.xs) == 1
            yield {
                "color": colour,
                "linestyle": dashes,
                "linewidth": 1.0 if line.look == "points" else 1.7,
                "drawstyle": "steps-post" if line.look == "steps" else "default",
                "marker": shape if has_points else "",
                "markersize": 4.5 if len(line.xs) <= _CROWD else 2.5,
            }


def draw_graph(
    figure: "Figure", graph: Graph | Bars, inks: Mapping[Ink, str] = PRINT_INKS, chosen: int | None = None
) -> None:
    """The points of the offer `chosen` are ringed."""
    from matplotlib.ticker import MaxNLocator

    if isinstance(graph, Bars):
        shown, title = dict(list(graph.values.items())[:MAX_BARS]), graph.title
        if len(shown) < len(graph.values):
            title += f" ({_('the first {count} of {total}', count=len(shown), total=len(graph.values))})"
        draw_named_bars(figure, shown, title, inks)
        return
    axes, named = blank_axes(figure, inks), []
    for line, look in zip(graph.lines, _looks(graph.lines, inks), strict=True):
        (drawn,) = axes.plot(line.xs, line.ys, **look)
        named += [(drawn, shortened(line.name, _LEGEND_WIDTH))] if line.name else []
    for x, y, offer in offered_points(graph):
        if offer == chosen:
            axes.plot([x], [y], "o", markersize=13, fillstyle="none", markeredgewidth=1.6, color=inks["line"])
    xs = [x for line in graph.lines if line.look != "guide" for x in line.xs if math.isfinite(x)]
    if graph.log_x and any(x > 0 for x in xs):
        axes.set_xscale("log", nonpositive="mask")
    elif len(set(xs)) > 1 and all(x == int(x) for x in xs):
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if graph.log_y and any(0 < y < math.inf for line in graph.lines for y in line.ys):
        axes.set_yscale("log", nonpositive="mask")
    entitle(axes.xaxis, graph.x_title, inks)
    entitle(axes.yaxis, graph.y_title, inks)
    if named:
        add_legend(axes, [drawn for drawn, _name in named], [name for _drawn, name in named], inks)


def offered_points(graph: Graph | Bars) -> list[tuple[float, float, int]]:
    """Those that stand for an offer, each with its index."""
    lines = graph.lines if isinstance(graph, Graph) else ()
    return [point for line in lines for point in zip(line.xs, line.ys, line.offers, strict=False) if point[2] >= 0]


def graph_file(graph: Graph | Bars, suffix: str) -> bytes:
    if suffix != ".csv":
        height = 0.7 + 0.2 * min(len(graph.values), MAX_BARS) if isinstance(graph, Bars) else 3.5
        return rendered(lambda figure: draw_graph(figure, graph), suffix, (6.6, height))
    if isinstance(graph, Bars):
        return csv_file([(_("Name"), graph.title), *graph.values.items()])
    # A pair of columns for each line, or one column of x for those that share it.
    columns: list[list[str | float]] = []
    for line, before in zip(graph.lines, [None, *graph.lines], strict=False):
        if before is None or before.xs != line.xs:
            columns.append([graph.x_title, *line.xs])
        columns.append([f"{graph.y_title}: {line.name}" if line.name else graph.y_title, *line.ys])
    count = max(map(len, columns), default=0)
    return csv_file([column[row] if row < len(column) else "" for column in columns] for row in range(count))
