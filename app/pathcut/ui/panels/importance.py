"""Which elements matter most: a table, a bar chart, and a heat map on the diagram."""

import math
from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QGridLayout, QHeaderView

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.model.measures import CRITICALITY, Importance, importance_titles, ranked, value_text
from pathcut.report.plots import draw_bars
from pathcut.ui.canvas.navigation import show_elements
from pathcut.ui.canvas.rendering import Heat
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.panels.details import ChartView, DetailPanel
from pathcut.ui.panels.tables import Table, TextTableModel
from pathcut.ui.results import Results
from pathcut.ui.theme import theme

_BARS = 10
_SHORT_NAME, _WIDTH_FOR_LONG_NAMES = 10, 300


class _ImportanceModel(TextTableModel):
    rows: tuple[tuple[str, Importance], ...] = ()

    def size(self) -> int:
        return len(self.rows)

    def text(self, row: int, column: int) -> str:
        name, importance = self.rows[row]
        return value_text(importance[column - 1], 4) if column else name

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.InitialSortOrderRole and section:
            return Qt.SortOrder.DescendingOrder.value
        return super().headerData(section, orientation, role)


def heat_of(importance: Mapping[str, Importance], column: int) -> dict[str, Heat]:
    """Equal values share a place. RAW and RRW start from 1, the others from 0."""
    floor = 1 if Importance._fields[column] in ("raw", "rrw") else 0
    values = {name: float(f"{(importance[name][column] or floor) - floor:.10g}") for name in ranked(importance, column)}
    greatest = max((value for value in values.values() if 0 < value < math.inf), default=1)
    places = {value: place for place, value in enumerate(dict.fromkeys(values.values()), 1)}
    return {name: Heat(min(max(value / greatest, 0), 1), places[value]) for name, value in values.items()}


class ImportancePanel(DetailPanel):
    """The column that the table is sorted by is also the one that the bars and the heat map show."""

    def __init__(self, results: Results, canvas: Canvas) -> None:
        super().__init__(results, "importance")
        self._canvas, self._column = canvas, CRITICALITY
        self.table = Table(_("Importance"))
        self._model = _ImportanceModel([_("Element"), *importance_titles()], self.table)
        self.table.setModel(self._model)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setTabKeyNavigation(False)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(50)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(1 + CRITICALITY, Qt.SortOrder.DescendingOrder)
        self.chart = ChartView(_("Importance"))
        self._usual_width = self.chart.minimumWidth()
        self.shows_heat = QCheckBox(_("Heat map on the diagram; 1 is the weakest spot"))
        self.shows_heat.setChecked(True)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 2)
        grid.addWidget(self.table, 0, 0)
        grid.addWidget(self.shows_heat, 1, 0)
        grid.addWidget(self.chart, 0, 1, 2, 1)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 1)
        header.sortIndicatorChanged.connect(self._show)
        self.shows_heat.toggled.connect(self._heat)
        self.table.clicked.connect(lambda index: show_elements(canvas, [self._model.rows[index.row()][0]]))
        results.updated.connect(lambda part: self._show() if part == "importance" else None)
        results.busy_changed.connect(self._explain_absence)

    @property
    def _found(self) -> Mapping[str, Importance]:
        found = self.results.part("importance")
        return found if isinstance(found, Mapping) else {}

    def _show(self) -> None:
        found, header = self._found, self.table.horizontalHeader()
        section, is_descending = (
            header.sortIndicatorSection(),
            header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )
        self._column = section - 1 if section else self._column
        names = ranked(found, self._column) if section else sorted(found, key=natural_key)[::-1]
        self._model.beginResetModel()
        self._model.rows = tuple((name, found[name]) for name in (names if is_descending else names[::-1]))
        self._model.endResetModel()
        if found:
            has_long_names = any(len(name) > _SHORT_NAME for name in found)
            self.chart.setMinimumWidth(_WIDTH_FOR_LONG_NAMES if has_long_names else self._usual_width)
            self.chart.paint(lambda figure: draw_bars(figure, found, self._column, theme().inks, _BARS))
        self._explain_absence()
        self._heat()

    def _explain_absence(self) -> None:
        if not self._found:
            self.chart.say(str(self.results.part("importance") or self.results.absence))

    def _heat(self) -> None:
        self._canvas.show_heat(
            heat_of(self._found, self._column) if self.isVisible() and self.shows_heat.isChecked() else {}
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._heat()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._canvas.show_heat({})
