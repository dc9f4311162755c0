"""Walking deep structures without recursion: a real tree can be 10,000 gates tall."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

T = TypeVar("T", bound=Hashable)
R = TypeVar("R")


def children_first(roots: Iterable[T], children: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """Yield everything under `roots` once, depth first, each item after its children."""
    seen: set[T] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(children(root)))]
        while stack:
            item, waiting = stack[-1]
            for child in waiting:
                if child not in seen:
                    seen.add(child)
                    stack.append((child, iter(children(child))))
                    break
            else:
                stack.pop()
                yield item


def fold(root: T, children: Callable[[T], Iterable[T]], combine: Callable[[T, list[R]], R]) -> R:
    """The value of `root`, where each item's value is combined from those of its children."""
    values: dict[T, R] = {}
    for item in children_first([root], children):
        values[item] = combine(item, [values[child] for child in children(item)])
    return values[root]


def find_loop(roots: Iterable[T], children: Callable[[T], Iterable[T]]) -> list[T]:
    """A loop under `roots`, from an item round to itself; empty if there is none."""
    try:
        TopologicalSorter({item: children(item) for item in reversed(list(children_first(roots, children)))}).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []
