"""The palette: drag a piece onto the canvas, or click it to add it next to the selection."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QFrame, QGridLayout, QScrollArea, QSizePolicy, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.editing import placing
from pathcut.editing.pieces import ELEMENTS, EVENTS, GATES, STRUCTURES, Piece, piece_title
from pathcut.model.project import BlockDiagram
from pathcut.ui.canvas.gestures import Drop
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.piece_pictures import ICON_SIZE, piece_ghost, piece_icon

_SCHEME: tuple[Piece, ...] = (*ELEMENTS, *STRUCTURES, "note")
_TREE: tuple[Piece, ...] = (*GATES[:3], *EVENTS, *GATES[3:], "note")


class PieceButton(QToolButton):
    """Follows the mouse itself: the system's drag and drop could not show the piece snapping into place."""

    def __init__(self, piece: Piece, canvas: Canvas) -> None:
        super().__init__()
        self.piece, self._canvas = piece, canvas
        self._pressed_at: QPoint | None = None
        self._is_dragging = False
        self.setText(piece_title(piece))
        self.setAccessibleName(piece_title(piece))
        self.setIcon(piece_icon(piece))
        self.setIconSize(ICON_SIZE)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAutoRaise(True)
        self.setToolTip(_("Click to add it next to the selection, or drag it onto a link, a symbol or empty space."))
        self.clicked.connect(self._add)

    def _add(self) -> None:
        document = self._canvas.document
        self._canvas.setFocus()
        in_parallel = bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
        document.edit_diagram(
            _("Add"), placing.add_to_selection, self.piece, document.selection, in_parallel=in_parallel
        )
        self._write_new_note()

    def _write_new_note(self) -> None:
        if self.piece == "note":
            self._canvas.activated.emit(self._canvas.document.selection[0], (0, 0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint() if event.button() == Qt.MouseButton.LeftButton else None
        self._is_dragging = False
        self._canvas.set_gesture(None)
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        canvas, here = self._canvas, event.position().toPoint()
        if self._pressed_at is None or (self.rect().contains(here) and not self._is_dragging):
            return
        if not self._is_dragging:
            self._is_dragging = True
            self.setDown(False)
            canvas.setFocus()
        pixel = canvas.viewport().mapFromGlobal(self.mapToGlobal(here))
        point = canvas.to_sheet(pixel.toPointF())
        is_over_canvas = canvas.viewport().rect().contains(pixel)
        canvas.set_gesture(Drop(canvas, point, self.piece, piece_ghost(self.piece)) if is_over_canvas else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        super().mouseReleaseEvent(event)
        if self._is_dragging and (gesture := self._canvas.gesture) is not None:
            self._canvas.set_gesture(None)
            gesture.finish()
            self._write_new_note()


class Palette(QScrollArea):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._pieces: tuple[Piece, ...] = ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        canvas.document.changed.connect(self._follow)

    def button(self, piece: Piece) -> PieceButton:
        return next(button for button in self.findChildren(PieceButton) if button.piece == piece)

    def _follow(self) -> None:
        pieces = _SCHEME if isinstance(self._canvas.document.diagram, BlockDiagram) else _TREE
        if pieces == self._pieces:
            return
        self._pieces, page = pieces, QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(2, 2, 2, 2)
        grid.setSpacing(0)
        for index, piece in enumerate(pieces):
            grid.addWidget(PieceButton(piece, self._canvas), *divmod(index, 2))
        grid.setRowStretch(len(pieces), 1)
        self.setWidget(page)
        self.setMinimumWidth(page.sizeHint().width() + self.verticalScrollBar().sizeHint().width())
