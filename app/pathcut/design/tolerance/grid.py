"""The tolerances that a group can realise, each a fraction whose numerator is its level."""

import math
from decimal import Decimal
from fractions import Fraction


def tenths(tolerance: Fraction) -> int:
    """In tenths of a per cent, at which tolerances are compared."""
    return math.floor(1000 * tolerance + Fraction(1, 2))


def from_percent(percent: float) -> Fraction:
    return Fraction(Decimal(repr(percent))) / 100


def chosen_tolerance(allowed: Fraction, levels: int) -> Fraction:
    """The largest that is not above the allowed one at one decimal; of several that tie there, the nearest."""
    bound = Fraction(2 * tenths(allowed) + 1, 2000)
    candidates = {
        Fraction(level, max(units, level + 1))
        for level in range(1, levels + 1)
        for units in (math.floor(level / bound) + 1, math.floor(level / allowed), math.ceil(level / allowed))
    }
    fitting = (each for each in candidates if each < bound)
    return max(fitting, key=lambda each: (tenths(each), -abs(each - allowed), -each))


def neighbours(tolerance: Fraction, levels: int, count: int) -> list[Fraction]:
    """This one and the nearest others of the grid, the largest first."""
    around = {
        Fraction(level, units)
        for level in range(1, levels + 1)
        for middle in [round(level / tolerance)]
        for units in range(max(middle - count, level + 1), middle + count + 1)
    }
    nearest = sorted({tolerance, *around}, key=lambda each: (abs(math.log(each / tolerance)), each))
    return sorted(nearest[:count], reverse=True)
