"""How much time and memory an exact answer may take."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number

DEFAULT_SECONDS = 120.0
# An order that outgrows one number of nodes gets the next only after the others have failed too.
NODE_BUDGETS = (1 << 15, 1 << 20, 1 << 23, 1 << 25)

_seconds = ContextVar("seconds", default=DEFAULT_SECONDS)


def seconds_allowed() -> float:
    """For one decision diagram, or one family of sets."""
    return _seconds.get()


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    token = _seconds.set(seconds)
    try:
        yield
    finally:
        _seconds.reset(token)


def too_many_nodes(limit: int) -> TooLargeError:
    message = _("The exact answer needs a decision diagram of more than {limit} nodes.", limit=format_count(limit))
    return TooLargeError(message)


def too_slow() -> TooLargeError:
    return TooLargeError(_("The exact answer was not found in {seconds} s.", seconds=format_number(seconds_allowed())))
