"""Components, and the probabilities that their data give."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_probability
from pathcut.model.expressions import Number, exact_value

Side: TypeAlias = Literal["p", "q"]


class Chance(NamedTuple):
    """The probabilities of working and of failing. Both are carried, so that a tiny one keeps its digits."""

    p: float
    q: float

    @property
    def opposite(self) -> "Chance":
        return Chance(self.q, self.p)

    def text(self, side: Side, digits: int = 6) -> str:
        return format_probability(*(self if side == "p" else self.opposite), digits=digits)


WORKING = Chance(1.0, 0.0)
FAILED = Chance(0.0, 1.0)


@dataclass(frozen=True, slots=True)
class Values:
    """Calculated probabilities to print on a diagram."""

    gates: Mapping[str, Chance] = field(default_factory=dict)
    diagrams: Mapping[str, Chance] = field(default_factory=dict)
    # Of the components whose probability is calculated: those with a life law, and groups.
    components: Mapping[str, Chance] = field(default_factory=dict)
    # False if the model is too large to give every gate its own.
    complete: bool = True

    @staticmethod
    def incomplete_warning() -> str:
        return _("The model is too large to give each gate its own probability.")


@dataclass(frozen=True, slots=True)
class Fixed:
    side: Side
    value: Number


@dataclass(frozen=True, slots=True)
class Observed:
    successes: Number
    trials: Number


@dataclass(frozen=True, slots=True)
class House:
    failed: bool


@dataclass(frozen=True, slots=True)
class SubDiagram:
    diagram: str


@dataclass(frozen=True, slots=True)
class Exponential:
    measure: Literal["rate", "mttf"]
    value: Number
    # "repair_rate" or "mttr", with its value.
    repair: tuple[str, Number] | None = None


DistributionName: TypeAlias = Literal[
    "weibull", "normal", "lognormal", "gamma", "rayleigh", "glm", "periodic_test", "formula"
]
DISTRIBUTIONS: dict[DistributionName, tuple[str, ...]] = {
    "weibull": ("shape", "scale"),
    "normal": ("mean", "sd"),
    "lognormal": ("mu", "sigma"),
    "gamma": ("shape", "scale"),
    "rayleigh": ("scale",),
    "glm": ("rate", "repair_rate"),
    "periodic_test": ("rate", "interval"),
    "formula": (),
}
# These come after the others, if they are given.
OPTIONAL_SETTINGS: dict[DistributionName, tuple[str, ...]] = {
    "weibull": ("shift",),
    "glm": ("q_demand",),
    "periodic_test": (
        *("first_test", "repair_rate", "duration", "test_rate"),
        *("available", "q_test", "coverage", "q_restart"),
    ),
}
# They give the probability of being failed at each moment, and no time to failure.
MOMENTARY_LAWS = ("glm", "periodic_test", "formula")
TIME_SETTINGS = ("scale", "mean", "sd", "shift", "interval", "first_test", "duration")
SHARE_SETTINGS = ("q_demand", "q_test", "coverage", "q_restart")


@dataclass(frozen=True, slots=True)
class Distribution:
    name: DistributionName
    settings: tuple[tuple[str, Number], ...]
    # Of the law "formula": q as an expression over the parameters and the time t.
    formula: str = ""


def distribution(name: DistributionName, settings: Mapping[str, Number]) -> Distribution:
    """With its settings in the one order, so that equal data make equal laws."""
    keys = (*DISTRIBUTIONS[name], *OPTIONAL_SETTINGS.get(name, ()))
    return Distribution(name, tuple((key, settings[key]) for key in keys if key in settings))


@dataclass(frozen=True, slots=True)
class ThreeState:
    q_open: Number
    q_short: Number


@dataclass(frozen=True, slots=True)
class Group:
    """Each unit is a new, independent copy of the component that it names. The first `need` run; the rest wait."""

    units: tuple[str, ...]
    need: Number = 1.0
    dormancy: Number = 1.0
    switch: Number = 1.0
    switch_once: bool = False
    # With these, all units run, and age this much faster after 0, 1, ... failures.
    load: tuple[Number, ...] = ()


@dataclass(frozen=True, slots=True)
class Share:
    """The part of a law that a common cause takes, or leaves. Only the engine makes these."""

    whole: "Law"
    beta: Number
    is_common: bool
    # A share of q at each time, rather than of the failure rate.
    of_probability: bool = False


Law: TypeAlias = Fixed | Observed | House | SubDiagram | Exponential | Distribution | ThreeState | Group | Share


@dataclass(frozen=True, slots=True)
class Component:
    law: Law
    label: str = ""
    undeveloped: bool = False
    # Its own time, instead of the mission time.
    exposure: Number | None = None
    resources: Mapping[str, Number] = field(default_factory=dict)
    # Named texts that describe it, such as its room. No calculation uses them.
    attributes: Mapping[str, str] = field(default_factory=dict)


CauseModel: TypeAlias = Literal["beta", "mgl", "alpha", "phi"]


@dataclass(frozen=True, slots=True)
class CommonCause:
    """`beta` splits the failure rate. With a `model`, its `factors` split q instead, as in Open-PSA."""

    members: tuple[str, ...]
    beta: Number = 0.0
    model: CauseModel | None = None
    factors: tuple[Number, ...] = ()
    label: str = ""

    @property
    def counts_members(self) -> bool:
        """Whether its factors hold only for a group of this size."""
        return self.model not in (None, "beta")


def fixed_law(chance: Chance) -> Fixed:
    """A calculated probability as a given one; by its q where that is too small for its p to hold."""
    p, q = (value * (value >= 1e-300) for value in chance)
    return Fixed("q", q) if q < 1e-4 else Fixed("p", p)


def chance_of(law: Fixed | Observed | House, parameters: Mapping[str, float]) -> Chance:
    """Raises PathcutError for impossible data."""
    match law:
        case House(failed):
            return FAILED if failed else WORKING
        case Fixed(side, value):
            given = _probability(side, exact_value(value, parameters))
            return given if side == "p" else given.opposite
        case Observed():
            return _frequency(exact_value(law.successes, parameters), exact_value(law.trials, parameters))


def _probability(side: Side, value: Decimal) -> Chance:
    if not 0 <= value <= 1:
        raise PathcutError(_("{side} must be between 0 and 1, but it is {value}.", side=side, value=value))
    if 0 < min(value, 1 - value) < sys.float_info.min:
        raise PathcutError(_("A probability this close to 0 or 1 is beyond the limit of 1e-307."))
    # In decimal, so that p = 0.9999999999 gives q = 1e-10 and not 1.00000008e-10.
    return Chance(abs(float(value)), float(1 - value))


def _frequency(successes: Decimal, trials: Decimal) -> Chance:
    if trials <= 0 or not 0 <= successes <= trials or any(n != int(n) for n in (successes, trials)):
        message = _("{successes} successes in {trials} trials is impossible.", successes=successes, trials=trials)
        raise PathcutError(message)
    return Chance(float(successes / trials), float((trials - successes) / trials))
