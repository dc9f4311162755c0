"""Mean life, γ-percent life and curves, from any life."""

import math

import numpy as np

from pathcut.engine.lives.life import FOREVER, HAZARD_MARKS, Array, Curves, Life
from pathcut.engine.lives.panels import Panels
from pathcut.model.measures import CurveKind

# A long tail can carry much of the mean where P is already tiny.
_TAIL_MARKS = np.array([120.0, 250, 600])


def mean_life(life: Life) -> float:
    """The integral of P over the logarithm of time, so that rates many decades apart all get their due."""
    if (mean := life.exact_mean()) is not None:
        return mean
    if life.chance(FOREVER).p > 1e-250:
        return math.inf
    marks = life.times_at_hazard(np.concatenate([HAZARD_MARKS[::2], _TAIL_MARKS]), rounds=4)
    least = float((marks * life.at(marks)[0]).max())
    start = max(least * 1e-10, 1e-300)
    edges = np.log(np.concatenate([[start], np.clip(marks, start, None)]))
    if edges.max() == edges.min():
        return 0.0

    def misfit(errors: Array, _greatest: Array, widths: Array) -> Array:
        return errors * widths / (1e-10 * max(least, start))

    return Panels(lambda u: np.exp(u) * life.at(np.exp(u))[0], edges, misfit).integral()[0] + start


def percent_life(life: Life, gamma: float) -> float:
    """The time at which P falls to γ per cent."""
    time = float(life.times_at_hazard(np.array([-math.log1p((gamma - 100) / 100)]), rounds=12)[0])
    return math.inf if time > FOREVER / 2 else 0.0 if time < 1e-99 else time


def with_shorts(life: Life, curves: Curves) -> Curves:
    """From the open mode alone to both modes of failure."""
    if not life.shorted.p:
        return curves
    conducts, is_open = curves
    working = np.where(conducts < 0.5, conducts - life.shorted.p, life.shorted.q - is_open)
    return np.maximum(working, 0), np.minimum(is_open + life.shorted.p, 1)


def curve(life: Life, kind: CurveKind, times: Array) -> Array:
    """The failure rate is not a number where nothing is left to fail."""
    if kind == "density":
        return life.density(times)
    p, q = with_shorts(life, life.available(times) if kind == "availability" else life.at(times))
    if kind != "rate":
        return q if kind == "Q" else p
    return np.asarray(np.divide(life.density(times), p, out=np.full(len(times), np.nan), where=p > 1e-280))
