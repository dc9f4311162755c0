"""The tutorial, in the user's language, beside the editor that it is about."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QTextBrowser

from pathcut.base.i18n import _, language
from pathcut.base.resources import RESOURCES

if TYPE_CHECKING:
    from pathcut.ui.window import Window

# An installed copy has it among its resources; a checkout has it in the manual.
TUTORIALS = RESOURCES / "tutorial" if (RESOURCES / "tutorial").is_dir() else RESOURCES.parent / "docs" / "tutorial"
_WIDTH = 330


class Tutorial(QDockWidget):
    """Docked, since on a small screen a window of its own would cover P and Q. It can be dragged out."""

    def __init__(self, window: "Window") -> None:
        super().__init__(_("Tutorial"), window)
        self.page = QTextBrowser()
        self.page.setAccessibleName(_("Tutorial"))
        # A click or a scroll here must leave the keys with the diagram, for the step that says to press one.
        self.page.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.page.document().setIndentWidth(24)
        self.page.document().setDocumentMargin(10)
        self.page.setMarkdown((TUTORIALS / f"{language()}.md").read_text(encoding="utf-8"))
        self.setWidget(self.page)
        self.toggleViewAction().toggled.connect(window.workspace.set_narrow)
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self)


def show_tutorial(window: "Window") -> None:
    tutorial = window.findChild(Tutorial) or Tutorial(window)
    tutorial.show()
    tutorial.raise_()
    window.resizeDocks([tutorial], [_WIDTH], Qt.Orientation.Horizontal)
