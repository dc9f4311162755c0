"""All components in one table that edits like a spreadsheet."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QWidget

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.editing.component_data import Field, set_fields, typed_text
from pathcut.editing.edit import Edit
from pathcut.editing.pasted_table import pasted_cells
from pathcut.model.descriptions import describe_data
from pathcut.model.items import Item, items_of
from pathcut.model.project import Project
from pathcut.model.studies.blocks import offered
from pathcut.ui.document import Document
from pathcut.ui.panels.tables import Index, Table, TextTableModel

FIELDS: tuple[Field, ...] = ("name", "p", "q", "rate", "label")


class _ComponentsModel(TextTableModel):
    def __init__(self, document: Document, table: "ComponentsTable") -> None:
        super().__init__([_("Element"), "p", "q", "λ", _("Description"), _("Data"), _("Used in")], table)
        self._document, self._table = document, table
        self._project = document.project
        self._users: dict[str, dict[str, None]] = {}
        self.names: list[str] = []

    def refresh(self) -> None:
        project = self._document.project
        names = sorted(project.components, key=natural_key)
        # While the rows stay as many, the current cell and the selection stay too.
        is_reshaped = len(names) != len(self.names)
        if is_reshaped:
            self.beginResetModel()
        self._project, self.names, self._users = project, names, {}
        for diagram in project.diagrams:
            for name in diagram.component_uses():
                self._users.setdefault(name, {})[diagram.name] = None
        for block, types in offered(project).items():
            for name in set(types) - {block}:
                self._users.setdefault(name, {})[block] = None
        for group in names:
            for unit in project.units_of(group):
                self._users.setdefault(unit, {})[group] = None
        if is_reshaped:
            self.endResetModel()
        elif names:
            self.dataChanged.emit(self.index(0, 0), self.index(len(names) - 1, self.columnCount() - 1))

    def size(self) -> int:
        return len(self.names)

    def text(self, row: int, column: int) -> str:
        name = self.names[row]
        if column == len(FIELDS):
            return describe_data(self._project, name)
        if column > len(FIELDS):
            return ", ".join(self._users.get(name, ()))
        field = FIELDS[column]
        if field in ("p", "q", "rate"):
            return typed_text(self._project, name, field)
        return name if field == "name" else self._project.components[name].label

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        return super().data(index, Qt.ItemDataRole.DisplayRole if role == Qt.ItemDataRole.EditRole else role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_calculated = (
            index.column() in (1, 2, 3) and self._project.sub_diagram_of(self.names[index.row()]) is not None
        )
        if index.column() >= len(FIELDS) or is_calculated:
            return super().flags(index)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: Index, value: object, role: int = Qt.ItemDataRole.EditRole) -> bool:
        """What is typed goes into every selected cell of the column, unless it is a name."""
        rows = self._table.selected_rows(index.column())
        if index.row() not in rows or FIELDS[index.column()] == "name":
            rows = [index.row()]
        cells = {(self.names[row], FIELDS[index.column()]): str(value) for row in rows}
        return self._document.edit(_("Edit table"), set_fields, cells)


class Sheet(Table):
    """A table whose cells are typed into, many at once."""

    def selected_rows(self, column: int) -> list[int]:
        cells = (index for index in self.selectedIndexes() if index.column() == column)
        return sorted(index.row() for index in cells if index.flags() & Qt.ItemFlag.ItemIsEditable)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down a row, as in a spreadsheet."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if (
            hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
            and below.isValid()
            and len(self.selectedIndexes()) == 1
        ):
            self.setCurrentIndex(below)


class ComponentsTable(Sheet):
    def __init__(self, document: Document) -> None:
        super().__init__(_("Elements"))
        self._document = document
        self._model = _ComponentsModel(document, self)
        self.setModel(self._model)
        self.set_widths([16, 15, 15, 15, 26, None, 16])
        self.setToolTip(_("Type into several selected cells at once, or paste a column from a spreadsheet."))
        self.selectionModel().selectionChanged.connect(self._select_on_canvas)
        document.changed.connect(self._follow)

    def _follow(self) -> None:
        if self.isVisible():
            self._model.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._model.refresh()

    def _select_on_canvas(self) -> None:
        names = {self._model.names[index.row()] for index in self.selectedIndexes()}
        diagram = self._document.diagram
        undrawn = sorted(names - set(diagram.component_uses()))
        self._document.select([*items_of(diagram, names), *(Item("component", name) for name in undrawn)])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._document.edit(_("Paste"), self._pasted, QApplication.clipboard().text())
        else:
            super().keyPressEvent(event)

    def _pasted(self, project: Project, text: str) -> Edit:
        selected = [index for index in self.selectedIndexes() if index.column() < len(FIELDS)]
        if not selected or not text.strip():
            return Edit(project)
        row, column = min(index.row() for index in selected), min(index.column() for index in selected)
        cells = pasted_cells(text, self._model.names[row:], FIELDS[column:])
        if len(cells) == len(text.strip("\r\n").splitlines()) == 1 and FIELDS[column] != "name":
            (((_name, field), value),) = cells.items()
            cells = {(self._model.names[each], field): value for each in self.selected_rows(column)}
        return set_fields(project, cells)
