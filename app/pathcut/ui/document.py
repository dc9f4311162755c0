"""The open project. Gesture → undo command → project → signal → canvas and panels."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.arranging import prepared
from pathcut.editing.edit import Edit
from pathcut.model.charts import ChartRequest
from pathcut.model.items import Item, component_at, exists
from pathcut.model.project import Diagram, FaultTree, Project

MAX_UNDO_STEPS = 1000


class _State(NamedTuple):
    project: Project
    diagram: str
    selection: tuple[Item, ...]


class _Change(QUndoCommand):
    """Projects are immutable and share what is unchanged, so a step simply keeps both."""

    def __init__(
        self, title: str, restore: Callable[[_State], None], before: _State, after: _State, *, is_view_only: bool
    ) -> None:
        super().__init__(title)
        self.is_view_only = is_view_only
        self._restore, self._before, self._after = restore, before, after

    def redo(self) -> None:
        self._restore(self._after)

    def undo(self) -> None:
        self._restore(self._before)


class Document(QObject):
    # The project, or which of its diagrams is shown.
    changed = Signal()
    selection_changed = Signal()
    # Another project altogether has been put in.
    replaced = Signal()
    # Another diagram or project is about to be shown, so what is being typed into this one must be entered now.
    leaving = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(MAX_UNDO_STEPS)
        self._state = _State(Project(diagrams=(FaultTree("-"),)), "-", ())
        # False while the start page is shown.
        self.is_open = False
        self.path: Path | None = None
        # How the curves are looked at; it is no part of the project.
        self.chart = ChartRequest()
        # Of the file as it was last read or written.
        self.fingerprint: str | None = None
        # The name and folder to offer for a project that has no file of its own yet.
        self.suggested_path = Path()

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def diagram(self) -> Diagram:
        return self.project.diagram(self._state.diagram)

    @property
    def selection(self) -> tuple[Item, ...]:
        return self._state.selection

    @property
    def selected_components(self) -> list[str]:
        diagram = self.diagram
        return list(dict.fromkeys(filter(None, (component_at(diagram, item) for item in self.selection))))

    @property
    def is_modified(self) -> bool:
        stack = self.undo_stack
        steps = map(stack.command, range(*sorted((stack.cleanIndex(), stack.index()))))
        return stack.cleanIndex() < 0 or not all(isinstance(step, _Change) and step.is_view_only for step in steps)

    @property
    def title(self) -> str:
        return (self.path or self.suggested_path).stem or _("Untitled")

    def open(
        self,
        project: Project,
        path: Path | None = None,
        suggested_path: Path | None = None,
        fingerprint: str | None = None,
    ) -> None:
        project = prepared(project)
        self.leaving.emit()
        self._state = _State(project, project.diagram().name, ())
        self.is_open, self.path, self.suggested_path = True, path, suggested_path or Path()
        self.fingerprint, self.chart = fingerprint, ChartRequest()
        self.undo_stack.clear()
        for signal in (self.replaced, self.changed, self.selection_changed):
            signal.emit()

    def close(self) -> None:
        self.leaving.emit()
        self.is_open, self.path = False, None
        self.undo_stack.clear()
        self.replaced.emit()

    def show(self, name: str) -> None:
        if name != self._state.diagram:
            self.leaving.emit()
            self._restore(_State(self.project, name, ()))

    def select(self, items: Iterable[Item]) -> None:
        self._restore(self._state._replace(selection=tuple(dict.fromkeys(items))))

    def edit(self, title: str, change: Callable[..., Edit], *arguments: Any, **options: Any) -> bool:
        """Make `change(project, *arguments)` one undo step, or say why it is refused."""
        try:
            edit = change(self.project, *arguments, **options)
        except PathcutError as error:
            self.refused.emit(str(error))
            return False
        shown = edit.show or self._state.diagram
        if shown not in edit.project.diagram_names:
            shown = edit.project.diagram().name
        after = _State(edit.project, shown, self.selection if edit.selection is None else edit.selection)
        if edit.project == self.project:
            self._restore(after._replace(project=self.project))
        else:
            self.undo_stack.push(_Change(title, self._restore, self._state, after, is_view_only=edit.is_view_only))
        return True

    def edit_diagram(self, title: str, change: Callable[..., Edit], *arguments: Any, **options: Any) -> bool:
        """The same for `change(project, the diagram shown, *arguments)`."""
        return self.edit(title, change, self.diagram, *arguments, **options)

    def _restore(self, state: _State) -> None:
        diagram, old = state.project.diagram(state.diagram), self._state
        self._state = state._replace(
            selection=tuple(filter(exists(diagram, state.project.components), state.selection))
        )
        if state.project is not old.project or state.diagram != old.diagram:
            self.changed.emit()
        if self.selection != old.selection:
            self.selection_changed.emit()
