"""An endless sheet that can be zoomed and panned."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from pathcut.drawing.shapes import Box
from pathcut.model.project import Point

MIN_ZOOM, MAX_ZOOM = 0.02, 4.0
ZOOM_STEP = 1.25
_FIT_MARGIN, _MAX_FIT_ZOOM = 24, 1.25
_SCROLL_MARGIN = 40


class Sheet(QAbstractScrollArea):
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        # Bars that came and went would shift the drawing under the pointer.
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.zoom = 1.0
        self.centre: Point = (0.0, 0.0)
        self.content = Box(0, 0, 0, 0)
        # Until the user zooms or pans, the view keeps the whole drawing in sight.
        self.follows_content = True
        self._is_syncing = False

    def transform(self) -> QTransform:
        # On whole pixels, so that level lines stay sharp.
        dx = round(self.viewport().width() / 2 - self.centre[0] * self.zoom) + 0.5
        dy = round(self.viewport().height() / 2 - self.centre[1] * self.zoom) + 0.5
        return QTransform(self.zoom, 0, 0, self.zoom, dx, dy)

    def to_sheet(self, pixel: QPointF) -> Point:
        point = self.transform().inverted()[0].map(pixel)
        return point.x(), point.y()

    def to_pixel(self, point: Point) -> QPointF:
        return self.transform().map(QPointF(*point))

    def visible_box(self) -> Box:
        return Box.centred(self.viewport().width() / self.zoom, self.viewport().height() / self.zoom).at(self.centre)

    def look_at(self, centre: Point, zoom: float, *, follow: bool = False) -> None:
        self.centre, self.zoom, self.follows_content = centre, min(max(zoom, MIN_ZOOM), MAX_ZOOM), follow
        self.sync_bars()
        self.view_changed.emit()

    def _zoom_to_show(self, box: Box) -> float:
        room = self.viewport().size()
        return min((room.width() - _FIT_MARGIN) / max(box.width, 1), (room.height() - _FIT_MARGIN) / max(box.height, 1))

    def fit(self, most: float = _MAX_FIT_ZOOM) -> None:
        self.look_at(self.content.middle, min(self._zoom_to_show(self.content), most), follow=True)

    def bring_into_view(self, box: Box, least_zoom: float = MIN_ZOOM) -> None:
        if not self.visible_box().contains(box) or self.zoom < least_zoom:
            self.look_at(box.middle, min(max(self.zoom, least_zoom), self._zoom_to_show(box)))

    def zoom_by(self, factor: float, pixel: QPointF | None = None) -> None:
        """The point under `pixel` stays where it is."""
        x, y = self.centre if pixel is None else self.to_sheet(pixel)
        zoom = min(max(self.zoom * factor, MIN_ZOOM), MAX_ZOOM)
        share = self.zoom / zoom
        self.look_at((x + (self.centre[0] - x) * share, y + (self.centre[1] - y) * share), zoom)

    def pan_by(self, pixels: QPointF) -> None:
        self.look_at((self.centre[0] - pixels.x() / self.zoom, self.centre[1] - pixels.y() / self.zoom), self.zoom)

    def sync_bars(self) -> None:
        view = self.visible_box()
        reach = Box.around([view, self.content.grown(0 if view.contains(self.content) else _SCROLL_MARGIN / self.zoom)])
        self._is_syncing = True
        for axis, bar in enumerate((self.horizontalScrollBar(), self.verticalScrollBar())):
            half = (view[axis + 2] - view[axis]) / 2
            if not bar.isSliderDown():
                bar.setRange(round((reach[axis] + half) * self.zoom), round((reach[axis + 2] - half) * self.zoom))
            bar.setPageStep(round(2 * half * self.zoom))
            bar.setSingleStep(30)
            bar.setValue(round(self.centre[axis] * self.zoom))
        self._is_syncing = False

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if not self._is_syncing:
            self.pan_by(QPointF(dx, dy))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.follows_content:
            self.fit()
        else:
            self.look_at(self.centre, self.zoom)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = QPointF(event.angleDelta())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (turn.y() / 120), event.position())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan_by(QPointF(turn.y() or turn.x(), 0) / 2)
        else:
            self.pan_by(turn / 2)
