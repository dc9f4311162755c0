"""A placed fault tree as a drawing."""

import math
from collections import Counter
from functools import lru_cache

from pathcut.drawing import symbols
from pathcut.drawing.captions import Captions
from pathcut.drawing.occupancy import Net
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.routing import STUB, Body, Wire, route_all
from pathcut.drawing.shapes import Box, Figure, Shape, Text, polyline
from pathcut.model.components import Component, House, Side, SubDiagram
from pathcut.model.items import Item
from pathcut.model.project import FaultTree, Point

# An edit changes few of an unfolded tree's thousands of figures, so they are kept from one drawing to the next.
_KEPT_FIGURES = 10_000


def tree_figures(tree: FaultTree, captions: Captions, whole: FaultTree) -> list[Figure]:
    """`whole` is the tree that this one is a part of; it decides what counts as repeated."""
    outline = TreeOutline.of(tree)
    uses = Counter(name for gate in whole.gates.values() for name in gate.inputs)
    figures = {item: _symbol(item, outline, captions, uses[item.name] > 1) for item in outline.visible()}
    # The router's flow runs to the right and a tree's runs down, so it is given the tree on its side.
    bodies = tuple((item, turned_body(figure)) for item, figure in figures.items())
    branches = tuple(
        (parent, child, tree.gates[parent.name].inputs.count(child.name) if uses[child.name] > 1 else 1)
        for parent in figures
        for child in outline.children(parent)
    )
    return [*_lines(bodies, branches), *figures.values()]


@lru_cache(maxsize=2)
def _lines(placed: tuple[tuple[Item, Body], ...], branches: tuple[tuple[Item, Item, int], ...]) -> list[Figure]:
    """A branch is a gate, its input, and how many times that is its input."""
    bodies = dict(placed)
    tops: dict[Item, float] = {}
    for parent, child, _count in branches:
        tops[parent] = min(tops.get(parent, math.inf), bodies[child].box.left)
    wires = [branch_wire(bodies[parent], bodies[child], tops[parent]) for parent, child, _count in branches]
    routes, occupancy = route_all(tuple(bodies.values()), tuple(wires))
    lines = []
    for (parent, child, count), wire, turned in zip(branches, wires, routes, strict=True):
        route = tuple((y, x) for x, y in turned)
        shapes: list[Shape] = [polyline(route)]
        shapes += [
            symbols.junction((y, x), 2.4) for x, y in turned[1:-1] if occupancy.branches_at((x, y), wire.net) > 2
        ]
        if count > 1:
            shapes.append(Text(route[-1][0] + 4, route[-1][1] - 5, f"×{count}", 10, "muted", "start"))
        lines.append(
            Figure(Item("branch", child.name, parent.name), (0, 0), tuple(shapes), route=route, ends=(parent, child))
        )
    return lines


def turned_body(figure: Figure) -> Body:
    box = figure.box
    return Body(figure.item, figure.origin[::-1], Box(box.top, box.left, box.bottom, box.right))


def branch_wire(parent: Body, child: Body, inputs_top: float) -> Wire:
    """The bus runs just over the gate's highest input."""
    return Wire(parent, child, Net([parent.key]), max(parent.box.right + STUB, inputs_top - STUB), ends_fixed=True)


def _sign_of(component: Component) -> symbols.EventSign:
    if isinstance(component.law, House):
        return "house"
    if isinstance(component.law, SubDiagram):
        return "transfer"
    return "undeveloped" if component.undeveloped else "basic"


def _symbol(item: Item, outline: TreeOutline, captions: Captions, repeated: bool) -> Figure:
    tree, project, name = outline.tree, captions.project, item.name
    side: Side = "p" if tree.success else "q"
    label, at = outline.label(item, project), outline.position(item) or (0, 0)
    if name not in tree.gates:
        marks = captions.marks(name)._replace(is_repeated=repeated, is_sub_diagram=False)
        return _event(item, at, captions.component(name, side), label, marks, _sign_of(project.components[name]))
    if item.kind != "gate":
        return _event(item, at, captions.gate(name, side), label, symbols.Marks(), "transfer")
    gate = tree.gates[name]
    sign = symbols.gate_sign(gate, transferred=repeated and not gate.collapsed)
    return _gate(item, at, captions.gate(name, side), label, tuple(sign), outline.body(item, project))


@lru_cache(maxsize=_KEPT_FIGURES)
def _event(item: Item, at: Point, value: str, label: str, marks: symbols.Marks, sign: symbols.EventSign) -> Figure:
    shapes = (*symbols.captioned_box(item.name, value, label, marks), *symbols.event_sign(sign))
    return Figure(item, at, shapes, symbols.event_body(item.name, label))


@lru_cache(maxsize=_KEPT_FIGURES)
def _gate(item: Item, at: Point, value: str, label: str, sign: tuple[Shape, ...], body: Box) -> Figure:
    return Figure(item, at, (*symbols.captioned_box(item.name, value, label), *sign), body)
