"""The canvas: shows the diagram, and turns the mouse into gestures.

It paints the plain shapes itself rather than keeping a QGraphicsScene in step with them. There are
then no Qt items to outlive an undo, and a drag repaints one cached picture and what is moving.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from html import escape
from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QToolTip

from pathcut.base.i18n import _
from pathcut.drawing.draw import draw
from pathcut.drawing.shapes import Box
from pathcut.editing import trees
from pathcut.editing.edit import Edit
from pathcut.model.items import Item, component_at
from pathcut.model.project import FaultTree, Point
from pathcut.model.state_model import StateModel
from pathcut.model.states import State, state_of
from pathcut.ui.canvas import emphasis, navigation, rendering
from pathcut.ui.canvas.gestures import Gesture, Move, Pan, RubberBand
from pathcut.ui.canvas.linking import link_gesture
from pathcut.ui.canvas.scene import REACH, Handle, Scene
from pathcut.ui.canvas.viewport import Sheet
from pathcut.ui.document import Document
from pathcut.ui.results import Results
from pathcut.ui.theme import theme

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_READABLE_ZOOM = 0.7


class Canvas(Sheet):
    # A double click, with where it fell.
    activated = Signal(object, object)
    menu_requested = Signal(QPoint)
    # The user has turned back to the diagram, so a lit path or cut should go out.
    cleared = Signal()
    # A key that the canvas itself has no use for.
    key_typed = Signal(QKeyEvent)

    def __init__(self, document: Document, results: Results) -> None:
        super().__init__()
        self.document, self._results = document, results
        self.setAccessibleName(_("Diagram"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(320, 160)
        self.viewport().setMouseTracking(True)
        self.draws_two_way, self.shows_grid = False, True
        self.scene = Scene(document.diagram, draw(document.diagram, document.project))
        self.gesture: Gesture | None = None
        self.pointer: Point | None = None
        self.emphasis: dict[Item, emphasis.Emphasis] = {}
        self.heat: Mapping[str, rendering.Heat] = {}
        self._lit: tuple[Collection[str], bool] | None = None
        self._drawn: tuple[object, ...] = ()
        self._views: dict[str, tuple[Point, float, bool]] = {}
        self._viewed: str | None = None
        self._picture: QPixmap | None = None
        self._space_is_down = self._holds_view = False
        self.view_changed.connect(self.invalidate)
        document.replaced.connect(self._forget_views)
        document.changed.connect(self._follow_edit)
        document.selection_changed.connect(self.viewport().update)
        results.updated.connect(self._follow_results)
        results.supposition_changed.connect(self._emphasise)

    def invalidate(self) -> None:
        self._picture = None
        self.viewport().update()

    def edit_in_place(self, title: str, change: Callable[..., Edit], *arguments: Any, **options: Any) -> bool:
        """An edit made by pointing, after which the view must not move from under the pointer."""
        self._holds_view = True
        try:
            return self.document.edit_diagram(title, change, *arguments, **options)
        finally:
            self._holds_view = False

    def set_gesture(self, gesture: Gesture | None) -> None:
        if any(each is not None and each.hidden for each in (self.gesture, gesture)):
            self._picture = None
        self.gesture = gesture
        self.viewport().update()

    def light(self, names: Collection[str] | None, *, is_path: bool = False) -> None:
        self._lit = None if names is None else (names, is_path)
        self._emphasise()

    def show_heat(self, heat: Mapping[str, rendering.Heat]) -> None:
        self.heat = heat
        self.invalidate()

    def clear_marks(self) -> None:
        """Leave what-if mode, or else drop the selection and what is lit."""
        if self._results.supposed_failed is not None:
            self._results.suppose(None)
        self.document.select(())
        self.cleared.emit()

    def show_items(self, items: Collection[Item]) -> None:
        """Select them and bring them into view, opening the branches that hide them."""
        if isinstance(self.scene.diagram, FaultTree):
            self.document.edit_diagram(_("Expand"), trees.reveal, items)
        self.document.select(items)
        self.look_for(items, _READABLE_ZOOM)

    def look_for(self, items: Iterable[Item], least_zoom: float = 0) -> None:
        if figures := self.scene.shown(items):
            self.bring_into_view(Box.around(figure.extent for figure in figures).grown(10), least_zoom)

    def supposed_state(self) -> State | None:
        failed = self._results.supposed_failed
        # Results may hear of another diagram before the canvas does.
        if failed is None or self.scene.diagram.name != self.document.diagram.name:
            return None
        if isinstance(self.scene.diagram, StateModel) or any(
            problem.severity == "error" for problem in self._results.problems
        ):
            return None
        return state_of(self.document.project, self.scene.diagram.name, failed)

    def _forget_views(self) -> None:
        self._views.clear()
        self._viewed = self._lit = None

    def _follow_edit(self) -> None:
        old, name = self._viewed, self.document.diagram.name
        self._viewed = name
        self.set_gesture(None)
        self._redraw()
        if old != name:
            if old is not None:
                self._views[old] = (self.centre, self.zoom, self.follows_content)
            centre, zoom, follow = self._views.get(name, (self.centre, self.zoom, True))
            self.fit() if follow else self.look_at(centre, zoom)
            if name not in self._views:
                navigation.look_at_top(self)
        elif self._holds_view:
            self.sync_bars()
        elif self.follows_content:
            self.fit()
        else:
            self.sync_bars()
            self.look_for(self.document.selection[:1])

    def _follow_results(self, part: str) -> None:
        if part == "values" and self.gesture is None:
            self._redraw()
        elif part == "problems":
            self._emphasise() if self._results.supposed_failed is not None else self.viewport().update()

    def _redraw(self) -> None:
        project, diagram, values = self.document.project, self.document.diagram, self._results.values
        if self._drawn != (drawn := (diagram, project.components, project.parameters, project.common_causes, values)):
            self._drawn = drawn
            self.scene = Scene(diagram, draw(diagram, project, values))
            self.content = self.scene.drawing.bounds
        self._emphasise()

    def _emphasise(self) -> None:
        if (state := self.supposed_state()) is not None:
            self.emphasis = emphasis.what_if(self.scene, state)
        elif self._lit is not None:
            self.emphasis = emphasis.lit_set(self.scene, self.document.project, self._lit[0], is_path=self._lit[1])
        else:
            self.emphasis = {}
        self.invalidate()

    def _painter_on(self, painter: QPainter) -> None:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.setTransform(self.transform())

    def _still_picture(self) -> QPixmap:
        ratio = self.viewport().devicePixelRatioF()
        if self._picture is None or self._picture.devicePixelRatio() != ratio:
            self._picture = QPixmap(self.viewport().size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(theme().inks["paper"]))
            view, hidden = self.visible_box(), self.gesture.hidden if self.gesture else ()
            with QPainter(self._picture) as painter:
                self._painter_on(painter)
                if self.shows_grid:
                    rendering.paint_grid(painter, view, self.zoom)
                rendering.paint_scene(
                    painter, self.scene, view, self.zoom, self.emphasis, hidden, {} if self.emphasis else self.heat
                )
        return self._picture

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._still_picture())
            rendering.paint_first_hint(painter, self.scene, self.viewport().rect())
            self._painter_on(painter)
            if gap := self.scene.empty_gap():
                rendering.paint_route(painter, gap, theme().inks["muted"], 1.2, dashed=True)
            hidden = self.gesture.hidden if self.gesture else ()
            selected = self.scene.shown(item for item in self.document.selection if item not in hidden)
            rendering.paint_outlines(painter, selected, theme().accent, self.zoom)
            if not hidden:
                rendering.paint_problem_marks(painter, self.scene, self._results.problems)
            if self.gesture is not None:
                self.gesture.paint(painter)
            elif self._results.supposed_failed is None:
                spots = [end for line in selected[:1] if line.route for end in (line.route[0], line.route[-1])]
                if self.pointer and (hovered := self.scene.hovered(self.pointer, self.zoom)):
                    spots += [handle.at for handle in self.scene.handles(hovered)]
                rendering.paint_handles(painter, spots, self.zoom)

    def _gesture_at(self, point: Point, modifiers: Qt.KeyboardModifier) -> Gesture | None:
        selection, item = self.document.selection, self.scene.item_at(point, self.zoom)
        if item is not None and (button := self.scene.fold_button(item)) and button.grown(3).holds(point):
            self.toggle_branch(item)
            return None
        if (failed := self._results.supposed_failed) is not None:
            if item is not None and (component := component_at(self.scene.diagram, item)) is not None:
                self._results.suppose(failed ^ {component})
            return Pan(self, point)
        for line in self.scene.shown(selection[:1]):
            for end in (0, -1) if line.route else ():
                if math.dist(line.route[end], point) <= REACH / self.zoom:
                    fixed = Handle(line.ends[-1 - end], line.route[-1 - end], is_input=end == -1)
                    return link_gesture(self, point, fixed, line.item)
        if handle := self.scene.handle_at(point, self.zoom):
            return link_gesture(self, point, handle)
        if item is None:
            return RubberBand(self, point, selection if modifiers & _ADDING else ())
        if modifiers & _ADDING:
            self.document.select(
                [each for each in selection if each != item] if item in selection else [*selection, item]
            )
            return None
        if item not in selection or item.is_line:
            self.document.select([item])
        return None if item.is_line else Move(self, point, item)

    def toggle_branch(self, item: Item) -> None:
        """Collapse or expand a gate, keeping it where it is on the screen."""
        assert isinstance(self.scene.diagram, FaultTree)
        (x, y), collapse = self.scene.symbols[item].origin, not self.scene.diagram.gates[item.name].collapsed
        self.edit_in_place(_("Collapse") if collapse else _("Expand"), trees.set_collapsed, [item.name], collapse)
        new_x, new_y = self.scene.symbols[item].origin
        self.look_at((self.centre[0] + new_x - x, self.centre[1] + new_y - y), self.zoom)
        zoom = self.zoom
        self.look_for([item, *(line.ends[1] for line in self.scene.lines.values() if line.ends[0] == item)])
        navigation.keep_readable(self, item, zoom)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self.to_sheet(event.position())
        if event.button() == Qt.MouseButton.LeftButton and not self._space_is_down:
            self.cleared.emit()
        if self.gesture is not None:
            self.set_gesture(None)
        elif event.button() == Qt.MouseButton.MiddleButton or self._space_is_down:
            self.set_gesture(Pan(self, point))
        elif event.button() == Qt.MouseButton.LeftButton:
            self.set_gesture(self._gesture_at(point, event.modifiers()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = self.to_sheet(event.position())
        if self.gesture is not None:
            self.gesture.move(self.pointer, event.modifiers())
        elif not self._space_is_down:
            linkable = self._results.supposed_failed is None and self.scene.handle_at(self.pointer, self.zoom)
            self.viewport().setCursor(Qt.CursorShape.CrossCursor if linkable else Qt.CursorShape.ArrowCursor)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (gesture := self.gesture) is not None:
            gesture.move(self.to_sheet(event.position()), event.modifiers())
            self.set_gesture(None)
            gesture.finish()
            self._redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.to_sheet(event.position())
        item = self.scene.item_at(point, self.zoom)
        button = self.scene.fold_button(item) if item else None
        is_plain = event.button() == Qt.MouseButton.LeftButton and self._results.supposed_failed is None
        if is_plain and item is not None and not (button and button.grown(3).holds(point)):
            self.document.select([item])
            self.activated.emit(item, point)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.pointer = self.to_sheet(event.pos().toPointF())
            if (item := self.scene.item_at(self.pointer, self.zoom)) not in self.document.selection:
                self.document.select([item] if item else [])
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space_is_down = True
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        elif event.key() == Qt.Key.Key_Escape and self.gesture is not None:
            self.set_gesture(None)
        else:
            self.key_typed.emit(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_is_down = False
            self.viewport().unsetCursor()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._space_is_down = False
            self.viewport().update()
            self.pointer = None
        elif event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            item = self.scene.symbol_at(self.to_sheet(event.pos().toPointF()), REACH / self.zoom)
            lines = [problem.message for problem in self._results.problems if item in problem.items]
            if item is not None and (name := component_at(self.scene.diagram, item)) is not None:
                lines = [name, self.document.project.components[name].label, *lines]
            QToolTip.showText(event.globalPos(), "".join(f"<p>{escape(line)}</p>" for line in lines if line), self)
            return True
        return super().viewportEvent(event)
