"""The project's diagrams, as tabs over the canvas and as a tree beside it."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QTabBar, QTreeWidget, QTreeWidgetItem

from pathcut.base.i18n import _
from pathcut.model.project import BlockDiagram, Diagram
from pathcut.model.state_model import StateModel
from pathcut.ui.dialogs import without_mnemonic
from pathcut.ui.document import Document
from pathcut.ui.theme import icon

# Qt lays out every tab anew for each one that is added. The project tree lists them all.
_MAX_TABS = 100
# Qt walks a tree by recursion, and a deeper row would be indented out of sight.
_MAX_LEVELS = 8


def _icon_name(diagram: Diagram) -> str:
    if isinstance(diagram, StateModel):
        return "states"
    return "scheme" if isinstance(diagram, BlockDiagram) else "tree"


class DiagramTabs(QTabBar):
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._listed: list[tuple[str, str]] = []
        self.setAccessibleName(_("Diagrams"))
        self.setExpanding(False)
        self.setElideMode(Qt.TextElideMode.ElideMiddle)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.currentChanged.connect(self._show)
        document.changed.connect(self._follow)

    def _show(self, index: int) -> None:
        self._document.show(self._listed[index][0])

    def _show_menu(self, at: QPoint) -> None:
        if self.tabAt(at) >= 0:
            self._show(self.tabAt(at))
        self.menu_requested.emit(self.mapToGlobal(at))

    def _follow(self) -> None:
        diagrams, shown = self._document.project.diagrams[:_MAX_TABS], self._document.diagram
        # By name, so the one that is shown gets a tab only if it has none yet.
        listed = list({diagram.name: _icon_name(diagram) for diagram in (*diagrams, shown)}.items())
        with QSignalBlocker(self):
            if self._listed != listed:
                self._listed = listed
                while self.count():
                    self.removeTab(0)
                for name, picture in listed:
                    self.addTab(icon(picture), without_mnemonic(name))
            self.setCurrentIndex(listed.index((shown.name, _icon_name(shown))))


class ProjectTree(QTreeWidget):
    """Each sub-diagram is listed under the first diagram that uses it."""

    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._listed: list[tuple[str, str, list[str]]] = []
        self._rows: dict[str, QTreeWidgetItem] = {}
        self.setAccessibleName(_("Project"))
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setMinimumHeight(50)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda at: self.menu_requested.emit(self.viewport().mapToGlobal(at)))
        self.currentItemChanged.connect(lambda row, _old: document.show(row.text(0)) if row else None)
        document.changed.connect(self._follow)

    def _follow(self) -> None:
        project = self._document.project
        listed = [(each.name, _icon_name(each), project.sub_diagrams(each.name)) for each in project.diagrams]
        with QSignalBlocker(self):
            if listed != self._listed:
                self._listed = listed
                self._fill()
            self.setCurrentItem(self._rows[self._document.diagram.name])

    def _fill(self) -> None:
        self._rows = {}
        self.clear()
        entries = {name: (picture, inner) for name, picture, inner in self._listed}
        icons = {picture: icon(picture) for picture in {picture for picture, _inner in entries.values()}}
        nested = {name for _picture, inner in entries.values() for name in inner}
        waiting = [(name, "", 1) for name in sorted(entries, key=nested.__contains__)[::-1]]
        while waiting:
            name, parent, level = waiting.pop()
            if name not in self._rows:
                row = self._rows[name] = QTreeWidgetItem(self._rows[parent]) if parent else QTreeWidgetItem(self)
                row.setText(0, name)
                row.setIcon(0, icons[entries[name][0]])
                place = (name, level + 1) if level < _MAX_LEVELS else (parent, level)
                waiting += [(inner, *place) for inner in reversed(entries[name][1])]
        self.expandAll()
