"""The variables of a state model and the project's parameters, beside the rules that use them."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from pathcut.base.i18n import _
from pathcut.editing.edit import Edit
from pathcut.editing.named_numbers import Entry, set_variables
from pathcut.model.expressions import Number
from pathcut.model.state_model import Cell, Column
from pathcut.ui.document import Document
from pathcut.ui.panels.cells import Spot
from pathcut.ui.panels.parameters import NumbersTable, ParametersTable
from pathcut.ui.states.rules import shown_model

# More variables than this are scrolled to, to leave room for the parameters.
_MAX_ROWS_IN_VIEW = 8


class VariablesTable(NumbersTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _("Variables"), [_("Variable"), _("At the start")], _("add…"))

    def numbers(self) -> Mapping[str, Number]:
        return shown_model(self.document).variables

    def with_entries(self, entries: Sequence[Entry]) -> Edit:
        return set_variables(self.document.project, shown_model(self.document), entries)

    @property
    def column(self) -> Column:
        return "start" if self.spot[1] else "variable"

    def spots_of(self, cell: Cell) -> list[Spot]:
        names = [*self.numbers(), None]
        return [(names.index(cell.variable), int(cell.column == "start"))] if cell.variable in names else []


class NamesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.variables, self.parameters = VariablesTable(document), ParametersTable(document, is_narrow=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for table in (self.variables, self.parameters):
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            column.addWidget(table)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 30))
        self.variables.pointed.connect(self._fit_variables)
        self._fit_variables()

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 500)

    def _fit_variables(self) -> None:
        table = self.variables
        rows = min(table.cells.size(), _MAX_ROWS_IN_VIEW) * table.verticalHeader().defaultSectionSize()
        table.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth())
