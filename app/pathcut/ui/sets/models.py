"""What the table of sets and the table of their orders hold."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability
from pathcut.model.descriptions import set_probability_title
from pathcut.model.sets import PAGE_SIZE, MinimalSet, SetKind, SetPage, brief_count, share_meaning, share_text
from pathcut.ui.panels.tables import Index, TextTableModel

ORDER, PROBABILITY, SHARE = range(3)
_Role = Qt.ItemDataRole
_NAMES_THAT_FIT = 4


class SetsModel(TextTableModel):
    def __init__(self, kind: SetKind, parent: QTableView) -> None:
        self._plain_titles = [_("Order"), set_probability_title(kind), _("Elements")]
        super().__init__(self._plain_titles, parent)
        self.sets: tuple[MinimalSet, ...] = ()
        self.whole: float | None = None
        self._start = 0

    def show(self, page: SetPage | None, *, with_shares: bool) -> None:
        self.beginResetModel()
        self.sets, self._start = (page.listed, page.view.page * PAGE_SIZE) if page else ((), 0)
        self.whole = page.whole if page and with_shares else None
        self._titles = list(self._plain_titles)
        if self.whole:
            self._titles.insert(SHARE, _("Share of Q"))
        self.endResetModel()

    def size(self) -> int:
        return len(self.sets)

    def text(self, row: int, column: int) -> str:
        names, probability, complement = self.sets[row]
        if column == ORDER:
            return str(len(names))
        if column == PROBABILITY:
            return format_probability(probability, complement)
        return share_text(probability, self.whole) if column == SHARE and self.whole else ", ".join(names) or "∅"

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if role == _Role.ToolTipRole and len(names := self.sets[index.row()].names) > _NAMES_THAT_FIT:
            return f"<p>{escape(', '.join(names))}</p>"
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        if orientation == Qt.Orientation.Vertical:
            return format_count(self._start + section + 1) if role == _Role.DisplayRole else None
        if role == _Role.ToolTipRole and section == SHARE and self.whole:
            return share_meaning()
        return super().headerData(section, orientation, role)


class OrdersModel(TextTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__([_("Order"), _("Count")], parent)
        self.rows: list[tuple[int, int]] = []

    def show(self, rows: list[tuple[int, int]]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def size(self) -> int:
        return len(self.rows)

    def text(self, row: int, column: int) -> str:
        return brief_count(self.rows[row][column])

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return super().data(index, role)
