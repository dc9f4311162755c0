"""Improving the order of multiplication by annealing, and fixing wires until every table fits in memory.

After Kalachev, Panteleev and Yung 2021.
"""

import math
from collections.abc import Callable, Sequence
from random import Random

from pathcut.base.walking import children_first

# A table over this many wires takes 128 MB.
MAX_WIRES = 24
# Moving an entry about, and taking a step at all, last as long as this many multiplications.
_MOVE_COST, _STEP_COST = 100, 500_000
_SWEEPS_AFTER_FIXING, _SWEEPS_AT_ONCE = 200, 20
HOT, WARM, _COLD = 0.6, 0.15, 0.02
# Steps over fewer wires cost nothing to speak of, and are left alone.
_TRIFLING_WIRES = 6


class Plan:
    """Sets of wires are the bits of an integer."""

    def __init__(self, steps: Sequence[tuple[int, ...] | set[int]], output: int) -> None:
        """A step is a table over a set of wires, or the product of two earlier steps. The last is the whole."""
        self.root = len(steps) - 1
        self.factors = {index: step for index, step in enumerate(steps) if isinstance(step, tuple)}
        inside: list[int] = []
        for step in steps:
            inside.append(
                sum(1 << wire for wire in step) if isinstance(step, set) else inside[step[0]] | inside[step[1]]
            )
        # The wires that a step shares with the rest, which are the axes of its result.
        self.wires = inside.copy()
        self.wires[self.root] = 1 << output
        for index, (left, right) in reversed(self.factors.items()):
            self.wires[left] &= inside[right] | self.wires[index]
            self.wires[right] &= inside[left] | self.wires[index]
        # The whole is worked out once for each combination of values on these.
        self.fixed: list[int] = []
        self._random = Random(0)

    def _cost(self, index: int) -> float:
        left, right = self.factors[index]
        return _cost(self.wires[left] | self.wires[right], self.wires[index])

    @property
    def work(self) -> float:
        """In multiplications."""
        return (sum(map(self._cost, self.factors)) + _STEP_COST * len(self.factors)) * 2.0 ** len(self.fixed)

    def order(self) -> list[int]:
        return list(children_first([self.root], lambda index: self.factors.get(index, ())))

    def fit(self, most_work: float, check: Callable[[], None]) -> bool:
        """Whether it can then be carried out with no more than that work."""
        while self.work <= most_work and max(wires.bit_count() for wires in self.wires) > MAX_WIRES:
            self._fix_a_wire()
            self.anneal(_SWEEPS_AFTER_FIXING, WARM, check)
        return self.work <= most_work

    def anneal(self, sweeps: int, hottest: float, check: Callable[[], None]) -> None:
        factors, wires, draw = self.factors, self.wires, self._random.random
        dear: list[int] = []
        for sweep in range(sweeps):
            if not sweep % _SWEEPS_AT_ONCE:
                check()
                dear = [i for i, (a, b) in factors.items() if (wires[a] | wires[b]).bit_count() > _TRIFLING_WIRES]
            heat = hottest + (_COLD - hottest) * sweep / sweeps
            for index in dear:
                # (a·b)·c becomes (a·c)·b.
                choice = int(4 * draw())
                inner, c = factors[index] if choice & 1 else factors[index][::-1]
                if inner not in factors:
                    continue
                a, b = factors[inner] if choice & 2 else factors[inner][::-1]
                both = wires[a] | wires[c]
                kept = both & (wires[b] | wires[index])
                before = _cost(wires[a] | wires[b], wires[inner]) + _cost(wires[inner] | wires[c], 0)
                after = _cost(both, kept) + _cost(kept | wires[b], 0)
                if after <= before or draw() < (before / after) ** (1 / heat):
                    factors[inner], factors[index], wires[inner] = (a, c), (inner, b), kept

    def _fix_a_wire(self) -> None:
        widest = max(self.wires, key=int.bit_count) & ~self.wires[self.root]
        costs = [
            (self.wires[left] | self.wires[right], self._cost(index)) for index, (left, right) in self.factors.items()
        ]
        candidates = [wire for wire in range(widest.bit_length()) if widest >> wire & 1]
        self.fixed.append(max(candidates, key=lambda wire: sum(cost for wires, cost in costs if wires >> wire & 1)))
        self.wires = [wires & ~(1 << self.fixed[-1]) for wires in self.wires]


def _cost(involved: int, kept: int) -> float:
    return math.ldexp(1, involved.bit_count()) + math.ldexp(_MOVE_COST, kept.bit_count())
