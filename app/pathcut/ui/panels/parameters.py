"""Named numbers that the data of any element can use."""

from PySide6.QtCore import Qt

from pathcut.base.i18n import _
from pathcut.editing.law_data import set_parameter
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import parameter_values
from pathcut.ui.document import Document
from pathcut.ui.panels.tables import Index, Table, TextTableModel


class _ParametersModel(TextTableModel):
    """The last row is an empty one, for a new parameter."""

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__([_("Name"), _("Number or expression"), _("Value")], table)
        self._document = document
        self._rows: list[tuple[str, str, str]] = []
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        parameters = self._document.project.parameters
        values = parameter_values(parameters)
        rows = [(name, number_text(number), number_text(values[name])) for name, number in parameters.items()]
        if rows != self._rows:
            self.layoutAboutToBeChanged.emit()
            self._rows = rows
            self.layoutChanged.emit()

    def size(self) -> int:
        return len(self._rows) + 1

    def text(self, row: int, column: int) -> str:
        if row < len(self._rows):
            return self._rows[row][column]
        return "" if column else _("Type a name here to add a parameter")

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.EditRole:
            return self.text(index.row(), index.column()) if index.row() < len(self._rows) else ""
        return super().data(index, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_typed = index.column() < (2 if index.row() < len(self._rows) else 1)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if is_typed else super().flags(index)

    def setData(self, index: Index, value: object, role: int = Qt.ItemDataRole.EditRole) -> bool:
        old, text = self._rows[index.row()][:2] if index.row() < len(self._rows) else (None, "1")
        name, text = (str(value), text) if index.column() == 0 else (old or "", str(value))
        return self._document.edit(_("Parameters"), set_parameter, old, name, text)


class ParametersTable(Table):
    def __init__(self, document: Document) -> None:
        super().__init__(_("Parameters"))
        self.setModel(_ParametersModel(document, self))
        self.set_widths([44, 30, None])
        self.setToolTip(
            _("Any number in the data may be an expression, such as 2 * base. An empty name removes a parameter.")
        )
