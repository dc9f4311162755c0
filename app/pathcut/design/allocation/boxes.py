"""Sets of designs, narrowed and bounded many at a time.

A box gives each block a range of its variants, which are sorted by q. Three things narrow it:

- the resources that the other blocks must leave;
- Q with every other block at its best, as Q is linear in each q;
- a bound that separates by block. Take any reference point q°, and let a be the probability there that a block has
  failed, given that the system has. Jensen's inequality over the failed states gives, for every design,
  ln Q ≥ ln Q° + Σ [a·ln(q/q°) + (1 − a)·ln(p/p°)]. Multipliers then bring the limits in.

Every reference point and every set of multipliers gives a true bound. How they are tuned affects only the speed.
"""

import math
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.design.allocation.space import Space, chance_at, risk_of
from pathcut.engine.lives.life import Array

_TINY = 1e-300
_ROUNDING = 1e-12
# Found by trial on networks of 10 to 12 blocks. The blur is a share of the gap that is left, within these ends.
_ROUNDS, _STEP = 5, 0.08
_BLUR, _LEAST_BLUR, _MOST_BLUR = 0.07, 0.01, 0.05


class Boxes(NamedTuple):
    """A row for each box. `low` and `high` are the ends of each block's range in the `Catalogue`."""

    low: Ints
    high: Ints
    # Of the risk.
    bound: Array
    # ln q° of each block, and the multiplier of each resource.
    reference: Array
    prices: Array

    def only(self, kept: np.ndarray) -> "Boxes":
        return Boxes._make(column[kept] for column in self)


class Catalogue:
    """The useful variants of all blocks, end to end."""

    def __init__(self, space: Space, limits: Ints) -> None:
        self.space, self.limits = space, limits
        useful = [each.rows(each.useful) for each in space.blocks]
        self.rows = np.concatenate([each.useful for each in space.blocks])
        self.p, self.q = np.concatenate([each.p for each in useful]), np.concatenate([each.q for each in useful])
        self.log_p, self.log_q = np.log(np.maximum(self.p, _TINY)), np.log(np.maximum(self.q, _TINY))
        self.use = np.concatenate([each.use for each in useful]).T.copy()
        self.ends = np.cumsum([len(each) for each in useful])
        # What each takes above the least, as a share of what the limits leave: of a size for multipliers to work on.
        slack = np.maximum(limits - space.least, 1)
        self.shares = (np.concatenate([each.use - each.use.min(axis=0) for each in useful]) / slack).T.copy()
        self.room = (limits - space.least) / slack

    def everything(self) -> Boxes:
        low, high = np.r_[0, self.ends[:-1]][None], self.ends[None] - 1
        return Boxes(low, high, np.zeros(1), self.log_q[high], np.ones((1, len(self.limits))))

    def with_each_failed(self, p: Array, q: Array) -> tuple[Array, Array, Array]:
        """P and Q at a point of each box, and Q there with each block failed in turn."""
        size = p.shape[1]
        is_failed = np.eye(size, size + 1, dtype=bool)[:, None]
        trials = (np.where(is_failed, state, side.T[..., None]).reshape(size, -1) for side, state in ((p, 0), (q, 1)))
        works, fails = (side.reshape(len(p), -1) for side in self.space.system(*trials))
        return works[:, -1], fails[:, -1], fails[:, :-1]


