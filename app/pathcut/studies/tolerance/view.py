"""Which rungs, tolerances and values of p the tables and plots show, and how they are written."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_UP, Context
from fractions import Fraction
from functools import cached_property

from pathcut.base.numbers import format_count, format_number, localized
from pathcut.design.tolerance.grid import neighbours, tenths
from pathcut.design.tolerance.ladder import Structure, rungs_of
from pathcut.model.components import Chance
from pathcut.model.laws import share
from pathcut.model.studies.tolerance import Tolerance

DIGITS = 4
_COMPARED_TOLERANCES = 6
# The tolerances of higher levels lie too close together to be worth comparing.
_COMPARED_LEVELS = 4
# A unit's q as a multiple of the tolerance: past 1, a longer ladder only does harm.
_SHARES_OF_TOLERANCE = (1.2, 1.0, 0.75, 0.5, 0.25)


def percent(tolerance: Fraction) -> str:
    """At one decimal, unless that would not tell it from its neighbours."""
    if tolerance < Fraction(1, 20):
        return format_number(float(100 * tolerance), 3)
    if tolerance > Fraction(19, 20):
        return format_number(float(100 * tolerance), 2 + len(str(tolerance.denominator)))
    return localized(f"{tenths(tolerance) / 10:g}")


def short_name(structure: Structure) -> str:
    return f"{format_count(structure.units)}/{format_count(structure.need)}"


def p_text(chance: Chance | None) -> str:
    return "—" if chance is None else chance.text("p", DIGITS)


def rounded_up(unit: Chance) -> Chance:
    """Upwards, so that what the exact p meets, this one does too."""
    if unit.p < unit.q:
        q = 1 - Context(DIGITS, ROUND_UP).create_decimal(f"{unit.p:.13g}")
    else:
        q = Context(DIGITS, ROUND_DOWN).create_decimal(f"{unit.q:.13g}")
    return Chance(float(1 - q), float(q))


def typed(value: float | None) -> Chance | None:
    return None if value is None else share("p", value, {})


@dataclass(frozen=True)
class View:
    study: Tolerance
    # The given one, the one found, or the most reliable where none will do.
    structure: Structure

    @property
    def tolerance(self) -> Fraction:
        return self.structure.tolerance

    @cached_property
    def rungs(self) -> list[int]:
        """The lowest ones, and then ever longer strides up to the structure's own and the one below it."""
        count, own = self.study.rungs, self.structure.rung
        strides = (count << doublings for doublings in range(1, (own // count).bit_length()))
        further = range(count, own) if own <= 2 * count else [*strides, own - 1]
        lowest = range(1, min(count + 1, rungs_of(self.tolerance).stop))
        return sorted({*lowest, *further, own})

    @property
    def ladder(self) -> list[Structure]:
        return [Structure.on_rung(self.tolerance, rung) for rung in self.rungs]

    def near(self, count: int) -> list[Fraction]:
        return neighbours(self.tolerance, min(self.study.levels, _COMPARED_LEVELS), count)

    @cached_property
    def tolerances(self) -> list[Fraction]:
        return self.near(_COMPARED_TOLERANCES)

    @cached_property
    def units(self) -> list[Chance]:
        """Several values of p, the given one among them."""
        doubts = {float(f"{factor * self.tolerance:.2g}") for factor in _SHARES_OF_TOLERANCE}
        chances = {share("q", q, {}).opposite for q in doubts if q < 1}
        return sorted(filter(None, {*chances, typed(self.study.p)}))
