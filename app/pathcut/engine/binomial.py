"""A group of like, independent units of which some must work."""

import math
from collections.abc import Callable
from functools import lru_cache

from pathcut.model.components import Chance

# Up to this many units a plain sum is as quick as scipy, and spares its import.
_MAX_SUMMED = 24
# Log-odds within which every root lies, even with millions of units.
_REACH, _HALVINGS = 40.0, 54


def group_chance(units: int, need: int, unit: Chance) -> Chance:
    p, q = unit
    if units <= _MAX_SUMMED:
        terms = [math.comb(units, count) * p**count * q ** (units - count) for count in range(units + 1)]
        return Chance(min(math.fsum(terms[need:]), 1.0), min(math.fsum(terms[:need]), 1.0))
    from scipy.special import betainc, betaincc

    # From the smaller of p and q, which has all its digits.
    if q < p:
        return Chance(float(betaincc(units - need + 1, need, q)), float(betainc(units - need + 1, need, q)))
    return Chance(float(betainc(need, units - need + 1, p)), float(betaincc(need, units - need + 1, p)))


def crossing(is_past: Callable[[Chance], bool], start: Chance | None = None) -> Chance:
    """The least p above `start` for which `is_past` holds. Halving the log-odds finds p and q equally well."""

    def at(odds: float) -> Chance:
        return Chance(1 / (1 + math.exp(-odds)), 1 / (1 + math.exp(odds)))

    low, high = math.log(start.p / start.q) if start and start.p else -_REACH, _REACH
    for _step in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(at(middle)) else (middle, high)
    return at(high)


@lru_cache(maxsize=1024)
def critical_chance(units: int, need: int) -> Chance | None:
    """Where the group is just as reliable as one unit. A parallel group is always better, and a series one worse."""
    if not 1 < need < units:
        return None
    if 2 * need == units + 1:
        return Chance(0.5, 0.5)

    def is_better(unit: Chance) -> bool:
        group = group_chance(units, need, unit)
        return group.p * unit.q >= unit.p * group.q

    return crossing(is_better)
