"""The first way: the same structure, with elements that are all better by one factor."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import cache

from pathcut.base.errors import PathcutError
from pathcut.base.numbers import natural_key, parse_number
from pathcut.design.improving.goal import Goal
from pathcut.design.trials import reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Distribution, Exponential, Fixed, Law, Observed, ThreeState, chance_of
from pathcut.model.dependencies import Ref, needs
from pathcut.model.expressions import Number, compact, exact_value, parameter_values
from pathcut.model.laws import Parameters
from pathcut.model.project import Project
from pathcut.model.studies.improve import BetterElements

DIGITS = 5
_LEAST_LOG_FACTOR = -64
# Of a law, the settings that stretch its life, and those that lead to its failures; repairs and tests stay as they are.
STRETCHED = ("scale", "mean", "sd", "shift")
LESSENED = ("rate", "test_rate", "q_demand", "q_test")


@dataclass(frozen=True)
class Bettered:
    # On every failure rate and every fixed q; a life is longer by its inverse.
    factor: float
    laws: dict[str, Law]
    after: Analysis


def data_holders(project: Project, elements: Collection[str]) -> list[str]:
    """Those whose own numbers change: for a group its units, and with an element all that share its common cause."""
    names = {
        ref.name for ref in needs(project, (Ref("component", each) for each in elements)) if ref.kind == "component"
    }
    names.update(*(cause.members for cause in project.common_causes.values() if not names.isdisjoint(cause.members)))
    with_data = Fixed | Observed | Exponential | Distribution | ThreeState
    return sorted((name for name in names if isinstance(project.components[name].law, with_data)), key=natural_key)


def _is_formula(number: Number) -> bool:
    return isinstance(number, str) and parse_number(number) is None


def _operand(number: Number) -> str:
    return str(number) if str(number).isidentifier() else f"({number})"


@dataclass(frozen=True)
class _Scaler:
    """Numbers are rounded to the safe side. A formula stays one, so that it still follows its parameters."""

    factor: float
    digits: int
    parameters: Parameters

    def _rounded(self, value: Decimal, rounding: str) -> Decimal:
        return Context(prec=self.digits, rounding=rounding).plus(value).normalize()

    @property
    def _written(self) -> str:
        return repr(float(self._rounded(Decimal(self.factor), ROUND_FLOOR)))

    def _less(self, number: Number) -> Number:
        if _is_formula(number):
            return f"{self._written} * {_operand(number)}"
        return float(self._rounded(exact_value(number, {}) * Decimal(self.factor), ROUND_FLOOR))

    def _more(self, number: Number) -> Number:
        if _is_formula(number):
            return f"{_operand(number)} / {self._written}"
        return float(self._rounded(exact_value(number, {}) / Decimal(self.factor), ROUND_CEILING))

    def _setting(self, key: str, number: Number) -> Number:
        if key != "mu":
            return self._more(number) if key in STRETCHED else self._less(number) if key in LESSENED else number
        shift = Decimal(-math.log(self.factor)).quantize(Decimal(1).scaleb(-self.digits), ROUND_CEILING)
        return f"{_operand(number)} + {shift}" if _is_formula(number) else float(exact_value(number, {}) + shift)

    def law(self, law: Law) -> Law:
        match law:
            case ThreeState(q_open, q_short):
                return ThreeState(self._less(q_open), self._less(q_short))
            case Exponential() | Distribution() if not self.factor:
                return Exponential("rate", 0.0)
            case Exponential(measure, value):
                return replace(law, value=self._less(value) if measure == "rate" else self._more(value))
            case Distribution("formula"):
                return replace(law, formula=f"{self._written} * ({law.formula})")
            case Distribution(_name, settings):
                return replace(law, settings=tuple((key, self._setting(key, number)) for key, number in settings))
            case Fixed(side, value) if side == "q" or _is_formula(value):
                return Fixed("q", self._less(value if side == "q" else f"1 - {_operand(value)}"))
        assert isinstance(law, Fixed | Observed)
        q = self._less(chance_of(law, self.parameters).q)
        return Fixed("q", q) if float(q) < 1e-9 else Fixed("p", compact(1 - exact_value(q, {})))


def better_laws(project: Project, elements: Collection[str], factor: float, digits: int = 15) -> dict[str, Law]:
    scaler = _Scaler(factor, digits, parameter_values(project.parameters))
    return {name: scaler.law(project.components[name].law) for name in data_holders(project, elements)}


def improved(project: Project, elements: Collection[str], factor: float) -> Project:
    return BetterElements(better_laws(project, elements, factor)).made_in(project)


def better_elements(goal: Goal, elements: Collection[str]) -> Bettered | None:
    """The least change that meets a goal which is not met yet; None if no factor does."""
    from scipy.optimize import brentq

    project = goal.before.project

    @cache
    def margin(log_factor: float) -> float:
        return goal.margin(reanalysed(goal.before, improved(project, elements, math.exp(log_factor))).chance)

    high, low = 0.0, -1.0
    try:
        while margin(low) < 0:
            if low <= _LEAST_LOG_FACTOR:
                return None
            high, low = low, 2 * low
    except PathcutError:
        return None  # The data have left the range that the engine takes.
    root = float(brentq(margin, low, high, xtol=1e-12)) if margin(high) < 0 else high
    # The first try is a hair above the root, so that an answer of 0.5 is not rounded down to 0.49999. The later
    # ones are for a simulated group, whose P is not quite smooth.
    tries = [min(root + 1e-11, 0), *(root - 10.0**power for power in range(-11, 0)), low]
    for factor in map(math.exp, tries):
        laws = better_laws(project, elements, factor, DIGITS)
        after = reanalysed(goal.before, BetterElements(laws).made_in(project))
        if goal.is_met(after.chance):
            return Bettered(factor, laws, after)
    return None
