"""The gates of a circuit as operations on oxidd's decision diagrams."""

import heapq
from collections import Counter, deque
from collections.abc import Callable, Iterator
from typing import Protocol, Self, TypeVar

from pathcut.engine.construction.circuit import Gate
from pathcut.engine.construction.modules import Gates
from pathcut.engine.logic import Mesh


class Function(Protocol):
    def __invert__(self) -> Self: ...
    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __xor__(self, other: Self, /) -> Self: ...
    def ite(self, then: Self, otherwise: Self, /) -> Self: ...
    def node_level(self) -> int | None: ...


F = TypeVar("F", bound=Function)


def outputs_of(gates: Gates, variables: list[F], true: F, on_step: Callable[[], None]) -> list[F]:
    """`on_step` is called after every operation, and may raise to stop the work."""
    built = {0: true}
    uses = Counter(signed >> 1 for gate in gates for signed in gate.inputs)
    for index, gate in enumerate(gates[1:], 1):
        inputs = [~built[signed >> 1] if signed & 1 else built[signed >> 1] for signed in gate.inputs]
        if gate.kind == "outputs":
            break
        for signed in gate.inputs:
            uses[signed >> 1] -= 1
            if not uses[signed >> 1]:
                del built[signed >> 1]  # lets the manager collect its nodes
        if gate.kind == "variable":
            built[index] = variables[gate.number]
            continue
        for built[index] in _steps(gate, inputs, true):
            on_step()
    return inputs


def _steps(gate: Gate, inputs: list[F], true: F) -> Iterator[F]:
    """The last is the gate's function."""
    if gate.mesh is not None:
        yield from (~reached for reached in _reachability(gate.mesh, [~failure for failure in inputs], true))
    elif gate.kind == "xor":
        result = ~true
        for function in _deepest_first(inputs):
            yield (result := result ^ function)
    else:
        yield from _at_least(gate.number if gate.kind == "at_least" else len(inputs), inputs, true)


def _deepest_first(inputs: list[F]) -> list[F]:
    """Joining from the bottom up touches each input once instead of copying the result every time."""
    return sorted(inputs, key=lambda function: -(function.node_level() or 0))


def _at_least(count: int, inputs: list[F], true: F) -> Iterator[F]:
    inputs = _deepest_first(inputs)
    if count in (1, len(inputs)):
        yield (result := inputs[0])
        for function in inputs[1:]:
            yield (result := result | function if count == 1 else result & function)
        return
    reached = [true, *[~true] * count]
    for seen, function in enumerate(inputs, 1):
        fewest_of_use = max(1, count - (len(inputs) - seen))
        for tally in range(min(seen, count), fewest_of_use - 1, -1):
            reached[tally] = function.ite(reached[tally - 1], reached[tally])
        yield reached[count]


def _reachability(mesh: Mesh, working: list[F], true: F) -> Iterator[F]:
    """The least fixed point of "works and is fed", which is why a loop cannot reach itself."""
    targets = mesh.targets
    reached = [true, *[~true] * (len(working) - 1)]
    queue, queued = sorted(set(targets[0])), set(targets[0])
    while queue:
        node = heapq.heappop(queue)
        queued.remove(node)
        (fed,) = deque(_at_least(mesh.needs[node], [reached[source] for source in mesh.sources[node]], true), 1)
        if (now := reached[node] | (working[node] & fed)) != reached[node]:
            reached[node] = now
            for target in set(targets[node]) - queued:
                heapq.heappush(queue, target)
                queued.add(target)
        yield reached[mesh.output]
