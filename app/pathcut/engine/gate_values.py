"""The probabilities of terms below the top, which are printed on gates and sub-diagrams."""

import time
from collections.abc import Collection, Mapping
from contextlib import suppress

from pathcut.base.errors import TooLargeError
from pathcut.engine.building import build
from pathcut.engine.construction.budget import limited_to
from pathcut.engine.logic import Logic
from pathcut.model.components import Chance

# They are a comfort, and must not hold up the cuts as long as P and Q may.
_SECONDS_FOR_ONE, _SECONDS_FOR_ALL = 2.0, 5.0


def term_chances(
    logic: Logic, terms: Collection[int], chances: Mapping[str, Chance], *, is_easy: bool
) -> dict[int, Chance]:
    """Those that take too long are left out. A hard model has them built, and kept, one by one."""
    found: dict[int, Chance] = {}
    deadline, ordered = time.monotonic() + _SECONDS_FOR_ALL, sorted(set(terms))
    for roots in [*([ordered] if is_easy and ordered else []), *([term] for term in ordered)]:
        if len(found) == len(ordered) or time.monotonic() > deadline:
            break
        with suppress(TooLargeError), limited_to(_SECONDS_FOR_ONE):
            found |= zip(roots, build(logic, roots).chances(chances), strict=True)
    return found
