"""The probability that a certain number of independent events occur, with the formula a course would write."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from pathcut.base.i18n import _
from pathcut.model.components import Chance
from pathcut.solutions.formulas import Expression, OneMinus, Power, Product, Quantity, Sum

_MAX_LISTED_STATES = 12


class Operand(NamedTuple):
    """An event. Here `chance.p` is that it occurs, whether that means working or failing."""

    occurs: Expression
    does_not: Expression
    chance: Chance

    @staticmethod
    def of(quantity: Quantity) -> "Operand":
        return Operand(quantity, OneMinus(quantity), Chance(quantity.value, quantity.complement or 0.0))


class Counted(NamedTuple):
    expression: Expression
    chance: Chance
    # How to read the formula, where that is not plain.
    remark: str = ""


def exact_counts(chances: Sequence[Chance]) -> list[float]:
    """That none, just one, just two, … of the events occur."""
    exactly = [1.0]
    for p, q in chances:
        exactly = [q * stay + p * rise for stay, rise in zip([*exactly, 0.0], [0.0, *exactly], strict=True)]
    return exactly


def count_in(operands: Sequence[Operand], counts: range) -> Counted:
    """That the number of operands that occur is one of `counts`."""
    size = len(operands)
    exactly = exact_counts([operand.chance for operand in operands])
    others = [count for count in range(size + 1) if count not in counts]
    chance = Chance(*(min(math.fsum(exactly[count] for count in side), 1.0) for side in (counts, others)))

    def states(side: Sequence[int]) -> int:
        return sum(math.comb(size, count) for count in side)

    if states(counts) == 1 or states(others) == 1:
        return Counted(
            _states(operands, counts) if states(counts) == 1 else OneMinus(_states(operands, others)), chance
        )
    if len({operand.chance for operand in operands}) == 1:
        return Counted(_binomial(operands[0], size, counts), chance, _("They are equal, so the binomial sum applies."))
    if states(counts) <= min(states(others), _MAX_LISTED_STATES):
        return Counted(_states(operands, counts), chance, _("The sum runs over the states in which this holds."))
    if states(others) <= _MAX_LISTED_STATES:
        remark = _("The sum runs over the states in which this does not hold.")
        return Counted(OneMinus(_states(operands, others)), chance, remark)
    coefficients = (Quantity("c", exactly[k], math.fsum(exactly[:k] + exactly[k + 1 :]), str(k)) for k in counts)
    remark = _("Each c is the probability of exactly that many, a coefficient of the generating function.")
    return Counted(Sum(tuple(coefficients)), chance, remark)


def _states(operands: Sequence[Operand], counts: Sequence[int]) -> Sum:
    chosen_sets = (set(chosen) for count in counts for chosen in combinations(range(len(operands)), count))
    return Sum(
        tuple(
            Product(tuple(each.occurs if i in chosen else each.does_not for i, each in enumerate(operands)))
            for chosen in chosen_sets
        )
    )


def binomial_term(count: int, size: int, ways: int, occurs: Expression, does_not: Expression) -> Product:
    powers = [Power(base, times) for base, times in ((occurs, count), (does_not, size - count)) if times]
    return Product((ways, *powers) if ways > 1 else tuple(powers))


def _binomial(operand: Operand, size: int, counts: range) -> Sum:
    return Sum(tuple(binomial_term(k, size, math.comb(size, k), operand.occurs, operand.does_not) for k in counts))
