"""A line for an expression, which offers the names that fit the word being typed."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from pathcut.base.i18n import _
from pathcut.model.functions import FUNCTIONS
from pathcut.model.syntax import KEYWORDS

_Key = Qt.Key
_LAST_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*$")
_UNDO_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
_MAX_SHOWN = 8


class ExpressionLine(QLineEdit):
    """Tab or Enter takes the name offered, Esc puts the list away, and Ctrl+Space lists every name.

    The list is a plain child of the window: a popup would take the keys and the focus from a table's editor.
    """

    def __init__(self, names: Callable[[], Sequence[str]], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._names = names
        self.offers = QListWidget(self)
        self.offers.setAccessibleName(_("Names"))
        self.offers.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.offers.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.offers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.offers.hide()
        self.offers.itemClicked.connect(self._complete)
        self.destroyed.connect(self.offers.deleteLater)
        self.textEdited.connect(lambda: self._offer(anyway=False))
        self.cursorPositionChanged.connect(self._leave_word)
        self._word_start = 0

    def _word(self) -> str:
        found = _LAST_WORD.search(self.text()[: self.cursorPosition()])
        return found[0] if found else ""

    def _leave_word(self) -> None:
        if self.cursorPosition() - len(self._word()) != self._word_start:
            self.offers.hide()

    def _offer(self, *, anyway: bool) -> None:
        word, names = self._word(), list(self._names())
        is_whole = word in (*names, *KEYWORDS) or re.match(r"\w", self.text()[self.cursorPosition() :])
        # A new name of a letter or two must not turn into a function at the next Enter.
        functions = FUNCTIONS if names and (anyway or len(word) > 2) else ()
        every = [*names, *(f"{function}(" for function in functions)]
        fitting = [name for name in every if name.casefold().startswith(word.casefold())]
        fitting += [name for name in names if f"_{word.casefold()}" in name.casefold() and name not in fitting]
        if not fitting or not (anyway or (word and not is_whole)):
            self.offers.hide()
            return
        self._word_start = self.cursorPosition() - len(word)
        self.offers.setParent(window := self.window())
        self.offers.clear()
        self.offers.addItems(fitting)
        self.offers.setCurrentRow(0)
        width = self.offers.sizeHintForColumn(0) + 40
        height = self.offers.sizeHintForRow(0) * min(len(fitting), _MAX_SHOWN) + 4
        top = self.mapTo(window, QPoint(self.cursorRect().left() - self.fontMetrics().horizontalAdvance(word), 0))
        y = top.y() + self.height() if top.y() + self.height() + height <= window.height() else top.y() - height
        self.offers.setGeometry(min(top.x(), window.width() - width), y, width, height)
        self.offers.show()
        self.offers.raise_()

    def _complete(self) -> None:
        self.offers.hide()
        self.setSelection(self._word_start, self.cursorPosition() - self._word_start)
        self.insert(self.offers.currentItem().text())

    def takes(self, event: QEvent) -> bool:
        """Acts on a key that is meant for the list of names."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        key = event.key()
        if key == _Key.Key_Space and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._offer(anyway=True)
        elif not self.offers.isVisible():
            return False
        elif key in (_Key.Key_Tab, _Key.Key_Return, _Key.Key_Enter):
            self._complete()
        elif key in (_Key.Key_Up, _Key.Key_Down):
            step = 1 if key == _Key.Key_Down else -1
            self.offers.setCurrentRow((self.offers.currentRow() + step) % self.offers.count())
        elif key == _Key.Key_Escape:
            self.offers.hide()
        else:
            return False
        return True

    def event(self, event: QEvent) -> bool:
        # With nothing typed since the last entry, undo and redo are the project's, not the line's.
        is_claim = event.type() == QEvent.Type.ShortcutOverride and not self.isModified()
        if is_claim and isinstance(event, QKeyEvent) and any(map(event.matches, _UNDO_KEYS)):
            return False
        return self.takes(event) or super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.offers.hide()
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.offers.hide()
