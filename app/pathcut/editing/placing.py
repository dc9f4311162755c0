"""What a piece from the palette does, by where it is dropped or by what is selected."""

from collections.abc import Collection
from dataclasses import replace
from typing import cast

from pathcut.base.i18n import _
from pathcut.drawing.layout import boxes
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import Box
from pathcut.editing import arranging, scheme_building, trees
from pathcut.editing.edit import Edit
from pathcut.editing.pieces import GATES, Fragment, Piece, SchemePiece, TreePiece, fragment_for
from pathcut.model.items import Item
from pathcut.model.parts import Leaf
from pathcut.model.project import TERMINALS, BlockDiagram, FaultTree, Point, Project, Structure


def drop_effect(diagram: Structure, piece: Piece, target: Item | None) -> str | None:
    """What dropping the piece on the target will do, in a word or two; None if it is just put down."""
    if target is None or target.kind == "note" or piece == "note":
        return None
    if isinstance(diagram, BlockDiagram):
        return _("in parallel") if _goes_in_parallel(diagram, piece, target) else _("in series")
    if target.kind == "gate" or (piece not in GATES and target.other):
        return _("as an input")
    return _("above it") if piece in GATES else None


def _goes_in_parallel(diagram: BlockDiagram, piece: Piece, target: Item) -> bool:
    on_block = target.kind == "node" and target.name not in TERMINALS and not diagram.nodes[target.name].is_junction
    return on_block and piece not in ("junction", "voter")


def drop(project: Project, diagram: Structure, piece: Piece, at: Point, target: Item | None) -> Edit:
    if piece == "note":
        return arranging.add_note(project, diagram, _("Note"), at)
    if drop_effect(diagram, piece, target) is None:
        target = None
    if isinstance(diagram, FaultTree):
        return _drop_in_tree(project, diagram, cast(TreePiece, piece), at, target)
    fragment = fragment_for(cast(SchemePiece, piece), project)
    if target is None:
        return scheme_building.add_loose(project, diagram, fragment, at)
    return _put_on(project, diagram, piece, fragment, target)


def _drop_in_tree(project: Project, tree: FaultTree, piece: TreePiece, at: Point, target: Item | None) -> Edit:
    if target is None:
        return trees.add_loose(project, tree, piece, at)
    if piece in GATES and target.kind != "gate":
        return trees.insert_gate(project, tree, piece, target.name, target.other)
    return trees.add_input(project, tree, piece, trees.gate_for(tree, [target]))


def add_to_selection(
    project: Project, diagram: Structure, piece: Piece, items: Collection[Item], *, in_parallel: bool = False
) -> Edit:
    """Add a piece without pointing: after or beside the selection, or under the selected gate."""
    if piece == "note":
        below = Box.around(boxes(diagram, project).values())
        return arranging.add_note(
            project, diagram, _("Note"), (below.left, below.bottom + 40 * (1 + len(diagram.notes)))
        )
    if isinstance(diagram, FaultTree):
        shown = set(TreeOutline.of(diagram).visible())
        parent = trees.gate_for(diagram, [item for item in items if item in shown or item.is_line])
        return trees.add_input(project, diagram, cast(TreePiece, piece), parent)
    add = scheme_building.add_in_parallel if in_parallel else scheme_building.add_in_series
    return add(project, diagram, fragment_for(cast(SchemePiece, piece), project), items)


def is_loose(diagram: Structure, item: Item) -> bool:
    """Whether it is a block, event or gate that is not yet part of the structure."""
    if isinstance(diagram, BlockDiagram):
        is_block = item.kind == "node" and diagram.nodes[item.name].component is not None
        return is_block and not any(item.name in link.arcs[0] for link in diagram.links)
    return item.name != diagram.top and item in TreeOutline.of(diagram).roots


def loose_drop_effect(diagram: Structure, item: Item, target: Item | None) -> str | None:
    """The same as `drop_effect`, for something loose that is dragged onto the target."""
    if isinstance(diagram, BlockDiagram):
        return None if target is None or is_loose(diagram, target) else drop_effect(diagram, "block", target)
    feeds = target is not None and target.kind == "gate" and trees.can_feed(diagram, item.name, target.name)
    return _("as an input") if feeds else None


def drop_loose(project: Project, diagram: Structure, item: Item, target: Item) -> Edit:
    if isinstance(diagram, FaultTree):
        return trees.connect(project, diagram, item, target.name)
    rest = replace(diagram, nodes={key: node for key, node in diagram.nodes.items() if key != item.name})
    fragment = Fragment.of(Leaf(diagram.nodes[item.name].component or ""), project)
    return _put_on(project.with_diagram(rest), rest, "block", fragment, target)


def _put_on(project: Project, diagram: BlockDiagram, piece: Piece, fragment: Fragment, target: Item) -> Edit:
    if _goes_in_parallel(diagram, piece, target):
        return scheme_building.add_in_parallel(project, diagram, fragment, [target])
    return scheme_building.add_in_series(project, diagram, fragment, [target])
