"""The table of minimal paths, or of minimal cuts."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QAbstractItemView, QVBoxLayout, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability
from pathcut.model.descriptions import set_probability_title
from pathcut.model.items import items_of
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.dialogs import plain_label
from pathcut.ui.panels.tables import Table, TextTableModel
from pathcut.ui.results import Results

if TYPE_CHECKING:
    from pathcut.engine.minimal_sets import MinimalSet


class _SetsModel(TextTableModel):
    sets: "tuple[MinimalSet, ...]" = ()

    def size(self) -> int:
        return len(self.sets)

    def text(self, row: int, column: int) -> str:
        found = self.sets[row]
        if column == 2:
            return ", ".join(found.names) or "∅"
        return str(len(found.names)) if column == 0 else format_probability(found.probability, found.complement)


class SetsPanel(QWidget):
    def __init__(self, kind: str, results: Results, canvas: Canvas) -> None:
        super().__init__()
        self._kind, self._results, self._canvas = kind, results, canvas
        self._name = _("Minimal paths") if kind == "paths" else _("Minimal cuts")
        self.summary = plain_label(wraps=True)
        self.table = Table(self._name)
        self._model = _SetsModel([_("Order"), set_probability_title(kind), _("Elements")], self.table)
        self.table.setModel(self._model)
        self.table.set_widths([9, 28, None])
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setTabKeyNavigation(False)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.addWidget(self.summary)
        column.addWidget(self.table)
        self.table.selectionModel().selectionChanged.connect(self._light)
        self.table.activated.connect(self._go_to_members)
        canvas.cleared.connect(self.table.clearSelection)
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._summarise)

    @property
    def title(self) -> str:
        found, short = self._results.sets(self._kind), _("Paths") if self._kind == "paths" else _("Cuts")
        if found is None or isinstance(found, PathcutError) or found.count >= 10**9:
            return short
        return f"{short} ({format_count(found.count)})"

    def _follow(self, part: str) -> None:
        if part == self._kind:
            found = self._results.sets(self._kind)
            self.table.clearSelection()
            self._model.beginResetModel()
            self._model.sets = () if found is None or isinstance(found, PathcutError) else found.listed
            self._model.endResetModel()
            self._summarise()

    def _summarise(self) -> None:
        found = self._results.sets(self._kind)
        if found is None or isinstance(found, PathcutError):
            self.summary.setText(str(found or self._results.absence))
            return
        sentences = [f"{self._name}: {format_count(found.count)}.", self._results.outcome.sets_warning]
        if found.truncated:
            sentences.append(_("Only the {count} shortest are listed.", count=len(found.listed)))
        if found.listed:
            sentences.append(_("Select one to see it on the diagram."))
        self.summary.setText(" ".join(filter(None, sentences)))

    def _members(self) -> set[str] | None:
        rows = self.table.selectionModel().selectedRows()
        return {name for index in rows for name in self._model.sets[index.row()].names} if rows else None

    def _light(self) -> None:
        self._canvas.light(self._members(), is_path=self._kind == "paths")

    def _go_to_members(self) -> None:
        self._canvas.show_items(items_of(self._canvas.document.diagram, self._members() or ()))

    def hideEvent(self, event: QHideEvent) -> None:
        self.table.clearSelection()
