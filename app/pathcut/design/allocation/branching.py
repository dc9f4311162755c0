"""Branch and bound, for any structure in which a better block never makes the system worse."""

import math
import time
from collections.abc import Iterator

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.design.allocation.boxes import Boxes, Catalogue, Narrowing
from pathcut.design.allocation.exchange import improvements, leanest
from pathcut.design.allocation.space import Design, Search, Space, risk_of

_VARIANTS_AT_ONCE = 60_000
# With more ranges than this waiting, the search goes depth first, which needs no more memory.
_MOST_RANGES = 3_000_000
_LONGEST_STEP = 0.2


class BranchSearch(Search):
    def __init__(self, space: Space, limits: Ints, cutoff: float) -> None:
        super().__init__(space, limits, cutoff)
        self._catalogue = Catalogue(space, self.limits)

    def steps(self) -> Iterator[None]:
        yield from self._improve(self.best or leanest(self.space, self.limits))
        # Batches of boxes, each sorted by bound.
        waiting, most = [self._catalogue.everything()], 4
        while waiting := [each for each in waiting if each.bound[0] < self.cutoff]:
            started, boxes = time.process_time(), self._take(waiting, most)
            narrowing = Narrowing(self._catalogue, boxes, self.cutoff)
            narrowing.run()
            self.examined, self.effort = self.examined + len(boxes.bound), self.effort + 4 * narrowing.effort
            left = narrowing.boxes
            is_open = np.asarray((left.low < left.high).any(axis=1))
            found = self._best_of(np.concatenate([left.low[~is_open], *narrowing.guesses]))
            if is_open.any():
                waiting.append(self._halves(left.only(is_open), narrowing.doubt[is_open]))
            self.bound = max(self.bound, min((float(each.bound[0]) for each in waiting), default=0.0))
            most = min(2 * most, 4096) if time.process_time() - started < _LONGEST_STEP else max(most // 2, 1)
            if found is not None and self.offer(found):
                yield from self._improve(found)
            yield
        self.bound, self.is_complete = math.inf, True

    def _improve(self, design: Design) -> Iterator[None]:
        if (np.array(design.use) <= self.limits).all():
            self.offer(design)
            for better in improvements(self.space, self.limits, design):
                self.offer(better)
                yield

    def _take(self, waiting: list[Boxes], most: int) -> Boxes:
        """Those with the least bounds; or the newest, if too many wait."""
        is_crowded = sum(each.low.size for each in waiting) > _MOST_RANGES
        if not is_crowded:
            waiting.sort(key=lambda each: -each.bound[0])
        boxes = waiting.pop()
        while waiting and not is_crowded and len(boxes.bound) < 4 * most:
            boxes = Boxes._make(map(np.concatenate, zip(boxes, waiting.pop(), strict=True)))
        boxes = boxes.only(np.argsort(boxes.bound, kind="stable")[: np.count_nonzero(boxes.bound < self.cutoff)])
        sizes = np.cumsum((boxes.high[:most] - boxes.low[:most] + 1).sum(axis=1))
        count = max(int(np.searchsorted(sizes, _VARIANTS_AT_ONCE)), 1)
        if count < len(boxes.bound):
            waiting.append(boxes.only(np.arange(count, len(boxes.bound))))
        return boxes.only(np.arange(count))

    def _best_of(self, picks: Ints) -> Design | None:
        rows = self._catalogue.rows[picks[(self.limits >= self._catalogue.use[:, picks].sum(axis=2).T).all(axis=1)]].T
        return self.space.design(rows[:, np.argmin(risk_of(*self.space.chances(rows)))]) if rows.size else None

    def _halves(self, boxes: Boxes, doubt: np.ndarray) -> Boxes:
        """Each is cut across its most doubtful block."""
        log_q, each = self._catalogue.log_q, np.arange(len(boxes.bound))
        block = np.argmax(np.where(boxes.low < boxes.high, doubt, -np.inf), axis=1)
        low, high = boxes.low[each, block], boxes.high[each, block]
        reference = np.clip(boxes.reference[each, block], log_q[low], log_q[high])
        middle = (log_q[low] + log_q[high] + reference) / 3
        cut, top = low.copy(), high - 1
        while (cut < top).any():
            trial = (cut + top + 1) // 2
            is_below = log_q[trial] <= middle
            cut, top = np.where(is_below, trial, cut), np.where(is_below, top, np.maximum(trial - 1, cut))
        both = boxes.only(np.r_[each, each])
        both.high[each, block], both.low[each + len(each), block] = cut, cut + 1
        return both.only(np.argsort(both.bound, kind="stable"))
