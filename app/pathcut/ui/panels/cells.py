"""The model and the delegate of a table whose cells are typed into."""

import re
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from pathcut.ui.panels.expression_line import ExpressionLine
from pathcut.ui.panels.tables import Index, TextTableModel
from pathcut.ui.theme import icon, theme

# A row and a column.
Spot = tuple[int, int]
Row = tuple[str, ...]

_Role = Qt.ItemDataRole
_CLAUSE_BREAK = re.compile(r"(?<=;) | (?=(?:and|or) )")
_MARK = 16
_PADDING = (5, 3, -4, -3)


class Fault(NamedTuple):
    cause: str
    is_error: bool = True


class CellModel(TextTableModel):
    """The last row is an empty one, for a new entry."""

    def __init__(self, titles: list[str], invitation: str, table: QTableView, enter: Callable[[Spot, str], object]):
        super().__init__(titles, table)
        self._invitation, self._enter = invitation, enter
        self.rows: Sequence[Row] = ()
        self.labels: Sequence[str] = ()
        self.typed_columns = len(titles)
        # What a row means, for its tooltip.
        self.tip: Callable[[int], str] = lambda _row: ""
        self.faults: Mapping[Spot, Fault] = {}
        # What was typed and refused, with the cause. It stays in its cell to be mended.
        self.drafts: dict[Spot, tuple[str, str]] = {}

    def show_rows(self, rows: Sequence[Row]) -> None:
        """Rows come and go at the end, so the current cell stays where it is."""
        old, new = self.size(), len(rows) + 1
        if new > old:
            self.beginInsertRows(QModelIndex(), old, new - 1)
            self.rows = rows
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(QModelIndex(), new, old - 1)
            self.rows = rows
            self.endRemoveRows()
        self.rows = rows
        self.dataChanged.emit(self.index(0, 0), self.index(new - 1, self.columnCount() - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new - 1)

    def retitle(self, column: int, title: str) -> None:
        self._titles[column] = title
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, column, column)

    def size(self) -> int:
        return len(self.rows) + 1

    def entered(self, spot: Spot) -> str:
        return self.rows[spot[0]][spot[1]] if spot[0] < len(self.rows) else ""

    def typed(self, spot: Spot) -> str:
        return self.drafts[spot][0] if spot in self.drafts else self.entered(spot)

    def fault(self, spot: Spot) -> Fault | None:
        return Fault(self.drafts[spot][1]) if spot in self.drafts else self.faults.get(spot)

    def text(self, row: int, column: int) -> str:
        return self.typed((row, column)) or (self._invitation if (row, column) == (len(self.rows), 0) else "")

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        spot = index.row(), index.column()
        if role == _Role.EditRole:
            return self.typed(spot)
        fault = self.fault(spot)
        if role == _Role.ToolTipRole:
            texts = [fault.cause] if fault else dict.fromkeys([self.typed(spot), self.tip(spot[0])])
            return "".join(f"<p>{escape(text)}</p>" for text in texts if text) or None
        return fault.cause if fault and role == _Role.AccessibleDescriptionRole else super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        if orientation == Qt.Orientation.Vertical and role == _Role.DisplayRole:
            return self.labels[section] if section < len(self.labels) else "+"
        return super().headerData(section, orientation, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_typed = index.column() < self.typed_columns
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if is_typed else super().flags(index)

    def setData(self, index: Index, value: object, role: int = _Role.EditRole) -> bool:
        return bool(self._enter((index.row(), index.column()), str(value)))


class CellDelegate(QStyledItemDelegate):
    """A faulty cell has a frame and a sign as well as a colour."""

    def __init__(self, table: QTableView, model: CellModel, names: Callable[[int], Sequence[str]]) -> None:
        super().__init__(table)
        self._table, self._model, self._names = table, model, names
        self._signs = {True: icon("error", theme().bad), False: icon("warning", theme().caution)}

    def _text_room(self, rect: QRect, spot: Spot) -> QRect:
        return rect.adjusted(*_PADDING).adjusted(0, 0, -_MARK - 2 if self._model.fault(spot) else 0, 0)

    def _wrapped(self, text: str, width: int) -> str:
        """Between clauses and between assignments, where that is enough."""
        lines, metrics = [""], self._table.fontMetrics()
        for clause in _CLAUSE_BREAK.split(text) if "=" in text or "<" in text or ">" in text else [text]:
            if lines[-1] and metrics.horizontalAdvance(f"{lines[-1]} {clause}") > width:
                lines.append("")
            lines[-1] = f"{lines[-1]} {clause}".lstrip()
        return "\n".join(lines)

    def height_of(self, spot: Spot) -> int:
        """With its text wrapped."""
        room = self._text_room(QRect(0, 0, self._table.columnWidth(spot[1]), 1000), spot)
        text = self._wrapped(self._model.typed(spot), room.width()) or " "
        return self._table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() + 7

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        spot, colours, rect = (index.row(), index.column()), theme(), option.rect
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, option.palette.base())
            tint = QColor(colours.accent)
            tint.setAlphaF(0.2 if self._table.hasFocus() else 0.1)
            painter.fillRect(rect, tint)
        is_own = self._model.typed(spot) and spot[1] < self._model.typed_columns
        painter.setPen(option.palette.color(QPalette.ColorRole.Text if is_own else QPalette.ColorRole.PlaceholderText))
        room, text = self._text_room(rect, spot), self._model.text(*spot)
        if self._table.wordWrap() and is_own:
            painter.drawText(room, Qt.TextFlag.TextWordWrap, self._wrapped(text, room.width()))
        else:
            painter.drawText(room, 0, option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width()))
        if (fault := self._model.fault(spot)) is not None:
            painter.setPen(QColor(colours.bad if fault.is_error else colours.caution))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
            self._signs[fault.is_error].paint(painter, rect.right() - _MARK - 2, rect.top() + 3, _MARK, _MARK)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(colours.accent))
            painter.drawRect(rect.adjusted(1, 1, -2, -2))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = index.column()
        line = ExpressionLine(lambda: self._names(column), parent)
        line.setAccessibleName(str(self._model.headerData(column, Qt.Orientation.Horizontal)))
        line.textChanged.connect(lambda: self._widen(line))
        return line

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        editor.setGeometry(option.rect)
        editor.resize(editor.width(), self._table.verticalHeader().defaultSectionSize())
        self._widen(editor)

    def _widen(self, line: QLineEdit) -> None:
        """Over its neighbours, so that a long condition is seen whole."""
        room = self._table.viewport().width()
        width = min(max(line.width(), line.fontMetrics().horizontalAdvance(line.text()) + 24), room)
        line.setGeometry(max(min(line.x(), room - width), 0), line.y(), width, line.height())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        model.setData(index, editor.text())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return (isinstance(watched, ExpressionLine) and watched.takes(event)) or super().eventFilter(watched, event)
