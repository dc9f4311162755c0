"""A table that is edited like a spreadsheet. Each entry, paste or change of rows is one undo step."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.component_data import spreadsheet_cell
from pathcut.editing.edit import Edit
from pathcut.editing.rows import Cells, Rearrangement, copied_rows, require_fit
from pathcut.ui.dialogs import popup_menu
from pathcut.ui.document import Document
from pathcut.ui.panels.cells import CellDelegate, CellModel, Row, Spot
from pathcut.ui.panels.tables import Index, Table
from pathcut.ui.theme import icon, theme
from pathcut.ui.unfinished_typing import commit_typing

_Key = QKeySequence.StandardKey
_REARRANGEMENTS: tuple[Rearrangement, ...] = ("duplicate", "up", "down", "delete")


class CellTable(Table):
    """A subclass gives the rows, and the edits that typing, pasting and rearranging make."""

    # The current cell, or what it holds, has changed.
    pointed = Signal()
    # The first column that a pasted row may lack and still be a whole one.
    optional_from: int | None = None

    def __init__(self, document: Document, name: str, titles: list[str], invitation: str) -> None:
        super().__init__(name)
        self.document = document
        self.cells = CellModel(titles, invitation, self, self._enter)
        self.delegate = CellDelegate(self, self.cells, self.names)
        self.setModel(self.cells)
        self.setItemDelegate(self.delegate)
        self.setAlternatingRowColors(False)
        self.setStyleSheet(f"QTableView {{ gridline-color: {theme().border} }}")
        self.setVerticalScrollMode(Table.ScrollMode.ScrollPerPixel)
        self.commands: dict[str, QAction] = {}
        self.add_command("add", _("Add a row"), self.add_row, ["Ins", "Ctrl+Return"], "add")
        titles = [_("Duplicate"), _("Move up"), _("Move down"), _("Delete the row")]
        for how, title, key in zip(_REARRANGEMENTS, titles, ("Ctrl+D", "Alt+Up", "Alt+Down", "Ctrl+Del"), strict=True):
            self.add_command(how, title, partial(self.rearrange, how), [key], how)
        self.add_command("cut", _("Cut"), self._cut, QKeySequence.keyBindings(_Key.Cut))
        self.add_command("copy", _("Copy"), self._copy, QKeySequence.keyBindings(_Key.Copy))
        self.add_command("paste", _("Paste"), self._paste, QKeySequence.keyBindings(_Key.Paste))
        self._subject = ""
        document.changed.connect(self.follow)
        document.replaced.connect(self.drop_drafts)

    def read(self) -> Sequence[Row]:
        raise NotImplementedError

    def names(self, column: int) -> Sequence[str]:
        """To offer while typing."""
        raise NotImplementedError

    def typed(self, cells: Cells) -> Edit:
        raise NotImplementedError

    def pasted(self, rows: list[list[str]]) -> tuple[Edit, list[int]]:
        """For whole rows. Like `rearranged`, it also gives the rows to select."""
        raise NotImplementedError

    def rearranged(self, rows: list[int], how: Rearrangement) -> tuple[Edit, list[int]]:
        raise NotImplementedError

    def add_command(
        self, name: str, title: str, run: Callable[[], object], keys: Sequence[str | QKeySequence], picture: str = ""
    ) -> None:
        action = self.commands[name] = QAction(title, self)
        action.setShortcuts([QKeySequence(key) if isinstance(key, str) else key for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.setToolTip(f"{title} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        if picture:
            action.setIcon(icon(picture))
        action.triggered.connect(commit_typing)
        action.triggered.connect(lambda: run())
        self.addAction(action)

    @property
    def spot(self) -> Spot:
        return max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    @property
    def chosen_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()} - {len(self.cells.rows)})

    @property
    def chosen_columns(self) -> list[int]:
        return sorted({index.column() for index in self.selectedIndexes()}) or [0]

    def follow(self) -> None:
        old, rows, drafts = self.cells.rows, self.read(), self.cells.drafts
        is_same_subject, self._subject = self._subject == self.document.diagram.name, self.document.diagram.name
        if rows == old:
            return
        for row, column in list(drafts):
            if old[row : row + 1] != rows[row : row + 1]:
                del drafts[row, column]
        self.cells.show_rows(rows)
        if is_same_subject and self.hasFocus():
            # What an undo has changed must be seen.
            first = next((row for row in range(len(rows)) if old[row : row + 1] != rows[row : row + 1]), len(rows))
            self.scrollTo(self.cells.index(first, 0))
        self.pointed.emit()

    def drop_drafts(self) -> None:
        self.cells.drafts.clear()

    def go_to(self, spot: Spot) -> None:
        index = self.cells.index(min(spot[0], len(self.cells.rows)), spot[1])
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)
        self.setFocus()

    def add_row(self) -> None:
        self.go_to((len(self.cells.rows), 0))
        self.edit(self.currentIndex())

    def _enter(self, spot: Spot, text: str) -> bool:
        def change(_project: object) -> Edit:
            try:
                return self.typed({spot: text})
            except PathcutError as error:
                self.cells.drafts[spot] = text, f"{_('Not entered.')} {error}"
                raise

        self.cells.drafts.pop(spot, None)
        is_entered = text == self.cells.entered(spot) or self.document.edit(self.accessibleName(), change)
        self.viewport().update()
        self.pointed.emit()
        return is_entered

    def change_rows(self, title: str, change: Callable[[], tuple[Edit, list[int]]]) -> None:
        columns, column, rows = self.chosen_columns, self.spot[1], list[int]()

        def edit(_project: object) -> Edit:
            result, rows[:] = change()
            return result

        if self.document.edit(title, edit):
            self.go_to((rows[0] if rows else 0, column))
            for row in rows:
                cells = QItemSelection(self.cells.index(row, columns[0]), self.cells.index(row, columns[-1]))
                self.selectionModel().select(cells, QItemSelectionModel.SelectionFlag.Select)

    def rearrange(self, how: Rearrangement) -> None:
        if rows := self.chosen_rows:
            self.change_rows(self.commands[how].text(), partial(self.rearranged, rows, how))

    def _copy(self) -> None:
        rows, columns = self.chosen_rows, self.chosen_columns
        lines = ("\t".join(spreadsheet_cell(self.cells.typed((row, column))) for column in columns) for row in rows)
        QApplication.clipboard().setText("".join(f"{line}\n" for line in lines))

    def _cut(self) -> None:
        self._copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        """Whole rows go; of other cells, the text."""
        if len(self.chosen_columns) >= self.cells.typed_columns:
            self.rearrange("delete")
            return
        spots = [(index.row(), index.column()) for index in self.selectedIndexes()]
        cells = {spot: "" for spot in spots if spot[1] < self.cells.typed_columns and self.cells.entered(spot)}
        self.document.edit(_("Delete"), lambda _project: self.typed(cells))

    def _paste(self) -> None:
        """Whole rows are added; other cells are laid over the table, and one cell fills the selection."""
        top, left, width = (self.chosen_rows or self.spot)[0], self.chosen_columns[0], self.cells.typed_columns

        def change() -> tuple[Edit, list[int]]:
            rows = copied_rows(QApplication.clipboard().text())
            if rows and left == 0 and len(rows[0]) >= (self.optional_from or width):
                require_fit(rows, len(rows), self.cells.columnCount())
                return self.pasted(rows)
            require_fit(rows, len(rows), width - left)
            cells = {
                (top + y, left + x): text for y, row in enumerate(rows) for x, text in enumerate(row[: width - left])
            }
            if len(cells) == 1:
                cells |= {spot: rows[0][0] for spot in self._chosen_spots() if spot[1] < width}
            return self.typed(cells), sorted({row for row, _column in cells}) or [top]

        self.change_rows(_("Paste"), change)

    def _chosen_spots(self) -> list[Spot]:
        """A merged cell counts once."""
        return [self.anchor((index.row(), index.column())) for index in self.selectedIndexes()]

    def anchor(self, spot: Spot) -> Spot:
        """The first of the cells that are merged with this one."""
        return spot

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_typing = self.state() == Table.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2) and not is_typing:
            if self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
                self._go_to_end()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and not is_typing:
            self.clear_cells()
        elif event.key() == Qt.Key.Key_Escape and self.spot in self.cells.drafts:
            self._enter(self.spot, self.cells.entered(self.spot))
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        super().mouseDoubleClickEvent(event)
        self._go_to_end()

    def _go_to_end(self) -> None:
        """One who opens a cell means to mend it, so the next key must not replace all that it holds."""
        if isinstance(line := self.indexWidget(self.currentIndex()), QLineEdit):
            line.end(False)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        for name, action in self.commands.items():
            if name in ("duplicate", "cut"):
                menu.addSeparator()
            menu.addAction(action)
        menu.popup(event.globalPos())

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.pointed.emit()
