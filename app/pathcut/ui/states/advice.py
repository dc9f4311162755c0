"""The line under the rules: what is wrong in the current cell, or else what belongs in it."""

import re
from collections.abc import Callable, Container
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QToolButton, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.model.state_model import Column
from pathcut.model.syntax import names_in, parse
from pathcut.ui.dialogs import plain_label, without_mnemonic
from pathcut.ui.panels.cells import Fault
from pathcut.ui.theme import icon, theme


def column_advice(column: Column | None) -> str:
    """None is a parameter."""
    variable = _("A variable is a whole number that tells states apart, such as up for the units that work.")
    return {
        None: _("A parameter is a number or an expression. A new name carries over to wherever it is used."),
        "variable": variable,
        "start": variable,
        "event": _("An event is anything that changes the state, such as a failure or the end of a repair."),
        "when": _("When the event can happen, such as up > 0 and spare == 1. Empty means always."),
        "rate": _("How often it happens while its condition holds, such as up * failure_rate."),
        "probability": _("The probabilities of a rule's outcomes sum to 1. Shift+Enter adds an outcome."),
        "set": _("New values, such as up = up - 1; spare = 0. All of them read the state before the event."),
        "failed": _("The states that count as failed, such as up < 2 or stuck == 1."),
    }[column]


def unknown_name(text: str, known: Container[str]) -> str | None:
    """The first in an expression, or in the new values of assignments."""
    try:
        values = (re.sub(r"^\s*\w+ = ", "", part) for part in text.split(";") if ";" not in text or " = " in part)
        return next((name for value in values for name in names_in(parse(value)) if name not in known), None)
    except PathcutError:
        return None


class AdviceLine(QWidget):
    """Always as high, so that the table above stays still. A long text is whole in the tooltip."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self._sign, self._label, self.button = QLabel(), plain_label(), QToolButton()
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._act: Callable[[], object] | None = None
        self._signs = {True: icon("error", theme().bad), False: icon("warning", theme().caution)}
        self.button.clicked.connect(lambda: self._act() if self._act else None)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 4, 0)
        row.addWidget(self._sign)
        row.addWidget(self._label, 1)
        row.addWidget(self.button)
        self.setFixedHeight(self.fontMetrics().height() + 10)

    def say(self, text: str) -> None:
        self._show(text, QPalette.ColorRole.PlaceholderText)
        self._sign.hide()
        self.button.hide()

    def complain(self, fault: Fault, unknown: str | None = None, add: Callable[[], object] | None = None) -> None:
        self._act = add
        self._sign.setPixmap(self._signs[fault.is_error].pixmap(16))
        self._sign.show()
        self.button.setText(without_mnemonic(_("Add the parameter “{name}”", name=unknown)))
        self.button.setVisible(unknown is not None)
        self._show(fault.cause, QPalette.ColorRole.WindowText)

    def _show(self, text: str, role: QPalette.ColorRole) -> None:
        self.text = " ".join(text.split())
        self._label.setForegroundRole(role)
        self.setToolTip(f"<p>{escape(text)}</p>")
        self.setAccessibleName(self.text)
        self._elide()

    def _elide(self) -> None:
        room = self.width() - 40 - (0 if self.button.isHidden() else self.button.sizeHint().width())
        self._label.setText(self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._elide()
