"""Find an element or a gate by its name or description, in any diagram."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.model.items import Item, component_at, items_of
from pathcut.model.project import FaultTree, Project
from pathcut.ui.canvas.view import Canvas


def matches(project: Project, text: str, first_diagram: str) -> list[tuple[str, Item]]:
    """Exact names first, then those in `first_diagram`."""
    wanted, found = text.strip().casefold(), []

    def fits(name: str, label: str) -> bool:
        return wanted in name.casefold() or wanted in label.casefold()

    components = {name for name, component in project.components.items() if fits(name, component.label)}
    for diagram in project.diagrams:
        gates = diagram.gates.items() if isinstance(diagram, FaultTree) else ()
        for item in [
            *items_of(diagram, components),
            *(Item("gate", key) for key, gate in gates if fits(key, gate.label)),
        ]:
            name = component_at(diagram, item) or item.name
            found.append(
                ((name.casefold() != wanted, diagram.name != first_diagram, natural_key(name)), diagram.name, item)
            )
    return [(diagram, item) for _rank, diagram, item in sorted(found)]


class Finder(QLineEdit):
    """Each Enter goes to the next match."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._step, self._first_diagram = 0, ""
        self.setPlaceholderText(_("Find by name"))
        self.setAccessibleName(_("Find by name"))
        self.setClearButtonEnabled(True)
        self.setMaximumWidth(190)
        self.textChanged.connect(self._start_over)
        self.returnPressed.connect(self._go_on)

    def _start_over(self) -> None:
        self._step, self._first_diagram = 0, self._canvas.document.diagram.name

    def _go_on(self) -> None:
        document = self._canvas.document
        if not (found := matches(document.project, self.text(), self._first_diagram)):
            document.refused.emit(_("Nothing is named “{name}”.", name=self.text()))
            return
        diagram, item = found[self._step % len(found)]
        self._step += 1
        document.show(diagram)
        self._canvas.cleared.emit()
        self._canvas.show_items([item])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._canvas.setFocus()
        else:
            super().keyPressEvent(event)
