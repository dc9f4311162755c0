"""Drawing a link, and dragging the end of one elsewhere."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.drawing.shapes import snapped
from pathcut.editing import scheme_building, scheme_links, trees
from pathcut.editing.pieces import ELEMENTS, EVENTS, GATES, STRUCTURES, Piece, SchemePiece, fragment_for, piece_title
from pathcut.editing.scheme_draft import End
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, FaultTree, Point, as_structure
from pathcut.ui.canvas.gestures import Gesture
from pathcut.ui.canvas.rendering import paint_outlines, paint_route, paint_tag
from pathcut.ui.canvas.scene import REACH, Handle, nearest_on
from pathcut.ui.dialogs import popup_menu
from pathcut.ui.piece_pictures import piece_icon
from pathcut.ui.theme import theme

if TYPE_CHECKING:
    from pathcut.ui.canvas.view import Canvas

_Piece = TypeVar("_Piece", bound=Piece)


class _LinkGesture(Gesture):
    """A line from a fixed spot to the pointer; the symbols that it may end on light up."""

    def __init__(self, canvas: "Canvas", start: Point, fixed: Handle, old: Item | None) -> None:
        """`old` is the link being moved, if it is not a new one."""
        super().__init__(canvas, start)
        self.fixed, self.old = fixed, old
        self.hidden = frozenset([old] if old else [])
        self.valid: set[Item] = set()

    def symbol(self) -> Item | None:
        """The symbol under the pointer, or the one whose handle is."""
        handle = self.scene.handle_at(self.point, self.canvas.zoom)
        return self.scene.symbol_at(self.point, 2 * REACH / self.canvas.zoom) or (handle.item if handle else None)

    def paint(self, painter: QPainter) -> None:
        if not self.has_moved:
            return
        zoom, view, target = self.canvas.zoom, self.canvas.visible_box(), self.symbol()
        near = (figure for figure in self.scene.shown(self.valid) if figure.extent.overlaps(view))
        paint_outlines(painter, near, theme().good, zoom, dashed=True)
        if target is not None and target in self.valid:
            paint_outlines(painter, self.scene.shown([target]), theme().good, zoom / 1.6)
        paint_route(painter, (self.fixed.at, self.point), theme().accent, 2 / zoom)

    def offer(self, pieces: Sequence[_Piece], add: Callable[[_Piece], object]) -> None:
        """The quick-add list, where a link is let go over nothing."""
        menu = popup_menu(self.canvas)
        for piece in pieces:
            menu.addAction(piece_icon(piece), piece_title(piece)).triggered.connect(
                lambda _=False, piece=piece: add(piece)
            )
        menu.popup(self.canvas.viewport().mapToGlobal(self.canvas.to_pixel(self.point).toPoint()))
        menu.setActiveAction(menu.actions()[0])


class SchemeLink(_LinkGesture):
    def __init__(self, canvas: "Canvas", start: Point, fixed: Handle, old: Item | None, diagram: BlockDiagram) -> None:
        super().__init__(canvas, start, fixed, old)
        self._diagram = diagram
        self._moves_source = old is not None and old.other == fixed.item.name
        self.follow()

    @property
    def _two_way(self) -> bool:
        return self.canvas.draws_two_way != bool(self.modifiers & Qt.KeyboardModifier.ShiftModifier)

    def follow(self) -> None:
        keys = scheme_links.link_targets(
            self._diagram, self.fixed.item.name, two_way=self._two_way or self._moves_source
        )
        self.valid = {Item("node", key) for key in keys}

    def _crossed_link(self) -> Item | None:
        link = (
            self.scene.line_at(self.point, REACH / self.canvas.zoom) if self.old is None and not self.symbol() else None
        )
        return link if link is not None and self.fixed.item.name not in link[1:] else None

    def paint(self, painter: QPainter) -> None:
        super().paint(painter)
        if link := self._crossed_link():
            self.paint_target(painter, link, _("new junction"))
        elif self.has_moved and self.old is None:
            paint_tag(painter, self.point, _("two-way") if self._two_way else _("one-way (Shift: two-way)"))

    def finish(self) -> None:
        source, target, edit = self.fixed.item.name, self.symbol(), self.canvas.edit_in_place
        if not self.has_moved:
            self.document.select([self.old or self.fixed.item])
        elif self.old is not None:
            if target is not None and target in self.valid:
                ends = (target.name, source) if self._moves_source else (source, target.name)
                edit(_("Move link"), scheme_links.reconnect, self.old, *ends)
        elif target is not None:
            if target.kind == "node" and target.name != source:
                edit(_("Link"), scheme_links.connect, source, target.name, two_way=self._two_way)
        elif link := self._crossed_link():
            at = nearest_on(self.scene.lines[link].route, (snapped(self.point[0]), snapped(self.point[1])))
            edit(_("Link"), scheme_links.connect_to_link, source, link, at, two_way=self._two_way)
        else:
            self.offer(ELEMENTS + STRUCTURES, self._add)

    def _add(self, piece: SchemePiece) -> None:
        fragment, source = (fragment_for(piece, self.document.project), End(self.fixed.item.name, self._two_way))
        self.canvas.edit_in_place(_("Add"), scheme_building.add_linked, fragment, self.point, source)


class TreeLink(_LinkGesture):
    def __init__(self, canvas: "Canvas", start: Point, fixed: Handle, old: Item | None, tree: FaultTree) -> None:
        super().__init__(canvas, start, fixed, old)
        name = fixed.item.name
        symbols = [item for item in self.scene.symbols if item.kind != "note"]
        if fixed.is_input:
            above = {name}
            for gate in children_first(tree.gates, tree.inputs_of):
                if not above.isdisjoint(tree.inputs_of(gate)):
                    above.add(gate)
            self.valid = {item for item in symbols if item.name not in above and item.name not in tree.inputs_of(name)}
        else:
            below = set(children_first([name], tree.inputs_of))
            gates = (item for item in symbols if item.kind == "gate")
            self.valid = {item for item in gates if item.name not in below and name not in tree.inputs_of(item.name)}

    def finish(self) -> None:
        own, target, edit = self.fixed.item, self.symbol(), self.canvas.edit_in_place
        if not self.has_moved:
            self.document.select([self.old or own])
        elif target is None and self.old is None:
            if self.fixed.is_input:
                self.offer(EVENTS + GATES, lambda piece: edit(_("Add"), trees.add_input, piece, own.name, self.point))
            else:
                self.offer(GATES, partial(self._put_above, own))
        elif target is not None and target != own and target.kind != "note":
            # Only a gate has inputs, so a link from a gate to an event can mean but one thing.
            child, parent = (target, own) if self.fixed.is_input or target.kind != "gate" else (own, target)
            if self.old is None:
                edit(_("Link"), trees.connect, child, parent.name)
            elif target in self.valid:
                edit(_("Move link"), trees.reconnect, self.old, child, parent.name)

    def _put_above(self, child: Item, piece: Piece) -> None:
        parents = [line.ends[0].name for line in self.scene.lines.values() if line.ends[1] == child]
        self.document.edit_diagram(_("Add"), trees.insert_gate, piece, child.name, parents[0] if parents else "")


def link_gesture(canvas: "Canvas", start: Point, fixed: Handle, old: Item | None = None) -> Gesture:
    diagram = as_structure(canvas.scene.diagram)
    if isinstance(diagram, BlockDiagram):
        return SchemeLink(canvas, start, fixed, old, diagram)
    return TreeLink(canvas, start, fixed, old, diagram)
