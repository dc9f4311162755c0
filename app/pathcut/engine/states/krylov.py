"""The course of a chain both large and stiff, by Arnoldi's method on (I − hA)⁻¹ (shift and invert).

The error is absolute, so a probability far below it may have lost its digits.
"""

import math
from collections.abc import Callable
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
# Of the fastest rate times t: beyond it, rounding in the solver drowns the slow rates.
_MAX_STIFFNESS = 1e11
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
    def __init__(self, flow: Flow) -> None:
        self._flow, self._gauges, self._leaving = flow, flow.gauges, flow.leaving
        self._speed = float(self._leaving.max())
        # None for one that did not converge.
        self._bands: dict[int, _Band | None] = {}
        self._tail: Tail | None = None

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
            self._bands[number], basis = self._arnoldi(self._end(number))
            self._settle(number, basis)
        if (band := self._bands[number]) is None:
            raise _too_stiff()
        return band

    def _settle(self, number: int, basis: Array) -> None:
        """Only once even the slowest rate has had time to show, or the solver can go no further."""
        end, leak = self._end(number), self._flow.leak
        early, late = (np.maximum(self._band(number).weights(time) @ basis, 0) for time in (end / 3, end))
        shares = [each[:-1] / (each[:-1].sum() or 1) for each in (early, late)]
        is_steady = abs(shares[0] - shares[1]).sum() < 1e-6 and math.isclose(*(s @ leak for s in shares), rel_tol=1e-5)
        has_shown = end * self._flow.rates.data.min(initial=np.inf) > 1 or self._speed * end * _BAND > _MAX_STIFFNESS
        if late[:-1].sum() < _AIM:
            self._tail = Tail(end, np.eye(1, len(late), len(late) - 1)[0])
        elif is_steady and has_shown:
            self._tail = Tail(end, late)

    def _number(self, time: float) -> int | None:
        """Of the band that holds the time; None in the tail."""
        last = int(math.log(_MAX_STIFFNESS, _BAND))
        wanted = math.ceil(math.log(max(self._speed * time, 1), _BAND))
        for number in range(max(self._bands, default=4), last + 1) if wanted > last else ():
            if self._tail is None:
                self._band(number)
        if self._tail is not None and time >= self._tail.time:
            return None
        if wanted > last:
            raise _too_stiff()
        return wanted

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
