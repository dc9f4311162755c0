"""The best design, with a proof; and the front of one resource against reliability."""

import math
from collections.abc import Callable, Generator, Iterator
from functools import cached_property

import numpy as np

from pathcut.design.allocation.branching import BranchSearch
from pathcut.design.allocation.exchange import trimmed
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.series import SeriesSearch, Stage, can_list, stage_of
from pathcut.design.allocation.space import TIE, Design, Search

_FRONT_SEARCHES = 80
# The work that one point of the front, and all of them, may take. It is counted, not timed, so a front is repeatable.
_POINT_EFFORT, _FRONT_EFFORT = 2_000_000, 24_000_000


class Solver:
    """`steps` may be left at any moment: `best` and the bounds always hold."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._space = problem, problem.space
        self.best: Design | None = None
        self.is_proved = False
        # Within the limits no design has less risk; and none reaches the target with fewer ticks of the first resource.
        self.least_risk = 0.0
        self.least_amount = int(self._space.least[0])
        # With a target: each amount tried, and the design found within it, if any.
        self.trials: list[tuple[int, Design | None]] = []
        self.searches: list[Search] = []
        self._stages: list[Stage] = []

    @cached_property
    def is_by_stages(self) -> bool:
        parts = self.problem.parts
        return (len(parts) > 1 or len(parts[0]) == 1) and can_list(self._space, parts)

    @property
    def is_reached(self) -> bool:
        return self.best is not None and self.best.risk < self.problem.allowed_risk

    @property
    def is_unreachable(self) -> bool:
        return not self.is_reached and self.least_risk >= self.problem.allowed_risk

    def search(self, amount: int, cutoff: float = math.inf) -> Search:
        limits = np.r_[amount, self.problem.limits[1:]]
        if self.is_by_stages:
            return SeriesSearch(self._space, limits, cutoff, self._stages)
        return BranchSearch(self._space, limits, cutoff)

    def _started(self, amount: int, cutoff: float = math.inf) -> Search:
        self.searches.append(self.search(amount, cutoff))
        return self.searches[-1]

    def steps(self) -> Iterator[None]:
        for part in self.problem.parts if self.is_by_stages else ():
            self._stages.append(stage_of(self._space, part))
            yield
        has_target, search = self.problem.target is not None, self._started(int(self.problem.limits[0]))
        search.goal = self.problem.allowed_risk
        for _step in search.steps():
            self._follow(search)
            if has_target and self.is_reached:
                break
            yield
        self._follow(search)
        if has_target and self.is_reached:
            yield from self._least_amount()
        else:
            self.is_proved = search.is_complete
        if self.best is not None and self.is_proved:
            self.best = trimmed(self._space, self.best)

    def _follow(self, search: Search) -> None:
        self.best = search.best
        self.least_risk = min(search.bound, math.inf if search.best is None else search.best.risk)

    def _least_amount(self) -> Iterator[None]:
        """Halve the range of amounts. Near the end every refutation costs as much as the last one, so go for that."""
        assert self.best is not None
        while (amount := self.best.use[0]) > self.least_amount:
            is_near = 64 * (amount - self.least_amount) <= amount - self._space.least[0]
            trial = amount - 1 if is_near else (self.least_amount + amount - 1) // 2
            search = self._started(trial, self.problem.allowed_risk)
            for _step in search.steps():
                if search.best is not None:
                    break
                yield
            if search.best is None and not search.is_complete:
                return
            self.trials.append((trial, search.best))
            if search.best is None:
                self.least_amount = trial + 1
            else:
                self.best = search.best
        self.is_proved = True
        # Of the designs that take that least amount, the most reliable.
        search = self._started(self.least_amount)
        search.offer(self.best)
        for _step in search.steps():
            self.best = search.best
            yield
        self.best = search.best

    def front(self, is_late: Callable[[], bool]) -> Generator[float, None, "Front"]:
        """From the least amount to a quarter beyond the answer's. Yields the share that is done."""
        assert self.best is not None
        least, own = int(self._space.least[0]), self.best.use[0]
        spares = (self.problem.unit_use(block)[:, 0] for block in self.problem.blocks)
        beyond = max((own - least) // 4, *(int(each.min()) for each in spares))
        top = min(own + beyond, int(self._space.most[0]))
        # Ranges of amounts about which nothing is known yet. The widest is halved; a narrow one is worked from its top.
        gaps = [gap for gap in ((least, own - 1), (own + 1, top)) if gap[0] <= gap[1]]
        points, effort, is_whole = {self.best: self.is_proved}, 0, True
        for number in range(_FRONT_SEARCHES):
            if not gaps or effort > _FRONT_EFFORT or is_late():
                break
            gaps.remove(gap := max(gaps, key=lambda each: each[1] - each[0]))
            low, high = gap
            amount = high if number < 2 or 16 * (high - low) < top - least else (low + high) // 2
            search = self.search(amount)
            for known in points:
                search.offer(known)
            for _step in search.steps():
                yield max(number / _FRONT_SEARCHES, min(effort / _FRONT_EFFORT, 1))
                if search.effort > _POINT_EFFORT or is_late():
                    break
            effort, is_whole, reach = effort + search.effort, is_whole and search.is_complete, low
            if search.best is not None:
                design = trimmed(self._space, search.best)
                points[design], reach = points.get(design, False) or search.is_complete, design.use[0]
            gaps += [gap for gap in ((low, reach - 1), (amount + 1, high)) if gap[0] <= gap[1]]
        return Front(points, self.best, is_whole=is_whole and not gaps)


class Front:
    def __init__(self, points: dict[Design, bool], answer: Design, *, is_whole: bool) -> None:
        """`points` says of each design whether it is proved best for its amount; `is_whole`, that none is missing."""
        self.designs: list[Design] = []
        risk = math.inf
        for design in sorted(points, key=lambda each: (each.use[0], each != answer, each.risk)):
            if design.risk < risk * (1 - TIE) or design == answer:
                self.designs.append(design)
                risk = min(risk, design.risk)
        self.unproved = {design for design in self.designs if not points[design]}
        self.is_whole = is_whole and not self.unproved
