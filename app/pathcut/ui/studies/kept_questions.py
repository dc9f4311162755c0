"""A banner that points to the design questions of a project just opened, with a button for each of their tools."""

from functools import partial
from typing import get_args

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from pathcut.base.i18n import _
from pathcut.model.studies.kept import studies_of
from pathcut.model.studies.study import Tool, tool_title
from pathcut.ui.document import Document
from pathcut.ui.panels.banner import Banner


class KeptQuestions(Banner):
    tool_chosen = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.buttons: dict[Tool, QPushButton] = {tool: QPushButton(f"{tool_title(tool)}…") for tool in get_args(Tool)}
        for tool, button in self.buttons.items():
            self.row.insertWidget(self.row.indexOf(self.button), button)
            button.clicked.connect(partial(self._choose, tool))
        document.replaced.connect(self._announce)
        document.changed.connect(self._follow)

    def _announce(self) -> None:
        self.say("")
        self._follow()

    def _follow(self) -> None:
        if not (studies := self._document.project.studies):
            self.hide()
        elif not self.isHidden():
            self.label.setText(
                _("This project has a design question: {question}", question=studies[0].caption)
                if len(studies) == 1
                else _("Design questions in this project: {count}.", count=len(studies))
            )
            for tool, button in self.buttons.items():
                button.setVisible(any(study.tool == tool for study in studies))

    def _choose(self, tool: Tool) -> None:
        """A tool lists the questions of the diagram shown."""
        document, project = self._document, self._document.project
        names = (document.diagram.name, *project.diagram_names)
        document.show(next(name for name in names if any(each.tool == tool for each in studies_of(project, name))))
        self.tool_chosen.emit(tool)
