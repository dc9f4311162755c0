"""Beside P and Q: that a slow calculation is under way, Cancel, and after that the offer to go on."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.ui.dialogs import plain_label
from pathcut.ui.results import Results

_SLOW_MS = 500


class Progress(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.label = plain_label()
        self.label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        # In a narrow window it gives way, rather than push the panels aside.
        self.label.setMinimumWidth(1)
        self.bar = QProgressBar(minimum=0, maximum=0)
        self.bar.setFixedHeight(10)
        self.bar.setMinimumWidth(20)
        self.bar.setMaximumWidth(70)
        self.bar.setAccessibleName(_("Calculating…"))
        self.cancel, self.resume = QToolButton(), QToolButton()
        self.cancel.setText(_("Cancel"))
        self.resume.setText(_("Calculate"))
        self.resume.setToolTip(_("An edit starts it again too."))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.bar, self.cancel, self.resume):
            row.addWidget(widget)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(self._show)
        self.cancel.clicked.connect(results.cancel)
        self.resume.clicked.connect(results.resume)
        results.busy_changed.connect(self._follow_work)
        results.updated.connect(self._describe)
        self._show()

    def _follow_work(self) -> None:
        if not self._results.is_busy or not self.isHidden():
            self._slow.stop()
            self._show()
        elif not self._slow.isActive():
            self._slow.start()

    def _show(self) -> None:
        is_busy, is_cancelled = self._results.is_busy, self._results.is_cancelled
        self.bar.setVisible(is_busy)
        self.cancel.setVisible(is_busy)
        self.resume.setVisible(is_cancelled)
        self.setVisible(is_busy or is_cancelled)
        self._describe()

    def _describe(self) -> None:
        self.label.setText(_("Cancelled") if self._results.is_cancelled else self._stage())

    def _stage(self) -> str:
        """Told by the parts that have come so far."""
        has = self._results.part
        if has("probability") is None:
            return _("P and Q, or bounds for them…") if self._results.may_end_in_bounds else _("P and Q…")
        if has("values") is not None and has("paths") is None:
            return _("Cuts…") if has("cuts") is None else _("Paths…")
        return ""