class Narrowing:
    """The variants still open in some boxes, as one ragged array: by box, then by block."""

    def __init__(self, catalogue: Catalogue, boxes: Boxes, cutoff: float) -> None:
        self._all, self._cutoff, self.boxes = catalogue, cutoff, boxes
        self._size = boxes.low.shape[1]
        self._lengths = (boxes.high - boxes.low + 1).ravel()
        self._starts = np.cumsum(self._lengths) - self._lengths
        self._open = np.arange(self._lengths.sum()) + self._spread(boxes.low.ravel() - self._starts)
        self.effort = len(self._open)
        # How much of each box's gap is due to each block.
        self.doubt = np.zeros(boxes.low.shape)
        # Designs that are worth a try.
        self.guesses: list[Ints] = []

    def run(self) -> None:
        for narrow in (self._by_resources, self._by_best_corner, self._by_resources, *[self._by_jensen] * _ROUNDS):
            if len(self.boxes.bound):
                narrow()

    def _spread(self, by_range: np.ndarray) -> np.ndarray:
        return np.repeat(by_range.ravel(), self._lengths)

    def _spread_boxes(self, by_box: np.ndarray) -> np.ndarray:
        return self._spread(np.repeat(by_box, self._size))

    def _gather(self, how: np.ufunc, values: np.ndarray) -> np.ndarray:
        return np.asarray(how.reduceat(values, self._starts)).reshape(-1, self._size)

    def _keep(self, kept: np.ndarray, **changes: np.ndarray) -> None:
        boxes = self.boxes._replace(**changes)
        lengths = self._gather(np.add, kept.astype(np.int64))
        alive = lengths.all(axis=1) & (boxes.bound < self._cutoff)
        self._open = self._open[kept & self._spread_boxes(alive)]
        self._lengths = lengths[alive].ravel()
        self._starts = np.cumsum(self._lengths) - self._lengths
        low, high = (self._open[at].reshape(-1, self._size) for at in (self._starts, self._starts + self._lengths - 1))
        self.boxes, self.doubt = boxes.only(alive)._replace(low=low, high=high), self.doubt[alive]

    def _by_resources(self) -> None:
        kept = np.ones(len(self._open), dtype=bool)
        for use, limit in zip(self._all.use, self._all.limits, strict=True):
            least = self._gather(np.minimum, own := use[self._open])
            kept &= own <= self._spread(least + (limit - least.sum(axis=1, keepdims=True)))
        self._keep(kept)

    def _by_best_corner(self) -> None:
        p, q = self._all.p[self.boxes.low], self._all.q[self.boxes.low]
        works, fails, if_failed = self._all.with_each_failed(p, q)
        slope = (if_failed - fails[:, None]) / np.maximum(p, _TINY)
        spare = chance_at(self._cutoff).q * (1 + _ROUNDING) - fails
        rise = (self._all.q[self._open] - self._spread(q)) * self._spread(slope)
        kept = rise <= self._spread_boxes(spare)
        self._keep(kept, bound=np.maximum(self.boxes.bound, risk_of(works, fails)))

    def _by_jensen(self) -> None:
        every, boxes, at = self._all, self.boxes, self._open
        log_q = np.minimum(np.clip(boxes.reference, every.log_q[boxes.low], every.log_q[boxes.high]), -1e-12)
        q, p = np.exp(log_q), -np.expm1(log_q)
        _works, fails, if_failed = every.with_each_failed(p, q)
        blame = np.clip(q * if_failed / np.maximum(fails[:, None], _TINY), _TINY, 1 - 1e-16)
        # A block's term peaks at q = a. Beyond that the peak holds, since Q never falls as q rises.
        peak = blame * np.log(blame) + (1 - blame) * np.log1p(-blame)
        a, own_log_q = self._spread(blame), every.log_q[at]
        terms = np.where(every.q[at] < a, a * own_log_q + (1 - a) * every.log_p[at], self._spread(peak))
        for price, share in zip(boxes.prices.T, every.shares, strict=True):
            terms += self._spread_boxes(price) * share[at]
        least = self._gather(np.minimum, terms)
        offset = (blame * log_q + (1 - blame) * np.log(p)).sum(axis=1) + boxes.prices @ every.room
        scale = 1 + np.abs(least).sum(axis=1) + np.abs(offset) + 2 * boxes.prices.sum(axis=1)
        bound = np.where(fails > 1e-280, np.log(np.maximum(fails, _TINY)), -np.inf) + least.sum(axis=1) - offset
        bound -= _ROUNDING * scale
        excess = terms - self._spread(least)
        headroom = math.log(max(chance_at(self._cutoff).q, _TINY)) - bound
        kept = excess <= self._spread_boxes(headroom)
        self.guesses.append(self._gather(np.maximum, np.where(excess == 0, at, 0)))
        reference, prices = self._tuned(excess, headroom, log_q, blame)
        risk = -np.log1p(-np.exp(np.minimum(bound, -1e-15)))
        self._keep(kept, bound=np.maximum(boxes.bound, risk), reference=reference, prices=prices)

    def _tuned(self, excess: Array, headroom: Array, reference: Array, blame: Array) -> tuple[Array, Array]:
        """With each block's choice blurred: a step towards the mean ln q, and a Newton step for the multipliers."""
        every, prices, blur = self._all, self.boxes.prices, np.clip(_BLUR * headroom, _LEAST_BLUR, _MOST_BLUR)
        weights = np.exp(-np.minimum(excess / self._spread_boxes(blur), 50))
        weights /= self._spread(self._gather(np.add, weights))
        shares = [share[self._open] for share in every.shares]
        weighted = [share * weights for share in shares]
        means = np.array([self._gather(np.add, each) for each in weighted])
        curvature = np.empty((len(blur), len(shares), len(shares)))
        for one, other in combinations_with_replacement(range(len(shares)), 2):
            joint = self._gather(np.add, weighted[one] * shares[other]) - means[one] * means[other]
            curvature[:, one, other] = curvature[:, other, one] = joint.sum(axis=1) / blur
        overrun = means.sum(axis=2).T - every.room
        # Keeps a step within about half the size of the multiplier.
        damping = 2 * np.abs(overrun) / (prices + 0.1 * (overrun > 0) + 1e-9) + 1e-6
        step = np.linalg.solve(curvature + damping[:, None] * np.eye(len(shares)), overrun[..., None])[..., 0]
        away = every.log_q[self._open] - self._spread(reference)
        width = every.log_q[self.boxes.high] - every.log_q[self.boxes.low]
        self.doubt = blame * (1 - blame) * (self._gather(np.add, weights * away**2) + 0.02 * width)
        return reference + _STEP * self._gather(np.add, weights * away), np.clip(prices + step, 0, 1e4)
