"""Positions: reading them, setting them, and supplying those that are missing."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import mean
from typing import TypeVar, cast

from pathcut.drawing import symbols
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.scheme_layout import scheme_positions
from pathcut.drawing.shapes import Box, snapped
from pathcut.drawing.tree_layout import ROW_PITCH, tree_positions
from pathcut.model.items import Item
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Diagram, FaultTree, Point, Project
from pathcut.model.state_model import StateModel

D = TypeVar("D", bound=Diagram)


def positions(diagram: Diagram) -> dict[Item, Point]:
    """Where every shown symbol that has a position is; notes are left out."""
    if isinstance(diagram, StateModel):
        return {}
    if isinstance(diagram, BlockDiagram):
        return {Item("node", key): node.position for key, node in diagram.nodes.items() if node.position}
    outline = TreeOutline.of(diagram)
    return {item: point for item in outline.visible() if (point := outline.position(item))}


def boxes(diagram: Diagram, project: Project) -> dict[Item, Box]:
    """The room that each of those symbols takes."""
    if isinstance(diagram, StateModel):
        return {}
    where = positions(diagram)
    if isinstance(diagram, BlockDiagram):
        return {item: symbols.node_body(item.name, diagram.nodes[item.name]).at(at) for item, at in where.items()}
    outline = TreeOutline.of(diagram)
    return {item: outline.body(item, project).at(at) for item, at in where.items()}


def with_positions(diagram: D, new: Mapping[Item, Point]) -> D:
    if isinstance(diagram, StateModel):
        return diagram
    notes = tuple(
        replace(note, position=new.get(Item("note", str(number)), note.position))
        for number, note in enumerate(diagram.notes)
    )
    if isinstance(diagram, BlockDiagram):
        moved = {
            item.name: replace(diagram.nodes[item.name], position=at) for item, at in new.items() if item.kind == "node"
        }
        return replace(diagram, nodes={**diagram.nodes, **moved}, notes=notes)
    assert isinstance(diagram, FaultTree)
    gates, loose = dict(diagram.gates), dict(diagram.loose_events)
    inputs: dict[str, dict[str, Point]] = {}
    for item, at in new.items():
        if item.kind == "gate":
            gates[item.name] = replace(gates[item.name], position=at)
        elif item.kind == "input":
            (inputs.setdefault(item.other, {}) if item.other else loose)[item.name] = at
    for name, places in inputs.items():
        gates[name] = replace(gates[name], input_positions={**gates[name].input_positions, **places})
    return replace(diagram, gates=gates, loose_events=loose, notes=notes)


def tidied(diagram: D, project: Project) -> D:
    """The textbook layout, with the input or the top gate left where it was."""
    if isinstance(diagram, StateModel):
        return diagram
    bare = diagram.without_positions()
    if isinstance(diagram, BlockDiagram):
        new = {Item("node", key): at for key, at in scheme_positions(diagram).items()}
        anchor = Item("node", IN)
    else:
        assert isinstance(bare, FaultTree)
        new, anchor = tree_positions(bare, project), Item("gate", bare.top or "")
    old = positions(diagram).get(anchor)
    dx, dy = (snapped(old[0]) - new[anchor][0], snapped(old[1]) - new[anchor][1]) if old else (0, 0)
    return cast(D, with_positions(bare, {item: (x + dx, y + dy) for item, (x, y) in new.items()}))


def is_tidy(diagram: Diagram, project: Project) -> bool:
    return positions(diagram) == positions(tidied(diagram, project))


def placed(diagram: D, project: Project) -> D:
    """The diagram with a position for everything shown. Those it has are kept, unless most are missing."""
    if isinstance(diagram, StateModel):
        return diagram
    if isinstance(diagram, BlockDiagram):
        missing = [Item("node", key) for key, node in diagram.nodes.items() if node.position is None]
    else:
        assert isinstance(diagram, FaultTree)
        outline = TreeOutline.of(diagram)
        missing = [item for item in reversed(outline.visible()) if outline.position(item) is None]
    if not missing:
        return diagram
    taken = boxes(diagram, project)
    if not taken or len(taken) < sum(item.name not in TERMINALS for item in missing):
        return tidied(diagram, project)
    if isinstance(diagram, BlockDiagram):
        return with_positions(diagram, _beside_scheme(diagram, missing, taken))
    return with_positions(diagram, _under_parents(outline, missing, taken, project))


def free_spot(wanted: Point, body: Box, taken: list[Box], step: Point) -> Point:
    """The first place from `wanted` on, in steps, where the body touches nothing; it is then taken."""
    x, y = snapped(wanted[0]), snapped(wanted[1])
    while any(body.grown(9).at((x, y)).overlaps(box) for box in taken):
        x, y = x + step[0], y + step[1]
    taken.append(body.at((x, y)))
    return x, y


def _beside_scheme(diagram: BlockDiagram, missing: list[Item], taken: dict[Item, Box]) -> dict[Item, Point]:
    where, room = positions(diagram), list(taken.values())
    for item in sorted(missing, key=lambda item: item.name in TERMINALS):
        ends = [end for link in diagram.links if item.name in link.arcs[0] for end in link.arcs[0]]
        near = [where[Item("node", end)] for end in ends if Item("node", end) in where] or list(where.values())
        bounds = Box.around(room)
        x = {IN: bounds.left - 50, OUT: bounds.right + 50}.get(item.name, mean(x for x, _y in near))
        body = symbols.node_body(item.name, diagram.nodes[item.name])
        where[item] = free_spot((x, mean(y for _x, y in near)), body, room, (0, 20))
    return {item: where[item] for item in missing}


def _under_parents(
    outline: TreeOutline, missing: list[Item], taken: dict[Item, Box], project: Project
) -> dict[Item, Point]:
    where, room = positions(outline.tree), list(taken.values())
    for item in missing:
        parent = outline.parents.get(item.name) if item.kind == "gate" else item.other
        bounds = Box.around(room)
        x, y = where[Item("gate", parent)] if parent else (bounds.right, bounds.top - ROW_PITCH)
        body = outline.body(item, project)
        where[item] = free_spot((x, y + ROW_PITCH - body.top - symbols.BLOCK_HEIGHT / 2), body, room, (20, 0))
    return {item: where[item] for item in missing}
