"""P and Q, always in view, with whatever qualifies them."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.bounds import Bounds
from pathcut.model.units import unit_text
from pathcut.ui.dialogs import plain_label
from pathcut.ui.panels.progress import Progress
from pathcut.ui.results import Results
from pathcut.ui.theme import icon, theme


class Footnote(QLabel):
    """Under P and Q: how Q splits, and what was assumed or approximated."""

    def __init__(self, results: Results) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignRight)
        self._results = results
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.setContentsMargins(10, 0, 10, 3)
        self.hide()
        results.updated.connect(self._follow)

    def _follow(self) -> None:
        outcome = self._results.outcome
        texts = [*outcome.notes[:1], *([_("There are more notes under Problems.")] if outcome.notes[1:] else [])]
        if outcome.modes is not None:
            titles = (_("Q of an open circuit"), _("Q of a short circuit"))
            texts.insert(
                0,
                "; ".join(f"{title} = {mode.text('q')}" for title, mode in zip(titles, outcome.modes, strict=True))
                + ".",
            )
        self.setText(" ".join(texts))
        self.setVisible(bool(texts))


class Headline(QWidget):
    problems_requested = Signal()
    time_requested = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.p, self.q = (
            self._number(_("Probability of failure-free operation")),
            self._number(_("Probability of failure")),
        )
        self.time = QToolButton()
        self.time.setAutoRaise(True)
        self.time.setToolTip(_("Mission time"))
        self.time.clicked.connect(self.time_requested)
        self.problems = QToolButton()
        self.problems.setAutoRaise(True)
        self.problems.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.setIcon(icon("warning", theme().caution))
        self.problems.setAccessibleName(_("Problems"))
        self.problems.clicked.connect(self.problems_requested)
        self.progress = Progress(results)
        self.cancel = self.progress.cancel
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 10, 0)
        row.setSpacing(16)
        for widget in (self.progress, self.problems, self.time, self.p, self.q):
            row.addWidget(widget)
        results.updated.connect(self._follow)
        self._follow()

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
        time = self._results.outcome.time
        self.time.setText("" if time is None else f"t = {format_number(time, 12)} {unit_text(self._results.time_unit)}")
        self.time.setVisible(time is not None)
        beyond = self._results.outcome.beyond
        known = Bounds(chance, chance) if chance else beyond.bounds if beyond else None
        self.p.setText(known.text("p") if known else "P = —")
        self.q.setText(known.text("q") if known else "Q = —")
        self.problems.setText(str(len(problems)))
        self.problems.setToolTip(_("Problems"))
        self.problems.setVisible(bool(problems))
