"""Full enumeration: every design within the limits is worked out."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import TIE, Design, risk_of

MAX_DESIGNS = 500_000
# So few are all listed; of more, the best.
_FEW, _BEST = 32, 10
_AT_ONCE = 2000


class Enumeration(NamedTuple):
    within_limits: int
    reaching: int
    # The best first.
    listed: list[Design]


def enumerated(problem: Problem) -> Generator[None, None, Enumeration | None]:
    """None if there are too many."""
    space = problem.space
    rows, slack = np.zeros((0, 1), dtype=np.int16), (problem.limits - space.least)[None]
    for variants in space.blocks:
        extra, pieces, count = variants.use - variants.use.min(axis=0), [], 0
        size = MAX_DESIGNS // len(variants) + 1
        for start in range(0, len(slack), size):
            earlier, own = np.nonzero((extra <= slack[start : start + size, None]).all(axis=2))
            pieces.append((earlier + start, own))
            if (count := count + len(own)) > MAX_DESIGNS or count * len(space.blocks) > 20 * MAX_DESIGNS:
                return None
            yield
        earlier, own = map(np.concatenate, zip(*pieces, strict=True))
        rows, slack = np.vstack([rows[:, earlier], own.astype(np.int32)]), slack[earlier] - extra[own]
    risks = []
    for start in range(0, len(slack), _AT_ONCE):
        risks.append(risk_of(*space.chances(rows[:, start : start + _AT_ONCE].astype(np.int64))))
        yield
    risk = np.concatenate(risks)
    is_short = risk >= problem.allowed_risk
    # Of designs that are equally reliable but for rounding, the leaner comes first.
    level = np.maximum(risk, risk.min() * (1 + TIE))
    keys = (risk, np.where(is_short, 0, -slack[:, 0]), is_short) if problem.target else (-slack[:, 0], level)
    order = np.lexsort(keys)[: _FEW if len(risk) <= _FEW else _BEST]
    return Enumeration(len(risk), int((~is_short).sum()), [space.design(rows[:, at].tolist()) for at in order])
