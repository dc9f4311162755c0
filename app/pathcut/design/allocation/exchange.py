"""A good design to start from: change one block, or trade between two, while that helps."""

from collections.abc import Iterator

import numpy as np

from pathcut.design.allocation.amounts import Ints
from pathcut.design.allocation.space import TIE, Design, Space, risk_of

_MOST_TRADES = 20_000


def leanest(space: Space, limits: Ints) -> Design:
    """Each block with the variant that takes the least share of what the limits leave."""
    shares = 1 / np.maximum(limits - space.least, 0.5)
    return space.design([int(each.useful[np.argmin(each.use[each.useful] @ shares)]) for each in space.blocks])


def improvements(space: Space, limits: Ints, design: Design) -> Iterator[Design]:
    """Ever better designs within the limits, from one that is within them."""
    blocks = np.concatenate([np.full(len(each.useful), block) for block, each in enumerate(space.blocks)])
    rows = np.concatenate([each.useful for each in space.blocks])
    use = np.concatenate([each.use[each.useful] for each in space.blocks])
    q = np.concatenate([each.q[each.useful] for each in space.blocks])
    shares = 1 / np.maximum(limits - space.least, 0.5)
    while True:
        now = [(each.p[row], each.q[row], each.use[row]) for each, row in zip(space.blocks, design.rows, strict=True)]
        own_p, own_q, own_use = map(np.array, zip(*now, strict=True))
        gains = (own_q[blocks] - q) * _importance(space, own_p, own_q)[blocks]
        extra, slack = use - own_use[blocks], limits - np.array(design.use)
        ups, downs = np.flatnonzero(gains > 0), np.flatnonzero((extra < 0).any(axis=1))
        if len(fits := ups[(extra[ups] <= slack).all(axis=1)]):
            first = second = fits[[np.argmax(gains[fits] / np.maximum(extra[fits] @ shares, 1e-9))]]
        else:
            ups, downs = (each[np.argsort(np.abs(extra[each]) @ shares)[:400]] for each in (ups, downs))
            is_trade = (extra[ups, None] + extra[downs] <= slack).all(axis=2) & (blocks[ups, None] != blocks[downs])
            first, second = (each[at] for each, at in zip((ups, downs), np.nonzero(is_trade), strict=True))
            hopeful = np.argsort(-gains[first] - gains[second])[: _MOST_TRADES // len(space.blocks) + 1]
            first, second = first[hopeful], second[hopeful]
        if not len(first):
            return
        trials = np.repeat(np.array(design.rows)[:, None], len(first), axis=1)
        for changes in (first, second):
            trials[blocks[changes], np.arange(len(first))] = rows[changes]
        better = space.design(trials[:, np.argmin(risk_of(*space.chances(trials)))])
        if better.risk >= design.risk * (1 - TIE):
            return
        yield (design := better)


def _importance(space: Space, p: np.ndarray, q: np.ndarray) -> np.ndarray:
    """dQ/dq of each block."""
    own = np.eye(len(p), dtype=bool)
    (_p1, failed), (_p0, working) = (
        space.system(np.where(own, 1 - state, p[:, None]), np.where(own, state, q[:, None])) for state in (1.0, 0.0)
    )
    return np.asarray(failed - working)


def trimmed(space: Space, design: Design) -> Design:
    """Without the spares that add nothing, such as those beside a perfect element."""
    for block, each in enumerate(space.blocks):
        own = each.use[design.rows[block]]
        leaner = each.useful[(each.use[each.useful] <= own).all(axis=1) & (each.use[each.useful] < own).any(axis=1)]
        if len(leaner):
            trials = np.repeat(np.array(design.rows)[:, None], len(leaner), axis=1)
            trials[block] = leaner
            if len(same := np.flatnonzero(risk_of(*space.chances(trials)) <= design.risk * (1 + 1e-15))):
                design = space.design(trials[:, same[-1]])
    return design
