"""The drawn state graph, to be zoomed, panned and pointed at."""

import math
from collections.abc import Collection

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPathStroker, QPaintEvent

from pathcut.base.i18n import _
from pathcut.drawing.shapes import Drawing, Figure, Text
from pathcut.drawing.svg import LINE_WIDTH
from pathcut.model.items import Item
from pathcut.ui.canvas.viewport import Sheet
from pathcut.ui.painting import paint_figure, path_of
from pathcut.ui.theme import theme

# Screen pixels.
_REACH = 5
_BOLD = 2.8


class GraphView(Sheet):
    # A state or an arrow, or None for empty space.
    clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("State graph"))
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        self.drawing = Drawing(())
        self.lit: Collection[Item] = ()
        self._pressed_at = self._dragged_to = QPointF()
        self.view_changed.connect(self.viewport().update)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing, self.content = drawing, drawing.bounds
        self.fit() if self.follows_content else self.look_at(self.centre, self.zoom)

    def light(self, items: Collection[Item]) -> None:
        self.lit = items
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme()
        lit_inks = {**colours.inks, "line": colours.accent, "muted": colours.accent, "body": colours.lit}
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(colours.inks["paper"]))
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
            painter.setTransform(self.transform())
            for figure in sorted(self.drawing.figures, key=lambda figure: figure.item in self.lit):
                is_lit = figure.item in self.lit
                width = max(_BOLD if is_lit else LINE_WIDTH, (2 if is_lit else 0.8) / self.zoom)
                paint_figure(painter, figure, lit_inks if is_lit else colours.inks, width=width)

    def _is_under(self, figure: Figure, pixel: QPointF) -> bool:
        x, y = self.to_sheet(pixel)
        own, stroker = (x - figure.origin[0], y - figure.origin[1]), QPainterPathStroker()
        stroker.setWidth(2 * _REACH / self.zoom)
        return figure.box.holds((x, y)) or any(
            shape.box.holds(own)
            if isinstance(shape, Text)
            else stroker.createStroke(path_of(shape.strokes)).contains(QPointF(*own))
            for shape in figure.shapes
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._dragged_to = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_to != self._pressed_at or self._has_left(event.position()):
            self.pan_by(event.position() - self._dragged_to)
            self._dragged_to = event.position()

    def _has_left(self, pixel: QPointF) -> bool:
        return math.hypot(pixel.x() - self._pressed_at.x(), pixel.y() - self._pressed_at.y()) > _REACH

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._dragged_to == self._pressed_at:
            under = [each.item for each in self.drawing.figures if each.item and self._is_under(each, event.position())]
            self.clicked.emit(min(under, key=lambda item: item.is_line, default=None))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        self.fit()
