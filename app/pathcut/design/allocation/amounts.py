"""Resources counted in whole ticks, so that 0.1 + 0.2 is within a limit of 0.3."""

import math
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]

# More than any design may use, and still safe to add to itself.
UNLIMITED = 1 << 61
_DIGITS = 12


def exact(amount: Decimal) -> Fraction:
    """As typed. One with more digits came from arithmetic: it is the plain fraction that it stands for, or rounded."""
    rounded = Context(prec=_DIGITS).plus(amount)
    plain = Fraction(amount).limit_denominator(1000)
    return plain if rounded != amount and math.isclose(plain, amount, rel_tol=1e-14) else Fraction(rounded)


def tick_of(amounts: Iterable[Fraction]) -> Fraction:
    """The greatest amount of which they are all multiples."""
    given = list(amounts)
    return Fraction(math.gcd(*(a.numerator for a in given)) or 1, math.lcm(*(a.denominator for a in given)))
