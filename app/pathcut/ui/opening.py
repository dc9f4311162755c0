"""Opening files that take a while, with a progress bar and Cancel."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QProgressDialog, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.formats.loading import load_project
from pathcut.model.project import Project
from pathcut.ui.dialogs import plain_label
from pathcut.ui.worker import Worker

# Less is read sooner than another process could start.
QUICK_BYTES = 1 << 20


def _size(path: Path) -> int:
    with suppress(OSError, ValueError):
        return path.stat().st_size
    return 0


def read_with_progress(window: QWidget, paths: Sequence[Path]) -> Project | None:
    """None if the user cancels. Raises PathcutError."""
    if sum(map(_size, paths)) <= QUICK_BYTES:
        return load_project(paths)
    progress = QProgressDialog("", _("Cancel"), 0, 0, window)
    progress.setLabel(plain_label(_("Opening “{name}”…", name=paths[0].name)))
    progress.setWindowTitle("Pathcut")
    progress.setMinimumWidth(360)
    projects: list[Project] = []
    failures: list[str] = []
    worker = Worker(progress)
    worker.produced.connect(lambda _part, project: projects.append(project))
    worker.failed.connect(failures.append)
    worker.finished.connect(progress.accept)
    progress.canceled.connect(progress.reject)
    worker.submit("opening_job:read_model", list(paths))
    is_finished = progress.exec()
    worker.stop()
    progress.deleteLater()
    if is_finished and failures:
        raise PathcutError(failures[0])
    return projects[0] if is_finished else None
