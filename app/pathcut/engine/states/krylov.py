"""The course of a chain both large and stiff, by Arnoldi's method on (I − hA)⁻¹ (shift and invert).

The error is absolute, so a probability far below it may have lost its digits.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm
from scipy.sparse import diags
from scipy.sparse.linalg import LinearOperator, gmres, splu

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.lives.life import Array
from pathcut.engine.states.aggregation import triangular_solver
from pathcut.engine.states.course import Course, Flow, Tail
from pathcut.engine.states.elimination import rows_of

# One basis serves a band of times, whose end is this many times its start.
_BAND = 8
_MAX_BASIS = 70
_AIM, _ACCEPTED = 1e-9, 1e-7
# Band n ends where the fastest rate times t is 8ⁿ. Beyond the last, rounding in the solver drowns the slow rates.
_FIRST_TRIED, _LAST_BAND = 5, 11
_MAX_FACTORED_WIDTH = 600


def _too_stiff() -> TooLargeError:
    return TooLargeError(
        _("The chain is too large to follow for so long. Give the model fewer states, or rates less far apart.")
    )


class _Band(NamedTuple):
    """The chain projected on the basis, and what each vector of the basis reads."""

    generator: Array
    readings: Array

    def weights(self, time: float) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(expm(self.generator * time)[:, 0], float)


class Krylov(Course):
    def __init__(self, flow: Flow, destination: Callable[[], Array]) -> None:
        """`destination` gives each state's share of all the time before final failure."""
        self._destination = destination
        self._flow, self._gauges, self._leaving = flow, flow.gauges, flow.leaving
        self._speed = float(self._leaving.max())
        # None for one that did not converge.
        self._bands: dict[int, _Band | None] = {}

    @cached_property
    def _is_narrow(self) -> bool:
        rates = self._flow.rates
        return bool((rates.indices - rows_of(rates)).max(initial=0) <= _MAX_FACTORED_WIDTH or rates.shape[0] < 6000)

    def _solver(self, step: float) -> Callable[[Array], Array]:
        rates, diagonal = self._flow.rates * step, 1 + step * self._leaving
        matrix = (diags(diagonal) - rates).T
        if self._is_narrow:
            return splu(matrix.tocsc(), diag_pivot_thresh=0).solve
        forth, back = (triangular_solver(rates, diagonal, lower=lower) for lower in (False, True))

        def swept(vector: Array) -> Array:
            return back(diagonal * forth(vector))

        # Swept on the left, so that the residual measures the error even in states that are left very fast.
        operator = LinearOperator(matrix.shape, lambda vector: swept(matrix @ vector), dtype=float)

        def solve(vector: Array) -> Array:
            found, unfinished = gmres(operator, swept(vector), rtol=1e-12, restart=60, maxiter=5)
            if unfinished and np.linalg.norm(operator @ found - swept(vector)) > 1e-14 * np.linalg.norm(found):
                raise _too_stiff()
            return np.asarray(found)

        return solve

    def _arnoldi(self, end: float) -> tuple[_Band, Array]:
        step = end / 20
        solve, basis = self._solver(step), np.zeros((_MAX_BASIS + 1, len(self._gauges)))
        basis[0, 0], projection, before, error = 1, np.zeros((_MAX_BASIS + 1, _MAX_BASIS)), np.full((3, 3), np.inf), 1.0
        for size in range(1, _MAX_BASIS + 1):
            states = solve(basis[size - 1, :-1])
            new = np.append(states, basis[size - 1, -1] + step * (states @ self._flow.leak))
            for _twice in range(2):
                projection[:size, size - 1] += (parts := basis[:size] @ new)
                new -= parts @ basis[:size]
            projection[size, size - 1] = length = np.linalg.norm(new)
            if size % 5 == 0 or length < 1e-14:
                generator = (np.eye(size) - np.linalg.inv(projection[:size, :size])) / step
                band = _Band(generator, basis[:size] @ self._gauges)
                now = np.array([band.weights(end / part) for part in (1, 3, _BAND)]) @ band.readings
                errors, before = abs(now - before)[:, :2], now
                error = errors.max() + abs(now[:, :2].sum(axis=1) - 1).max() / 100
                has_digits = size >= 40 or (errors[:, 1] <= 1e-6 * abs(now[:, 1])).all()
                if length < 1e-14 or (error < _AIM and has_digits):
                    return band, basis[:size]
            basis[size] = new / length
        if not error < _ACCEPTED:
            raise _too_stiff()
        return band, basis[:_MAX_BASIS]

    def _end(self, number: int) -> float:
        return float(_BAND**number / self._speed)

    def _band(self, number: int) -> _Band:
        if number not in self._bands:
            self._bands[number] = None
            self._bands[number] = self._arnoldi(self._end(number))[0]
        if (band := self._bands[number]) is None:
            raise _too_stiff()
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
            raise _too_stiff()
        return None

    def _at(self, time: float) -> Array:
        if (number := self._number(time)) is None:
            assert self._tail is not None
            return np.asarray(self._tail.readings(self._flow, np.array([time]))[0])
        band = self._band(number)
        found = np.maximum(band.weights(time) @ band.readings, 0)
        return np.asarray(found / found[:2].sum())

    def readings(self, times: Array) -> Array:
        return np.array([self._at(time) for time in times])

    def states(self, time: float) -> Array:
        if (number := self._number(time)) is None:
            assert self._tail is not None
            return self._tail.at(self._flow, time)
        band, basis = self._arnoldi(self._end(number))
        return np.asarray(np.maximum(band.weights(time) @ basis, 0))
