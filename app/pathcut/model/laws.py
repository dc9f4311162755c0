"""Checking a component's data, and turning its expressions into numbers."""

from collections.abc import Callable, Mapping

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.model.components import (
    SHARE_SETTINGS,
    Chance,
    Distribution,
    Exponential,
    Fixed,
    Group,
    House,
    Law,
    Observed,
    ThreeState,
    chance_of,
)
from pathcut.model.expressions import Number, evaluated, exact_value, formula_of, unknown_parameter
from pathcut.model.functions import TIME
from pathcut.model.periodic_tests import PeriodicTest, periodic_test
from pathcut.model.syntax import names_in, parse

MAX_UNITS = 200
# Far beyond any real rate or time, and well within what the engine's sums can hold.
_SMALLEST, _LARGEST = 1e-60, 1e60

Parameters = Mapping[str, float]


def amount(key: str, number: Number, parameters: Parameters, *, may_be_zero: bool = False) -> float:
    """A rate, a time or the like."""
    value = exact_value(number, parameters)
    if value < 0 or (value == 0 and not may_be_zero):
        least = (
            _("“{key}” cannot be negative, but it is {value}.")
            if may_be_zero
            else _("“{key}” must be above 0, but it is {value}.")
        )
        raise PathcutError(least.format(key=key, value=value))
    if value and not _SMALLEST <= float(value) <= _LARGEST:
        raise PathcutError(
            _("“{key}” is {value}, which is outside the range from 1e-60 to 1e60.", key=key, value=value)
        )
    return float(value)


def share(key: str, number: Number, parameters: Parameters) -> Chance:
    """A number from 0 to 1, with its complement."""
    value = exact_value(number, parameters)
    if not 0 <= value <= 1:
        raise PathcutError(_("{side} must be between 0 and 1, but it is {value}.", side=key, value=value))
    return Chance(abs(float(value)), float(1 - value))


def rates_of(law: Exponential, parameters: Parameters) -> tuple[float, float]:
    """The rates of failure and of repair."""

    def rate(key: str, number: Number) -> float:
        return (
            amount(key, number, parameters, may_be_zero=True)
            if key.endswith("rate")
            else 1 / amount(key, number, parameters)
        )

    return rate(law.measure, law.value), 0.0 if law.repair is None else rate(*law.repair)


def _setting(key: str, number: Number, parameters: Parameters) -> float:
    if key in SHARE_SETTINGS:
        return share(key, number, parameters).p
    if key not in ("mu", "available"):
        may_be_zero = key.endswith("rate") or key in ("shift", "first_test", "duration")
        return amount(key, number, parameters, may_be_zero=may_be_zero)
    value = float(exact_value(number, parameters))
    if key == "mu" and abs(value) > 138:
        raise PathcutError(_("“mu” is the logarithm of a time, and {value} is out of range.", value=number))
    if key == "available" and value not in (0, 1):
        raise PathcutError(_("“{key}” must be 0 or 1, but it is {value}.", key=key, value=f"{value:g}"))
    return value


def settings_of(law: Distribution, parameters: Parameters) -> tuple[float, ...]:
    return tuple(_setting(key, number, parameters) for key, number in law.settings)


def named_settings(law: Distribution, parameters: Parameters) -> dict[str, float]:
    return {key: _setting(key, number, parameters) for key, number in law.settings}


def tests_of(law: Distribution, parameters: Parameters) -> PeriodicTest:
    test = periodic_test(tuple({"first_test": 0.0, **named_settings(law, parameters)}.items()))
    if test.duration > test.interval:
        raise PathcutError(_("A test cannot last longer than the interval between tests."))
    return test


def q_formula(law: Distribution, parameters: Parameters) -> Callable[[float], float]:
    """q as a function of the time, which raises PathcutError where that is no probability."""
    tree = parse(law.formula)
    names = [name for name in names_in(tree) if name != TIME]
    for name in names:
        if name not in parameters:
            raise unknown_parameter(name, parameters)
    formula, values = formula_of(tree, [*names, TIME]), [parameters[name] for name in names]

    def q_at(time: float) -> float:
        try:
            q = evaluated(formula, [*values, time], law.formula)
            if not 0 <= q <= 1:
                raise PathcutError(_("{side} must be between 0 and 1, but it is {value}.", side="q", value=f"{q:.15g}"))
        except PathcutError:
            with located(f"t = {time:g}"):
                raise
        return abs(q)

    return q_at


def modes_of(law: ThreeState, parameters: Parameters) -> tuple[Chance, Chance]:
    """That it is not open, and that it is shorted."""
    modes = share("q_open", law.q_open, parameters).opposite, share("q_short", law.q_short, parameters)
    if (total := exact_value(law.q_open, parameters) + exact_value(law.q_short, parameters)) > 1:
        raise PathcutError(_("q_open + q_short must not be above 1, but it is {value}.", value=total))
    return modes


def loads_of(law: Group, parameters: Parameters) -> tuple[float, ...]:
    return tuple(amount("load", factor, parameters) for factor in law.load)


def need_of(law: Group, parameters: Parameters) -> int:
    need = exact_value(law.need, parameters)
    if not 1 <= need <= len(law.units) or need != int(need):
        message = _(
            "“need” must be a whole number from 1 to the number of units ({count}), but it is {value}.",
            count=len(law.units),
            value=need,
        )
        raise PathcutError(message)
    return int(need)


def _check_group(law: Group, parameters: Parameters) -> None:
    if not 1 <= len(law.units) <= MAX_UNITS:
        raise PathcutError(_("A group has from 1 to {limit} units.", limit=MAX_UNITS))
    stages = len(law.units) - need_of(law, parameters) + 1
    share("dormancy", law.dormancy, parameters)
    share("switch", law.switch, parameters)
    if law.load and (law.dormancy, law.switch, law.switch_once) != (1, 1, False):
        raise PathcutError(_("Units that share a load all run, so “load” does not go with “dormancy” or “switch”."))
    if law.load and len(loads_of(law, parameters)) < stages:
        raise PathcutError(_("“load” needs a factor for each number of failures from 0 to {last}.", last=stages - 1))


def check_law(law: Law, parameters: Parameters) -> None:
    """Raises PathcutError for impossible data."""
    match law:
        case Fixed() | Observed() | House():
            chance_of(law, parameters)
        case Exponential():
            rates_of(law, parameters)
        case Distribution("periodic_test"):
            tests_of(law, parameters)
        case Distribution("formula"):
            q_formula(law, parameters)
        case Distribution():
            settings_of(law, parameters)
        case ThreeState():
            modes_of(law, parameters)
        case Group():
            _check_group(law, parameters)


def plain_chance(law: Law, parameters: Parameters) -> Chance | None:
    """The probability of a law that simply states one."""
    if isinstance(law, ThreeState):
        q = exact_value(law.q_open, parameters) + exact_value(law.q_short, parameters)
        return Chance(float(1 - q), float(q))
    return chance_of(law, parameters) if isinstance(law, Fixed | Observed | House) else None
