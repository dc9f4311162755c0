"""A placed fault tree as a drawing."""

from collections import Counter

from pathcut.drawing import symbols
from pathcut.drawing.captions import Captions
from pathcut.drawing.occupancy import Net
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.routing import STUB, Body, Wire, route_all
from pathcut.drawing.shapes import Box, Figure, Shape, Text, polyline
from pathcut.model.components import Component, House, Side, SubDiagram
from pathcut.model.items import Item
from pathcut.model.project import FaultTree


def tree_figures(tree: FaultTree, captions: Captions, whole: FaultTree) -> list[Figure]:
    """`whole` is the tree that this one is a part of; it decides what counts as repeated."""
    outline = TreeOutline.of(tree)
    uses = Counter(name for gate in whole.gates.values() for name in gate.inputs)
    figures = {item: _symbol(item, outline, captions, uses[item.name] > 1) for item in outline.visible()}
    # The router's flow runs to the right and a tree's runs down, so it is given the tree on its side.
    bodies = {item: turned_body(figure) for item, figure in figures.items()}
    branches = [(parent, child) for parent in figures for child in outline.children(parent)]
    tops = {
        parent: min(bodies[child].box.left for child in children)
        for parent in figures
        if (children := outline.children(parent))
    }
    wires = [branch_wire(bodies[parent], bodies[child], tops[parent]) for parent, child in branches]
    routes, occupancy = route_all(tuple(bodies.values()), tuple(wires))
    lines = []
    for (parent, child), wire, turned in zip(branches, wires, routes, strict=True):
        route = tuple((y, x) for x, y in turned)
        shapes: list[Shape] = [polyline(route)]
        shapes += [
            symbols.junction((y, x), 2.4) for x, y in turned[1:-1] if occupancy.branches_at((x, y), wire.net) > 2
        ]
        if uses[child.name] > 1 and (count := tree.gates[parent.name].inputs.count(child.name)) > 1:
            shapes.append(Text(route[-1][0] + 4, route[-1][1] - 5, f"×{count}", 10, "muted", "start"))
        lines.append(
            Figure(Item("branch", child.name, parent.name), (0, 0), tuple(shapes), route=route, ends=(parent, child))
        )
    return [*lines, *figures.values()]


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
    label = outline.label(item, project)
    if name in tree.gates:
        shapes = symbols.captioned_box(name, captions.gate(name, side), label)
        gate = tree.gates[name]
        is_transferred = repeated and not gate.collapsed
        shapes += (
            symbols.gate_sign(gate, transferred=is_transferred)
            if item.kind == "gate"
            else symbols.event_sign("transfer")
        )
    else:
        marks = captions.marks(name)._replace(is_repeated=repeated, is_sub_diagram=False)
        shapes = symbols.captioned_box(name, captions.component(name, side), label, marks)
        shapes += symbols.event_sign(_sign_of(project.components[name]))
    return Figure(item, outline.position(item) or (0, 0), tuple(shapes), outline.body(item, project))
