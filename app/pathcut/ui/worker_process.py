"""The far side of a worker: runs jobs in a process of their own. Nothing here imports Qt."""

import multiprocessing
import os
import signal
import threading
import traceback
from importlib import import_module
from multiprocessing.connection import Connection
from typing import TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _, set_language

# "module:function" in this package, or a function of `jobs`; by name, so that the window need not import the engine.
Job: TypeAlias = str

IDLE, FAILED, STOP = "idle", "failed", None


def serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    import_module("pathcut.ui.jobs")  # before the first job is waited for

    try:
        connection.send((IDLE, None))
        while True:
            if (order := connection.recv()) is not STOP:
                job, arguments, language = order
                set_language(language)
                _relay(connection, job, arguments)
                connection.send((IDLE, None))
    except (EOFError, OSError):
        return


def _exit_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(0)


def _relay(connection: Connection, job: Job, arguments: tuple[object, ...]) -> None:
    module, _colon, function = job.rpartition(":")
    try:
        for result in getattr(import_module(f"pathcut.ui.{module or 'jobs'}"), function)(*arguments):
            connection.send(result)
            if connection.poll():
                return
    except PathcutError as error:
        connection.send((FAILED, str(error)))
    except Exception as error:
        traceback.print_exc()
        connection.send((FAILED, _("The calculation failed unexpectedly ({cause}).", cause=repr(error))))
