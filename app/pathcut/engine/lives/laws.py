"""The life laws of single elements."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import cast

import numpy as np

from pathcut.base.errors import located
from pathcut.base.i18n import _
from pathcut.engine.lives.life import EARLIEST, FOREVER, Array, Curves, Life, from_hazard, hazard
from pathcut.engine.lives.momentary import Momentary, ProbabilityShare, Tested
from pathcut.model import laws
from pathcut.model.components import FAILED, Chance, Distribution, DistributionName, Share
from pathcut.model.functions import glm_chance


class Constant(Life):
    """A fixed probability."""

    def __init__(self, chance: Chance, shorted: Chance | None = None) -> None:
        self._chance, self.shorted = chance, shorted or FAILED
        self.varies, self.has_three_states = False, shorted is not None
        self.has_fixed_part = chance.q > 0 or self.has_three_states

    def at(self, times: Array) -> Curves:
        return np.full(len(times), self._chance.p), np.full(len(times), self._chance.q)

    def density(self, times: Array) -> Array:
        return np.zeros(len(times))


class Stopped(Constant):
    """A life read at a time of its own, whatever the mission time."""

    def __init__(self, life: Life, time: float) -> None:
        super().__init__(life.chance(time), life.shorted if life.has_three_states else None)
        self.parts, self._time = (life,), time

    def available(self, times: Array) -> Curves:
        return self.parts[0].available(np.where(times < FOREVER, self._time, times))


class ConstantRate(Life):
    rate: float

    def __init__(self, rate: float, repair_rate: float = 0.0) -> None:
        self.rate, self.repair_rate, self.is_repaired = rate, repair_rate, repair_rate > 0

    def at(self, times: Array) -> Curves:
        return from_hazard(self.rate * times)

    def density(self, times: Array) -> Array:
        return np.asarray(self.rate * np.exp(-self.rate * times))

    def available(self, times: Array) -> Curves:
        if not self.is_repaired:
            return self.at(times)
        total = self.rate + self.repair_rate
        fresh, settled = from_hazard(total * times)
        return (self.repair_rate + self.rate * fresh) / total, self.rate * settled / total


class Weibull(Life):
    """Nothing fails before the time `shift`."""

    def __init__(self, shape: float, scale: float, shift: float = 0.0) -> None:
        self._shape, self._scale, self._shift = shape, scale, shift
        self.rate = 1 / scale if shape == 1 and not shift else None

    def _hazard(self, times: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.minimum((times / self._scale) ** self._shape, 1e4)

    def at(self, times: Array) -> Curves:
        return from_hazard(self._hazard(np.maximum(times - self._shift, 0)))

    def density(self, times: Array) -> Array:
        ages = np.where(times > self._shift, times - self._shift, EARLIEST)
        total = self._hazard(ages)
        return np.where(times > (self._shift or -1), self._shape * total * np.exp(-total) / ages, 0)


def _bell(z: Array) -> Array:
    return np.asarray(np.exp(-0.5 * np.minimum(np.abs(z), 100) ** 2) / math.sqrt(2 * math.pi))


class Normal(Life):
    """Cut off at time 0 and scaled up to match, so that nothing has failed before it starts."""

    def __init__(self, mean: float, sd: float) -> None:
        self._mean, self._sd = mean, sd
        self._kept = 0.5 * math.erfc(-mean / sd / math.sqrt(2))

    def at(self, times: Array) -> Curves:
        from scipy.special import ndtr

        start, step = -self._mean / self._sd, times / self._sd
        z = (times - self._mean) / self._sd
        # Early on, the difference of two nearly equal areas would lose its digits; Simpson's rule does not.
        simpson = step * (_bell(np.array(start)) + 4 * _bell(start + step / 2) + _bell(z)) / 6
        failed = np.where(step * (1 - start) < 1e-2, simpson, ndtr(z) - ndtr(start))
        return np.minimum(ndtr(-z) / self._kept, 1), np.minimum(failed / self._kept, 1)

    def density(self, times: Array) -> Array:
        return _bell((times - self._mean) / self._sd) / (self._sd * self._kept)


class Lognormal(Life):
    def __init__(self, mu: float, sigma: float) -> None:
        self._mu, self._sigma = mu, sigma

    def _z(self, times: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.asarray((np.log(times) - self._mu) / self._sigma)

    def at(self, times: Array) -> Curves:
        from scipy.special import ndtr

        z = self._z(times)
        return ndtr(-z), ndtr(z)

    def density(self, times: Array) -> Array:
        return _bell(self._z(times)) / (self._sigma * np.maximum(times, EARLIEST))


class Gamma(Life):
    def __init__(self, shape: float, scale: float) -> None:
        self._shape, self._scale = shape, scale
        self.rate = 1 / scale if shape == 1 else None

    def at(self, times: Array) -> Curves:
        from scipy.special import gammainc, gammaincc

        return cast(Curves, (gammaincc(self._shape, times / self._scale), gammainc(self._shape, times / self._scale)))

    def density(self, times: Array) -> Array:
        x = np.where(times > 0, times, EARLIEST) / self._scale
        return np.asarray(np.exp((self._shape - 1) * np.log(x) - x - math.lgamma(self._shape)) / self._scale)


class HazardShare(Life):
    """A life that has just a share of another's failure rate."""

    def __init__(self, whole: Life, share: float) -> None:
        self.parts, self._share = (whole,), share

    def at(self, times: Array) -> Curves:
        return from_hazard(self._share * hazard(*self.parts[0].at(times)) if self._share else np.zeros(len(times)))


# Equal data give the one same object, so that like units are seen to be alike and their groups solved once.
@lru_cache(maxsize=1024)
def constant_rate(rate: float, repair_rate: float = 0.0) -> ConstantRate:
    return ConstantRate(rate, repair_rate)


@lru_cache(maxsize=1024)
def distributed(name: DistributionName, settings: tuple[float, ...]) -> Life:
    if name == "glm":
        rate, repair_rate, q_demand = (*settings, 0.0)[:3]
        return Momentary(partial(glm_chance, q_demand, rate, repair_rate), is_repaired=repair_rate > 0, settles=True)
    if name == "rayleigh":
        return Weibull(2, settings[0] * math.sqrt(2))
    kinds: dict[str, Callable[..., Life]] = {
        "weibull": Weibull,
        "normal": Normal,
        "lognormal": Lognormal,
        "gamma": Gamma,
    }
    return kinds[name](*settings)


_tested = lru_cache(maxsize=1024)(Tested)


def life_of(name: str, law: Distribution, parameters: laws.Parameters) -> Life:
    """Of the element `name`."""
    if law.name == "periodic_test":
        return _tested(laws.tests_of(law, parameters))
    if law.name != "formula":
        return distributed(law.name, laws.settings_of(law, parameters))
    q_at, place = laws.q_formula(law, parameters), _("element “{name}”", name=name)

    def chance(time: float) -> tuple[float, float]:
        with located(place):
            q = q_at(time)
        return 1 - q, q

    return Momentary(chance, is_repaired=False, settles=False)


def share_of(whole: Life, law: Share, parameters: laws.Parameters) -> Life:
    """What a common cause takes or leaves of a q, or of a failure rate."""
    shares = laws.share("beta", law.beta, parameters)
    share, rest = shares if law.is_common else shares.opposite
    if not whole.varies:
        p, q = whole.chance(0)
        return Constant(Chance(p + q * rest, q * share))
    if law.of_probability:
        return ProbabilityShare(whole, share, rest)
    if isinstance(whole, ConstantRate):
        return constant_rate(whole.rate * share, whole.repair_rate)
    return HazardShare(whole, share)
