"""The worked solution: the choice of methods, a walk through the steps, and copying of formulas."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QPushButton, QToolButton, QVBoxLayout

from pathcut.base.i18n import _
from pathcut.editing.names import choose_solution
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method
from pathcut.model.state_model import StateModel
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import latex, plain_text
from pathcut.solutions.steps import Solution
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.panels.details import DetailPanel
from pathcut.ui.panels.part_methods import PartMethods, narrowable_box
from pathcut.ui.panels.step_page import StepPage
from pathcut.ui.results import Results


class SolutionPanel(DetailPanel):
    def __init__(self, results: Results, canvas: Canvas) -> None:
        super().__init__(results, "solution")
        self._canvas, self._document = canvas, canvas.document
        self._solution: Solution | None = None
        # The reader keeps their place through edits, but not from one diagram, method or key to another.
        self._scroll = 0
        self._scrolled_in: tuple[str, Method, str | None] | None = None
        self.method, self.key = narrowable_box(_("Method")), narrowable_box(_("Key element"))
        for method in get_args(Method):
            self.method.addItem(method_title(method), method)
        self.key.setMaximumWidth(240)
        self._key_title = QLabel(_("Key element") + ":")
        self.parts, self.page, self.position = PartMethods(), StepPage(), QLabel()
        self.previous = self._arrow(Qt.ArrowType.LeftArrow, _("Previous step"), "←", -1)
        self.next = self._arrow(Qt.ArrowType.RightArrow, _("Next step"), "→", 1)
        self.copy = QPushButton(_("Copy"))
        self._fill_copy_menu()
        self._lay_out()
        self.method.activated.connect(lambda: self.choose(self.method.currentData(), self._document.diagram.key))
        self.key.activated.connect(lambda: self.choose(self._document.diagram.method, self.key.currentData()))
        self.parts.chosen.connect(self._choose_for_parts)
        self.page.step_changed.connect(self._show_step)
        canvas.cleared.connect(self._put_out)
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._show_choice)
        self._show_step()

    def _arrow(self, arrow: Qt.ArrowType, title: str, key: str, count: int) -> QToolButton:
        button = QToolButton()
        button.setArrowType(arrow)
        button.setAccessibleName(title)
        button.setToolTip(f"{title} ({key})")
        button.setMinimumSize(30, self.method.sizeHint().height())
        button.clicked.connect(lambda: self._walk(count))
        return button

    def _fill_copy_menu(self) -> None:
        self.copy.setMenu(menu := QMenu(self.copy))
        self._copiers = []
        for title, source, write in (
            (_("This step's formulas as LaTeX"), self._step_formulas, latex),
            (_("This step's formulas as text"), self._step_formulas, plain_text),
            (_("The formula for P as LaTeX"), self._whole_formula, latex),
            (_("The formula for P as text"), self._whole_formula, plain_text),
        ):
            self._copiers.append((menu.addAction(title, partial(_copy, source, write)), source))

    def _lay_out(self) -> None:
        self.position.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # So that the buttons stay under the pointer while the number grows.
        self.position.setMinimumWidth(self.fontMetrics().horizontalAdvance(_position(88, 88)) + 4)
        row = QHBoxLayout()
        for choice in (self.method, self._key_title, self.key):
            row.addWidget(choice)
        row.addStretch()
        for control in (self.previous, self.position, self.next, self.copy):
            row.addWidget(control)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.setSpacing(4)
        column.addLayout(row)
        column.addWidget(self.parts)
        column.addWidget(self.page)

    def choose(self, method: Method | None, key: str | None) -> None:
        self._document.edit_diagram(_("Solution"), choose_solution, method, key, self._document.diagram.part_methods)

    def _choose_for_parts(self, methods: Mapping[str, Method]) -> None:
        diagram = self._document.diagram
        self._document.edit_diagram(_("Solution"), choose_solution, diagram.method, diagram.key, methods)

    def _walk(self, count: int) -> None:
        self.page.setFocus()
        self.page.go_by(count)

    def _step_formulas(self) -> Sequence[Equation]:
        return self.page.step.equations if self.page.step else ()

    def _whole_formula(self) -> Sequence[Equation]:
        return [self._solution.formula] if self._solution and self._solution.formula else []

    def _show_step(self) -> None:
        current, count = self.page.current, len(self.page.steps)
        if current is not None:
            self.position.setText(_position(current + 1, count))
        else:
            self.position.setText(_("Steps: {count}", count=count) if count else "")
        self.previous.setEnabled(bool(current))
        self.next.setEnabled(count > 0 and current != count - 1)
        self.copy.setEnabled(count > 0)
        for action, source in self._copiers:
            action.setEnabled(bool(source()))
        if self.isVisible():
            self._canvas.light(self.page.step.elements or None if self.page.step else None)

    def _put_out(self) -> None:
        if self.isVisible():
            self._canvas.light(None)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_step()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.page.step is not None:
            self._canvas.light(None)

    def _show_choice(self) -> None:
        diagram = self._document.diagram
        if (found := self.results.part("solution")) is None:
            self.page.say(self.results.absence)
        method = diagram.method or (found[0] if found else self.method.currentData())
        self.method.setCurrentIndex(self.method.findData(method))
        self.key.setCurrentIndex(max(self.key.findData(diagram.key), 0))
        self.parts.show_choice(diagram.part_methods)
        self.parts.setEnabled(found is not None)
        for widget in (self._key_title, self.key):
            widget.setVisible(method == "decomposition" and not isinstance(diagram, StateModel))
        self.method.setVisible(not isinstance(diagram, StateModel))

    def _follow(self, part: str) -> None:
        if part != "solution":
            return
        if self.page.steps:
            self._scroll = self.page.verticalScrollBar().value()
        self._solution = None
        if (found := self.results.part("solution")) is not None:
            method, choices, answer = found
            self.key.clear()
            self.key.addItem(_("proposed by the program"), None)
            for name in choices:
                self.key.addItem(name, name)
            if isinstance(answer, Solution):
                self._show_solution(method, answer)
            else:
                self.parts.show_parts(())
                self.page.say(str(answer))
        self._show_choice()

    def _show_solution(self, method: Method, solution: Solution) -> None:
        self._solution = solution
        place = (self._document.diagram.name, method, self._document.diagram.key)
        if place != self._scrolled_in:
            self._scrolled_in, self._scroll = place, 0
        # Parts with three-state elements can only be enumerated.
        self.parts.show_parts(solution.parts if self.results.outcome.modes is None else ())
        self.page.show_steps(solution.steps, self._scroll)


def _position(number: int, count: int) -> str:
    return _("Step {number} of {count}", number=number, count=count)


def _copy(source: Callable[[], Sequence[Equation]], write: Callable[[Equation], str]) -> None:
    QGuiApplication.clipboard().setText("\n".join(map(write, source())))
