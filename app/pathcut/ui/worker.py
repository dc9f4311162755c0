"""A process for slow work, so that it neither freezes the window nor takes the project down with it."""

import multiprocessing
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from pathcut.base.i18n import _, language
from pathcut.ui.worker_process import FAILED, IDLE, STOP, Job, serve

# How long a job that is no longer wanted may go on before its process is ended.
_PATIENCE_MS = 600
_GONE = "gone"


class Worker(QObject):
    """Runs one job at a time. A new job replaces the old one, whose remaining results are dropped."""

    produced = Signal(str, object)
    failed = Signal(str)
    finished = Signal()
    _arrived = Signal(object, str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: tuple[BaseProcess, Connection, threading.Thread] | None = None
        self._is_idle = self._is_working = self._is_wanted = False
        self._next: tuple[Job, tuple[object, ...], str] | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._restart)
        self._arrived.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._is_wanted or self._next is not None

    def start(self) -> None:
        if self._running is None:
            context = multiprocessing.get_context("spawn")
            near, far = context.Pipe()
            process = context.Process(target=serve, args=(far,), daemon=True)
            try:
                process.start()
            except OSError:
                # Out of memory or of processes. Later, because the caller does not expect an answer yet.
                near.close()
                QTimer.singleShot(0, self, self._give_up)
                return
            finally:
                far.close()
            listener = threading.Thread(target=self._listen, args=(near,), daemon=True)
            self._running = (process, near, listener)
            listener.start()

    def submit(self, job: Job, *arguments: object, urgent: bool = True) -> None:
        """Unless it is urgent, the job waits for the step in progress, whose work it may reuse."""
        self._next = (job, arguments, language())
        if self._is_wanted:
            self._is_wanted = False
            self._send(STOP)
        if self._is_working and urgent and not self._patience.isActive():
            self._patience.start()
        self.start()
        self._dispatch()

    def stop(self) -> None:
        self._next = None
        self._end_process()

    def _end_process(self) -> None:
        self._patience.stop()
        self._is_idle = self._is_working = self._is_wanted = False
        if self._running is not None:
            (process, connection, listener), self._running = self._running, None
            process.kill()
            process.join()
            listener.join()
            connection.close()

    def _give_up(self) -> None:
        if self._running is None and self._next is not None:
            self._report_loss()

    def _report_loss(self) -> None:
        self._next = None
        self.failed.emit(_("The calculation stopped unexpectedly, perhaps for lack of memory."))
        self.finished.emit()

    def _restart(self) -> None:
        self._end_process()
        self.start()

    def _send(self, order: object) -> None:
        # If the process has died, the listener is about to say so.
        with suppress(OSError):
            if self._running is not None:
                self._running[1].send(order)

    def _dispatch(self) -> None:
        # Only an idle process is sent a job: a large one would fill the pipe and block the window.
        if self._is_idle and self._next is not None:
            order, self._next = self._next, None
            self._is_idle, self._is_working, self._is_wanted = False, True, True
            self._send(order)

    def _listen(self, connection: Connection) -> None:
        try:
            with suppress(EOFError, OSError):
                while True:
                    part, value = connection.recv()
                    self._arrived.emit(connection, part, [value])  # in a list, Qt passes it on untouched
        finally:
            # Also after a result that cannot be taken in, or the window would wait for ever.
            self._arrived.emit(connection, _GONE, [None])

    def _receive(self, connection: Connection, part: str, boxed: list[Any]) -> None:
        if self._running is None or connection is not self._running[1]:
            return
        was_wanted = self._is_wanted
        if part == _GONE:
            never_started = not (self._is_idle or self._is_working)
            self._end_process()
            if was_wanted or (never_started and self._next is not None):
                self._report_loss()
            elif self._next is not None:
                self.start()
        elif part == IDLE:
            self._patience.stop()
            self._is_idle, self._is_working, self._is_wanted = True, False, False
            self._dispatch()
            if was_wanted:
                self.finished.emit()
        elif was_wanted and part == FAILED:
            self.failed.emit(boxed[0])
        elif was_wanted:
            self.produced.emit(part, boxed[0])
