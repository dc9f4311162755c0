"""The page of a state model: its failure criterion and rules, with what is wrong in the current cell."""

from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QToolBar, QToolButton, QVBoxLayout, QWidget

from pathcut.base.i18n import _
from pathcut.editing import state_rules
from pathcut.editing.named_numbers import add_parameter
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import parameter_values
from pathcut.model.state_checks import state_faults
from pathcut.model.state_model import Cell, Column, StateModel, names_for
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document
from pathcut.ui.panels.cell_table import CellTable
from pathcut.ui.panels.cells import Fault
from pathcut.ui.panels.expression_line import ExpressionLine
from pathcut.ui.results import Results
from pathcut.ui.states.advice import AdviceLine, column_advice, unknown_name
from pathcut.ui.states.names import NamesPanel, VariablesTable
from pathcut.ui.states.rules import RulesTable, shown_model
from pathcut.ui.theme import icon, theme


class StatePage(QWidget):
    """`names` belongs to it, but is shown in a panel of its own."""

    names_needed = Signal()

    def __init__(self, document: Document, results: Results) -> None:
        super().__init__()
        self._document, self._results = document, results
        self.rules, self.names = RulesTable(document), NamesPanel(document)
        self.criterion = ExpressionLine(lambda: names_for(self._model, document.project.parameters, "failed"))
        self.criterion.setAccessibleName(_("Failure criterion"))
        self.criterion.setPlaceholderText("up == 0")
        self._sign = self.criterion.addAction(icon("error", theme().bad), QLineEdit.ActionPosition.TrailingPosition)
        self.description = QPlainTextEdit(tabChangesFocus=True)
        self.description.setAccessibleName(_("Description"))
        self.description.setPlaceholderText(_("What the model stands for, and what it assumes."))
        self.description.setFixedHeight(6 * self.fontMetrics().height())
        self.description.hide()
        self.advice = AdviceLine()
        self._tables: tuple[CellTable, ...] = (self.rules, self.names.variables, self.names.parameters)
        # Where the user last was; None for the criterion.
        self._current: CellTable | None = self.rules
        self._faults: dict[Cell, Fault] = {}
        self._shown = ""
        self._lay_out()
        self.setFocusProxy(self.rules)
        self.criterion.editingFinished.connect(self._enter_criterion)
        for widget in (*self._tables, self.criterion, self.description):
            widget.installEventFilter(self)
        for table in self._tables:
            table.pointed.connect(self._advise)
        self.rules.pointed.connect(self._fit_draft)
        document.changed.connect(self._follow)
        results.updated.connect(self._follow_results)

    @property
    def _model(self) -> StateModel:
        return shown_model(self._document)

    def _lay_out(self) -> None:
        self.bar = bar = QToolBar(iconSize=QSize(18, 18))
        for name in ("add", "outcome", "duplicate", "up", "down", "delete"):
            bar.addAction(self.rules.commands[name])
        for name, title in (("add", _("Rule")), ("outcome", _("Outcome"))):
            self.rules.commands[name].setIconText(title)
            button = bar.widgetForAction(self.rules.commands[name])
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addSeparator()
        bar.addWidget(title_label := plain_label(_("The system has failed when")))
        title_label.setContentsMargins(6, 0, 6, 0)
        bar.addWidget(self.criterion)
        self.describing = bar.addAction(_("Description"))
        self.describing.setCheckable(True)
        self.describing.toggled.connect(self._show_description)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (bar, self.description, self.rules, self.advice):
            column.addWidget(widget)

    def _show_description(self, is_shown: bool) -> None:
        self.description.setVisible(is_shown)
        (self.description if is_shown else self.rules).setFocus()
        self._advise()

    def run(self, command: str) -> None:
        """One of the Edit menu's, on the table where the user is."""
        table = self._current or self.rules
        if command == "delete":
            table.clear_cells()
        elif command == "select_all":
            table.selectAll()
        else:
            table.commands[command].trigger()

    def go_to(self, cell: Cell) -> None:
        if (table := self._table_of(cell)) is None:
            self.criterion.setFocus()
            return
        if table is not self.rules:
            self.names_needed.emit()
        for spot in table.spots_of(cell)[:1]:
            table.go_to(spot)

    def show_rule(self, rule: int) -> None:
        self.go_to(Cell("event", rule))

    def _table_of(self, cell: Cell) -> RulesTable | VariablesTable | None:
        return self.rules if cell.rule is not None else None if cell.column == "failed" else self.names.variables

    def _enter_criterion(self) -> None:
        line = self.criterion
        if line.isModified() and self._model.name:
            line.setModified(False)
            # Refused text stays in the line, to be mended.
            if self._document.edit_diagram(_("Failure criterion"), state_rules.set_criterion, line.text()):
                self._follow()
            else:
                line.setModified(True)

    def _enter_description(self) -> None:
        if self.description.document().isModified() and self._model.name:
            self.description.document().setModified(False)
            self._document.edit_diagram(_("Change description"), state_rules.describe, self.description.toPlainText())

    def _follow(self) -> None:
        model = self._model
        if self._shown != model.name:
            self._shown = model.name
            self.criterion.setModified(False)
            self.rules.clearSelection()
            for table in self._tables:
                table.drop_drafts()
        if not self.criterion.isModified() and self.criterion.text() != number_text(model.failed):
            self.criterion.setText(number_text(model.failed))
            self.criterion.setCursorPosition(0)
        if self.description.toPlainText().strip() != model.description:
            self.description.setPlainText(model.description)
        self._mark(with_generated=False)

    def _follow_results(self, part: str) -> None:
        if part == "problems" and self._model.name:
            self._mark(with_generated=True)

    def _mark(self, *, with_generated: bool) -> None:
        """Most faults show at once. Those met while generating the states come later, from the worker."""
        model, found = self._model, self._results.problems if with_generated else []
        faults = {
            problem.cell: Fault(problem.message, problem.severity == "error")
            for problem in found
            if problem.cell is not None and problem.diagram == model.name
        }
        if model.name:
            parameters = parameter_values(self._document.project.parameters)
            faults |= {cell: Fault(cause) for cell, cause in reversed(list(state_faults(model, parameters)))}
        self._faults = faults
        for table in (self.rules, self.names.variables):
            own = [cell for cell in faults if self._table_of(cell) is table]
            table.cells.faults = {spot: faults[cell] for cell in own for spot in table.spots_of(cell)}
            table.viewport().update()
        fault = faults.get(Cell("failed"))
        self._sign.setVisible(fault is not None)
        self._sign.setToolTip(f"<p>{escape(fault.cause)}</p>" if fault else "")
        self.criterion.setAccessibleDescription(fault.cause if fault else "")
        self.rules.fit_rows()
        self._advise()

    def _fit_draft(self) -> None:
        if self.rules.cells.drafts:
            self.rules.fit_rows()

    def _advise(self) -> None:
        model, table = self._model, self._current
        column: Column | None
        if table is None:
            column, fault, text = "failed", self._faults.get(Cell("failed")), self.criterion.text()
        else:
            column = table.column if isinstance(table, RulesTable | VariablesTable) else None
            fault, text = table.cells.fault(table.spot), table.cells.typed(table.spot)
        advice = column_advice(column if model.variables or column is None else "variable")
        if fault is not None and not text:
            self.advice.complain(fault._replace(cause=f"{fault.cause} {advice}"))
        elif fault is not None:
            known = names_for(model, self._document.project.parameters, "rate")
            name = None if column in ("event", "variable", None) else unknown_name(text, known)
            self.advice.complain(fault, name, partial(self._add_parameter, name or ""))
        elif table is self.rules and text and model.description and not self.describing.isChecked():
            self.advice.say(model.description)
        else:
            self.advice.say(advice)

    def _add_parameter(self, name: str) -> None:
        if self._document.edit(_("Parameters"), add_parameter, name):
            self.names_needed.emit()
            self.names.parameters.go_to((len(self._document.project.parameters) - 1, 1))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.description:
            if event.type() == QEvent.Type.FocusOut:
                self._enter_description()
        elif event.type() == QEvent.Type.FocusIn:
            self._current = watched if isinstance(watched, CellTable) else None
            self._advise()
        return False
