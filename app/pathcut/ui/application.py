"""The running editor: its windows, language and theme, and what happens when something goes wrong."""

import gc
import signal
import sys
import traceback
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QLibraryInfo, QLocale, QObject, QTimer, QTranslator
from PySide6.QtGui import QFileOpenEvent, QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QApplication

from pathcut.base.i18n import LANGUAGES, _, language, set_language, system_language
from pathcut.ui import dialogs
from pathcut.ui.document import Document
from pathcut.ui.painting import drawing_font
from pathcut.ui.recovery import Recovery, abandoned_work
from pathcut.ui.settings import setting, settings
from pathcut.ui.theme import apply_theme
from pathcut.ui.unfinished_typing import commit_typing
from pathcut.ui.window import Window


def qt_application() -> QApplication:
    application = QApplication.instance() or QApplication(["pathcut"])
    assert isinstance(application, QApplication)
    application.setApplicationName("Pathcut")
    # Wayland finds the window's icon through the desktop entry.
    application.setDesktopFileName("pathcut")
    # The one style that looks the same everywhere and obeys a dark palette.
    application.setStyle("Fusion")
    if not QFontDatabase.families():
        drawing_font()  # Qt brings no fonts; this gives a bare system one
    return application


def _preferred_language() -> str:
    """Qt knows the desktop's language where the environment does not say, as on macOS."""
    desktop = next(iter(QLocale.system().uiLanguages()), "")[:2]
    return setting("language") or (desktop if desktop in LANGUAGES else system_language())


class Editor(QObject):
    def __init__(self, chosen_language: str | None = None) -> None:
        super().__init__()
        self.windows: list[Window] = []
        self._translator = QTranslator(self)
        self._is_apologising = False
        self._speak(chosen_language or _preferred_language())
        apply_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _speak(self, code: str) -> None:
        set_language(code)
        QApplication.removeTranslator(self._translator)
        # For the buttons and dialogs that are Qt's own.
        if self._translator.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            QApplication.installTranslator(self._translator)

    def start(self, paths: Sequence[Path]) -> None:
        for work in abandoned_work():
            window = self.new_window()
            window.recovery.adopt(work)
            window.workspace.notice.say(_("This unsaved work was recovered after Pathcut stopped unexpectedly."))
        recovered = {window.document.path for window in self.windows}
        if paths and paths[0].absolute() not in recovered:
            self.new_window().files.open(paths)
        elif not self.windows:
            self.new_window()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """macOS hands over a double-clicked file as an event to the application, not as an argument."""
        if not isinstance(event, QFileOpenEvent):
            return False
        path = Path(event.file()).absolute()
        if showing := [window for window in self.windows if window.document.path == path]:
            showing[0].activateWindow()
        else:
            empty = [window for window in self.windows if not window.document.is_open]
            (empty[0] if empty else self.new_window()).files.open([path])
        return True

    def new_window(self) -> Window:
        document = Document()
        return self._show(document, Recovery(document))

    def _show(self, document: Document, recovery: Recovery) -> Window:
        window = Window(document, recovery)
        document.setParent(window)
        window.new_window_requested.connect(self.new_window)
        window.quit_requested.connect(self._quit)
        window.preference_chosen.connect(self._prefer)
        window.closed.connect(partial(self._forget, window))
        self.windows.append(window)
        window.show()
        # Once the window is up, so that the first edit finds it ready.
        QTimer.singleShot(
            100, window.results.worker, lambda: window.results.worker.start() if window.isVisible() else None
        )
        return window

    def _forget(self, window: Window) -> None:
        self.windows.remove(window)
        window.deleteLater()

    def _quit(self) -> None:
        for window in self.windows[::-1]:
            if not window.close():
                return

    def _prefer(self, name: str, value: str) -> None:
        settings().setValue(name, value)
        if name == "language":
            self._speak(_preferred_language())
        QTimer.singleShot(0, self, self._rebuild)

    def _follow_system_theme(self) -> None:
        if not setting("theme") and QApplication.activeModalWidget() is None:
            self._rebuild()

    def _rebuild(self) -> None:
        """New windows on the same documents: no widget then needs to know how to change its words or colours."""
        commit_typing()
        apply_theme()
        for old in list(self.windows):
            old.remember_layout()
            self._show(old.document, old.recovery)
            old.hand_over()

    def apologise(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """For an exception that nothing caught. Edits are all-or-nothing, so the project is whole."""
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        if self._is_apologising:
            return
        self._is_apologising = True
        try:
            for window in self.windows:
                window.recovery.write()
                window.workspace.canvas.set_gesture(None)
        finally:
            # Later, because a dialog cannot open in the middle of painting.
            QTimer.singleShot(0, self, partial(self._show_apology, details))

    def _show_apology(self, details: str) -> None:
        text = _("Something went wrong in Pathcut. Your project is still open and can be saved.")
        dialogs.complain(QApplication.activeWindow(), text, details)
        self._is_apologising = False


def collect_garbage_on_this_thread(parent: QObject) -> None:
    """A collection set off by a worker's listening thread would destroy Qt objects there, and crash."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(0 if counts[1] <= limits[1] else 1 if counts[2] <= limits[2] else 2)

    gc.disable()
    gc.freeze()  # what start-up made stays for good, and looking through it again is a visible pause
    timer = QTimer(parent, interval=1000)
    timer.timeout.connect(collect)
    timer.start()


def run_editor(paths: Sequence[Path], chosen_language: str | None) -> int:
    application = qt_application()
    editor = Editor(chosen_language)
    sys.excepthook = editor.apologise
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    collect_garbage_on_this_thread(editor)
    editor.start(paths)
    if sys.platform == "darwin":  # elsewhere no such event comes, and a filter sees every other one
        application.installEventFilter(editor)
    return application.exec()
