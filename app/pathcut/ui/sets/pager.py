"""Turning the pages of a long table."""

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.model.sets import PAGE_SIZE, Tally
from pathcut.ui.dialogs import plain_label

_MAX_DIGITS = 15


class Pager(QWidget):
    """Pages are counted from 0, and shown from 1. There may be more of them than a spin box can hold."""

    # With the page, which Qt's own int would cut short.
    turned = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._page = 0
        self._last: int | None = 0
        self.previous = self._button(Qt.ArrowType.LeftArrow, _("Previous page"), -1)
        self.next = self._button(Qt.ArrowType.RightArrow, _("Next page"), 1)
        self.number = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.number.setValidator(QRegularExpressionValidator(QRegularExpression(r"[0-9\s\x{a0}]{0,20}"), self))
        self.number.setAccessibleName(_("Page"))
        self.number.setToolTip(_("Type a page and press Enter"))
        self.number.returnPressed.connect(self._jump)
        self.total = plain_label()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        for widget in (plain_label(_("Page")), self.previous, self.number, self.total, self.next):
            row.addWidget(widget)

    def _button(self, arrow: Qt.ArrowType, title: str, step: int) -> QToolButton:
        button = QToolButton(autoRaise=True, arrowType=arrow)
        button.setAccessibleName(title)
        button.setToolTip(title)
        button.clicked.connect(lambda: self._turn(self._page + step))
        return button

    def _jump(self) -> None:
        digits = "".join(self.number.text().split())
        self._turn(int(digits) - 1 if digits else self._page)

    def _turn(self, page: int) -> None:
        self._show(max(page if self._last is None else min(page, self._last), 0))
        self.turned.emit(self._page)

    def _show(self, page: int) -> None:
        self._page = page
        self.number.setText(str(page + 1))
        self.previous.setEnabled(page > 0)
        self.next.setEnabled(self._last is None or page < self._last)

    def show_page(self, page: int, matching: Tally) -> None:
        pages = max(-(-matching.number // PAGE_SIZE), 1)
        self._last = pages - 1 if matching.is_exact else None
        self._show(page)
        is_long = pages >= 10**_MAX_DIGITS
        self.total.setText("" if is_long else f"/ {'' if matching.is_exact else '≥ '}{format_count(pages)}")
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * len(str(min(pages, 10**9)))) + 24)
        self.setVisible(self._last != 0)
