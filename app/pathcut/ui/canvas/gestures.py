"""Panning, selecting, moving and dropping: one cancellable object for each gesture."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from pathcut.base.i18n import _
from pathcut.drawing.shapes import Box, Drawing, Figure, snapped
from pathcut.drawing.svg import LINE_WIDTH
from pathcut.editing import arranging, placing
from pathcut.editing.pieces import Piece
from pathcut.model.items import Item
from pathcut.model.project import Point, as_structure
from pathcut.ui.canvas.rendering import paint_outlines, paint_route, paint_tag
from pathcut.ui.painting import paint_figures, pen_of, rect_of
from pathcut.ui.theme import theme

if TYPE_CHECKING:
    from pathcut.ui.canvas.view import Canvas

# Screen pixels.
_DRAG_START, _GUIDE_PULL = 4, 7


class Gesture:
    """Changes nothing until it is finished, so dropping the object cancels it."""

    # Figures that the gesture paints itself.
    hidden: frozenset[Item] = frozenset()

    def __init__(self, canvas: "Canvas", start: Point) -> None:
        self.canvas, self.scene, self.document = canvas, canvas.scene, canvas.document
        self.start = self.point = start
        self.modifiers = Qt.KeyboardModifier.NoModifier
        self.has_moved = False

    def move(self, point: Point, modifiers: Qt.KeyboardModifier) -> None:
        self.point, self.modifiers = point, modifiers
        self.has_moved |= max(abs(point[axis] - self.start[axis]) for axis in (0, 1)) * self.canvas.zoom > _DRAG_START
        if self.has_moved:
            self.follow()

    def follow(self) -> None:
        """The pointer has moved."""

    def finish(self) -> None:
        """The button is released."""

    def paint(self, painter: QPainter) -> None:
        """Show what finishing would do."""

    def paint_target(self, painter: QPainter, target: Item | None, effect: str | None) -> None:
        if target is not None and effect is not None:
            paint_outlines(painter, self.scene.shown([target]), theme().good, self.canvas.zoom)
            paint_tag(painter, self.point, effect)


class Pan(Gesture):
    def follow(self) -> None:
        self.canvas.pan_by(self.canvas.to_pixel(self.point) - self.canvas.to_pixel(self.start))


class RubberBand(Gesture):
    def __init__(self, canvas: "Canvas", start: Point, kept: tuple[Item, ...]) -> None:
        super().__init__(canvas, start)
        self._kept = kept

    def _caught(self) -> list[Item]:
        return self.scene.symbols_in(Box.spanning([self.start, self.point])) if self.has_moved else []

    def finish(self) -> None:
        self.document.select([*self._kept, *self._caught()])

    def paint(self, painter: QPainter) -> None:
        paint_outlines(painter, self.scene.shown(self._caught()), theme().accent, self.canvas.zoom)
        tint = QColor(theme().accent)
        tint.setAlphaF(0.12)
        painter.setPen(pen_of(theme().accent, 1 / self.canvas.zoom))
        painter.setBrush(tint)
        painter.drawRect(rect_of(Box.spanning([self.start, self.point])))


class Move(Gesture):
    """The grabbed symbol snaps to the grid, and to the rows and columns of the others."""

    def __init__(self, canvas: "Canvas", start: Point, grabbed: Item) -> None:
        super().__init__(canvas, start)
        self._grabbed = grabbed
        self._items = frozenset(item for item in self.document.selection if item in self.scene.symbols)
        self._lines = [line for line in self.scene.lines.values() if not self._items.isdisjoint(line.ends)]
        self._anchors = [figure.origin for item, figure in self.scene.symbols.items() if item not in self._items]
        self._is_loose = len(self._items) == 1 and placing.is_loose(as_structure(self.scene.diagram), grabbed)
        self._offset: Point = (0, 0)
        self._guides: list[QLineF] = []
        self._target: Item | None = None
        self._effect: str | None = None

    def follow(self) -> None:
        if not self.hidden:
            self.hidden = self._items | {line.item for line in self._lines if line.item}
            self.canvas.invalidate()
        origin = self.scene.symbols[self._grabbed].origin
        free = [origin[axis] + self.point[axis] - self.start[axis] for axis in (0, 1)]
        goal, partners = [snapped(value) for value in free], []
        for axis in (0, 1):
            near = [at for at in self._anchors if abs(at[axis] - free[axis]) <= max(_GUIDE_PULL / self.canvas.zoom, 5)]
            if near:
                partners.append(
                    min(near, key=lambda at: (abs(at[axis] - free[axis]), abs(at[1 - axis] - free[1 - axis])))
                )
                goal[axis] = partners[-1][axis]
        self._offset = (goal[0] - origin[0], goal[1] - origin[1])
        self._guides = [QLineF(*partner, goal[0], goal[1]) for partner in partners]
        if self._is_loose:
            self._target = self.scene.drop_target(self.point, self.canvas.zoom, self._items)
            self._effect = placing.loose_drop_effect(as_structure(self.scene.diagram), self._grabbed, self._target)

    def finish(self) -> None:
        if not self.has_moved:
            self.document.select([self._grabbed])
        elif self._effect is not None:
            self.document.edit_diagram(_("Link"), placing.drop_loose, self._grabbed, self._target)
        else:
            self.canvas.edit_in_place(_("Move"), arranging.move, self._items, *self._offset)

    def _moved(self, figure: Figure) -> Figure:
        return replace(figure, origin=(figure.origin[0] + self._offset[0], figure.origin[1] + self._offset[1]))

    @cached_property
    def _cargo(self) -> tuple[Box, QPixmap]:
        """All that moves as one piece, painted once, as far as it can come into view."""
        zoom, view = self.canvas.zoom, self.canvas.visible_box()
        symbols = self.scene.shown(self._items)
        figures = [*(line for line in self._lines if self._items.issuperset(line.ends)), *symbols]
        whole = Box.around(figure.extent for figure in figures).grown(12 / min(zoom, 1))
        box = Box(
            max(whole.left, view.left - view.width),
            max(whole.top, view.top - view.height),
            min(whole.right, view.right + view.width),
            min(whole.bottom, view.bottom + view.height),
        )
        scale = zoom * self.canvas.devicePixelRatioF()
        picture = QPixmap(round(box.width * scale), round(box.height * scale))
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.scale(scale, scale)
            painter.translate(-box.left, -box.top)
            paint_figures(painter, (figure for figure in figures if figure.extent.overlaps(box)), theme().inks)
            paint_outlines(painter, symbols, theme().accent, zoom)
        return box, picture

    def paint(self, painter: QPainter) -> None:
        if not self.has_moved:
            return
        painter.setPen(pen_of(theme().caution, 1 / self.canvas.zoom, True))
        painter.drawLines(self._guides)
        for line in self._lines:
            if not self._items.issuperset(line.ends):
                first, second = (self._moved(f) if f.item in self._items else f for f in self.scene.shown(line.ends))
                paint_route(painter, self.scene.rough_route(first, second), theme().inks["line"], LINE_WIDTH)
        box, picture = self._cargo
        painter.drawPixmap(rect_of(box.at(self._offset)), picture, picture.rect())
        self.paint_target(painter, self._target, self._effect)


class Drop(Gesture):
    """A piece on its way from the palette."""

    def __init__(self, canvas: "Canvas", start: Point, piece: Piece, ghost: Drawing) -> None:
        super().__init__(canvas, start)
        self._piece, self._ghost = piece, ghost
        self.has_moved = True

    def _target(self) -> Item | None:
        return self.scene.drop_target(self.point, self.canvas.zoom)

    def finish(self) -> None:
        effect = placing.drop_effect(as_structure(self.scene.diagram), self._piece, self._target())
        edit = self.document.edit_diagram if effect else self.canvas.edit_in_place
        edit(_("Add"), placing.drop, self._piece, self.point, self._target())

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.setOpacity(0.55)
        painter.translate(snapped(self.point[0]), snapped(self.point[1]))
        paint_figures(painter, self._ghost.figures, theme().inks)
        painter.restore()
        target = self._target()
        self.paint_target(painter, target, placing.drop_effect(as_structure(self.scene.diagram), self._piece, target))
