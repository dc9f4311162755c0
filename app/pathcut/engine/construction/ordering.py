"""Variable orders. No one order suits every circuit, so each of these is tried."""

from collections import Counter
from collections.abc import Callable, Iterator

from pathcut.base.walking import children_first
from pathcut.engine.construction.modules import Gates

# Of the steps that the two costly orders take; past it they are not offered.
_MAX_WORK = 3_000_000


def candidate_orders(gates: Gates) -> Iterator[list[int]]:
    """Distinct orders of the variables, the top one first. Each is worked out only when asked for."""
    offered: list[list[int]] = []
    for found in _visits(gates):
        if (order := [gates[index].number for index in found if gates[index].kind == "variable"]) not in offered:
            offered.append(order)
            yield order


def _visits(gates: Gates) -> Iterator[list[int]]:
    sources = [[signed >> 1 for signed in gate.inputs if signed > 1] for gate in gates]
    uses = Counter(source for each in sources for source in each)
    leaves: list[float] = []
    for each in sources:
        leaves.append(sum(leaves[source] for source in each) or 1.0)

    def depth_first(preference: Callable[[int], tuple[float, ...]], *, meshes_by_depth: bool = False) -> list[int]:
        def inputs_of(index: int) -> list[int]:
            if (mesh := gates[index].mesh) is None:
                return sorted(sources[index], key=preference)
            # Output end first: reachability grows from the input, and a diagram is cheap to extend at its top.
            nodes = (
                children_first([mesh.output], mesh.sources.__getitem__) if meshes_by_depth else range(len(mesh.needs))
            )
            return [gates[index].inputs[node] >> 1 for node in nodes][::-1]

        return list(children_first([len(gates) - 1], inputs_of))

    yield depth_first(lambda index: (-leaves[index],))
    yield depth_first(lambda index: (leaves[index], -uses[index]), meshes_by_depth=True)
    weights = _weights(sources)
    yield depth_first(lambda index: (-weights[index],))
    if sum(len(each) ** 2 for each in sources) <= _MAX_WORK:
        yield _most_familiar_first(sources, uses)
    if uses.total() * sum(not each for each in sources) <= _MAX_WORK:
        yield _heaviest_first(sources)


def _weights(sources: list[list[int]]) -> list[float]:
    """The top weighs 1, and each gate shares its weight evenly among its inputs."""
    weights = [0.0] * (len(sources) - 1) + [1.0]
    for index in range(len(sources) - 1, 0, -1):
        if (each := sources[index]) and (share := weights[index] / len(each)):
            for source in each:
                weights[source] += share
    return weights


def _heaviest_first(sources: list[list[int]]) -> list[int]:
    """The heaviest variable is taken out, and the rest are weighed again (Minato, Ishiura and Yajima 1990)."""
    left, order = {index: None for index, each in enumerate(sources) if index and not each}, []
    sources = [list(each) for each in sources]
    users: list[list[int]] = [[] for _each in sources]
    for index, each in enumerate(sources):
        for source in each:
            users[source].append(index)
    while left:
        order.append(max(left, key=_weights(sources).__getitem__))
        del left[order[-1]]
        gone = order[-1:]
        while gone:
            for user in users[index := gone.pop()]:
                sources[user].remove(index)
                if not sources[user]:
                    gone.append(user)
    return order


def _most_familiar_first(sources: list[list[int]], uses: Counter[int]) -> list[int]:
    """Depth first, always into the input with the least share of variables that are not placed yet."""
    under: list[int] = []
    for index, each in enumerate(sources):
        under.append(0 if each else 1 << index)
        for source in each:
            under[-1] |= under[source]
    sizes, unplaced = [bits.bit_count() for bits in under], under[-1]

    def novelty(index: int) -> tuple[float, int, int]:
        return (under[index] & unplaced).bit_count() / sizes[index], -uses[index], -sizes[index]

    def inputs_of(index: int) -> Iterator[int]:
        nonlocal unplaced
        unplaced &= ~(1 << index)
        left = list(sources[index])
        while left := [source for source in left if under[source] & unplaced]:
            yield min(left, key=novelty)

    return list(children_first([len(sources) - 1], inputs_of))
