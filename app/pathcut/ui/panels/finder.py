"""Find an element or a gate by its name or description, in any diagram."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLineEdit

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.drawing.outline import TreeOutline
from pathcut.editing import trees
from pathcut.model.items import Item, component_at, items_of
from pathcut.model.project import Diagram, FaultTree, Project
from pathcut.ui.canvas.navigation import go_to
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.dialogs import plain_label

# The room that the button which clears the text takes.
_BUTTON_WIDTH = 24


def matches(project: Project, text: str, first_diagram: str) -> list[tuple[str, Item]]:
    """Exact names first, then those in `first_diagram`; of a repeated event's symbols, the highest first."""
    wanted, found = " ".join(text.split()).casefold(), []

    def fits(name: str, label: str) -> bool:
        return wanted in name.casefold() or wanted in " ".join(label.split()).casefold()

    components = {name for name, component in project.components.items() if fits(name, component.label)}
    for diagram in project.diagrams:
        items, outline = items_of(diagram, components), None
        if isinstance(diagram, FaultTree):
            items += [Item("gate", key) for key, gate in diagram.gates.items() if fits(key, gate.label)]
            outline = TreeOutline.of(diagram)
        for item in items:
            name = component_at(diagram, item) or item.name
            rank = (name.casefold() != wanted, diagram.name != first_diagram, natural_key(name))
            found.append((rank, diagram.name, outline.depth(item) if outline else 0, item))
    return [(diagram, item) for _rank, diagram, _depth, item in sorted(found)]


class Finder(QLineEdit):
    """Each Enter goes to the next match, and with Shift to the one before."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.document
        self._place: int | None = None
        self._first_diagram = ""
        # The gates opened to show the last match, and the tree as that left it.
        self._opened: tuple[set[str], Diagram] | None = None
        self.setPlaceholderText(_("Find by name"))
        self.setAccessibleName(_("Find by name"))
        self.setToolTip(_("Finds names and descriptions. Enter goes to the next match, Shift+Enter to the one before."))
        self.setClearButtonEnabled(True)
        self.setMaximumWidth(220)
        self.counter = plain_label()
        self.counter.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, _BUTTON_WIDTH, 0)
        row.addWidget(self.counter, 0, Qt.AlignmentFlag.AlignRight)
        self.textChanged.connect(self._start_over)
        self._document.replaced.connect(self.clear)

    def _start_over(self) -> None:
        self._place, self._opened, self._first_diagram = None, None, self._document.diagram.name
        self._count("")

    def _count(self, text: str) -> None:
        self.counter.setText(text)
        self.setTextMargins(0, 0, self.counter.sizeHint().width() if text else 0, 0)

    def _step(self, direction: int) -> None:
        if not (found := matches(self._document.project, self.text(), self._first_diagram)):
            self._count("0/0")
            self._document.refused.emit(_("Nothing is named “{name}”.", name=self.text()))
            return
        self._place = (min(direction, 0) if self._place is None else self._place + direction) % len(found)
        self._count(f"{self._place + 1}/{len(found)}")
        diagram, item = found[self._place]
        self._document.show(diagram)
        self._canvas.cleared.emit()
        self._reveal(item)
        go_to(self._canvas, item)

    def _reveal(self, item: Item) -> None:
        """What was opened only for the last match is closed again, or stepping would unfold the whole tree."""
        if not isinstance(tree := self._document.diagram, FaultTree):
            return
        passed = self._opened[0] if self._opened and self._opened[1] is tree else set()
        opened = {name for name in TreeOutline.of(tree).above([item]) if tree.gates[name].collapsed or name in passed}
        self._document.edit_diagram(_("Expand"), trees.reveal, [item], closing=passed)
        self._opened = opened, self._document.diagram

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._canvas.setFocus()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.text().strip():
            self._step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
