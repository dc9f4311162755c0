"""A copy of unsaved work that outlives a crash. A lock tells a dead editor's copy from a live one's."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.project import Project
from pathcut.ui.document import Document
from pathcut.ui.settings import data_folder

_DELAY_MS = 400


def _folder() -> Path:
    return data_folder() / "recovery"


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the death of its process frees a lock, never its age
    return lock


@dataclass(frozen=True)
class Abandoned:
    project: Project
    path: Path | None
    suggested_path: Path
    fingerprint: str | None
    copy: Path


def abandoned_work() -> Iterator[Abandoned]:
    """Each stays locked until the next is asked for. A copy that cannot be read is left where it is."""
    for copy in sorted(_folder().glob("*.json")):
        lock = _lock_for(copy)
        if not lock.tryLock(0):
            continue
        try:
            saved = json.loads(copy.read_bytes())
            project = parse_project(saved["project"].encode())
            work = Abandoned(
                project, saved["path"] and Path(saved["path"]), Path(saved["suggested"]), saved["fingerprint"], copy
            )
        except (OSError, ValueError, KeyError, TypeError, AttributeError, PathcutError):
            continue
        else:
            yield work
        finally:
            lock.unlock()


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = _folder() / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self._copy)
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.undo_stack.indexChanged.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def _schedule(self) -> None:
        # Not restarted by each edit, or steady work would never be copied.
        if not self._timer.isActive():
            self._timer.start()

    def adopt(self, work: Abandoned) -> None:
        self._document.open(work.project, work.path, work.suggested_path, work.fingerprint)
        self._document.undo_stack.resetClean()
        if self.write():
            work.copy.unlink(missing_ok=True)

    def write(self) -> bool:
        document = self._document
        if not document.is_modified:
            self.discard()
            return True
        saved = {
            "path": document.path and str(document.path),
            "suggested": str(document.suggested_path),
            "fingerprint": document.fingerprint,
            "project": project_bytes(document.project).decode(),
        }
        try:
            with suppress(OSError):
                self._copy.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self._copy, json.dumps(saved).encode())
        except PathcutError as error:
            if not self._has_failed:
                self._has_failed = True
                self.failed.emit(str(error))
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self._copy.unlink()
        self._lock.unlock()
