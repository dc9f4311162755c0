"""The page of a solution, on which one step at a time is marked."""

from bisect import bisect_right
from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QTextBlock, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from pathcut.base.i18n import _
from pathcut.drawing.shapes import Drawing
from pathcut.solutions.steps import Step
from pathcut.ui.painting import image_of
from pathcut.ui.panels.step_html import INDENT, step_html
from pathcut.ui.theme import theme

_PICTURE_SCALE, _LEAST_PICTURE_SCALE = 0.8, 0.55
_MARGIN, _BAR_WIDTH, _GAP, _TINT = 12, 4, 4, 22
_REFIT_MS = 150


class StepPage(QTextBrowser):
    step_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Solution"))
        self.steps: Sequence[Step] = ()
        self.current: int | None = None
        self._starts: list[QTextBlock] = []
        self._scales: list[float] = []
        self._refit_timer = QTimer(self, singleShot=True, interval=_REFIT_MS)
        self._refit_timer.timeout.connect(self._refit)

    @property
    def step(self) -> Step | None:
        return None if self.current is None else self.steps[self.current]

    def say(self, text: str) -> None:
        self.steps, self._starts, self._scales = (), [], []
        self.setPlainText(text)
        self.go_to(None)

    def show_steps(self, steps: Sequence[Step], scroll: int) -> None:
        self.steps, self.current = steps, None
        self._write(scroll)
        self.go_to(None)

    def go_to(self, number: int | None, *, scrolls: bool = True) -> None:
        self.current = None if number is None or not self.steps else max(0, min(number, len(self.steps) - 1))
        if self.current is not None and scrolls:
            area, bar = self.area_of(self.current), self.verticalScrollBar()
            # The start of a step matters more than its end.
            bar.setValue(bar.value() + min(area.top(), max(area.bottom() - self.viewport().height(), 0)))
        self.viewport().update()
        self.step_changed.emit()

    def go_by(self, count: int) -> None:
        """With no step marked, the walk starts at the top of the view."""
        self.go_to(self._step_at(_MARGIN) if self.current is None else self.current + count)

    def area_of(self, number: int) -> QRect:
        """In the viewport."""
        end = self._top(number + 1) if number + 1 < len(self._starts) else self._bottom()
        return QRect(0, self._top(number), self.viewport().width(), end - self._top(number))

    def _top(self, number: int) -> int:
        box = self.document().documentLayout().blockBoundingRect(self._starts[number])
        return round(box.top()) - _GAP - self.verticalScrollBar().value()

    def _bottom(self) -> int:
        return round(self.document().size().height()) - _GAP - self.verticalScrollBar().value()

    def _step_at(self, y: int) -> int:
        return max(bisect_right(range(len(self._starts)), y, key=self._top) - 1, 0)

    def _scale(self, drawing: Drawing) -> float:
        # The scroll bar is allowed for even when it is not there, so that its coming changes no picture.
        room = self.width() - self.verticalScrollBar().sizeHint().width() - INDENT - 3 * _MARGIN
        return min(_PICTURE_SCALE, max(room / drawing.bounds.width, _LEAST_PICTURE_SCALE))

    def _fitting_scales(self) -> list[float]:
        return [self._scale(step.drawing) for step in self.steps if step.drawing is not None]

    def _write(self, scroll: int) -> None:
        self.clear()
        document, ratio = self.document(), self.devicePixelRatioF()
        self._scales = self._fitting_scales()
        for number, step in enumerate(self.steps):
            if step.drawing is not None:
                image = image_of(step.drawing, theme().inks, self._scale(step.drawing) * ratio)
                image.setDevicePixelRatio(ratio)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"step{number}"), image)
        document.setDocumentMargin(_MARGIN)
        self.setHtml("".join(step_html(step, f"step{number}") for number, step in enumerate(self.steps)))
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        self._starts = [block for block in blocks if any(run.format.anchorNames() for run in block.textFormats()[:1])]
        # Qt lays a long page out bit by bit, and cannot scroll to where it has not been.
        document.documentLayout().blockBoundingRect(document.lastBlock())
        self.verticalScrollBar().setValue(scroll)

    def _refit(self) -> None:
        if self._scales != self._fitting_scales():
            self._write(self.verticalScrollBar().value())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit_timer.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.current is not None:
            area, colour = self.area_of(self.current), QColor(theme().accent)
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, area.top(), _BAR_WIDTH, area.height(), colour)
                colour.setAlpha(_TINT)
                painter.fillRect(area, colour)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and self.steps:
            self.go_to(self._step_at(round(event.position().y())), scrolls=False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Left:
                self.go_by(-1)
            case Qt.Key.Key_Right:
                self.go_by(1)
            case Qt.Key.Key_Home:
                self.go_to(0)
            case Qt.Key.Key_End:
                self.go_to(len(self.steps) - 1)
            case Qt.Key.Key_Escape:
                self.go_to(None)
            case _:
                super().keyPressEvent(event)
