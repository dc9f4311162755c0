"""An element whose failures stay hidden until a periodic test finds them: Open-PSA's periodic-test law."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

# The probabilities of working, of a hidden failure and of being under repair.
_State: TypeAlias = tuple[float, float, float]
# The state that follows from each of those three.
_Step: TypeAlias = tuple[_State, _State, _State]


def _after(state: _State, step: _Step) -> _State:
    working, hidden, repaired = state
    first, second, third = (working * a + hidden * b + repaired * c for a, b, c in zip(*step, strict=True))
    # Rounding would otherwise grow with every squaring of a step.
    total = first + second + third
    return first / total, second / total, third / total


def _then(first: _Step, second: _Step) -> _Step:
    return _after(first[0], second), _after(first[1], second), _after(first[2], second)


def _both_done(first: float, second: float) -> float:
    """That two exponential stages, one after the other, are over; each is given as its rate times the time."""
    low, high = sorted((first, second))
    if high > 0.01:
        return max(-math.expm1(-low) - low * _between(low, high), 0.0)
    # The difference above would lose its digits here.
    total, powers = 0.0, 1.0
    for order in range(2, 10):
        total += (-1) ** order * powers / math.factorial(order)
        powers = powers * high + low ** (order - 1)
    return low * high * total


def _between(low: float, high: float) -> float:
    """(e^−low − e^−high) / (high − low)."""
    return math.exp(-low) * (-math.expm1(low - high) / (high - low) if high > low else 1.0)


@dataclass(frozen=True)
class PeriodicTest:
    """The fields are the keys of a project file."""

    rate: float
    interval: float
    first_test: float
    repair_rate: float = math.inf
    duration: float = 0.0
    # While it is tested; by default the same as between tests.
    test_rate: float | None = None
    q_test: float = 0.0
    coverage: float = 1.0
    q_restart: float = 0.0
    available: float = 1.0

    def _repair(self, time: float) -> _State:
        """A repaired element runs at once, and may fail again."""
        if self.repair_rate == math.inf:
            left, runs, failed = 0.0, math.exp(-self.rate * time), -math.expm1(-self.rate * time)
        else:
            mending, wear = self.repair_rate * time, self.rate * time
            left, failed = math.exp(-mending), _both_done(mending, wear)
            runs = mending * _between(*sorted((mending, wear)))
        return (1 - self.q_restart) * runs, failed + self.q_restart * runs, left

    def _waiting(self, time: float) -> _Step:
        return (math.exp(-self.rate * time), -math.expm1(-self.rate * time), 0.0), (0.0, 1.0, 0.0), self._repair(time)

    def _testing(self, time: float) -> _Step:
        """What a test finds goes to repair at its end; an element under repair is not tested."""
        wear = time * (self.rate if self.test_rate is None else self.test_rate)
        passed = (1 - self.q_test) * math.exp(-wear)
        failed = self.q_test - (1 - self.q_test) * math.expm1(-wear)
        missed = 1 - self.coverage
        return (passed, failed * missed, failed * self.coverage), (0.0, missed, self.coverage), self._repair(time)

    @cached_property
    def _periods(self) -> list[_Step]:
        """The steps over 1, 2, 4, ... periods, so that any number of them takes few products."""
        return [_then(self._testing(self.duration), self._waiting(self.interval - self.duration))]

    def _before_test(self, count: int) -> _State:
        state, periods = self._waiting(self.first_test)[0], self._periods
        for bit in range(count.bit_length()):
            if bit == len(periods):
                periods.append(_then(periods[-1], periods[-1]))
            if count >> bit & 1:
                state = _after(state, periods[bit])
        return state

    def place(self, time: float) -> tuple[int, float]:
        """How many periods are over, and the time since the last test began, or since 0 before the first."""
        if time <= self.first_test:
            return 0, time
        periods = (time - self.first_test) / self.interval
        if math.isclose(periods, whole := round(periods), rel_tol=1e-14):
            # A test that takes no time comes just after its moment, so q is at its peak there.
            return (whole, 0.0) if self.duration else (whole - 1, self.interval)
        return int(periods), max(time - self.first_test - int(periods) * self.interval, 0.0)

    def chance(self, time: float) -> tuple[float, float]:
        """That it works at this moment, and that it does not."""
        if time <= self.first_test:
            return math.exp(-self.rate * time), -math.expm1(-self.rate * time)
        count, since = self.place(time)
        start = self._before_test(count)
        if since > self.duration:
            state = _after(_after(start, self._testing(self.duration)), self._waiting(since - self.duration))
            return state[0], min(state[1] + state[2], 1.0)
        test = self._testing(since)
        state = _after(start, test)
        if self.available:
            return state[0], min(state[1] + state[2], 1.0)
        return start[2] * test[2][0], min(state[1] + state[2] + start[0] * test[0][0], 1.0)


# The arguments of Open-PSA's three forms, in its order; the time comes after them.
ARGUMENTS = {
    4: ("rate", "interval", "first_test"),
    5: ("rate", "repair_rate", "interval", "first_test"),
    11: (
        *("rate", "test_rate", "repair_rate", "interval", "first_test"),
        *("q_test", "duration", "available", "coverage", "q_restart"),
    ),
}


@lru_cache(maxsize=1024)
def periodic_test(settings: tuple[tuple[str, float], ...]) -> PeriodicTest:
    return PeriodicTest(**dict(settings))
