"""A large tree in parts small enough to read."""

from collections import deque
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace

from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import GRID
from pathcut.model.items import Item
from pathcut.model.project import FaultTree, Project


@dataclass(frozen=True)
class TreePart:
    """A gate with what fits under it. The gates at its edge are collapsed, and head other parts."""

    tree: FaultTree
    # Which of the top gate's inputs it shows, if there are too many for one part.
    inputs: range | None = None


def _width(outline: TreeOutline, name: str, project: Project) -> float:
    return outline.body(Item("input", name), project).width + GRID


def _opened(tree: FaultTree, project: Project, width: float, rows: int, closed: Container[str] = ()) -> list[str]:
    """The top gate, and the gates under it that can show their inputs within this room, highest first."""
    assert tree.top is not None
    outline = TreeOutline(tree, [], {})
    opened: dict[str, None] = {}
    used = _width(outline, tree.top, project)
    queue = deque([(tree.top, 1)])
    while queue:
        name, row = queue.popleft()
        inputs = dict.fromkeys(tree.gates[name].inputs)
        growth = sum(_width(outline, source, project) for source in inputs) - _width(outline, name, project)
        fits = name not in closed and row < rows and used + growth <= width
        if name not in opened and (fits or name == tree.top):
            opened[name] = None
            used += max(growth, 0)
            queue.extend((source, row + 1) for source in inputs if source in tree.gates)
    return list(opened)


def collapsed_to_fit(tree: FaultTree, project: Project, width: float, rows: int) -> FaultTree:
    opened = set(_opened(tree, project, width, rows))
    gates = {
        name: replace(gate, collapsed=name not in opened and bool(gate.inputs)) for name, gate in tree.gates.items()
    }
    return replace(tree, gates=gates)


def tree_parts(tree: FaultTree, project: Project, width: float, rows: int) -> Iterator[TreePart]:
    """Parts that between them show the inputs of every gate under the top exactly once."""
    tree = tree.without_positions()
    shown: set[str] = set()
    queue = deque([] if tree.top is None else [tree.top])
    while queue:
        if (top := queue.popleft()) in shown:
            continue
        inputs = tree.gates[top].inputs
        for chunk in (chunks := _chunks(tree, top, project, width)):
            head = replace(tree.gates[top], inputs=inputs[chunk.start : chunk.stop])
            part = replace(tree, top=top, gates={**tree.gates, top: head}, loose_events={}, notes=())
            opened = _opened(part, project, width, rows, shown)
            shown.update(opened)
            gates = {name: replace(part.gates[name], collapsed=False) for name in opened}
            edge = [name for gate in gates.values() for name in gate.inputs if name in tree.gates and name not in gates]
            gates |= {name: replace(tree.gates[name], collapsed=True, inputs=()) for name in edge}
            queue.extend(edge)
            yield TreePart(replace(part, gates=gates), chunk if len(chunks) > 1 else None)


def _chunks(tree: FaultTree, gate: str, project: Project, width: float) -> list[range]:
    outline, inputs = TreeOutline(tree, [], {}), tree.gates[gate].inputs
    starts, used = [0], 0.0
    for index, name in enumerate(inputs):
        if used + _width(outline, name, project) > width:
            starts.append(index)
            used = 0
        used += _width(outline, name, project)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(inputs)], strict=True)]
