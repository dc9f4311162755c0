"""The table in which the blocks of a diagram get their types, p and resources."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit
from pathcut.editing.names import cleaned_name
from pathcut.editing.resources import add_type, remove_type, rename_resource
from pathcut.editing.type_table import TypeRow, cell_text, headings, paste_types, set_cells, type_rows
from pathcut.model.descriptions import describe_data
from pathcut.model.project import Project
from pathcut.model.studies.blocks import resource_names
from pathcut.ui import dialogs
from pathcut.ui.document import Document
from pathcut.ui.panels.components import Sheet
from pathcut.ui.panels.tables import Index, TextTableModel

_Role = Qt.ItemDataRole
_P, _FIRST_RESOURCE = 2, 3


class _TypesModel(TextTableModel):
    def __init__(self, table: "TypeTable", project: Project) -> None:
        super().__init__([], table)
        self._table, self._project = table, project
        self.rows: list[TypeRow] = []
        self.headings = headings(())

    def show(self, project: Project, rows: list[TypeRow], resources: list[str]) -> None:
        titles = [_("Block"), _("Type"), "p", *resources]
        is_reshaped = (len(rows), titles) != (len(self.rows), self._titles)
        if is_reshaped:
            self.beginResetModel()
        self._project, self.rows, self.headings, self._titles = project, rows, headings(resources), titles
        if is_reshaped:
            self.endResetModel()
        elif rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(titles) - 1))

    def size(self) -> int:
        return len(self.rows)

    def text(self, row: int, column: int) -> str:
        text = cell_text(self._project, self.rows[row], self.headings[column])
        return describe_data(self._project, self.rows[row].type) if column == _P and not text else text

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        return super().data(index, _Role.DisplayRole if role == _Role.EditRole else role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        row, column = self.rows[index.row()], index.column()
        is_typed = column > 0 and (column != _P or cell_text(self._project, row, self.headings[column]))
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if is_typed else super().flags(index)

    def setData(self, index: Index, value: object, role: int = _Role.EditRole) -> bool:
        return self._table.enter(index, str(value))


class TypeTable(Sheet):
    # Why an edit was refused, or "" after one that was made.
    answered = Signal(str)
    resources_changed = Signal()
    resource_renamed = Signal(str, str)

    def __init__(self, document: Document) -> None:
        super().__init__(_("Blocks, types and resources"))
        self._document, self._model = document, _TypesModel(self, document.project)
        self.resources: list[str] = []
        # Columns that no element has an amount in yet.
        self._blank: list[str] = []
        self.setModel(self._model)
        self.setToolTip(_("Type into several selected cells at once, or paste a table from an assignment."))
        self.horizontalHeader().setToolTip(_("Double-click the name of a resource to change it."))
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_resource)
        self.horizontalHeader().setStretchLastSection(True)

    def follow(self) -> None:
        project, old, spot = self._document.project, self.resources, self.currentIndex()
        try:
            rows = type_rows(project, self._document.diagram.name)
        except PathcutError:
            rows = []
        used = resource_names(project)
        if not used and not self._blank:
            self._blank = [_("cost"), _("weight")]
        elif not set(used) <= set(old):
            self._blank = []  # Pasted or opened with names of its own.
        self.resources = list(
            dict.fromkeys([*(name for name in old if name in used + self._blank), *used, *self._blank])
        )
        is_reshaped = len(rows) != len(self._model.rows) or self.resources != old
        self._model.show(project, rows, self.resources)
        self._fit_columns()
        if is_reshaped:
            self.setCurrentIndex(
                self._model.index(
                    min(max(spot.row(), 0), len(rows) - 1), spot.column() if spot.isValid() else _FIRST_RESOURCE
                )
            )
        if self.resources != old:
            self.resources_changed.emit()

    def _fit_columns(self) -> None:
        letter = self.fontMetrics().averageCharWidth()
        for column in range(self._model.columnCount()):
            needed = max(
                min(self.sizeHintForColumn(column), 18 * letter), self.horizontalHeader().sectionSizeHint(column)
            )
            self.setColumnWidth(column, max(needed, 9 * letter))

    def _edit(self, title: str, change: Callable[..., Edit], *arguments: Any) -> bool:
        """A refusal is told here: the main window, where it would go, may be covered."""
        try:
            edit = change(self._document.project, *arguments)
        except PathcutError as error:
            self.answered.emit(str(error))
            return False
        self.answered.emit("")
        return self._document.edit(title, lambda _project: edit)

    def enter(self, index: Index, text: str) -> bool:
        """It goes into every selected cell of the column, unless it is a name."""
        model, rows = self._model, self.selected_rows(index.column())
        if index.row() not in rows or index.column() < _P:
            rows = [index.row()]
        heading = model.headings[index.column()]
        return self._edit(_("Edit table"), set_cells, {(model.rows[row].type, heading): text for row in rows})

    def add_type(self) -> None:
        if self.currentIndex().isValid():
            block = self._model.rows[self.currentIndex().row()].block
            last = self._model.rows.index(TypeRow(block, block.types[-1]))
            if self._edit(_("Add a type"), add_type, block):
                self.setCurrentIndex(self._model.index(last + 1, _P))
                self.setFocus()

    def remove_type(self) -> None:
        if self.currentIndex().isValid():
            self._edit(_("Remove the type"), remove_type, *self._model.rows[self.currentIndex().row()])

    def add_resource(self) -> None:
        text = dialogs.ask_text(self, _("Add a resource"), _("Its name, such as volume or power:"), "")
        if text and text.strip():
            self._blank.append(cleaned_name(text))
            self.follow()
            self.setCurrentIndex(self._model.index(0, _FIRST_RESOURCE + self.resources.index(self._blank[-1])))
            self.setFocus()

    def _rename_resource(self, column: int) -> None:
        if column < _FIRST_RESOURCE:
            return
        old = self.resources[column - _FIRST_RESOURCE]
        new = " ".join((dialogs.ask_text(self, _("Rename"), _("Name"), old) or old).split())
        if new in self.resources or not new:
            self.answered.emit("" if new in (old, "") else _("The name “{name}” is taken.", name=new))
            return
        self._blank = [new if name == old else name for name in self._blank]
        self.resources = [new if name == old else name for name in self.resources]
        self.resource_renamed.emit(old, new)
        self._edit(_("Rename"), rename_resource, old, new)
        self.follow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        model, chosen = self._model, self.selectedIndexes() or [self.currentIndex()]
        if not chosen[0].isValid():
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Paste):
            text, corner = QApplication.clipboard().text(), min((index.row(), index.column()) for index in chosen)
            if len(text.split("\t")) == len(text.strip().splitlines()) == 1 and corner[1] > 0:
                self.enter(model.index(*corner), text)
            else:
                self._edit(_("Paste"), paste_types, self._document.diagram.name, self.resources, corner, text)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            amounts = (index for index in chosen if index.column() >= _FIRST_RESOURCE)
            cells = {(model.rows[index.row()].type, model.headings[index.column()]): "" for index in amounts}
            self._edit(_("Delete"), set_cells, cells)
        else:
            super().keyPressEvent(event)
