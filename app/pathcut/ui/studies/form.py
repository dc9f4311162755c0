"""What the forms of the design tools are made of."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, localized, natural_key, parse_number, refuse_thousands_comma
from pathcut.model.dependencies import components_behind
from pathcut.model.studies.study import Study
from pathcut.report.document import first_few
from pathcut.ui.dialogs import plain_label, without_mnemonic
from pathcut.ui.document import Document

_MAX_NAMED = 12
_LEAST_WIDTH = 260


class ElementChoice(QWidget):
    """The elements that a study is limited to, taken from the selection in the diagram."""

    changed = Signal()

    def __init__(self, document: Document, placeholder: str) -> None:
        super().__init__()
        self._document, self._placeholder = document, placeholder
        self.names: tuple[str, ...] = ()
        self.label = plain_label(wraps=True)
        self.take, self.clear = QPushButton(_("Take the selection")), QPushButton(_("Clear"))
        self.take.setToolTip(_("Select elements in the diagram first."))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.label, 0, 0, 1, 2)
        grid.addWidget(self.take, 1, 0)
        grid.addWidget(self.clear, 1, 1)
        self.take.clicked.connect(lambda: self.show_names(sorted(document.selected_components, key=natural_key)))
        self.clear.clicked.connect(lambda: self.show_names(()))
        document.selection_changed.connect(self._follow)
        document.changed.connect(self._follow)
        self._follow()

    def show_names(self, names: Iterable[str]) -> None:
        old, self.names = self.names, tuple(names)
        self.label.setText(first_few(self.names, _MAX_NAMED) or self._placeholder)
        self.label.setForegroundRole(
            QPalette.ColorRole.WindowText if self.names else QPalette.ColorRole.PlaceholderText
        )
        self.clear.setEnabled(bool(self.names))
        if self.names != old:
            self.changed.emit()

    def _follow(self) -> None:
        document = self._document
        present = set(components_behind(document.project, document.diagram.name)) if self.names else set()
        self.show_names(name for name in self.names if name in present)
        self.take.setEnabled(bool(document.selected_components))


class StudyForm(QWidget):
    """Each helper adds a row, whose edits are announced by `changed`."""

    changed = Signal()
    preferred_width: ClassVar[int] = 300

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 6, 0)
        self._rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        self._rows.setVerticalSpacing(4)

    def study(self) -> Study:
        """Raises PathcutError while what is typed makes no question."""
        raise NotImplementedError

    def show_study(self, study: Any) -> None:
        raise NotImplementedError

    def follow_project(self) -> None:
        """Called before `study` whenever the project, or which of its diagrams is shown, has changed."""

    def placed(self, change: Any) -> Any:
        """The change of an offer, with whatever only the editor knows about where it goes."""
        return change

    def add(self, widget: QWidget, title: str = "") -> None:
        if title:
            widget.setAccessibleName(title)
            label = plain_label(title, wraps=True)
            label.setMinimumWidth(_LEAST_WIDTH)  # or the layout would wrap it after a few words
            self._rows.addRow(label, widget)
        else:
            self._rows.addRow(widget)

    def show_row(self, widget: QWidget, is_shown: bool) -> None:
        self._rows.setRowVisible(widget, is_shown)

    def line(self, title: str, text: str = "", placeholder: str = "") -> QLineEdit:
        line = QLineEdit(text, placeholderText=placeholder)
        line.textChanged.connect(self.changed)
        self.add(line, title)
        return line

    def target_lines(self) -> dict[str, QLineEdit]:
        """Under the keys of a `TargetStudy`."""
        return {
            "target": self.line(_("Required P"), placeholder=_("for example, {value}", value=localized("0.99"))),
            "target_q": self.line(_("Allowed Q"), placeholder=_("for example, {value}", value="1e-6")),
        }

    def follow_choice(self, box: QComboBox, lines: Mapping[str, QLineEdit]) -> None:
        """Only the line under the chosen key is shown, and choosing it goes on to it."""

        def show() -> None:
            for key, line in lines.items():
                self.show_row(line, key == box.currentData())

        box.currentIndexChanged.connect(show)
        box.activated.connect(lambda: lines.get(box.currentData(), box).setFocus())
        show()

    def choice(self, title: str, options: Mapping[Any, str]) -> QComboBox:
        box = QComboBox()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.refill(box, options)
        box.currentIndexChanged.connect(self.changed)
        self.add(box, title)
        return box

    def counter(self, title: str, least: int, most: int, value: int) -> QSpinBox:
        box = QSpinBox(minimum=least, maximum=most)
        box.setValue(value)
        box.valueChanged.connect(self.changed)
        self.add(box, title)
        return box

    def tick(self, title: str) -> QCheckBox:
        box = QCheckBox(without_mnemonic(title))
        box.toggled.connect(self.changed)
        self.add(box)
        return box

    def remark(self, text: str = "") -> QLabel:
        label = plain_label(text, wraps=True)
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.add(label)
        return label

    def element_choice(self, title: str, placeholder: str) -> ElementChoice:
        choice = ElementChoice(self.document, placeholder)
        choice.changed.connect(self.changed)
        self.add(choice, title)
        return choice

    @staticmethod
    def choose(box: QComboBox, value: object) -> None:
        values = list(map(box.itemData, range(box.count())))
        box.setCurrentIndex(values.index(value) if value in values else 0)

    def refill(self, box: QComboBox, options: Mapping[Any, str]) -> None:
        """The choice stays, if it is still on offer."""
        if list(options.items()) == [(box.itemData(index), box.itemText(index)) for index in range(box.count())]:
            return
        chosen, was_blocked = box.currentData(), box.blockSignals(True)
        box.clear()
        for value, text in options.items():
            box.addItem(text, value)
        self.choose(box, chosen)
        box.blockSignals(was_blocked)
        if box.currentData() != chosen:
            box.currentIndexChanged.emit(box.currentIndex())

    @staticmethod
    def optional_number(line: QLineEdit, *, in_percent: bool = False) -> float | None:
        """In a field that is `in_percent`, 35 % is 35 and not 0.35."""
        if not (text := line.text().strip().rstrip("% " if in_percent else "")):
            return None
        with located(line.accessibleName()):
            refuse_thousands_comma(text)
        if (number := parse_number(text)) is None or not math.isfinite(number):
            raise PathcutError(_("{name}: “{text}” is not a number.", name=line.accessibleName(), text=text))
        return float(number)

    def number(self, line: QLineEdit, *, in_percent: bool = False) -> float:
        if (number := self.optional_number(line, in_percent=in_percent)) is None:
            raise PathcutError(_("{name}: type a number.", name=line.accessibleName()))
        return number

    @staticmethod
    def show_number(line: QLineEdit, value: float | None) -> None:
        line.setText("" if value is None else format_number(value, 15))
