"""The canvas, or the page of a state model, with its tabs, its headline and the panels around it."""

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QHBoxLayout,
    QMainWindow,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.i18n import _
from pathcut.drawing.shapes import Drawing
from pathcut.model.project import FaultTree
from pathcut.model.state_model import StateModel
from pathcut.ui.canvas.typing_in_place import InPlaceTyping
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.canvas.viewport import Sheet
from pathcut.ui.document import Document
from pathcut.ui.panels.banner import Banner
from pathcut.ui.panels.components import ComponentsTable
from pathcut.ui.panels.details import DetailPanel
from pathcut.ui.panels.diagram_lists import DiagramTabs, ProjectTree
from pathcut.ui.panels.headline import Footnote, Headline
from pathcut.ui.panels.importance import ImportancePanel
from pathcut.ui.panels.palette import Palette
from pathcut.ui.panels.parameters import ParametersTable
from pathcut.ui.panels.problems import ProblemsPanel
from pathcut.ui.panels.properties import PropertiesPanel
from pathcut.ui.panels.solution import SolutionPanel
from pathcut.ui.panels.time import TimePanel
from pathcut.ui.results import Results
from pathcut.ui.sets.panel import SetsPanel
from pathcut.ui.states.graph_panel import GraphPanel
from pathcut.ui.states.page import StatePage
from pathcut.ui.studies.kept_questions import KeptQuestions
from pathcut.ui.theme import tab_style
from pathcut.ui.unfinished_typing import StrayClicks, commit_typing

_Area = Qt.DockWidgetArea
_REFUSAL_SECONDS = 8
_MANY_GATES = 30
# Per cent of the height for schemes and charts; and for a state graph, which is read together with the rules.
_DETAILS_SHARE, _GRAPH_SHARE, _LARGE_GRAPH_SHARE = 55, 40, 72


