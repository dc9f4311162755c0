"""Painting the canvas: the drawing itself, and the editor's marks on top of it."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from pathcut.base.i18n import _
from pathcut.drawing.routing import Route
from pathcut.drawing.shapes import GRID, Box, Figure, Ink, Text, circle
from pathcut.drawing.text import shrunk_size
from pathcut.model.items import Item, component_at
from pathcut.model.problems import Problem
from pathcut.model.project import FaultTree, Point
from pathcut.ui.canvas.emphasis import Emphasis
from pathcut.ui.canvas.scene import HANDLE_RADIUS, Scene
from pathcut.ui.painting import brush_of, paint_figure, pen_of, rect_of
from pathcut.ui.theme import theme

_SMALLEST_TEXT_ZOOM = 0.25
_BOLD = 2.6


class Heat(NamedTuple):
    """An element's importance as a share of the greatest, and its place counted from that."""

    share: float
    rank: int


def _heated(share: float) -> str:
    cold, hot = QColor(theme().inks["body"]), QColor(theme().hot)
    mixed = (
        low + share * (high - low)
        for low, high in ((cold.red(), hot.red()), (cold.green(), hot.green()), (cold.blue(), hot.blue()))
    )
    return QColor(*map(round, mixed)).name()


def _rank_badge(figure: Figure, rank: int) -> Figure:
    text = str(rank)
    shapes = (circle((0, 0), 8, "paper"), Text(0, 3.3, text, shrunk_size(text, 9.5, 13)))
    return Figure(None, (figure.box.right - 2, figure.box.top + 1), shapes)


