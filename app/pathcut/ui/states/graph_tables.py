"""The tables that list a graph's states and transitions."""

from collections.abc import Callable, Container, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from pathcut.base.numbers import format_number
from pathcut.model.state_graph import Transition, state_name
from pathcut.model.state_model import StateModel
from pathcut.ui.panels.tables import Index, Table, TextTableModel
from pathcut.ui.theme import theme

# Columns are sized by this many of the first rows.
_ROWS_MEASURED = 100


def transition_row(model: StateModel, transition: Transition) -> list[str]:
    source, target, rule, rate = transition
    event = model.rules[rule].event if rule < len(model.rules) else ""
    return [state_name(source), state_name(target), format_number(rate), f"{rule + 1}. {event}"]


class ListModel(TextTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__([], table)
        self._table = table
        self._count = 0
        self.row: Callable[[int], Sequence[str]] = lambda _index: ()
        self._lit: Container[int] = ()
        self._bold: Container[int] = ()
        table.setModel(self)
        table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        table.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        table.horizontalHeader().setMinimumSectionSize(24)

    def show(
        self,
        head: list[str],
        count: int,
        row: Callable[[int], Sequence[str]],
        lit: Container[int],
        bold: Container[int],
    ) -> bool:
        """Whether the columns are new. A row is written when it comes into view, and the reader's place is kept."""
        self._lit, self._bold, is_new = lit, bold, head != self._titles
        if is_new or count != self._count:
            place = self._table.verticalScrollBar().value()
            self.beginResetModel()
            self._titles, self._count, self.row = head, count, row
            self.endResetModel()
            self._table.verticalScrollBar().setValue(place)
        self.row = row
        for column in range(len(head) - self._table.horizontalHeader().stretchLastSection()):
            self._table.resizeColumnToContents(column)
        self._table.viewport().update()
        return is_new

    def size(self) -> int:
        return self._count

    def text(self, row: int, column: int) -> str:
        return self.row(row)[column]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.BackgroundRole and index.row() in self._lit:
            return QColor(theme().lit)
        if role == Qt.ItemDataRole.FontRole and index.row() in self._bold:
            font = QFont(self._table.font())
            font.setBold(True)
            return font
        return super().data(index, role)
