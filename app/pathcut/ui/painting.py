"""Painting the plain shapes of a drawing with Qt."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontDatabase, QImage, QPainter, QPainterPath, QPen, QPixmap

from pathcut.base.resources import DRAWING_FONT, drawing_font_file
from pathcut.drawing.shapes import Box, Drawing, Figure, Ink, Stroke, Text
from pathcut.drawing.svg import LINE_WIDTH

# Qt takes whole pixel sizes only, so text is set at this size and scaled.
_FONT_SIZE = 20
_HINTS = QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing


@cache
def drawing_font() -> QFont:
    QFontDatabase.addApplicationFont(str(drawing_font_file()))
    font = QFont(DRAWING_FONT)
    font.setPixelSize(_FONT_SIZE)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def rect_of(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


@lru_cache(maxsize=1 << 14)
def path_of(strokes: tuple[Stroke, ...]) -> QPainterPath:
    path = QPainterPath()
    for command, points in strokes:
        if command == "M":
            path.moveTo(*points[0])
        elif command == "L":
            path.lineTo(*points[0])
        elif command == "C":
            path.cubicTo(*points[0], *points[1], *points[2])
        else:
            path.closeSubpath()
    return path


@lru_cache(maxsize=256)
def pen_of(colour: str | None, width: float = LINE_WIDTH, dashed: bool = False) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(colour), width)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([5 / width, 4 / width])
    return pen


@lru_cache(maxsize=64)
def brush_of(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else QBrush()


def paint_figure(
    painter: QPainter,
    figure: Figure,
    inks: Mapping[Ink, str],
    *,
    width: float = LINE_WIDTH,
    dashed: bool = False,
    with_text: bool = True,
) -> None:
    x, y = figure.origin
    painter.translate(x, y)
    for shape in figure.shapes:
        if not isinstance(shape, Text):
            painter.setPen(pen_of(shape.ink and inks[shape.ink], width, shape.dashed or dashed))
            painter.setBrush(brush_of(shape.fill and inks[shape.fill]))
            painter.drawPath(path_of(shape.strokes))
        elif with_text:
            painter.save()
            painter.setFont(drawing_font())
            painter.setPen(pen_of(inks[shape.ink]))
            painter.translate(shape.box.left, shape.y)
            painter.scale(shape.size / _FONT_SIZE, shape.size / _FONT_SIZE)
            painter.drawText(QPointF(), shape.text)
            painter.restore()
    painter.translate(-x, -y)


def paint_figures(
    painter: QPainter, figures: Iterable[Figure], inks: Mapping[Ink, str], width: float = LINE_WIDTH
) -> None:
    painter.setRenderHints(_HINTS)
    for figure in figures:
        paint_figure(painter, figure, inks, width=width)


def image_of(drawing: Drawing, inks: Mapping[Ink, str], scale: float) -> QImage:
    box = drawing.bounds
    image = QImage(round(box.width * scale), round(box.height * scale), QImage.Format.Format_RGB32)
    image.fill(QColor(inks["paper"]))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.translate(-box.left, -box.top)
        paint_figures(painter, drawing.figures, inks)
    return image


def thumbnail(drawing: Drawing, inks: Mapping[Ink, str], size: QSize, ratio: float) -> QPixmap:
    """The drawing in the middle of a clear picture of just this size."""
    box = drawing.bounds
    scale = min(1, size.width() / box.width, size.height() / box.height)
    pixmap = QPixmap(size * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.translate(size.width() / 2, size.height() / 2)
        painter.scale(scale, scale)
        painter.translate(-box.middle[0], -box.middle[1])
        paint_figures(painter, drawing.figures, inks, max(LINE_WIDTH, 0.95 / scale))
    return pixmap
