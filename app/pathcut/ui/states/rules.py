"""The table of a state model's rules, with a row for each outcome."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from pathcut.base.i18n import _
from pathcut.editing import state_rules
from pathcut.editing.edit import Edit
from pathcut.editing.rows import Cells, Rearrangement
from pathcut.editing.state_rules import COLUMNS, FIRST_OF_OUTCOME, lines_of
from pathcut.model.state_model import Cell, Column, StateModel, names_for
from pathcut.model.units import unit_text
from pathcut.ui.document import Document
from pathcut.ui.panels.cell_table import CellTable
from pathcut.ui.panels.cells import Row, Spot

_Move = QAbstractItemView.CursorAction
# In letters: the least and the most room that a column asks for.
_NARROWEST, _WIDEST = 18, 36
_NO_MODEL = StateModel("")


def shown_model(document: Document) -> StateModel:
    """An empty one while another kind of diagram is shown."""
    return diagram if isinstance(diagram := document.diagram, StateModel) else _NO_MODEL


class RulesTable(CellTable):
    def __init__(self, document: Document) -> None:
        titles = [_("Event"), _("Condition"), _("Rate"), _("Probability"), _("Changes")]
        super().__init__(document, _("Rules"), titles, _("Type an event to add a rule"))
        self._lines: list[tuple[int, int]] = []
        self._shares: Sequence[float] = ()
        self._fitted = ""
        self._is_fitting = False
        self.setWordWrap(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalHeader().show()
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.verticalHeader().setMinimumWidth(self.fontMetrics().horizontalAdvance("888"))
        self.verticalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().sectionResized.connect(self._keep_shares)
        self.commands["add"].setText(_("Add a rule"))
        self.commands["delete"].setText(_("Delete the rule or outcome"))
        self.add_command("outcome", _("Add an outcome"), self._add_outcome, ["Shift+Return"], "outcome")
        self.commands = {name: self.commands[name] for name in ("add", "outcome", *self.commands)}
        for action in self.commands.values():
            action.setToolTip(f"{action.text()} ({action.shortcut().toString()})")

    @property
    def _model(self) -> StateModel:
        return shown_model(self.document)

    @property
    def chosen_rules(self) -> set[int]:
        return {self._lines[row][0] for row in self.chosen_rows if row < len(self._lines)}

    @property
    def column(self) -> Column:
        return COLUMNS[self.spot[1]]

    def spots_of(self, cell: Cell) -> list[Spot]:
        """With no outcome named, a probability is that of every outcome."""
        rows = [row for row, line in enumerate(self._lines) if line[0] == cell.rule and cell.outcome in (None, line[1])]
        return list(dict.fromkeys(self.anchor((row, COLUMNS.index(cell.column))) for row in rows))

    def anchor(self, spot: Spot) -> Spot:
        row, column = spot
        return (row - self._lines[row][1], column) if column < FIRST_OF_OUTCOME and row < len(self._lines) else spot

    def read(self) -> Sequence[Row]:
        return state_rules.rule_rows(self._model)

    def names(self, column: int) -> Sequence[str]:
        return names_for(self._model, self.document.project.parameters, COLUMNS[column]) if column else []

    def typed(self, cells: Cells) -> Edit:
        return state_rules.type_rules(self.document.project, self._model, cells)

    def pasted(self, rows: list[list[str]]) -> tuple[Edit, list[int]]:
        old = self._model
        place = max(self.chosen_rules, default=len(old.rules) - 1) + 1
        edit = state_rules.insert_rules(self.document.project, old, place, rows)
        new = edit.project.diagram(old.name)
        assert isinstance(new, StateModel)
        first = len(lines_of(old.rules[:place]))
        return edit, list(range(first, first + len(lines_of(new.rules)) - len(self._lines)))

    def rearranged(self, rows: list[int], how: Rearrangement) -> tuple[Edit, list[int]]:
        return state_rules.rearrange_rules(self.document.project, self._model, rows, self.chosen_columns[0], how)

    def add_row(self) -> None:
        """After the selected rule."""
        if self.chosen_rules:
            self.change_rows(_("Add a rule"), lambda: self.pasted([[""]]))
            self.go_to((self.spot[0], 0))
            self.edit(self.currentIndex())
        else:
            super().add_row()

    def _add_outcome(self) -> None:
        if self._lines:
            row = (self.chosen_rows or [len(self._lines) - 1])[-1]
            self.document.edit_diagram(_("Add an outcome"), state_rules.add_outcome, row)
            self.go_to((row + 1, FIRST_OF_OUTCOME))
            self.edit(self.currentIndex())

    def follow(self) -> None:
        old, self._lines = self._lines, lines_of(self._model.rules)
        self.cells.labels = ["" if branch else str(rule + 1) for rule, branch in self._lines]
        self.cells.retitle(COLUMNS.index("rate"), f"{_('Rate')}, 1/{unit_text(self.document.project.time_unit)}")
        super().follow()
        if old != self._lines:
            self.clearSpans()
            for rows in self._rows_of_rules():
                for column in range(FIRST_OF_OUTCOME if len(rows) > 1 else 0):
                    self.setSpan(rows[0], column, len(rows), 1)
            self.verticalHeader().viewport().update()
        if self._fitted != self._model.name or not old:
            # Not at every edit: columns must not shift under the user.
            self._fitted = self._model.name
            self._share_by_content()

    def _share_by_content(self) -> None:
        columns = zip(*self.cells.rows, strict=True) if len(self.cells.rows) > 1 else [[""]] * len(COLUMNS)
        lengths = [min(max(_NARROWEST, *map(len, texts)), _WIDEST) for texts in columns]
        self._shares = [length / sum(lengths) for length in lengths]
        self._fit_columns()

    def _fit_columns(self) -> None:
        self._is_fitting = True
        for column, share in enumerate(self._shares):
            self.setColumnWidth(column, int(share * self.viewport().width()))
        self._is_fitting = False

    def _rows_of_rules(self) -> list[list[int]]:
        return [list(rows) for _rule, rows in groupby(range(len(self._lines)), key=lambda row: self._lines[row][0])]

    def fit_rows(self) -> None:
        """Qt's own sizing takes no notice of merged cells."""
        height_of = self.delegate.height_of
        for rows in [*self._rows_of_rules(), [len(self._lines)]]:
            heights = [
                max(height_of((row, column)) for column in range(FIRST_OF_OUTCOME, len(COLUMNS))) for row in rows
            ]
            heights[-1] += max(
                max(height_of((rows[0], column)) for column in range(FIRST_OF_OUTCOME)) - sum(heights), 0
            )
            for row, height in zip(rows, heights, strict=True):
                self.setRowHeight(row, height)

    def _keep_shares(self, column: int) -> None:
        if not self._is_fitting and column < len(COLUMNS) - 1:
            widths = [self.columnWidth(each) for each in range(len(COLUMNS))]
            self._shares = [width / max(sum(widths), 1) for width in widths]
            self.fit_rows()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_columns()
        super().resizeEvent(event)
        self.fit_rows()

    def moveCursor(self, action: _Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Tab goes through a rule's outcomes before the next rule."""
        if action in (_Move.MoveNext, _Move.MovePrevious) and self.currentIndex().isValid():
            every = ((row, column) for row in range(self.cells.size()) for column in range(len(COLUMNS)))
            spots = list(dict.fromkeys(map(self.anchor, every)))
            place = spots.index(self.anchor(self.spot)) + (1 if action == _Move.MoveNext else -1)
            return self.cells.index(*spots[place]) if 0 <= place < len(spots) else QModelIndex()
        index = super().moveCursor(action, modifiers)
        return self.cells.index(*self.anchor((index.row(), index.column()))) if index.isValid() else index
