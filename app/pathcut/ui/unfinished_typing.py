"""What is typed and not yet entered counts as entered once the user does anything else.

Every field enters its text when it loses the focus. A command, or a click on something that takes no focus, therefore
takes the focus away for a moment.
"""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QPlainTextEdit, QWidget


def _hand_back(widget: QWidget, limit: QWidget) -> bool:
    """To the field; or, if that has closed, to the table or canvas that it stood on."""
    taker: QWidget | None = widget
    while taker is not None and taker is not limit:
        if taker.isVisible() and taker.isEnabled() and taker.focusPolicy() != Qt.FocusPolicy.NoFocus:
            taker.setFocus()
            return True
        taker = taker.parentWidget()
    return False


def commit_typing() -> None:
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit | QPlainTextEdit | QAbstractSpinBox):
        field.clearFocus()
        if QApplication.focusWidget() is None:
            _hand_back(field, field.window())


class StrayClicks(QObject):
    """Qt gives the focus to the nearest ancestor that takes it, so `area` gets it from its tabs and tool buttons."""

    def __init__(self, area: QWidget, go_home: Callable[[], None]) -> None:
        super().__init__(area)
        self._area, self._go_home = area, go_home
        area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._return_focus)

    def _return_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        if new is self._area and not (old is not None and new.isAncestorOf(old) and _hand_back(old, new)):
            self._go_home()
