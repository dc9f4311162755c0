"""Typing a name, a value or a note right on the canvas."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.drawing.shapes import GRID, Box
from pathcut.editing import arranging, placing
from pathcut.editing.component_data import typed_text
from pathcut.model.components import Exponential, Fixed, House, Observed, Side
from pathcut.model.descriptions import number_text
from pathcut.model.items import Item, component_at
from pathcut.model.project import BlockDiagram, FaultTree, Point
from pathcut.ui import entries
from pathcut.ui.canvas.navigation import go_to
from pathcut.ui.canvas.view import Canvas

_NUDGES = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
# A key, and what it starts the text with. The Cyrillic letters are on the same keys.
_OPENS_VALUE = {key: key for key in "0123456789.,"} | dict.fromkeys("qй", "q = ") | dict.fromkeys("lдλ", "λ = ")
_OPENS_VALUE |= dict.fromkeys("tе", "T = ")


class InPlaceTyping(QObject):
    """Enter accepts, Esc leaves things as they were, and Tab accepts and goes on to the next element."""

    # The selection's data is more than one line can hold.
    form_requested = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.editor: QLineEdit | QPlainTextEdit | None = None
        self._accept: Callable[[str], bool] = bool
        self._reopen: Callable[[], None] | None = None
        canvas.activated.connect(self._activate)
        canvas.key_typed.connect(self._key_on_canvas)
        canvas.view_changed.connect(self._place)
        canvas.document.replaced.connect(self._close)
        canvas.document.changed.connect(self._close)
        canvas.document.changed.connect(self._forget_p)
        canvas.document.selection_changed.connect(self._forget_p)
        self._box = Box(0, 0, 0, 0)
        self._is_just_after_p = False
        self._last_text, self._has_just_moved_on = "", False

    def add_in_parallel(self) -> None:
        document = self._document
        self._is_just_after_p = document.edit_diagram(
            _("Add"), placing.add_to_selection, "block", document.selection, in_parallel=True
        )

    def _forget_p(self) -> None:
        self._is_just_after_p = False

    def _first(self) -> Item | None:
        return next((item for item in self._document.selection if item in self._canvas.scene.symbols), None)

    def _activate(self, item: Item, point: Point) -> None:
        diagram, name = self._document.diagram, component_at(self._document.diagram, item)
        if name is not None and (inner := self._document.project.sub_diagram_of(name)) is not None:
            self._document.show(inner)
        elif item.kind == "input" and name is None:
            go_to(self._canvas, Item("gate", item.name))
        elif item.kind == "link" and isinstance(diagram, BlockDiagram):
            entries.toggle_two_way(self._document)
        elif name is not None and point[1] < self._canvas.scene.symbols[item].origin[1] - 8:
            self.rename()
        else:
            self.edit_value()

    def _key_on_canvas(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _NUDGES:
            step = GRID * (5 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
            dx, dy = (step * part for part in _NUDGES[key])
            if self._first() is not None:
                self._canvas.edit_in_place(_("Move"), arranging.move, self._document.selection, dx, dy)
            else:
                x, y = self._canvas.centre
                self._canvas.look_at(
                    (x + 4 * dx / self._canvas.zoom, y + 4 * dy / self._canvas.zoom), self._canvas.zoom
                )
        elif key == Qt.Key.Key_Escape:
            self._canvas.clear_marks()
        elif key in _ENTER and (item := self._first()) is not None:
            self._activate(item, self._canvas.scene.symbols[item].origin)
        elif event.text() == "=":
            # The P of a typed "p = 0.95" has just added a block in parallel, which is not what was meant.
            if self._is_just_after_p:
                self._document.undo_stack.undo()
            self.edit_value("p =")
        elif event.text().lower() in _OPENS_VALUE:
            self.edit_value(_OPENS_VALUE[event.text().lower()])

    def step(self, direction: int) -> bool:
        """Select the element after or before the selected one, in the order of their names."""
        diagram = self._document.diagram
        elements = {component_at(diagram, item): item for item in reversed(self._canvas.scene.symbols)}
        names = sorted(filter(None, elements), key=natural_key)
        current = self._document.selected_components[-1:]
        index = (
            names.index(current[0]) + direction
            if current and current[0] in names
            else min(direction, 0) % (len(names) or 1)
        )
        if not 0 <= index < len(names):
            return False
        self._document.select([elements[names[index]]])
        self._canvas.look_for(self._document.selection)
        return True

    def rename(self) -> None:
        if (item := self._first()) is None:
            return
        name = item.name if item.kind in ("gate", "input") else component_at(self._document.diagram, item)
        if name is None:
            self.edit_value()
        else:
            self._open(item, name, _("Name"), partial(entries.rename, self._canvas, self._document, item), self.rename)

    def edit_value(self, typed: str | None = None) -> None:
        """`typed` is the key that started it, which replaces the old value as in a spreadsheet."""
        document, diagram = self._document, self._document.diagram
        if (item := self._first()) is None:
            return
        if names := document.selected_components:
            shown = filter(self._canvas.scene.symbols.__contains__, document.selection)
            self._edit_probability(next((each for each in shown if component_at(diagram, each)), item), names, typed)
        elif item.kind == "note":
            accept_note = partial(document.edit_diagram, _("Edit note"), arranging.rewrite_note, item)
            self._open(item, diagram.notes[int(item.name)].text, _("Note"), accept_note, None, typed)
        elif (need := entries.need_of(diagram, item)) is not None:
            self._open(item, str(need), _("Inputs needed"), partial(entries.set_need_text, document, item), None, typed)
        elif item.kind == "gate" and typed is None:
            self.rename()

    def _edit_probability(self, item: Item, names: list[str], typed: str | None) -> None:
        project, diagram = self._document.project, self._document.diagram
        law = project.components[names[0]].law
        # Digits alone always mean this, whatever the block showed, so that typing blind is safe.
        side: Side = "q" if isinstance(diagram, FaultTree) and not diagram.success else "p"
        if isinstance(law, Exponential):
            prefix = "λ = " if law.measure == "rate" else "T = "
            text = prefix + number_text(law.value)
        elif isinstance(law, Fixed | Observed | House):
            shown = law.side if isinstance(law, Fixed) and isinstance(diagram, BlockDiagram) else side
            prefix, text = "", ("" if shown == side else f"{shown} = ") + typed_text(project, names[0], shown)
        elif typed is None:
            self.form_requested.emit()
            return
        elif "=" not in typed:
            # One stray digit must not replace a whole law.
            self._document.refused.emit(
                _("“{name}” has more data than one number. Press Enter to edit them.", name=names[0])
            )
            return
        else:
            prefix = text = ""
        accept = partial(entries.set_probability, self._document, names, side)
        self._open(
            item,
            text,
            _("Probability"),
            accept,
            self._edit_next,
            typed if typed is None or "=" in typed else prefix + typed,
        )
        if isinstance(self.editor, QLineEdit) and typed is None:
            self.editor.setSelection(len(prefix), len(text))

    def _edit_next(self) -> None:
        """A run of failure rates goes on as one, also over blocks that have a probability so far."""
        law = self._document.project.components[self._document.selected_components[0]].law
        self.edit_value(
            f"{self._last_text[0]} = "
            if self._last_text[:3] in ("λ =", "T =") and not isinstance(law, Exponential)
            else None
        )
        if isinstance(self.editor, QLineEdit) and self.editor.text().endswith("= "):
            accept = self._accept
            self._accept = lambda text: text.endswith("= ") or accept(text)
        # The first key then does what it would on the canvas.
        self._has_just_moved_on = self.editor is not None

    def _open(
        self,
        item: Item,
        text: str,
        title: str,
        accept: Callable[[str], bool],
        reopen: Callable[[], None] | None,
        typed: str | None = None,
    ) -> None:
        self._close()
        self._has_just_moved_on = False
        figure = self._canvas.scene.symbols[item]
        editor: QLineEdit | QPlainTextEdit
        if item.kind == "note":
            editor = QPlainTextEdit(typed or text, self._canvas.viewport())
            editor.moveCursor(QTextCursor.MoveOperation.End)
            self._box = figure.box._replace(right=figure.box.left + 280, bottom=figure.box.bottom + 40)
        else:
            editor = QLineEdit(typed or text, self._canvas.viewport())
            editor.setAlignment(Qt.AlignmentFlag.AlignCenter)
            self._box = Box.centred(max(figure.box.width, 80) + 16, 28).at(figure.origin)
        if typed is None:
            editor.selectAll()
        editor.setAccessibleName(title)
        editor.installEventFilter(self)
        self.editor, self._reopen = editor, reopen
        self._accept = lambda new: (new == text and typed is None) or accept(new)
        self._place()
        editor.show()
        editor.setFocus()

    def _place(self) -> None:
        if self.editor is not None:
            rect = QRectF(self._canvas.to_pixel(self._box[:2]), self._canvas.to_pixel(self._box[2:]))
            least = QRectF(0, 0, 96, self.editor.fontMetrics().height() + 10)
            least.moveCenter(rect.center())
            self.editor.setGeometry(rect.united(least).toRect())

    def _close(self) -> None:
        if (editor := self.editor) is not None:
            self.editor = None
            if editor.window().focusWidget() is editor:
                self._canvas.setFocus()
            editor.hide()
            editor.deleteLater()

    def _commit(self, *, stay_if_refused: bool) -> bool:
        assert self.editor is not None
        editor, self.editor = self.editor, None  # a question may take the focus, which must not commit again
        self._last_text = editor.text() if isinstance(editor, QLineEdit) else editor.toPlainText()
        accepted = self._accept(self._last_text)
        self.editor = editor
        if accepted or not stay_if_refused:
            self._close()
        elif isinstance(editor, QLineEdit):
            editor.setSelection(4 if self._last_text[1:4] == " = " else 0, len(self._last_text))
        return accepted

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is not self.editor:
            return False
        if isinstance(event, QFocusEvent) and event.lostFocus():
            # A popup is the field's own menu. One who has gone to another window may come back to finish the text.
            if event.reason() != Qt.FocusReason.PopupFocusReason:
                is_away = event.reason() == Qt.FocusReason.ActiveWindowFocusReason
                if not self._commit(stay_if_refused=is_away) and isinstance(self.editor, QLineEdit):
                    self.editor.deselect()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key_in_editor(event)
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            # On X11 a text field would take Ctrl+E for End, and the report would not open.
            return event.key() == Qt.Key.Key_E and event.modifiers() == Qt.KeyboardModifier.ControlModifier
        return False

    def _key_in_editor(self, event: QKeyEvent) -> bool:
        key, reopen = event.key(), self._reopen
        is_fresh, self._has_just_moved_on = self._has_just_moved_on, False
        if key == Qt.Key.Key_Escape:
            self._close()
        elif key in _ENTER and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._commit(stay_if_refused=True)
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            if self._commit(stay_if_refused=True) and reopen and self.step(1 if key == Qt.Key.Key_Tab else -1):
                reopen()
        elif (
            is_fresh
            and event.text().isalpha()
            and event.text().lower() in _OPENS_VALUE
            and isinstance(self.editor, QLineEdit)
        ):
            self.editor.setText(_OPENS_VALUE[event.text().lower()])
        else:
            return False
        return True