def paint_grid(painter: QPainter, view: Box, zoom: float) -> None:
    step = 2 * GRID
    while step * zoom < 14:
        step *= 2
    xs, ys = (range(int(view[axis] // step) * step, int(view[axis + 2]) + 1, step) for axis in (0, 1))
    colour = QColor(theme().grid)
    colour.setAlphaF(0.45)
    painter.setPen(pen_of(colour.name(QColor.NameFormat.HexArgb), 1 / zoom))
    painter.drawLines(
        [*(QLineF(x, view.top, x, view.bottom) for x in xs), *(QLineF(view.left, y, view.right, y) for y in ys)]
    )


def paint_scene(
    painter: QPainter,
    scene: Scene,
    view: Box,
    zoom: float,
    emphasis: Mapping[Item, Emphasis],
    hidden: Collection[Item],
    heat: Mapping[str, Heat],
) -> None:
    """Emphasis always changes a line's weight or style too, never its colour alone."""
    colours = theme()
    inks: dict[Emphasis | None, Mapping[Ink, str]] = {
        "lit": {**colours.inks, "body": colours.lit},
        "live": {**colours.inks, "line": colours.good},
        "failed": {**colours.inks, "line": colours.bad},
    }
    shown = [
        figure
        for figure in scene.drawing.figures
        if figure.extent.grown(2).overlaps(view) and figure.item not in hidden
    ]
    # Lines share their buses, so one that stands out has to go on top.
    shown.sort(
        key=lambda f: (
            f.item is not None and not f.route,
            f.item is not None and emphasis.get(f.item) in ("lit", "live"),
        )
    )
    for figure in shown:
        look = emphasis.get(figure.item) if figure.item else None
        warmth = heat.get(component_at(scene.diagram, figure.item) or "") if heat and figure.item else None
        painter.setOpacity({"faded": 0.3, "dead": 0.5}.get(look or "", 1))
        paint_figure(
            painter,
            figure,
            inks.get(look, colours.inks) if warmth is None else {**colours.inks, "body": _heated(warmth.share)},
            width=_BOLD if look in ("lit", "live") else max(1.4, 0.8 / zoom),
            dashed=look == "dead",
            with_text=zoom >= _SMALLEST_TEXT_ZOOM,
        )
        painter.setOpacity(1)
        if warmth is not None and zoom >= _SMALLEST_TEXT_ZOOM:
            paint_figure(painter, _rank_badge(figure, warmth.rank), colours.inks)
        if look == "failed":
            box = figure.box._replace(bottom=figure.origin[1] + 20)
            painter.setPen(pen_of(colours.bad, 1.6))
            painter.drawLines([QLineF(*box), QLineF(box.left, box.bottom, box.right, box.top)])
        if figure.item and isinstance(scene.diagram, FaultTree) and (button := scene.fold_button(figure.item)):
            _paint_fold_button(painter, button, scene.diagram.gates[figure.item.name].collapsed)


def _paint_fold_button(painter: QPainter, box: Box, collapsed: bool) -> None:
    x, y = box.middle
    painter.setPen(pen_of(theme().inks["muted"], 1))
    painter.setBrush(brush_of(theme().inks["paper"]))
    painter.drawRoundedRect(rect_of(box), 2, 2)
    painter.drawLines([QLineF(x - 3.5, y, x + 3.5, y), *([QLineF(x, y - 3.5, x, y + 3.5)] if collapsed else [])])


def paint_route(painter: QPainter, route: Route, colour: str, width: float, *, dashed: bool = False) -> None:
    painter.setPen(pen_of(colour, width, dashed))
    painter.drawPolyline(QPolygonF([QPointF(*point) for point in route]))


def paint_outlines(
    painter: QPainter, figures: Iterable[Figure], colour: str, zoom: float, *, dashed: bool = False
) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for figure in figures:
        if figure.route:
            paint_route(painter, figure.route, colour, 3 / min(zoom, 1), dashed=dashed)
        else:
            painter.setPen(pen_of(colour, 2 / min(zoom, 1), dashed))
            painter.drawRoundedRect(rect_of(figure.box.grown(4 if figure.box.width else 9)), 4, 4)


def paint_handles(painter: QPainter, spots: Iterable[Point], zoom: float) -> None:
    painter.setPen(pen_of(theme().inks["paper"], 1.2 / zoom))
    painter.setBrush(brush_of(theme().accent))
    for spot in spots:
        painter.drawEllipse(QPointF(*spot), HANDLE_RADIUS / zoom, HANDLE_RADIUS / zoom)


def paint_problem_marks(painter: QPainter, scene: Scene, problems: Iterable[Problem]) -> None:
    for problem in problems:
        if problem.diagram != scene.diagram.name or problem.severity == "unfinished":
            continue
        for figure in scene.shown(problem.items):
            x, y = (
                (figure.box.left, figure.box.top)
                if figure.box.width > 10
                else (figure.box.left - 9, figure.box.top - 9)
            )
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(brush_of(theme().bad if problem.severity == "error" else theme().caution))
            painter.drawEllipse(QPointF(x, y), 6.5, 6.5)
            painter.setPen(pen_of(theme().inks["paper"], 1.8))
            painter.drawLines([QLineF(x, y - 4, x, y + 1), QLineF(x, y + 2.3, x, y + 4.2)])


def paint_tag(painter: QPainter, at: Point, text: str) -> None:
    """A word beside the pointer, at the size of the window's text whatever the zoom."""
    pixel = painter.transform().map(QPointF(*at))
    painter.save()
    painter.resetTransform()
    metrics = painter.fontMetrics()
    rect = QRectF(pixel.x() + 16, pixel.y() + 18, metrics.horizontalAdvance(text) + 14, metrics.height() + 6)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(brush_of(theme().accent))
    painter.drawRoundedRect(rect, 4, 4)
    painter.setPen(pen_of(theme().inks["paper"]))
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()


def paint_first_hint(painter: QPainter, scene: Scene, area: QRect) -> None:
    """How to begin, on a diagram that has nothing in it yet."""
    if scene.empty_gap():
        text = _("Click a piece in the palette, or drag it here.\nThen S adds a block in series and P in parallel.")
    elif not scene.symbols:
        text = _(
            "Click a gate in the palette to make the top event.\nThen E adds an event under it, O an OR and A an AND."
        )
    else:
        return
    painter.setPen(pen_of(theme().inks["muted"]))
    lower_half = area.adjusted(20, area.height() // 2 + 30, -20, 0)
    painter.drawText(lower_half, Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap, text)
