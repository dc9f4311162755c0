"""A form whose rows come and go. Its fields are never rebuilt, so the focus survives an edit."""

from collections.abc import Callable, Iterable
from typing import TypeVar, cast

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QSpinBox, QWidget

from pathcut.base.i18n import _
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document

_Value = TypeVar("_Value")
_UNDO_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class Line(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """With nothing typed since the last entry, undo and redo are the project's, not the field's."""
        is_claim = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if is_claim and not self.isModified() and any(map(cast(QKeyEvent, event).matches, _UNDO_KEYS)):
            return False
        return super().event(event)


class Remark(QLabel):
    """Wrapped text that insists on its height, which a form with hidden rows gets wrong."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText)

    def setText(self, text: str) -> None:
        super().setText(text)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        self.setMinimumHeight(0)  # or it would count as the least that the text needs
        self.setFixedHeight(max(self.heightForWidth(self.width()), 0))


class Form(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._rows: list[QWidget] = []
        self.shown: set[QWidget] = set()
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        self._layout.setVerticalSpacing(3)

    def fill(self) -> None:
        """Set the fields that apply, and put them in `shown`."""
        raise NotImplementedError

    def follow(self) -> None:
        self.shown = set()
        self.fill()
        for row in self._rows:
            if row.isHidden() == (row in self.shown):
                self._layout.setRowVisible(row, row in self.shown)

    def add(self, field: QWidget, title: str = "") -> None:
        self._rows.append(field)
        if title:
            field.setAccessibleName(title)
            self._layout.addRow(plain_label(title), field)
        else:
            self._layout.addRow(field)
        self._layout.setRowVisible(field, False)

    def retitle(self, field: QWidget, title: str) -> None:
        label = self._layout.labelForField(field)
        assert isinstance(label, QLabel)
        label.setText(title)
        field.setAccessibleName(title)

    def _enter(self, accept: Callable[[_Value], object], value: _Value) -> None:
        accept(value)
        self.follow()  # puts the old value back if the new one was refused

    def line(self, title: str, accept: Callable[[str], object]) -> QLineEdit:
        line = Line()

        def commit() -> None:
            if line.isModified():
                line.setModified(False)
                self._enter(accept, line.text())

        line.editingFinished.connect(commit)
        self.add(line, title)
        return line

    def choice(self, title: str, options: dict[str, str], accept: Callable[[str], object]) -> QComboBox:
        box = QComboBox()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMaxVisibleItems(20)
        for value, text in options.items():
            box.addItem(text, value)
        box.activated.connect(lambda: self._enter(accept, box.currentData()))
        self.add(box, title)
        return box

    def counter(self, title: str, most: int, accept: Callable[[int], object]) -> QSpinBox:
        box = QSpinBox(minimum=1, maximum=most)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(lambda value: self._enter(accept, value))
        self.add(box, title)
        return box

    def tick(self, title: str, accept: Callable[[bool], object]) -> QCheckBox:
        box = QCheckBox(title)
        box.clicked.connect(lambda: self._enter(accept, box.isChecked()))
        self.add(box)
        return box

    def remark(self) -> QLabel:
        label = Remark()
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        label.setContentsMargins(0, 6, 0, 0)
        self.add(label)
        return label

    def show_text(self, field: QLineEdit, values: Iterable[str], empty: str = "") -> None:
        distinct = set(values)
        field.setText(next(iter(distinct)) if len(distinct) == 1 else "")
        field.setPlaceholderText(_("several values") if len(distinct) > 1 else empty)
        field.setCursorPosition(0)
        self.shown.add(field)

    def show_choice(self, box: QComboBox, values: Iterable[str]) -> None:
        distinct = set(values)
        box.setCurrentIndex(box.findData(distinct.pop()) if len(distinct) == 1 else -1)
        self.shown.add(box)

    def show_count(self, box: QSpinBox, value: int) -> None:
        box.blockSignals(True)
        box.setValue(value)
        box.blockSignals(False)
        self.shown.add(box)

    def show_tick(self, box: QCheckBox, is_ticked: bool) -> None:
        box.setChecked(is_ticked)
        self.shown.add(box)

    def show_remark(self, label: QLabel, *texts: str) -> None:
        label.setText("\n\n".join(filter(None, texts)))
        if any(texts):
            self.shown.add(label)
