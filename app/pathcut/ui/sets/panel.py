"""The table of minimal paths, or of minimal cuts. Its tools come out only when there are many."""

from dataclasses import replace

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QHeaderView, QToolButton, QVBoxLayout, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.model.sets import FEW_SETS, PUT_OFF, SetKind, SetPage, SetView, Tally, brief_count
from pathcut.ui.canvas.navigation import show_elements
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.dialogs import plain_label
from pathcut.ui.panels.tables import Table
from pathcut.ui.results import Results
from pathcut.ui.sets.export import SetExport
from pathcut.ui.sets.filter_bar import FilterBar
from pathcut.ui.sets.models import ORDER, PROBABILITY, SHARE, OrdersModel, SetsModel
from pathcut.ui.sets.pager import Pager


class SetsPanel(QWidget):
    def __init__(self, kind: SetKind, results: Results, canvas: Canvas) -> None:
        super().__init__()
        self._kind, self._results, self._canvas = kind, results, canvas
        self._name = _("Minimal paths") if kind == "paths" else _("Minimal cuts")
        self._view, self._diagram = SetView(), canvas.document.diagram.name
        # Why the filter cannot be read.
        self._mistake: str | None = None
        self._was_put_off, self._columns = False, 0
        self.summary, self.pager, self.filters = plain_label(wraps=True), Pager(), FilterBar()
        self.export = SetExport(self, canvas.document, kind)
        self._export_action = QAction(_("Export as CSV…"), self)
        self.filter_button, self.export_button = QToolButton(), QToolButton()
        self.filter_button.setText(_("Filter"))
        self.filter_button.setCheckable(True)
        self.export_button.setDefaultAction(self._export_action)
        self.table, self.orders = Table(self._name), Table(_("All sets by order"))
        self._model, self._orders_model = SetsModel(kind, self.table), OrdersModel(self.orders)
        self._lay_out()
        self._connect()
        self._show_page()
        self._show_orders()

    def _lay_out(self) -> None:
        for table, model in ((self.table, self._model), (self.orders, self._orders_model)):
            table.setModel(model)
            table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
            table.setTabKeyNavigation(False)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.table.addAction(self._export_action)
        self.orders.setToolTip(_("All sets by order. Click an order to see only its sets."))
        self.orders.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.orders.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight)
        self.filters.hide()
        top, tables, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.summary, 1)
        for widget in (self.pager, self.filter_button, self.export_button):
            top.addWidget(widget)
        tables.addWidget(self.table, 1)
        tables.addWidget(self.orders)
        column.setContentsMargins(6, 4, 6, 4)
        column.setSpacing(4)
        column.addLayout(top)
        column.addWidget(self.filters)
        column.addLayout(tables, 1)

    def _connect(self) -> None:
        document = self._canvas.document
        self.table.selectionModel().selectionChanged.connect(self._light)
        self.table.activated.connect(lambda: show_elements(self._canvas, self._members() or ()))
        self.table.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.orders.clicked.connect(self._choose_order)
        self.pager.turned.connect(lambda page: self._ask(self._view._replace(page=page)))
        self.filters.changed.connect(self._filter)
        self.filter_button.toggled.connect(self._toggle_filters)
        self._export_action.triggered.connect(self._export)
        self._canvas.cleared.connect(self.table.clearSelection)
        self._results.updated.connect(self._follow)
        self._results.busy_changed.connect(self._summarise)
        document.replaced.connect(self._start_over)
        document.changed.connect(self._follow_diagram)

    @property
    def _page(self) -> SetPage | None:
        found = self._results.part(self._kind)
        return found if isinstance(found, SetPage) else None

    @property
    def title(self) -> str:
        page, short = self._page, _("Paths") if self._kind == "paths" else _("Cuts")
        return short if page is None or page.count >= 10**9 else f"{short} ({format_count(page.count)})"

    def _ask(self, view: SetView) -> None:
        self._view = view
        is_needed = view != SetView() or (self._was_put_off and self.isVisible())
        self._results.view_sets(self._kind, view if is_needed else None)

    def _follow_diagram(self) -> None:
        if self._canvas.document.diagram.name != self._diagram:
            self._start_over()

    def _start_over(self) -> None:
        self._diagram, self._was_put_off = self._canvas.document.diagram.name, False
        self._ask(SetView())
        self.filter_button.setChecked(False)

    def _sort_by(self, column: int) -> None:
        if column in (ORDER, PROBABILITY) or (column == SHARE and self._model.whole):
            self._ask(SetView(replace(self._view.query, sort="order" if column == ORDER else "probability")))
        self._show_sort()

    def _show_sort(self) -> None:
        header = self.table.horizontalHeader()
        if self._view.query.sort == "order":
            header.setSortIndicator(ORDER, Qt.SortOrder.AscendingOrder)
        else:
            header.setSortIndicator(PROBABILITY, Qt.SortOrder.DescendingOrder)

    def _choose_order(self, index: QModelIndex) -> None:
        self.filters.order.setText(str(self._orders_model.rows[index.row()][0]))
        self.filter_button.setChecked(True)
        self._filter()

    def _toggle_filters(self, is_on: bool) -> None:
        """A filter that is out of sight must not go on working."""
        if not is_on:
            self.filters.clear()
            self._filter()
        self.filters.setVisible(is_on)
        if is_on:
            self.filters.order.setFocus()

    def _filter(self) -> None:
        try:
            query, self._mistake = self.filters.query(self._view.query.sort), None
        except PathcutError as error:
            self._mistake = str(error)
        else:
            if query != self._view.query:
                self._ask(SetView(query))
        self._summarise()

    def _export(self) -> None:
        if page := self._page:
            self.export.ask(page, list(filter(None, [self._results.outcome.sets_warning])))

    def _follow(self, part: str) -> None:
        if part == self._kind:
            self._show_page()
            if self._results.part(part) == PUT_OFF:
                self._was_put_off = True
                self._ask(self._view)
        if part in (self._kind, "set_orders"):
            self._show_orders()

    def _show_page(self) -> None:
        page = self._page
        if page is not None:
            self._view = page.view
            self.filters.offer(page.elements)
        has_tools = self._view != SetView() or self.filter_button.isChecked() or bool(page and page.count > FEW_SETS)
        self.table.clearSelection()
        self._model.show(page, with_shares=has_tools)
        self.table.scrollToTop()
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(has_tools)
        if self._columns != self._model.columnCount():
            self._columns = self._model.columnCount()
            header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
            self.table.set_widths([9, 28, 15, None] if self._model.whole else [9, 28, None])
        # Showing it again would measure every row's number.
        if self.table.verticalHeader().isHidden() == has_tools:
            self.table.verticalHeader().setVisible(has_tools)
        self._show_sort()
        self.pager.show_page(self._view.page, page.matching if page else Tally(0))
        self.filter_button.setVisible(has_tools)
        self.export_button.setVisible(has_tools)
        self._summarise()

    def _show_orders(self) -> None:
        found = (self._results.part("set_orders") or {}).get(self._kind)
        rows = list(found.items()) if isinstance(found, dict) and self._page else []
        self.orders.setVisible(bool(rows))
        if rows != self._orders_model.rows:
            self._orders_model.show(rows)
            self.orders.fit_width()

    def _summarise(self) -> None:
        page, results = self._page, self._results
        self._export_action.setEnabled(bool(page and page.listed and page.view == self._view))
        if page is None:
            found = results.part(self._kind)
            self.summary.setText(str(found) if isinstance(found, PathcutError) else results.absence)
            return
        sentences = [f"{self._name}: {brief_count(page.count)}."]
        if page.view != self._view:
            sentences.append(results.absence)
        elif trouble := self._mistake or page.refusal:
            sentences.append(trouble)
        elif page.view.query.filters:
            sentences.append(_("Matching sets: {count}.", count=page.matching.text))
        elif page.listed and self.pager.isHidden():
            sentences.append(_("Select one to see it on the diagram."))
        self.summary.setText(" ".join(filter(None, [*sentences, results.outcome.sets_warning])))

    def _members(self) -> set[str] | None:
        rows = self.table.selectionModel().selectedRows()
        return {name for index in rows for name in self._model.sets[index.row()].names} if rows else None

    def _light(self) -> None:
        self._canvas.light(self._members(), is_path=self._kind == "paths")

    def showEvent(self, event: QShowEvent) -> None:
        self._ask(self._view)

    def hideEvent(self, event: QHideEvent) -> None:
        self.table.clearSelection()
        self._ask(self._view)
