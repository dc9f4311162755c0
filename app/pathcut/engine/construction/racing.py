"""Attempts on both cores, of which the first to succeed is taken.

oxidd lets go of Python's lock while it works, so threads will do. One operation cannot be interrupted, though:
an attempt that is no longer wanted ends after the one in hand, and only the interpreter's exit waits for it. A
daemon thread that came back from oxidd during that exit would crash the process.
"""

import math
import queue
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from oxidd.util import DDMemoryError

from pathcut.engine.construction.budget import too_slow

T = TypeVar("T")

_AT_ONCE = 2
# Short, so that Ctrl+C is noticed on Windows too.
_WAIT_SECONDS = 0.2


@dataclass(frozen=True)
class Attempt(Generic[T]):
    # It calls its argument now and then, which raises once the attempt is not wanted.
    work: Callable[[Callable[[], None]], T]
    # After this many seconds it goes on, but gives up its place to the next.
    patience: float = math.inf


class _UnwantedError(Exception):
    pass


def first_success(attempts: Iterable[Attempt[T]], deadline: float) -> T | None:
    """None if all run out of nodes."""
    outcomes: queue.SimpleQueue[tuple[int, T | Exception | None]] = queue.SimpleQueue()
    is_over = threading.Event()

    def check() -> None:
        if is_over.is_set():
            raise _UnwantedError

    def run(number: int, attempt: Attempt[T]) -> None:
        try:
            outcomes.put((number, attempt.work(check)))
        except (DDMemoryError, MemoryError, _UnwantedError):
            outcomes.put((number, None))
        except Exception as error:
            outcomes.put((number, error))

    waiting, due = enumerate(attempts), dict[int, float]()
    try:
        while (now := time.monotonic()) < deadline:
            timely = sum(now < moment for moment in due.values())
            if timely < _AT_ONCE and (entry := next(waiting, None)):
                due[entry[0]] = now + entry[1].patience
                threading.Thread(target=run, args=entry).start()
            elif not timely:
                return None
            else:
                with suppress(queue.Empty):
                    number, outcome = outcomes.get(timeout=_WAIT_SECONDS)
                    if isinstance(outcome, Exception):
                        raise outcome
                    if outcome is not None:
                        return outcome
                    del due[number]
        raise too_slow()
    finally:
        is_over.set()
