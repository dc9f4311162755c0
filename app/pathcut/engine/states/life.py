"""A state model as a life."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from pathcut.base.i18n import _
from pathcut.engine.lives.life import EARLIEST, FOREVER, Array, Curves, Life, hazard
from pathcut.engine.states import long_run, squaring
from pathcut.engine.states.course import Course, Flow
from pathcut.engine.states.errors import GrowthError
from pathcut.engine.states.generation import Chain, generate
from pathcut.engine.states.stepping import Stepping
from pathcut.model.components import Chance
from pathcut.model.expressions import tree_of
from pathcut.model.state_model import StateModel
from pathcut.model.syntax import names_in

_KEPT = 2
_recent: dict[str, "StateLife"] = {}


def state_life(model: StateModel, parameters: Mapping[str, float]) -> "StateLife":
    """Of a valid model. The last few are kept, as a study analyses the diagram around one again and again."""
    used = {name for _cell, text in model.expressions() for name in names_in(tree_of(text))}
    key = repr((model, [(name, value) for name, value in parameters.items() if name in used]))
    life = _recent[key] = _recent.pop(key) if key in _recent else StateLife(model, parameters)
    if len(_recent) > _KEPT:
        del _recent[next(iter(_recent))]
    return life


def _course(flow: Flow, destination: Callable[[], Array]) -> Course:
    return squaring.Squaring(flow) if len(flow.leak) <= squaring.MAX_STATES else Stepping(flow, destination)


def _curves(readings: Array) -> Curves:
    return np.minimum(readings[:, 0], 1), np.minimum(readings[:, 1], 1)


class StateLife(Life):
    """For P and Q a failed state is final; for availability the rules go on."""

    def __init__(self, model: StateModel, parameters: Mapping[str, float]) -> None:
        self.model, self._parameters = model, parameters
        self.until_failure = generate(model, parameters, past_failure=False)
        self.working_count = int((~self.until_failure.failed).sum())
        self._is_iterated = False

    @cached_property
    def _onward(self) -> Chain | GrowthError:
        if not self.until_failure.failed.any():
            return self.until_failure
        try:
            return generate(self.model, self._parameters, past_failure=True)
        except GrowthError as error:
            return GrowthError(str(error), error.problem)

    @property
    def overrun(self) -> str | None:
        if not isinstance(self._onward, GrowthError):
            return None
        reason = self._onward.problem and self._onward.problem.message
        return _("The rules of “{name}” go on too far after failure. {reason}", name=self.model.name, reason=reason)

    @cached_property
    def is_repaired(self) -> bool:
        """Whether it can come back from failure, or may for all that is known."""
        chain = self._onward
        return isinstance(chain, GrowthError) or bool((chain.failed[chain.sources] > chain.failed[chain.targets]).any())

    @property
    def chain(self) -> Chain:
        """The one that is shown: with the states after failure only if those lead back."""
        return self._onward if isinstance(self._onward, Chain) and self.is_repaired else self.until_failure

    @cached_property
    def _first_course(self) -> Course:
        works = ~self.until_failure.failed
        rates = self.until_failure.rates[works]
        return _course(Flow(rates[:, works], rates[:, ~works].sum(axis=1), ~works[works]), self._working_shares)

    @cached_property
    def _whole_course(self) -> Course:
        return _course(Flow(self.chain.rates, np.zeros(len(self.chain.failed)), self.chain.failed), lambda: self.steady)

    def _readings(self, times: Array) -> Array:
        return self._first_course.readings(times) if self.working_count else np.tile([0.0, 1, 0], (len(times), 1))

    def at(self, times: Array) -> Curves:
        return _curves(self._readings(times))

    def density(self, times: Array) -> Array:
        return self._readings(times)[:, 2]

    def available(self, times: Array) -> Curves:
        if isinstance(self._onward, GrowthError):
            raise GrowthError(str(self.overrun), self._onward.problem)
        found, is_steady = np.empty((len(times), 3)), times >= FOREVER
        if not is_steady.all():
            found[~is_steady] = (self._whole_course.readings if self.is_repaired else self._readings)(times[~is_steady])
        if is_steady.any():
            found[is_steady] = self.steady[~self.chain.failed].sum(), self.steady[self.chain.failed].sum(), 0
        return _curves(found)

    def probabilities(self, time: float) -> Array:
        """Of the states of `chain`."""
        return self._whole_course.states(time)[:-1]

    @cached_property
    def steady(self) -> Array:
        """Of the states of `chain`."""
        found = long_run.limit(self.chain.rates)
        self._is_iterated |= found.is_iterated
        return found.probabilities

    @cached_property
    def mean(self) -> long_run.Mean:
        found = long_run.mean_time(self.until_failure.rates, self.until_failure.failed)
        self._is_iterated |= found.is_iterated
        return found

    def possible(self, time: float) -> Chance:
        """Ones for working and for having failed, if they can be; an approximation cannot tell more than it found."""
        if self.working_count and self._first_course.has_approximated:
            return self.chance(time)
        return Chance(self.working_count > 0, not self.working_count or bool(time and self.until_failure.failed.any()))

    @cached_property
    def _fate(self) -> Array:
        """The states' probabilities in the long run, if failure is final."""
        return long_run.limit(self.until_failure.rates).probabilities

    def _working_shares(self) -> Array:
        """How the whole time until failure, be it endless, is shared among the working states."""
        shares = self._fate[~self.until_failure.failed] if self.mean.shares is None else self.mean.shares
        return np.asarray(shares / (shares.sum() or 1))

    @cached_property
    def _last_hazard(self) -> float:
        """−ln P in the long run."""
        if self.mean.time < math.inf or self.mean.overflows:
            return math.inf
        chain, found = self.until_failure, self._fate
        return float(hazard(found[~chain.failed].sum(keepdims=True), found[chain.failed].sum(keepdims=True))[0])

    def times_at_hazard(self, hazards: Array, rounds: int = 9) -> Array:
        if self.working_count <= squaring.MAX_STATES:
            return super().times_at_hazard(hazards, rounds)
        return np.array([self._time_at_hazard(wanted, 4 * rounds - 6) for wanted in hazards])

    def _time_at_hazard(self, wanted: float, halvings: int) -> float:
        """A large chain is followed no further than it must be."""

        def is_past(time: float) -> bool:
            return bool(hazard(*self.at(np.array([time])))[0] >= wanted)

        if wanted >= self._last_hazard or self.mean.overflows:
            return FOREVER
        guess = self.mean.time * min(wanted, 1) if self.mean.time < math.inf else 1 / self.until_failure.speeds.max()
        low = high = min(guess, FOREVER)
        while not is_past(high):
            if (high := 1.5 * (low := high)) >= FOREVER:
                return FOREVER
        while low > EARLIEST and is_past(low):
            low, high = low / 1.5, low
        for _halving in range(halvings):
            middle = (low + high) / 2
            low, high = (low, middle) if is_past(middle) else (middle, high)
        return float(high)

    def remarks(self) -> list[str]:
        """On the results that it has given so far."""
        remarks = []
        if any(vars(self)[name].has_approximated for name in ("_first_course", "_whole_course") if name in vars(self)):
            remarks.append(
                _(
                    "The chain is too large to follow exactly for so long. Probabilities in time have an estimated "
                    "error below 1e-6, so much smaller ones may have lost their digits."
                )
            )
        return [*remarks, *filter(None, [self.iteration_remark, self.mean_remark if "mean" in vars(self) else None])]

    @property
    def iteration_remark(self) -> str | None:
        message = _(
            "The chain is large, so the mean time and the steady state are found by iteration, "
            "until no probability changes in its first ten digits."
        )
        return message if self._is_iterated else None

    @property
    def mean_remark(self) -> str | None:
        if self.mean.overflows:
            return _(
                "Failure is certain, but so far off that its mean time is too large to hold, and is given as infinite."
            )
        if self.mean.time == math.inf:
            return _("Failure may never come, so the mean time to it is infinite.")
        if self.mean.time > FOREVER / 100:
            return _("A γ-percent life beyond 1e100 is given as infinite.")
        return None
