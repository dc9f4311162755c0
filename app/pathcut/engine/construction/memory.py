"""Diagrams kept for the next edit, which mostly changes numbers or one module."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import language
from pathcut.engine.construction import budget

T = TypeVar("T")

_MAX_NODES = 1 << 23
# What an entry counts for at least, which bounds their number.
_OVERHEAD = 1 << 12


class Memory(Generic[T]):
    """Forgets first what was used longest ago. It keeps failures too, so that no one waits for the same one twice."""

    def __init__(self, size_of: Callable[[T], int]) -> None:
        self._size_of = size_of
        self._entries: dict[Hashable, tuple[T | TooLargeError, int, Hashable]] = {}
        self._total = 0

    def recall(self, key: Hashable, work: Callable[[], T]) -> T:
        limits = (budget.seconds_allowed(), budget.NODE_BUDGETS, language())
        entry = self._entries.pop(key, None)
        self._total -= entry[1] if entry else 0
        if entry is None or (isinstance(entry[0], TooLargeError) and entry[2] != limits):
            try:
                entry = (value := work(), _OVERHEAD + self._size_of(value), limits)
            except TooLargeError as error:
                entry = (TooLargeError(str(error)), _OVERHEAD, limits)
        while self._entries and self._total + entry[1] > _MAX_NODES:
            self._total -= self._entries.pop(next(iter(self._entries)))[1]
        self._entries[key] = entry
        self._total += entry[1]
        if isinstance(entry[0], TooLargeError):
            raise TooLargeError(str(entry[0]))
        return entry[0]
