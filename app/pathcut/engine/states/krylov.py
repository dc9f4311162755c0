"""The course of a chain both large and stiff, by Arnoldi's method on (I − hA)⁻¹ (shift and invert).

The error is absolute, so a probability far below it may have lost its digits.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np
from scipy.linalg import expm, schur, solve_sylvester

from pathcut.base.errors import TooLargeError
from pathcut.engine.lives.life import Array
from pathcut.engine.states.course import Course, Flow, Tail
from pathcut.engine.states.implicit_step import ImplicitStep, is_narrow, too_stiff

# One basis serves a band of times, whose end is this many times its start.
_BAND = 8
_MAX_BASIS = 70
_NOISE, _AIM, _ACCEPTED = 1e-12, 1e-9, 1e-7
# Band n ends where the fastest rate times t is 8ⁿ. Beyond the last, rounding in the solver drowns the slow rates.
_FIRST_TRIED, _LAST_BAND = 5, 15


def _lasts(real: float, imaginary: float) -> bool:
    """Of an eigenvalue of the projection. One near 0 is a mode long gone, which rounding may make seem to grow."""
    return math.hypot(real, imaginary) > (1e-4 if real > 0 else 0.05)


class _Band:
    """The chain projected on a basis, with what each vector of the basis reads."""

    def __init__(self, projection: Array, step: float, readings: Array) -> None:
        self.readings = readings
        form, vectors, count = schur(projection, sort=_lasts)
        lasting, self._vectors, self._start = form[:count, :count], vectors[:, :count], vectors[0, :count]
        if 0 < count < len(form):
            coupling = solve_sylvester(lasting, -form[count:, count:], form[:count, count:])
            self._start = self._start + coupling @ vectors[0, count:]
        self._generator = (np.eye(count) - np.linalg.inv(lasting)) / step

    def weights(self, time: float) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(self._vectors @ (expm(self._generator * time) @ self._start), float)


class Krylov(Course):
    def __init__(self, flow: Flow, destination: Callable[[], Array]) -> None:
        """`destination` gives each state's share of all the time before final failure."""
        self._destination = destination
        self._flow, self._gauges = flow, flow.gauges
        self._speed = float(flow.leaving.max())
        # None for one that did not converge.
        self._bands: dict[int, _Band | None] = {}

    @property
    def work(self) -> float:
        """Roughly what it takes for one time, in multiplications."""
        return self._flow.rates.nnz * (1e4 if is_narrow(self._flow.rates) else 4e4)

    def _arnoldi(self, end: float) -> tuple[_Band, Array]:
        """The band that ends at this time, and its basis."""
        try:
            with np.errstate(all="ignore"):
                return self._converged(end)
        except np.linalg.LinAlgError:
            raise too_stiff() from None

    def _converged(self, end: float) -> tuple[_Band, Array]:
        step = end / 20
        solve, basis = ImplicitStep(self._flow, step).solve, np.zeros((_MAX_BASIS + 1, len(self._gauges)))
        basis[0, 0], projection, before, error = 1, np.zeros((_MAX_BASIS + 1, _MAX_BASIS)), np.full((3, 3), np.inf), 1.0
        for size in range(1, _MAX_BASIS + 1):
            states = solve(basis[size - 1, :-1])
            new = np.append(states, basis[size - 1, -1] + step * (states @ self._flow.leak))
            for _twice in range(2):
                projection[:size, size - 1] += (parts := basis[:size] @ new)
                new -= parts @ basis[:size]
            projection[size, size - 1] = length = np.linalg.norm(new)
            if size % 5 == 0 or length < 1e-14:
                band = _Band(projection[:size, :size], step, basis[:size] @ self._gauges)
                now = np.array([band.weights(end / part) for part in (1, 3, _BAND)]) @ band.readings
                errors, before = abs(now - before)[:, :2], now
                error = errors.max() + abs(now[:, :2].sum(axis=1) - 1).max() / 100
                has_digits = size >= 40 or (errors[:, 1] <= 1e-6 * abs(now[:, 1])).all()
                if length < 1e-14 or (error < _AIM and has_digits):
                    return band, basis[:size]
            basis[size] = new / length
        if not error < _ACCEPTED:
            raise too_stiff()
        return band, basis[:_MAX_BASIS]

    def _end(self, number: int) -> float:
        return float(_BAND**number / self._speed)

    def _band(self, number: int) -> _Band:
        if number not in self._bands:
            self._bands[number] = None
            self._bands[number] = self._arnoldi(self._end(number))[0]
        if (band := self._bands[number]) is None:
            raise too_stiff()
        return band

    @cached_property
    def _tail(self) -> Tail | None:
        """Once the states stand in the proportions of the whole time spent in them, the rest is exponential."""
        for number in range(_FIRST_TRIED, _LAST_BAND + 1):
            try:
                band, basis = self._arnoldi(end := self._end(number))
            except TooLargeError:
                return None
            states = np.maximum(band.weights(end) @ basis, 0)
            settled = np.append(states[:-1].sum() * self._destination(), states[-1]) / states.sum()
            if abs(states / states.sum() - settled).sum() < _ACCEPTED:
                return Tail(end, settled)
        return None

    def _number(self, time: float) -> int | None:
        """Of the band that holds the time; None in the tail."""
        wanted = math.ceil(math.log(max(self._speed * time, 1), _BAND))
        if wanted <= _LAST_BAND:
            with suppress(TooLargeError):
                self._band(wanted)
                return wanted
        if wanted <= _FIRST_TRIED or self._tail is None or time < self._tail.time:
            raise too_stiff()
        return None

    def _at(self, time: float) -> Array:
        if (number := self._number(time)) is None:
            assert self._tail is not None
            return np.asarray(self._tail.readings(self._flow, np.array([time]))[0])
        band = self._band(number)
        found = np.maximum(band.weights(time) @ band.readings, 0)
        # What is left of P at the level of rounding is noise, and would give a failure rate that is noise too.
        return np.asarray(found / found[:2].sum()) if found[0] > _NOISE else np.array([0.0, 1, 0])

    def readings(self, times: Array) -> Array:
        return np.array([self._at(time) for time in times])

    def states(self, time: float) -> Array:
        if (number := self._number(time)) is None:
            assert self._tail is not None
            return self._tail.at(self._flow, time)
        band, basis = self._arnoldi(self._end(number))
        return np.asarray(np.maximum(band.weights(time) @ basis, 0))
