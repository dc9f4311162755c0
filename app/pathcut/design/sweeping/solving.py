"""The values of a parameter, within a range, at which a measure meets a target."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.design.sweeping.probe import Level
from pathcut.model.studies.knob_kinds import Scale

DIGITS = 6
_LEAST_SAMPLES, _MOST_WHOLE_STEPS, _EDGE_STEPS = 9, 40, 12
# Differences in score that are only the rounding of the arithmetic.
_SLACK, _FLAT = 1e-12, 1e-8

# Of how good the measure is, as the parameter grows.
Trend: TypeAlias = Literal["rising", "falling", "flat", "mixed"]


@dataclass(frozen=True)
class Solved:
    trend: Trend
    # The stretches of the range in which the target is met.
    intervals: tuple[tuple[float, float], ...]
    # The value that just meets it, with the measure there; if none does, the best.
    value: float
    level: Level
    # Of the valid values that were tried.
    ends: tuple[float, float]
    samples: int


class Solver:
    def __init__(self, level_at: Callable[[float], Level | str], scale: Scale, target: Level) -> None:
        self._level_at, self._scale, self._target = level_at, scale, target

    def _margin(self, value: float) -> float:
        if isinstance(level := self._level_at(value), str):
            raise PathcutError(level)
        return level.score - self._target.score

    def _is_valid(self, value: float) -> bool:
        return isinstance(self._level_at(value), Level)

    def _meets(self, value: float) -> bool:
        return self._is_valid(value) and self._margin(value) >= -_SLACK

    def _size(self, value: float) -> float:
        """What its digits are counted from: for a probability near 1, its distance from 1."""
        return min(abs(value), abs(1 - value)) if self._scale.is_share else abs(value)

    def _between(self, one: float, other: float) -> float:
        if self._scale.is_whole:
            return float((one + other) // 2)
        is_wide = min(one, other) > 0 and not 0.2 < one / other < 5
        return math.sqrt(one * other) if is_wide else (one + other) / 2

    def _grid(self) -> list[float]:
        """The given values, and enough between them to see the shape of the curve."""
        grid, is_whole = list(self._scale.values), self._scale.is_whole
        if is_whole and grid[-1] - grid[0] <= _MOST_WHOLE_STEPS:
            return list(map(float, range(math.ceil(grid[0]), math.floor(grid[-1]) + 1))) or grid
        for _round in range(3):
            if len(grid) < _LEAST_SAMPLES:
                grid = sorted({*grid, *(self._rounded(self._between(*pair)) for pair in pairwise(grid))})
        return grid

    def _quantum(self, value: float) -> int:
        """The decimal places of its last digit."""
        return DIGITS - 1 - math.floor(math.log10(self._size(value) or 1))

    def _rounded(self, value: float) -> float:
        return value if self._scale.is_whole else round(value, self._quantum(value))

    def _towards_invalid(self, valid: float, invalid: float) -> float:
        for _step in range(_EDGE_STEPS):
            middle = self._rounded(self._between(valid, invalid))
            valid, invalid = (middle, invalid) if self._is_valid(middle) else (valid, middle)
        return valid

    def _peak(self, low: float, best: float, high: float) -> float:
        """A hump may rise to the target between two samples."""
        from scipy.optimize import minimize_scalar

        def depth(value: float) -> float:
            return -self._margin(float(round(value) if self._scale.is_whole else value))

        with suppress(PathcutError):
            top = float(minimize_scalar(depth, bounds=(low, high), options={"xatol": 1e-6 * (high - low)}).x)
            return max(best, float(round(top)) if self._scale.is_whole else self._rounded(top), key=self._margin)
        return best

    def _crossing(self, good: float, bad: float) -> float:
        """The last value that meets the target on the way from `good` to `bad`."""
        from scipy.optimize import brentq

        if self._scale.is_whole:
            while abs(good - bad) > 1:
                middle = self._between(good, bad)
                good, bad = (middle, bad) if self._meets(middle) else (good, middle)
            return good
        with suppress(PathcutError):
            if self._margin(good) > 0:
                finest = min(filter(None, (self._size(good), self._size(bad), abs(good - bad) * 1e-3)))
                root = float(brentq(self._margin, good, bad, xtol=1e-8 * finest, rtol=1e-15, maxiter=300, disp=False))
                places = self._quantum(root)
                for steps in (0, 1, 2, 10, 100):
                    value = round(root + math.copysign(steps * 10.0**-places, good - bad), places)
                    if min(good, bad) <= value <= max(good, bad) and self._meets(value):
                        return value
        return good

    def solve(self) -> Iterator[Solved | None]:
        """Yields None between its stages, and last the answer, unless the model is valid at no value."""
        grid = self._grid()
        for value in grid:
            self._level_at(value)
            yield None
        edges = [
            (a, b) if self._is_valid(a) else (b, a) for a, b in pairwise(grid) if self._is_valid(a) != self._is_valid(b)
        ]
        grid = sorted({*grid, *(self._towards_invalid(*edge) for edge in edges if not any(map(self._meets, grid)))})
        if not (valid := list(filter(self._is_valid, grid))):
            return
        changes = [b - a for a, b in pairwise(map(self._margin, valid))]
        rises, falls = any(change > _FLAT for change in changes), any(change < -_FLAT for change in changes)
        trend: Trend = "mixed" if rises and falls else "rising" if rises else "falling" if falls else "flat"
        # Of values that are as good as each other, the one that asks least.
        top = max(map(self._margin, valid))
        best = [value for value in valid if self._margin(value) >= top - _SLACK][-1 if trend == "falling" else 0]
        if trend == "mixed" and not self._meets(best) and valid[0] < best < valid[-1]:
            best = self._peak(valid[valid.index(best) - 1], best, valid[valid.index(best) + 1])
            grid = sorted({*grid, best})
        intervals = []
        for run in (
            list(places) for is_met, places in groupby(range(len(grid)), lambda i: self._meets(grid[i])) if is_met
        ):
            yield None
            low = self._crossing(grid[run[0]], grid[run[0] - 1]) if run[0] else grid[0]
            high = self._crossing(grid[run[-1]], grid[run[-1] + 1]) if run[-1] + 1 < len(grid) else grid[-1]
            intervals.append((low, high))
        value = best if not intervals else intervals[-1][1] if trend == "falling" else intervals[0][0]
        level = self._level_at(value)
        assert isinstance(level, Level)
        yield Solved(trend, tuple(intervals), value, level, (valid[0], valid[-1]), len(valid))
