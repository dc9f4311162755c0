"""One window on one project: the start page until there is one, then the workspace."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from pathcut.base.i18n import _
from pathcut.ui import menus
from pathcut.ui.actions import Actions
from pathcut.ui.document import Document
from pathcut.ui.exports import Exports
from pathcut.ui.files import Files
from pathcut.ui.panels.finder import Finder
from pathcut.ui.panels.start_page import StartPage
from pathcut.ui.recovery import Recovery
from pathcut.ui.results import Results
from pathcut.ui.settings import settings
from pathcut.ui.theme import icon
from pathcut.ui.workspace import Workspace

_FIRST_SIZE = QSize(1340, 820)


class Window(QMainWindow):
    new_window_requested = Signal()
    quit_requested = Signal()
    preference_chosen = Signal(str, str)
    closed = Signal()

    def __init__(self, document: Document, recovery: Recovery) -> None:
        super().__init__()
        self.document, self.recovery = document, recovery
        self._hands_over = False
        self.results = Results(document, self)
        self.workspace = Workspace(document, self.results)
        self.files = Files(self, document)
        self.exports = Exports(self.workspace, self.results, self.files)
        self.finder = Finder(self.workspace.canvas)
        self.commands = Actions(self)
        first_steps = ("new_scheme", "new_tree", "new_states", "open", "tutorial")
        self.start_page = StartPage([self.commands[name] for name in first_steps])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.setWindowIcon(icon("pathcut"))
        self.setAcceptDrops(True)
        menus.build_menu_bar(self)
        self.workspace.addToolBar(menus.build_toolbar(self))
        self._connect()
        self._restore_layout()
        if document.is_open:
            document.changed.emit()
        self._show_page()

    def _connect(self) -> None:
        workspace = self.workspace
        self.start_page.example_chosen.connect(self.files.open_example)
        self.start_page.file_chosen.connect(lambda path: self.files.open([path]))
        workspace.canvas.menu_requested.connect(partial(menus.show_canvas_menu, self))
        for diagrams in (workspace.tabs, workspace.project_tree):
            diagrams.menu_requested.connect(partial(menus.show_diagram_menu, self))
        workspace.tabs.tabBarDoubleClicked.connect(
            lambda index: self.commands["rename_diagram"].trigger() if index >= 0 else None
        )
        self.document.replaced.connect(self._show_page)
        self.document.undo_stack.cleanChanged.connect(self._retitle)
        self.document.undo_stack.indexChanged.connect(self._retitle)
        self.files.saved.connect(self._retitle)
        self.files.saved.connect(workspace.notice.hide)
        self.files.changed_on_disk.connect(self._announce_disk_change)
        self.recovery.failed.connect(self._announce_no_recovery)

    def _show_page(self) -> None:
        self._pages.setCurrentWidget(self.workspace if self.document.is_open else self.start_page)
        self._retitle()
        if self.document.is_open:
            self.workspace.focus_diagram()
        else:
            self.start_page.buttons[0].setFocus()

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.document.title}[*] — Pathcut" if self.document.is_open else "Pathcut[*]")
        self.setWindowModified(self.document.is_modified)

    def _announce_disk_change(self, exists: bool) -> None:
        if exists:
            self.workspace.notice.say(_("The file was changed by another program."), _("Reload"), self.files.reload)
        else:
            self.workspace.notice.say(_("The file is no longer on disk."), _("Save"), self.files.save)

    def _announce_no_recovery(self, cause: str) -> None:
        self.workspace.notice.say(f"{_('Unsaved work would not survive a crash.')} {cause}")

    def focus_finder(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def decompose_on_selection(self) -> None:
        self.workspace.solution.choose("decomposition", self.document.selected_components[0])
        self.workspace.show_page(self.workspace.solution)

    def _restore_layout(self) -> None:
        geometry, panels = settings().value("geometry"), settings().value("panels")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room - QSize(20, 50)))
            if room.height() < _FIRST_SIZE.height():
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(panels, QByteArray):
            self.workspace.restoreState(panels)
            self.workspace.set_narrow(False)

    def remember_layout(self) -> None:
        settings().setValue("geometry", self.saveGeometry())
        if self.workspace.isVisible():
            settings().setValue("panels", self.workspace.lasting_state())

    def hand_over(self) -> None:
        """Close without a question: another window has taken the document."""
        self._hands_over = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._hands_over:
            if not self.files.may_drop():
                event.ignore()
                return
            self.remember_layout()
            self.recovery.discard()
        self.results.shut_down()
        self.exports.worker.stop()
        self.closed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
