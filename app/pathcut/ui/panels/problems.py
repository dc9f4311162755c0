"""The list of what is unfinished or invalid; a click goes to the place."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from pathcut.base.i18n import _
from pathcut.model.items import exists
from pathcut.model.problems import Problem
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.results import Results
from pathcut.ui.theme import icon, theme


class ProblemsPanel(QListWidget):
    # In the state model that is now shown.
    cell_chosen = Signal(object)

    def __init__(self, results: Results, canvas: Canvas) -> None:
        super().__init__()
        self._results, self._canvas = results, canvas
        self._problems: list[Problem] | None = None
        self._icons = {True: icon("error", theme().bad), False: icon("warning", theme().caution)}
        self.setAccessibleName(_("Problems"))
        self.setWordWrap(True)
        self.itemClicked.connect(self._go_to)
        self.itemActivated.connect(self._go_to)
        results.updated.connect(self._follow)

    @property
    def title(self) -> str:
        return f"{_('Problems')} ({len(self._problems)})" if self._problems else _("Problems")

    def _follow(self) -> None:
        if self._problems == (problems := self._results.problems):
            return
        self._problems = problems
        self.clear()
        for problem in problems:
            text = problem.message if problem.diagram == self._results.diagram_name else str(problem)
            self.addItem(QListWidgetItem(self._icons[problem.severity == "error"], text))
        if not problems:
            self.addItem(_("No problems."))

    def _go_to(self, row: QListWidgetItem) -> None:
        document = self._canvas.document
        if self._problems and (problem := self._problems[self.row(row)]).diagram in document.project.diagram_names:
            document.show(problem.diagram)
            if problem.cell is not None:
                self.cell_chosen.emit(problem.cell)
            else:
                self._canvas.show_items(list(filter(exists(document.diagram), problem.items)))
