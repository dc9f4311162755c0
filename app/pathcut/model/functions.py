"""The functions of expressions: all that Open-PSA has. Outside its domain each raises ValueError."""

import math
from collections.abc import Callable, Container
from typing import NamedTuple

from pathcut.model.periodic_tests import ARGUMENTS, periodic_test

# In the formula of an element's q, the name of the time.
TIME = "t"
_ANY = range(1, 1000)


class Function(NamedTuple):
    call: Callable[..., float]
    # The numbers of arguments that it takes.
    counts: Container[int] = (1,)


def _require(*conditions: bool) -> None:
    if not all(conditions):
        raise ValueError


def glm_chance(q_demand: float, rate: float, repair_rate: float, time: float) -> tuple[float, float]:
    """That an element which may fail to start, fails in use and is repaired works at this moment, and does not."""
    if not (total := rate + repair_rate):
        return 1 - q_demand, q_demand
    fresh, settled = math.exp(-total * time), -math.expm1(-total * time)
    return (1 - q_demand) * fresh + repair_rate / total * settled, q_demand * fresh + rate / total * settled


def _glm(q_demand: float, rate: float, repair_rate: float, time: float) -> float:
    _require(q_demand <= 1, min(q_demand, rate, repair_rate, time) >= 0)
    return glm_chance(q_demand, rate, repair_rate, time)[1]


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    _require(scale > 0, shape > 0, shift >= 0, time >= 0)
    return -math.expm1(-math.exp(min(shape * math.log((time - shift) / scale), 9))) if time > shift else 0.0


def _periodic_test(*values: float) -> float:
    test = periodic_test(tuple(zip(ARGUMENTS[len(values)], values, strict=False)))
    _require(min(values) >= 0, test.interval > 0, test.duration <= test.interval)
    _require(max(test.q_test, test.coverage, test.q_restart) <= 1)
    return test.chance(values[-1])[1]


FUNCTIONS: dict[str, Function] = {
    "min": Function(lambda *values: min(values), _ANY),
    "max": Function(lambda *values: max(values), _ANY),
    "mean": Function(lambda *values: math.fsum(values) / len(values), _ANY),
    **{name: Function(getattr(math, name)) for name in ("exp", "log", "log10", "sqrt", "ceil", "floor")},
    **{name: Function(getattr(math, name)) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: Function(getattr(math, name)) for name in ("sinh", "cosh", "tanh")},
    "abs": Function(abs),
    # Of whole numbers, with the sign of the first.
    "mod": Function(lambda left, right: math.fmod(int(left), int(right)), (2,)),
    # The interpreter works out only the branch that is taken.
    "if": Function(lambda condition, then, otherwise: then if condition else otherwise, (3,)),
    "exponential": Function(lambda rate, time: _glm(0, rate, 0, time), (2,)),
    "glm": Function(_glm, (4,)),
    "weibull": Function(_weibull, (4,)),
    "periodic_test": Function(_periodic_test, ARGUMENTS),
}
