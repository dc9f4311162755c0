"""The errors that a user is meant to read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from heapq import nlargest
from itertools import pairwise

from pathcut.base.i18n import _

_CANDIDATES, _COMPARED = 500, 100


class PathcutError(Exception):
    """Bad input, or work that cannot be done. The message names the place and the cause."""


class TooLargeError(PathcutError):
    """The model is valid, but this result is beyond a stated limit."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of the message of any user error raised inside."""
    try:
        yield
    except PathcutError as error:
        raise type(error)(f"{place}: {error}") from None


def with_suggestion(message: str, word: str, known: Iterable[str]) -> str:
    """Add the known word nearest to a mistyped one, if any is near."""
    word = word.strip().casefold()[:_COMPARED]
    by_folded = {name.casefold()[:_COMPARED]: name for name in known}
    # Comparing is slow, and a large model has many thousands of names.
    pairs = set(pairwise(word))
    alike = nlargest(_CANDIDATES, by_folded, key=lambda name: len(pairs.intersection(pairwise(name))))
    nearest = get_close_matches(word, alike, n=1, cutoff=0.5)
    return f"{message} {_('Did you mean “{name}”?', name=by_folded[nearest[0]])}" if nearest else message
