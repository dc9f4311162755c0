"""How much time and memory an exact answer may take."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number

DEFAULT_SECONDS = 90.0
# The sizes of oxidd's managers. A node, with its share of the tables, takes about 40 bytes.
NODE_BUDGETS = (1 << 15, 1 << 20, 1 << 23, 1 << 25)

_seconds = ContextVar("seconds", default=DEFAULT_SECONDS)


def seconds_allowed() -> float:
    """For one decision diagram, or one family of sets."""
    return _seconds.get()


@contextmanager
def limited_to(seconds: float | None) -> Iterator[None]:
    """None leaves the limit as it is."""
    if seconds is not None and not seconds > 0:
        raise PathcutError(_("The time limit must be a positive number of seconds."))
    token = _seconds.set(seconds or seconds_allowed())
    try:
        yield
    finally:
        _seconds.reset(token)


def too_many_nodes(limit: int) -> TooLargeError:
    return TooLargeError(_("The decision diagram needs more than {limit} nodes.", limit=format_count(limit)))


def keep_to(deadline: float) -> None:
    if time.monotonic() > deadline:
        raise too_slow()


def too_slow() -> TooLargeError:
    return TooLargeError(
        _("The decision diagram was not built in {seconds} s.", seconds=format_number(seconds_allowed()))
    )