class Workspace(QMainWindow):
    def __init__(self, document: Document, results: Results) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self._results = results
        self.canvas = Canvas(document, results)
        self.typing = InPlaceTyping(self.canvas)
        self.tabs, self.headline = DiagramTabs(document), Headline(results)
        self.footnote = Footnote(results)
        self.notice, self.what_if, self.refusal = Banner(), Banner(), Banner()
        self.questions = KeptQuestions(document)
        self.pieces, self.project_tree = Palette(self.canvas), ProjectTree(document)
        self.properties = PropertiesPanel(document)
        self.paths, self.cuts = SetsPanel("paths", results, self.canvas), SetsPanel("cuts", results, self.canvas)
        self.solution, self.components = SolutionPanel(results, self.canvas), ComponentsTable(document)
        self.time, self.importance = TimePanel(results, document), ImportancePanel(results, self.canvas)
        self.parameters = ParametersTable(document)
        self.problems = ProblemsPanel(results, self.canvas)
        self.state_page, self.graph = StatePage(document, results), GraphPanel(results, document)
        self._stage = QStackedWidget()
        self.pages = QTabWidget(documentMode=True)
        self.pages.setAccessibleName(_("Results"))
        self.pages.tabBar().setAccessibleName(_("Results"))
        for bar in (self.tabs, self.pages.tabBar()):
            bar.setStyleSheet(tab_style())
            bar.setDrawBase(False)
        StrayClicks(self, self.focus_diagram)
        self._refusal_outlasts_edit = False
        self._usual_height: int | None = None
        self._share = 0
        # While a state model is shown, the panels that stepped aside for it.
        self._set_aside: list[QDockWidget] | None = None
        self._lay_out()
        self._connect_state_page()
        self.headline.problems_requested.connect(lambda: self.show_page(self.problems))
        self.headline.time_requested.connect(self._edit_mission_time)
        self.typing.form_requested.connect(self._edit_data)
        self.what_if.close_button.clicked.connect(lambda: results.suppose(None))
        self.pages.currentChanged.connect(self._make_room_for_details)
        document.refused.connect(self._show_refusal)
        document.leaving.connect(commit_typing)
        document.changed.connect(self._hide_refusal)
        document.changed.connect(self.notice.recheck)
        document.replaced.connect(self.notice.hide)
        document.replaced.connect(self._prefer_cuts)
        results.updated.connect(self._follow_results)
        results.supposition_changed.connect(self._describe_supposition)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.tabs, 1, Qt.AlignmentFlag.AlignBottom)
        top.addWidget(self.headline)
        self.headline.setMinimumHeight(34)
        self.setCentralWidget(middle := QWidget())
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        for widget in (self.footnote, self.questions, self.notice, self.what_if):
            column.addWidget(widget)
        column.addWidget(self._stage, 1)
        self._stage.addWidget(self.canvas)
        self._stage.addWidget(self.state_page)
        # Over the canvas, not beside it: a refusal must not shift the drawing under the pointer.
        self.refusal.setParent(self._stage)
        self._stage.installEventFilter(self)
        for page, title in (
            (self.paths, self.paths.title),
            (self.cuts, self.cuts.title),
            (self.graph, _("State graph")),
            (self.solution, _("Solution")),
            (self.time, _("Time")),
            (self.importance, _("Importance")),
            (self.components, _("Elements")),
            (self.parameters, _("Parameters")),
            (self.problems, self.problems.title),
        ):
            self.pages.addTab(page, title)
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.set_narrow(False)
        self.docks = [
            self._dock("palette", _("Palette"), self.pieces, _Area.LeftDockWidgetArea),
            self._dock("project", _("Project"), self.project_tree, _Area.LeftDockWidgetArea),
            self._dock("properties", _("Properties"), self.properties, _Area.RightDockWidgetArea),
            self._dock("results", _("Results"), self.pages, _Area.BottomDockWidgetArea),
        ]
        self.names_dock = self._dock(
            "names", _("Variables and parameters"), self.state_page.names, _Area.LeftDockWidgetArea
        )
        self.splitDockWidget(self.names_dock, self.docks[1], Qt.Orientation.Vertical)
        self._show_panels(for_states=False)
        self.resizeDocks(self.docks[:2], [420, 140], Qt.Orientation.Vertical)
        self.resizeDocks(self.docks[::2], [190, 230], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks[3:], [215], Qt.Orientation.Vertical)

    def set_narrow(self, is_narrow: bool) -> None:
        """The results then run on under the properties, which saves the width of that panel."""
        self.setCorner(
            Qt.Corner.BottomRightCorner, _Area.BottomDockWidgetArea if is_narrow else _Area.RightDockWidgetArea
        )
        if layout := self.layout():
            layout.invalidate()
            layout.activate()

    def _dock(self, name: str, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(name)
        dock.setFeatures(
            QDockWidget.DockWidgetFeature.DockWidgetMovable | QDockWidget.DockWidgetFeature.DockWidgetClosable
        )
        dock.setWidget(widget)
        self.addDockWidget(area, dock)
        return dock

    def _connect_state_page(self) -> None:
        page, document = self.state_page, self.canvas.document
        page.names_needed.connect(self.names_dock.show)
        for signal in (page.rules.selectionModel().selectionChanged, page.rules.pointed):
            signal.connect(lambda: self.graph.light_rules(page.rules.chosen_rules))
        self.graph.rule_chosen.connect(page.show_rule)
        self.graph.enlarge.toggled.connect(self._make_room_for_details)
        self.problems.cell_chosen.connect(page.go_to)
        document.changed.connect(self._arrange_for_diagram)

    def _arrange_for_diagram(self) -> None:
        self.arrange(for_states=isinstance(self.canvas.document.diagram, StateModel))

    @property
    def shows_states(self) -> bool:
        return self._set_aside is not None

    @property
    def sheet(self) -> Sheet:
        """What zooming acts on."""
        return self.graph.view if self.shows_states else self.canvas

    @property
    def drawing(self) -> Drawing | None:
        """None for a state graph that is not there, or is too large to draw."""
        return self.graph.drawing if self.shows_states else self.canvas.scene.drawing

    def arrange(self, *, for_states: bool) -> None:
        """The rules need the width of the window, and no palette."""
        if for_states == self.shows_states:
            return
        had_focus = self._stage.isAncestorOf(self.focusWidget()) or self.state_page.names.isAncestorOf(
            self.focusWidget()
        )
        if self._set_aside is None:
            needless = self.docks[:1] if self.canvas.document.project.time is None else self.docks[::2]
            docks = self._set_aside = [dock for dock in needless if not dock.isHidden()]
        else:
            docks, self._set_aside = self._set_aside, None
        for dock in docks:
            dock.setHidden(for_states)
        self._stage.setCurrentWidget(self.state_page if for_states else self.canvas)
        self._show_panels(for_states=for_states)
        if for_states:
            self.resizeDocks([self.names_dock, self.docks[1]], [self.height(), 1], Qt.Orientation.Vertical)
            self._results.suppose(None)
        if had_focus:
            self.focus_diagram()

    def _show_panels(self, *, for_states: bool) -> None:
        self.names_dock.setVisible(for_states)
        self.names_dock.toggleViewAction().setVisible(for_states)
        self.docks[0].toggleViewAction().setVisible(not for_states)
        own: dict[QWidget, bool] = {self.graph: True}
        own |= dict.fromkeys([self.paths, self.cuts, self.importance, self.components, self.parameters], False)
        self.pages.setTabVisible(self.pages.indexOf(first := self.graph if for_states else self.paths), True)
        if self.pages.currentWidget() in own:
            self.pages.setCurrentWidget(first)
        for page, is_for_states in own.items():
            self.pages.setTabVisible(self.pages.indexOf(page), is_for_states == for_states)

    def focus_diagram(self) -> None:
        (self.state_page if self.shows_states else self.canvas).setFocus()

    def lasting_state(self) -> QByteArray:
        """The panels as the user left them, less what a state model or a solution has borrowed."""
        shows_states, page = self.shows_states, self.pages.currentWidget()
        self.arrange(for_states=False)
        self.pages.setCurrentIndex(0)
        QApplication.sendPostedEvents(self, QEvent.Type.LayoutRequest)
        state = self.saveState()
        self.arrange(for_states=shows_states)
        self.pages.setCurrentWidget(page)
        return state

    def _prefer_cuts(self) -> None:
        """A large tree is read by its cuts; its paths are long, and slow to find."""
        tree = self.canvas.document.diagram
        if isinstance(tree, FaultTree) and len(tree.gates) > _MANY_GATES and self.pages.currentWidget() is self.paths:
            self.pages.setCurrentWidget(self.cuts)

    def _edit_mission_time(self) -> None:
        self.canvas.document.select(())
        self.docks[2].show()
        self.properties.mission.time.setFocus()
        self.properties.mission.time.selectAll()

    def _edit_data(self) -> None:
        self.docks[2].show()
        self.properties.law.focus_first()

    def show_page(self, page: QWidget) -> None:
        self.docks[-1].show()
        self.pages.setCurrentWidget(page)

    def _make_room_for_details(self) -> None:
        """Schemes and charts need more height than a table does."""
        dock, page = self.docks[-1], self.pages.currentWidget()
        share = _DETAILS_SHARE if isinstance(page, DetailPanel) else 0
        if page is self.graph:
            share = _LARGE_GRAPH_SHARE if self.graph.enlarge.isChecked() else _GRAPH_SHARE
        if share != self._share and self.isVisible():
            usual = dock.height() if self._usual_height is None else self._usual_height
            self.resizeDocks([dock], [max(usual, self.height() * share // 100)], Qt.Orientation.Vertical)
            self._share, self._usual_height = share, usual if share else None

    def _hide_refusal(self) -> None:
        self.refusal.setVisible(self.refusal.isVisible() and self._refusal_outlasts_edit)
        self._refusal_outlasts_edit = False

    def _show_refusal(self, message: str) -> None:
        # Of unfinished typing: the command that ended it must not take the message down unread.
        self._refusal_outlasts_edit = QApplication.focusWidget() in (None, self)
        self.refusal.say(
            message if message[1:2] == " " else message[:1].upper() + message[1:], seconds=_REFUSAL_SECONDS
        )
        self._place_refusal()

    def _place_refusal(self) -> None:
        room = (self.state_page.rules.geometry() if self.shows_states else self.canvas.viewport().geometry()).adjusted(
            8, 0, -8, -8
        )
        width = room.width()
        height = max(self.refusal.heightForWidth(width), 32)
        self.refusal.setGeometry(room.left(), room.bottom() + 1 - height, width, height)
        self.refusal.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place_refusal()
        return False

    def _follow_results(self, part: str) -> None:
        for page in (self.paths, self.cuts, self.problems):
            self.pages.setTabText(self.pages.indexOf(page), page.title)
        if part in ("problems", "probability", "what_if"):
            self._describe_supposition()

    def _describe_supposition(self) -> None:
        failed, chance = self._results.supposed_failed, self._results.supposed_chance
        if failed is None:
            self.what_if.hide()
            return
        if (state := self.canvas.supposed_state()) is None:
            text = _("There is no result yet. See Problems.")
        elif not failed:
            text = _("What if? Click elements to fail them, and again to mend them. Esc leaves this mode.")
        else:
            text = _("✓ The system works.") if state.works else _("✗ The system has failed.")
            if chance is not None:
                text += " " + _("Given these failures, P = {p} and Q = {q}.", p=chance.text("p"), q=chance.text("q"))
            elif self._results.beyond:
                text += " " + _("The model is too large to find P and Q given these failures.")
        self.what_if.say(text, _("Mend all"), lambda: self._results.suppose(frozenset()))
