"""Mean life, availability and curves over time."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import partial
from html import escape
from typing import get_args

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QSizePolicy,
    QTextBrowser,
)

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.formats.component_fields import measured
from pathcut.model.charts import Chart
from pathcut.model.dependencies import components_behind
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import amount
from pathcut.model.measures import CurveKind, Measures
from pathcut.model.units import unit_text
from pathcut.report.plots import CHART_SUFFIXES, draw_curves
from pathcut.ui.dialogs import plain_label, without_mnemonic
from pathcut.ui.document import Document
from pathcut.ui.panels.details import ChartView, DetailPanel
from pathcut.ui.results import Results
from pathcut.ui.theme import theme

# A longer menu is of no use; beyond it, an element is offered while it is selected.
_MAX_OFFERED_PARTS = 40


class TimePanel(DetailPanel):
    export_requested = Signal(str)

    def __init__(self, results: Results, document: Document) -> None:
        super().__init__(results, "chart")
        self._document = document
        self.measures = QTextBrowser()
        self.measures.setAccessibleName(_("Other measures"))
        self.measures.setFixedWidth(self.fontMetrics().averageCharWidth() * 31)
        self.kind = QComboBox()
        self.kind.setAccessibleName(_("Measure"))
        titles = {"density": "f(t)", "rate": "λ(t)", "availability": _("Availability")}
        for kind in get_args(CurveKind):
            self.kind.addItem(titles.get(kind, f"{kind}(t)"), kind)
        self.curves, self.export = QPushButton(_("Curves")), QPushButton(_("Export"))
        self._subjects, formats = QMenu(self), QMenu(self)
        self.curves.setMenu(self._subjects)
        self.export.setMenu(formats)
        for suffix in CHART_SUFFIXES:
            formats.addAction(f"{suffix[1:].upper()}…").triggered.connect(
                lambda _=False, suffix=suffix: self.export_requested.emit(suffix)
            )
        self.until = QLineEdit(placeholderText=_("up to t"))
        self.until.setAccessibleName(_("the end of the time axis"))
        self.until.setMaximumWidth(90)
        self.log_time, self.log_value = QCheckBox(_("log t")), QCheckBox(_("log y"))
        for box, meaning in ((self.log_time, _("Logarithmic time")), (self.log_value, _("Logarithmic values"))):
            box.setToolTip(meaning)
            box.setAccessibleName(meaning)
            box.clicked.connect(self._choose)
        self.chart, self.readout = ChartView(_("Curves")), plain_label(" ")
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._lay_out()
        self.kind.activated.connect(self._choose)
        self.until.editingFinished.connect(self._choose)
        self._subjects.aboutToShow.connect(self._offer_subjects)
        self.chart.pointed.connect(self._read_out)
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._explain_absence)
        document.replaced.connect(self._show_choice)
        self._show_choice()

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        row.setSpacing(10)
        for widget in (self.kind, self.curves, self.until, self.log_time, self.log_value):
            row.addWidget(widget)
        row.addStretch()
        row.addWidget(self.export)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 2)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.measures, 0, 0, 3, 1)
        grid.addLayout(row, 0, 1)
        grid.addWidget(self.chart, 1, 1)
        grid.addWidget(self.readout, 2, 1)
        grid.setRowStretch(1, 1)

    def _show_choice(self) -> None:
        request = self._document.chart
        self.kind.setCurrentIndex(self.kind.findData(request.kind))
        self.until.setText("" if request.until is None else format_number(request.until, 12))
        self.log_time.setChecked(request.log_time)
        self.log_value.setChecked(request.log_value)

    def _choose(self) -> None:
        project, text, until = self._document.project, self.until.text().strip(), None
        try:
            if text:
                until = amount("t", measured(text, "time", project.time_unit), parameter_values(project.parameters))
        except PathcutError as error:
            self.until.clear()
            self._document.refused.emit(str(error))
        logs = self.log_time.isChecked(), self.log_value.isChecked()
        self.results.choose_chart(
            replace(
                self.results.chart_request,
                kind=self.kind.currentData(),
                until=until,
                log_time=logs[0],
                log_value=logs[1],
            )
        )

    def _offer_subjects(self) -> None:
        project, own, request = self._document.project, self._document.diagram.name, self.results.chart_request
        behind = sorted(components_behind(project, own), key=natural_key)
        favoured = {*behind[:_MAX_OFFERED_PARTS], *request.parts, *self._document.selected_components}
        self._subjects.clear()
        for field, names in (
            ("diagrams", [name for name in project.diagram_names if name != own]),
            ("parts", [name for name in behind if name in favoured]),
        ):
            if names:
                self._subjects.addSection(_("Diagrams") if field == "diagrams" else _("Elements"))
            for name in names:
                action = self._subjects.addAction(without_mnemonic(name))
                action.setCheckable(True)
                action.setChecked(name in getattr(request, field))
                action.toggled.connect(partial(self._toggle_subject, field, name))

    def _toggle_subject(self, field: str, name: str, is_shown: bool) -> None:
        request = self.results.chart_request
        names = (*(each for each in getattr(request, field) if each != name), *([name] if is_shown else []))
        self.results.choose_chart(
            replace(request, diagrams=names) if field == "diagrams" else replace(request, parts=names)
        )

    def _follow(self, part: str) -> None:
        found = self.results.part(part)
        if part == "measures":
            self.measures.setHtml(_measures_html(found) if found else "")
        elif part == "chart":
            self.export.setEnabled(isinstance(found, Chart))
            if isinstance(found, Chart):
                self.chart.paint(lambda figure: draw_curves(figure, found, theme().inks))
            else:
                self.chart.say(str(found or self.results.absence))
            self._read_out(None)

    def _explain_absence(self) -> None:
        if self.results.part("chart") is None:
            self._follow("chart")

    def _read_out(self, time: float | None) -> None:
        """The values at the nearest point that was worked out, so that none is a guess."""
        if not isinstance(chart := self.results.part("chart"), Chart) or time is None:
            notes = [note for note in getattr(chart, "notes", ()) if note not in self.results.outcome.notes]
            self.readout.setText(" ".join(notes) or " ")
            return
        after = min(bisect_left(chart.times, time), len(chart.times) - 1)
        index = min(max(after - 1, 0), after, key=lambda each: abs(chart.times[each] - time))
        values = ((series.name, series.values[index]) for series in chart.series)
        texts = (
            f"{name}: {'—' if math.isnan(value) else format_number(value, 12 if 0.9999 < value < 1 else 6)}"
            for name, value in values
        )
        self.readout.setText("    ".join([f"t = {format_number(chart.times[index])} {unit_text(chart.unit)}", *texts]))


def _measures_html(measures: Measures) -> str:
    muted = theme().inks["muted"]
    rows = (
        f'<span style="color: {muted}">{escape(name)}</span><br><b>{escape(value)}</b>'
        for name, value in measures.rows()
    )
    return "".join(f'<p style="margin: 0 0 6px 0">{text}</p>' for text in [*rows, *map(escape, measures.omissions())])
