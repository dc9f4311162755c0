"""P and Q, always in view, with whatever qualifies them."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.ui.dialogs import plain_label
from pathcut.ui.results import Results
from pathcut.ui.theme import icon, theme

_SLOW_MS = 500


class Headline(QWidget):
    problems_requested = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.p, self.q = (
            self._number(_("Probability of failure-free operation")),
            self._number(_("Probability of failure")),
        )
        self.problems = QToolButton()
        self.problems.setAutoRaise(True)
        self.problems.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.setIcon(icon("warning", theme().caution))
        self.problems.setAccessibleName(_("Problems"))
        self.problems.clicked.connect(self.problems_requested)
        self._progress = QProgressBar(minimum=0, maximum=0)
        self._progress.setFixedSize(70, 10)
        self._progress.setAccessibleName(_("Calculating…"))
        self.cancel = QToolButton()
        self.cancel.setText(_("Cancel"))
        self.cancel.clicked.connect(results.cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 10, 0)
        row.setSpacing(16)
        for widget in (self._progress, self.cancel, self.problems, self.p, self.q):
            row.addWidget(widget)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(self._show_progress)
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._follow_work)
        self._follow()
        self._show_progress()

    @staticmethod
    def _number(meaning: str) -> QLabel:
        label = plain_label()
        font = label.font()
        font.setPointSizeF(font.pointSizeF() * 1.45)
        font.setBold(True)
        label.setFont(font)
        label.setToolTip(meaning)
        label.setAccessibleDescription(meaning)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return label

    def _follow(self) -> None:
        problems, chance = self._results.problems, self._results.chance
        self.p.setText(f"P = {chance.text('p') if chance else '—'}")
        self.q.setText(f"Q = {chance.text('q') if chance else '—'}")
        self.problems.setText(str(len(problems)))
        self.problems.setToolTip(_("Problems"))
        self.problems.setVisible(bool(problems))

    def _follow_work(self) -> None:
        if not self._results.is_busy:
            self._slow.stop()
            self._show_progress()
        elif not self._slow.isActive():
            self._slow.start()

    def _show_progress(self) -> None:
        self._progress.setVisible(self._results.is_busy)
        self.cancel.setVisible(self._results.is_busy)
