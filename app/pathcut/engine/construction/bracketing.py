"""Two diagrams of bounded size that enclose a function whose own diagram is too large."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from oxidd.bcdd import BCDDFunction

from pathcut.engine.construction.applying import outputs_of
from pathcut.engine.construction.collecting import Collector
from pathcut.engine.construction.extraction import nodes_of
from pathcut.engine.construction.modules import Gates
from pathcut.engine.construction.solving import variables_in
from pathcut.engine.nodes import INDEX, Nodes

# The product of two pruned diagrams may be this many times as large as they are.
_ROOM = 1 << 7


class _Pruner:
    def __init__(self, size: int, level_qs: Sequence[float]) -> None:
        self._size, self._qs = size, level_qs
        self._collector = Collector(min(max(size * _ROOM, 1 << 20), 1 << 24))
        self.manager = self._collector.manager

    def above(self, function: BCDDFunction, sense: int) -> BCDDFunction:
        """A smaller function that holds wherever the true one does, which rises or falls with failures by `sense`."""
        while (size := function.node_count()) > self._size:
            function = self._rebuilt(self._pruned(nodes_of([function]), sense, min(size // 2, self._size * 2)))
        self._collector.make_room()
        return function

    def _pruned(self, nodes: Nodes, sense: int, count: int) -> Nodes:
        """All but the `count` dearest nodes give way to their greater child, or to true if that is not known."""
        holds, reach = np.zeros((2, len(nodes)))
        holds[1] = reach[nodes.roots[0]] = 1
        for level, span, highs, lows in nodes.layers:
            holds[span] = self._qs[level] * holds[highs] + (1 - self._qs[level]) * holds[lows]
        for level, span, highs, lows in reversed(nodes.layers):
            np.add.at(reach, highs, reach[span] * self._qs[level])
            np.add.at(reach, lows, reach[span] * (1 - self._qs[level]))
        greater = nodes.highs if sense > 0 else nodes.lows if sense < 0 else np.ones_like(nodes.lows)
        costs = reach * (holds[greater] - holds)
        is_kept = np.zeros(len(nodes), dtype=bool)
        is_kept[np.argpartition(-costs, count)[:count]] = is_kept[:2] = True
        moved = np.arange(len(nodes), dtype=INDEX)
        for _level, span, _highs, _lows in nodes.layers:
            moved[span] = np.where(is_kept[span], moved[span], moved[greater[span]])
        return Nodes(nodes.levels, moved[nodes.highs], moved[nodes.lows], moved[nodes.roots].tolist()).trimmed()

    def _rebuilt(self, nodes: Nodes) -> BCDDFunction:
        variables = [self.manager.var(level) for level in range(len(self._qs))]
        made = [self.manager.false(), self.manager.true()]
        for level, high, low in nodes.inner():
            made.append(variables[level].ite(made[high], made[low]))
        return made[nodes.roots[0]]


@dataclass(frozen=True)
class Bracket:
    """`lower` implies the function, and the function implies `upper`."""

    lower: BCDDFunction
    upper: BCDDFunction
    # 1 if the function can only rise with failures, −1 if it can only fall, else 0; None for a constant.
    sense: int | None
    pruner: _Pruner = field(compare=False)

    def __invert__(self) -> "Bracket":
        return Bracket(~self.upper, ~self.lower, self.sense and -self.sense, self.pruner)

    def __and__(self, other: "Bracket") -> "Bracket":
        senses = {self.sense, other.sense} - {None}
        sense = 0 if len(senses) > 1 else next(iter(senses), None)
        lower = ~self.pruner.above(~(self.lower & other.lower), -(sense or 0))
        return Bracket(lower, self.pruner.above(self.upper & other.upper, sense or 0), sense, self.pruner)

    def __or__(self, other: "Bracket") -> "Bracket":
        return ~(~self & ~other)

    def __xor__(self, other: "Bracket") -> "Bracket":
        return (self & ~other) | (~self & other)

    def ite(self, then: "Bracket", otherwise: "Bracket") -> "Bracket":
        """Only for a `then` that holds wherever `otherwise` does, as in a tally of true inputs."""
        return (self & then) | otherwise

    def node_level(self) -> int | None:
        return self.upper.node_level()


def enclosing(gates: Gates, order: list[int], qs: Sequence[float], size: int, check: Callable[[], None]) -> Nodes:
    """Its two roots are the lower and the upper function. The probabilities `qs` only guide the pruning."""
    pruner = _Pruner(size, [qs[variable] for variable in order])
    manager = pruner.manager
    variables = [Bracket(each, each, 1, pruner) for each in variables_in(manager, order)]
    output = outputs_of(gates, variables, Bracket(manager.true(), manager.true(), None, pruner), check)[0]
    return nodes_of([output.lower, output.upper])
