"""Getting about in a large tree: to an item, from a transfer symbol to its gate, and from one use to the next."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from pathcut.base.i18n import _
from pathcut.drawing.outline import TreeOutline
from pathcut.model.common_causes import with_members
from pathcut.model.items import Item, items_of
from pathcut.model.project import FaultTree

if TYPE_CHECKING:
    from pathcut.ui.canvas.view import Canvas

_READABLE_ZOOM = 0.8
# A wider tree cannot be read whole on a laptop's screen.
_MAX_FITTED_WIDTH = 1800
# From a gate's origin down to the middle of the picture that it makes with its inputs.
_TO_MIDDLE = 80
# Opening the way to more symbols than this would bury them.
_MAX_SHOWN_USES = 12


def look_at_top(canvas: "Canvas") -> None:
    """The first view of a tree that is too wide to fit."""
    tree = canvas.scene.diagram
    if isinstance(tree, FaultTree) and tree.top and canvas.content.width > _MAX_FITTED_WIDTH:
        look_under(canvas, Item("gate", tree.top))


def look_under(canvas: "Canvas", gate: Item) -> None:
    x, y = canvas.scene.symbols[gate].origin
    canvas.look_at((x, y + _TO_MIDDLE), _READABLE_ZOOM)


def keep_readable(canvas: "Canvas", gate: Item, old_zoom: float) -> None:
    """After a gate was opened, showing all of a hundred inputs is not worth making them specks."""
    if canvas.zoom < min(old_zoom, _READABLE_ZOOM / 2):
        look_under(canvas, gate)


def go_to(canvas: "Canvas", item: Item) -> None:
    """Select it, and put it in the middle unless the whole diagram is in view."""
    canvas.show_items([item])
    if (figure := canvas.scene.figures.get(item)) and not canvas.visible_box().contains(canvas.content):
        canvas.look_at(figure.box.middle, canvas.zoom)


def show_elements(canvas: "Canvas", names: Collection[str]) -> None:
    diagram = canvas.document.diagram
    items = items_of(diagram, with_members(canvas.document.project, names))
    if isinstance(diagram, FaultTree) and len(items) > _MAX_SHOWN_USES:
        highest_last = sorted(items, key=TreeOutline.of(diagram).depth, reverse=True)
        items = list({item.name: item for item in highest_last}.values())
    canvas.show_items(items)


def _selected(canvas: "Canvas") -> Item | None:
    selection = canvas.document.selection
    is_one = isinstance(canvas.document.diagram, FaultTree) and len(selection) == 1
    return selection[0] if is_one and selection[0].kind in ("gate", "input") else None


def transferred_gate(canvas: "Canvas") -> Item | None:
    """The gate that the selected transfer symbol stands for."""
    tree, item = canvas.document.diagram, _selected(canvas)
    is_transfer = item and item.kind == "input" and isinstance(tree, FaultTree) and item.name in tree.gates
    return Item("gate", item.name) if item and is_transfer else None


def go_to_gate(canvas: "Canvas") -> None:
    if gate := transferred_gate(canvas):
        go_to(canvas, gate)


def uses(canvas: "Canvas") -> list[Item]:
    """Every symbol of the selected gate or event."""
    tree, item = canvas.document.diagram, _selected(canvas)
    return TreeOutline.of(tree).symbols_of(item.name) if item and isinstance(tree, FaultTree) else []


def go_to_next_use(canvas: "Canvas") -> None:
    places = uses(canvas)
    index = (places.index(canvas.document.selection[0]) + 1) % len(places)
    go_to(canvas, places[index])
    text = _("“{name}”: place {number} of {count}.", name=places[index].name, number=index + 1, count=len(places))
    canvas.document.refused.emit(text)
