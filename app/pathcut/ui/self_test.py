"""The main job, end to end, to check an installation."""

import math
import os
import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QDeadlineTimer, QEventLoop, QThread
from PySide6.QtWidgets import QApplication

from pathcut.base.i18n import _, language
from pathcut.ui.application import Editor, qt_application
from pathcut.ui.window import Window

_PATIENCE_MS = 60_000


def _wait_for(condition: Callable[[], object]) -> bool:
    deadline = QDeadlineTimer(_PATIENCE_MS)
    while not condition() and not deadline.hasExpired():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        QThread.msleep(10)
    return bool(condition())


def _failure(window: Window, report: Path) -> str | None:
    window.files.open_example("bridge")
    _wait_for(lambda: not window.results.is_busy)
    p = 0.9
    chance, textbook = window.results.chance, 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    if chance is None or not math.isclose(chance.p, textbook):
        return window.results.failure or _(
            "The bridge example gave {result}.", result=window.workspace.headline.p.text()
        )
    failures: list[str] = []
    # Nobody is there to close the usual message.
    window.exports.worker.failed.disconnect()
    window.exports.worker.failed.connect(failures.append)
    window.exports.write_report(report)
    if not _wait_for(lambda: failures or report.exists()) or failures or not report.read_bytes().startswith(b"%PDF"):
        return failures[0] if failures else _("No PDF was written.")
    return None


def run_self_test() -> str | None:
    """What went wrong, or None."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["PATHCUT_HOME"] = folder  # leaves the user's settings and unsaved work alone
        # Qt goes on after an error in a slot, so a window with a broken panel would still give the right P.
        errors: list[str] = []
        usual_hook = sys.excepthook
        sys.excepthook = lambda _kind, error, _trace: errors.append("".join(traceback.format_exception(error)))
        qt_application()
        editor = Editor(language())
        window = editor.new_window()
        try:
            failure = _failure(window, Path(folder, "report.pdf"))
            return errors[0] if errors else failure
        finally:
            window.close()
            sys.excepthook = usual_hook
