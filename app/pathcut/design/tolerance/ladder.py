"""The structures that realise one tolerance, the best p for each, and the first that is reliable enough."""

import math
from bisect import bisect_left
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from pathcut.engine.binomial import critical_chance, crossing, group_chance
from pathcut.model.components import Chance
from pathcut.model.studies.tolerance import MAX_GROUP, Criterion


class Structure(NamedTuple):
    units: int
    need: int

    @staticmethod
    def on_rung(tolerance: Fraction, rung: int) -> "Structure":
        return Structure(rung * tolerance.denominator, rung * (tolerance.denominator - tolerance.numerator))

    @property
    def tolerance(self) -> Fraction:
        return Fraction(self.units - self.need, self.units)

    @property
    def rung(self) -> int:
        return math.gcd(self.units, self.need)

    @property
    def critical(self) -> Chance | None:
        return critical_chance(self.units, self.need)

    def chance(self, unit: Chance) -> Chance:
        return group_chance(self.units, self.need, unit)


class Point(NamedTuple):
    """On the curve P(p)."""

    unit: Chance
    group: Chance

    def gain(self, criterion: Criterion) -> float:
        linear = self.unit.q - self.group.q if self.unit.q < self.unit.p else self.group.p - self.unit.p
        return linear if criterion == "linear" else linear / self.unit.p


@lru_cache(maxsize=8192)
def optimum(structure: Structure, criterion: Criterion) -> Point | None:
    """None where the criterion has no greatest value for a p inside (0, 1)."""
    units, need = structure
    if need == units or (need == 1 and criterion == "relative"):
        return None
    log_factor = math.lgamma(units + 1) - math.lgamma(need) - math.lgamma(units - need + 1)

    def is_falling(unit: Chance) -> bool:
        slope = math.exp(log_factor + (need - 1) * math.log(unit.p) + (units - need) * math.log(unit.q))
        return slope <= (1 if criterion == "linear" else structure.chance(unit).p / unit.p)

    # P is concave above its steepest point, so there each criterion rises, peaks once, and falls.
    steepest = Chance((need - 1) / (units - 1), (units - need) / (units - 1))
    unit = crossing(is_falling, steepest)
    return Point(unit, structure.chance(unit))


def rungs_of(tolerance: Fraction) -> range:
    """Those with m > 1, up to the largest group that is searched."""
    return range(1 if Structure.on_rung(tolerance, 1).need > 1 else 2, MAX_GROUP // tolerance.denominator + 1)


def first_rung(tolerance: Fraction, required: Chance, criterion: Criterion) -> Structure | None:
    """The smallest structure whose P at the optimum reaches the required P."""

    def reaches(rung: int) -> bool:
        best = optimum(Structure.on_rung(tolerance, rung), criterion)
        return best is not None and best.group.q <= required.q

    # Up a ladder this P may dip at first, and then only grows. So if the lowest rung falls short, halving is sound.
    rungs, low, high = rungs_of(tolerance), 0, 0
    while rungs and not reaches(rungs[high]):
        if high == len(rungs) - 1:
            return None
        low, high = high + 1, min(2 * high + 1, len(rungs) - 1)
    return Structure.on_rung(tolerance, rungs[bisect_left(rungs, True, low, high, key=reaches)]) if rungs else None


def most_reliable(tolerance: Fraction, criterion: Criterion) -> Structure:
    """By its P at the optimum, which is greatest at one end of the ladder."""
    rungs = rungs_of(tolerance)
    ends = (Structure.on_rung(tolerance, rung) for rung in (rungs[0], rungs[-1]))
    return min(ends, key=lambda each: best.group.q if (best := optimum(each, criterion)) else 1)
