"""Orders in which to sum out the gates of a circuit."""

import heapq
import math
from collections.abc import Callable
from random import Random

_TRIALS, _NOISE = 6, 0.1
# Far beyond what can be computed; finding a whole order that wide would only waste time.
_HOPELESS_WIDTH = 64


def narrowest_order(neighbours: dict[int, set[int]], seed: int, check: Callable[[], None]) -> list[int] | None:
    """The best of some runs of the least-fill rule with a little noise; None if all are hopeless."""
    best: tuple[float, list[int] | None] = (math.inf, None)
    random = Random(seed)
    for _trial in range(_TRIALS):
        check()
        best = min(best, _least_fill(neighbours, random), key=lambda run: run[0])
    return best[1]


def _least_fill(given: dict[int, set[int]], random: Random) -> tuple[float, list[int] | None]:
    around = {node: set(near) for node, near in given.items()}

    def fill(node: int) -> float:
        near = around[node]
        missing = len(near) ** 2 if len(near) > _HOPELESS_WIDTH else sum(len(near - around[each]) for each in near)
        return (missing - len(near) / 2) * math.exp(random.gauss(0, _NOISE))

    fills = {node: fill(node) for node in around}
    queue, order, work = sorted((value, node) for node, value in fills.items()), [], 0.0
    while queue:
        value, node = heapq.heappop(queue)
        if fills.get(node) != value:
            continue
        del fills[node]
        if len(near := around[node]) > _HOPELESS_WIDTH:
            return math.inf, None
        order.append(node)
        work += 2.0 ** len(near)
        for each in near:
            around[each] |= near
            around[each] -= {node, each}
        for each in near:
            fills[each] = fill(each)
            heapq.heappush(queue, (fills[each], each))
    return work, order
