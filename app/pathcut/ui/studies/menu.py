"""The Design menu, and the tools' windows that are open. A tool is imported only when it is opened."""

from functools import partial
from typing import TYPE_CHECKING, get_args

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from pathcut.base.i18n import _
from pathcut.model.project import BlockDiagram, Diagram, FaultTree
from pathcut.model.studies.study import Study, Tool, tool_title

if TYPE_CHECKING:
    from pathcut.ui.studies.tool_window import ToolWindow
    from pathcut.ui.window import Window


def misfit(tool: Tool, diagram: Diagram) -> str:
    """Why the tool cannot work on this diagram, if it cannot."""
    if tool in ("improve", "optimize") and not isinstance(diagram, BlockDiagram | FaultTree):
        return _("This tool works on block diagrams and fault trees. For a state model, sweep a parameter.")
    return ""


class DesignTools(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.windows: dict[Tool, ToolWindow] = {}
        # What each was asked when it was closed.
        self._last: dict[Tool, Study | None] = {}
        self.actions: dict[Tool, QAction] = {tool: QAction(f"{tool_title(tool)}…", self) for tool in get_args(Tool)}
        for tool, action in self.actions.items():
            action.triggered.connect(lambda _=False, tool=tool: self.open(tool))
        window.document.changed.connect(self._enable)
        window.document.replaced.connect(self._enable)
        window.document.replaced.connect(self._close_all)
        window.workspace.questions.tool_chosen.connect(self.open)
        window.closed.connect(self._close_all)
        self._enable()

    def open(self, tool: Tool) -> "ToolWindow":
        from pathcut.ui.studies.tool_window import ToolWindow

        if tool not in self.windows:
            self.windows[tool] = ToolWindow(self._window, tool, self._last.get(tool))
            self.windows[tool].closed.connect(partial(self._forget, tool))
        opened = self.windows[tool]
        opened.setWindowState(opened.windowState() & ~Qt.WindowState.WindowMinimized)
        opened.show()
        opened.raise_()
        opened.activateWindow()
        return opened

    def _enable(self) -> None:
        document = self._window.document
        for tool, action in self.actions.items():
            action.setEnabled(document.is_open and not misfit(tool, document.diagram))

    def _forget(self, tool: Tool) -> None:
        self._last[tool] = self.windows[tool].inquiry.study
        self.windows.pop(tool).deleteLater()

    def _close_all(self) -> None:
        for each in list(self.windows.values()):
            each.close()
        self._last.clear()


def design_tools(window: "Window") -> DesignTools:
    return window.findChild(DesignTools, options=Qt.FindChildOption.FindDirectChildrenOnly) or DesignTools(window)


def fill_design_menu(menu: QMenu, window: "Window") -> None:
    menu.addActions(list(design_tools(window).actions.values()))
