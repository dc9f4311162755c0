"""A line over the canvas for news that needs no dialog."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton

from pathcut.base.i18n import _
from pathcut.ui.dialogs import plain_label
from pathcut.ui.theme import icon, theme


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet(f"Banner {{ background: {theme().inks['note']}; border: 1px solid {theme().border}; }}")
        self.label = plain_label(wraps=True)
        self.button = QPushButton()
        self.close_button = QToolButton()
        self.close_button.setIcon(icon("close"))
        self.close_button.setAutoRaise(True)
        self.close_button.setAccessibleName(_("Close"))
        self._action: Callable[[], object] | None = None
        self._holds: Callable[[], bool] | None = None
        self._timer = QTimer(self, singleShot=True)
        self.row = row = QHBoxLayout(self)
        row.setContentsMargins(10, 3, 3, 3)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        row.addWidget(self.close_button)
        self.button.clicked.connect(self._act)
        self.close_button.clicked.connect(self.hide)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def say(self, text: str, button: str = "", action: Callable[[], object] | None = None, seconds: int = 0) -> None:
        self.label.setText(text)
        self.button.setText(button)
        self.button.setVisible(action is not None)
        self._action, self._holds = action, None
        self._timer.stop()
        if seconds:
            self._timer.start(1000 * seconds)
        self.show()

    def say_while(self, text: str, holds: Callable[[], bool]) -> None:
        """Until `recheck` finds that it is no longer true."""
        self.say(text)
        self._holds = holds

    def recheck(self) -> None:
        if self._holds is not None and not self._holds():
            self.hide()

    def _act(self) -> None:
        self.hide()
        if self._action is not None:
            self._action()
