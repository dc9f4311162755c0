"""New, open and save; and noticing that the file has changed on disk."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.files import read_bytes
from pathcut.base.i18n import _
from pathcut.editing.arranging import prepared
from pathcut.editing.edit import Edit
from pathcut.formats.loading import PROJECT_SUFFIX, is_xml, load_project, save_project
from pathcut.model.project import Diagram, Project
from pathcut.ui import dialogs
from pathcut.ui.document import Document
from pathcut.ui.examples import load_example
from pathcut.ui.opening import read_with_progress
from pathcut.ui.settings import remember_file, working_folder
from pathcut.ui.unfinished_typing import commit_typing

# Another program may take several steps to write a file.
_SETTLE_MS = 200


def fingerprint(path: Path | None) -> str | None:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest() if path else None
    except PathcutError:
        return None


class Files(QObject):
    saved = Signal()
    # With whether the file is still there.
    changed_on_disk = Signal(bool)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._announced = document.fingerprint
        self._watcher = QFileSystemWatcher(self)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._watcher.fileChanged.connect(lambda: self._settle.start())
        self._watcher.directoryChanged.connect(lambda: self._settle.start())
        self._settle.timeout.connect(self.check_disk)
        document.replaced.connect(self._watch)
        self._watch()

    def may_drop(self) -> bool:
        """Whether the open project may go: it is saved, or the user says so."""
        commit_typing()
        if not self._document.is_modified:
            return True
        answer = dialogs.ask_to_save(self._window, self._document.title)
        return answer == dialogs.Button.Discard or (answer == dialogs.Button.Save and self.save())

    def new(self, diagram: Diagram) -> None:
        self.new_project(Project(diagrams=(diagram,)))

    def new_project(self, project: Project) -> None:
        if self.may_drop():
            self._document.open(project)

    def open_example(self, name: str) -> None:
        if self.may_drop():
            project = load_example(name)
            self._document.open(project, suggested_path=working_folder() / f"{project.title}{PROJECT_SUFFIX}")

    def ask_and_open(self) -> None:
        if paths := dialogs.ask_files_to_open(self._window, working_folder()):
            self.open(paths)

    def open(self, paths: Sequence[Path]) -> None:
        """The open project is not touched, nor asked about, unless the new one can be read."""
        try:
            # Taken first: if the file changes from here on, that must count as a change.
            mark = fingerprint(paths[0])
            if (project := read_with_progress(self._window, paths)) is None:
                return
            is_imported = is_xml(read_bytes(paths[0]))
        except PathcutError as error:
            dialogs.complain(self._window, str(error))
            return
        if not self.may_drop():
            return
        path = paths[0].absolute()
        if is_imported:
            self._document.open(project, suggested_path=path)
        elif fingerprint(path) != mark:
            self.open(paths)  # the question above has just saved over it
            return
        else:
            self._document.open(project, path, fingerprint=mark)
        if len(paths) == 1:
            remember_file(path)

    def close(self) -> None:
        if self.may_drop():
            self._document.close()

    def suggestion(self, suffix: str) -> Path:
        document = self._document
        known = document.path or document.suggested_path
        return (known.parent if known.name else working_folder()) / f"{document.title}{suffix}"

    def save(self) -> bool:
        if (path := self._document.path) is None:
            return self.save_as()
        if fingerprint(path) not in (self._document.fingerprint, None):
            question = _("“{name}” was changed by another program. Replace it with your version?", name=path.name)
            if not dialogs.confirm(self._window, question):
                return False
        return self._write(path)

    def save_as(self) -> bool:
        path = dialogs.ask_file_to_write(self._window, _("Save"), self.suggestion(PROJECT_SUFFIX), _("Pathcut project"))
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            save_project(self._document.project, path)
        except PathcutError as error:
            dialogs.complain(self._window, f"{error}\n\n{_('Your project is still open. Try saving it elsewhere.')}")
            return False
        self._document.path, self._document.fingerprint = path, fingerprint(path)
        self._document.undo_stack.setClean()
        remember_file(path)
        self._watch()
        self.saved.emit()
        return True

    def _watch(self) -> None:
        self._announced = self._document.fingerprint
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        # The folder too: a file replaced by renaming is a new file to the watcher.
        if (path := self._document.path) is not None:
            self._watcher.addPaths([str(path), str(path.parent)])

    def check_disk(self) -> None:
        if (path := self._document.path) is None:
            return
        if path.exists() and not self._watcher.files():
            self._watcher.addPath(str(path))
        if (now := fingerprint(path)) != self._announced:
            self._announced = now
            if now != self._document.fingerprint:
                # What is open is no longer on disk, so it is unsaved work now.
                self._document.undo_stack.resetClean()
                self.changed_on_disk.emit(now is not None)

    def reload(self) -> None:
        """As an undo step, so that the version that was open is not lost."""
        if (path := self._document.path) is not None:
            mark = fingerprint(path)
            if self._document.edit(_("Reload"), lambda _old: Edit(prepared(load_project([path])), ())):
                self._document.fingerprint = mark
                self._document.undo_stack.setClean()
