"""Named commands, each with its keys, enabled only where it applies."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence

from pathcut.ui.theme import icon
from pathcut.ui.unfinished_typing import commit_typing

if TYPE_CHECKING:
    from pathcut.ui.window import Window

Keys = QKeySequence.StandardKey | str | tuple[QKeySequence.StandardKey | str, ...]

# With a state model shown, these act on the table where the user is.
_FOR_TABLES = frozenset({"cut", "copy", "paste", "duplicate", "delete", "select_all"})
# These need its graph to be drawn.
_FOR_GRAPHS = frozenset({"zoom_in", "zoom_out", "actual_size", "fit", "copy_picture", "print"})
# And these are as for any diagram. All the others mean nothing there.
_FOR_ANY = {
    *("save", "save_as", "close", "report", ".svg", ".png", ".pdf", "open_psa", "undo", "redo", "find"),
    *("add_scheme", "add_tree", "add_states", "rename_diagram", "delete_diagram", "remove_unused"),
}


def always() -> bool:
    return True


class ActionSet(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._document = window, window.document
        self._workspace, self._canvas = window.workspace, window.workspace.canvas
        self._actions: dict[str, QAction] = {}
        self._conditions: dict[QAction, Callable[[], bool]] = {}
        window.results.updated.connect(self._follow_results)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def refresh(self) -> None:
        for name, action in self._actions.items():
            action.setEnabled(self._applies(name))

    def _follow_results(self, part: str) -> None:
        if part == "graph":
            self.refresh()

    def _applies(self, name: str) -> bool:
        condition = self._conditions[self[name]]
        if condition is always or not self._document.is_open:
            return condition is always
        if self._workspace.shows_states and name not in _FOR_ANY:
            return name in _FOR_TABLES or (name in _FOR_GRAPHS and self._workspace.drawing is not None)
        return condition()

    def _run(self, name: str, run: Callable[[], object]) -> None:
        commit_typing()
        if self._workspace.shows_states and name in _FOR_TABLES:
            self._workspace.state_page.run(name)
        else:
            run()

    def _add(
        self,
        name: str,
        title: str,
        run: Callable[[], object],
        keys: Keys = (),
        when: Callable[[], bool] = lambda: True,
        *,
        picture: str = "",
        on_canvas: bool = False,
    ) -> QAction:
        """By default it needs an open project. `on_canvas` keeps its keys from tables and text fields."""
        action = self._actions[name] = QAction(title, self)
        self._conditions[action] = when
        sequences: list[QKeySequence] = []
        for key in keys if isinstance(keys, tuple) else (keys,):
            sequences += [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        action.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
        if sequences:
            action.setToolTip(f"{title} ({sequences[0].toString(QKeySequence.SequenceFormat.NativeText)})")
        if picture:
            action.setIcon(icon(picture))
        if on_canvas:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        (self._canvas if on_canvas else self._window).addAction(action)
        action.triggered.connect(lambda: self._run(name, run))
        return action
