"""The form of a parameter sweep."""

from contextlib import suppress
from itertools import pairwise
from typing import get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.model.project import FaultTree, Project
from pathcut.model.studies.knob_kinds import scale_of
from pathcut.model.studies.knobs import element_knobs, find_knob, knob_names
from pathcut.model.studies.sweep import PROBABILITIES, Measure, Sweep, measure_title, varied
from pathcut.model.studies.value_lists import typed_list, value_text
from pathcut.model.units import parse_time
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document
from pathcut.ui.studies.form import StudyForm


class VariedRow(QWidget):
    """What to vary, and over which values. While those are empty, the ones that will be taken show in grey."""

    changed = Signal()

    def __init__(self, project: Project, names: list[str], name: str, values: str) -> None:
        super().__init__()
        self._project, self._names = project, list[str]()
        self.name, self.values = QComboBox(editable=True), QLineEdit(values)
        self.remove, self.present = QToolButton(autoRaise=True), plain_label()
        self.remove.setText("×")
        self.name.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.name.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        if completer := self.name.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
        for widget, title in ((self.name, _("Parameter")), (self.values, _("Values")), (self.remove, _("Remove"))):
            widget.setAccessibleName(title)
            widget.setToolTip(title)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 6)
        grid.setVerticalSpacing(2)
        for column, each in enumerate((self.name, self.present, self.remove)):
            grid.addWidget(each, 0, column)
        grid.addWidget(self.values, 1, 0, 1, 3)
        grid.setColumnStretch(0, 1)
        self.name.setEditText(name)
        self.follow(project, names)
        self.name.editTextChanged.connect(self._describe)
        self.name.editTextChanged.connect(self.changed)
        self.values.textChanged.connect(self.changed)

    def follow(self, project: Project, names: list[str]) -> None:
        self._project = project
        if names != self._names:
            self._names, typed = names, self.name.currentText()
            self.name.blockSignals(True)
            self.name.clear()
            self.name.addItems(names)
            self.name.setCurrentIndex(self.name.findText(typed))
            self.name.setEditText(typed)
            self.name.blockSignals(False)
        self._describe()

    def _describe(self) -> None:
        present = suggested = ""
        with suppress(PathcutError):
            knob = find_knob(self._project, self.name.currentText().strip())
            present = "" if knob.value is None else f"= {value_text(knob.value, 6)}"
            suggested = typed_list(scale_of(self._project, knob).values)
        self.present.setText(present)
        self.values.setPlaceholderText(suggested)


class SweepForm(StudyForm):
    preferred_width = 330

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.rows: list[VariedRow] = []
        self._elements: tuple[str, ...] = ()
        self.measure = self.choice(_("Measure"), {measure: measure_title(measure) for measure in get_args(Measure)})
        self.target = self.line(_("Target"), placeholder=_("none"))
        holder = QWidget()
        self._list, self.more = QVBoxLayout(holder), QPushButton(_("Add a parameter"))
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.setSpacing(0)
        self._list.addWidget(self.more)
        self.add(holder, _("What to vary, one at a time"))
        self.remark(
            _(
                "Values are a list, 1; 2; 5, or a range, 1..5. For 7 values write 1..5:7, and for logarithmic steps "
                "1e-5..1e-2:7:log.\n"
                "Besides parameters, you can vary the mission time and the data of elements. "
                "With nothing to vary, all of them are ranked."
            )
        )
        self.choose(self.measure, "Q" if isinstance(document.diagram, FaultTree) else "P")
        self.more.clicked.connect(self._add_next)
        if first := self._next_name():
            self._add(first, "")

    def _names(self) -> list[str]:
        return knob_names(self.document.project, self.document.diagram.name)

    def _next_name(self) -> str:
        """A number of the selected elements, or else the first thing on offer that is not varied yet."""
        project, selected = self.document.project, sorted(self.document.selected_components, key=natural_key)
        own = (knob.name for together in (True, False) for knob in element_knobs(project, selected, together=together))
        taken = {row.name.currentText().strip() for row in self.rows}
        return next((name for name in (*own, *self._names()) if name not in taken), "")

    def _add(self, name: str, values: str) -> None:
        row = VariedRow(self.document.project, self._names(), name, values)
        self._list.insertWidget(len(self.rows), row)
        self.rows.append(row)
        row.changed.connect(self.changed)
        row.remove.clicked.connect(lambda: self._remove(row))
        order = [self.target, *(each for row in self.rows for each in (row.name, row.values, row.remove)), self.more]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _add_next(self) -> None:
        self._add(self._next_name(), "")
        self.rows[-1].name.setFocus(Qt.FocusReason.TabFocusReason)
        self.changed.emit()

    def _remove(self, row: VariedRow) -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self.changed.emit()

    def follow_project(self) -> None:
        names = self._names()
        for row in self.rows:
            row.follow(self.document.project, names)

    def _target(self) -> float | None:
        is_time = self.measure.currentData() not in PROBABILITIES
        time = parse_time(self.target.text(), self.document.project.time_unit) if is_time else None
        return time if isinstance(time, float) else self.optional_number(self.target)

    def study(self) -> Sweep:
        typed = [(name, row.values.text().strip()) for row in self.rows if (name := row.name.currentText().strip())]
        return Sweep(
            diagram=self.document.diagram.name,
            elements=() if typed else self._elements,
            vary=varied(self.document.project, typed),
            measure=self.measure.currentData(),
            target=self._target(),
        )

    def show_study(self, study: Sweep) -> None:
        self._elements = study.elements
        self.choose(self.measure, study.measure)
        self.show_number(self.target, study.target)
        for row in list(self.rows):
            self._remove(row)
        for name, values in study.vary.items():
            self._add(name, values)
