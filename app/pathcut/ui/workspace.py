"""The canvas with its tabs, its headline and the panels around it."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from pathcut.base.i18n import _
from pathcut.ui.canvas.typing_in_place import InPlaceTyping
from pathcut.ui.canvas.view import Canvas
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
from pathcut.ui.panels.sets import SetsPanel
from pathcut.ui.panels.solution import SolutionPanel
from pathcut.ui.panels.time import TimePanel
from pathcut.ui.results import Results
from pathcut.ui.theme import tab_style

_Area = Qt.DockWidgetArea
_REFUSAL_SECONDS = 8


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
        self.pieces, self.project_tree = Palette(self.canvas), ProjectTree(document)
        self.properties = PropertiesPanel(document)
        self.paths, self.cuts = (SetsPanel(kind, results, self.canvas) for kind in ("paths", "cuts"))
        self.solution, self.components = SolutionPanel(results, self.canvas), ComponentsTable(document)
        self.time, self.importance = TimePanel(results, document), ImportancePanel(results, self.canvas)
        self.parameters = ParametersTable(document)
        self.problems = ProblemsPanel(results, self.canvas)
        self.pages = QTabWidget(documentMode=True)
        self.pages.setAccessibleName(_("Results"))
        self.pages.tabBar().setAccessibleName(_("Results"))
        for bar in (self.tabs, self.pages.tabBar()):
            bar.setStyleSheet(tab_style())
            bar.setDrawBase(False)
        self._usual_height: int | None = None
        self._lay_out()
        self.headline.problems_requested.connect(lambda: self.show_page(self.problems))
        self.headline.time_requested.connect(self._edit_mission_time)
        self.typing.form_requested.connect(self._edit_data)
        self.what_if.close_button.clicked.connect(lambda: results.suppose(None))
        self.pages.currentChanged.connect(self._make_room_for_details)
        document.refused.connect(self._show_refusal)
        document.changed.connect(self.refusal.hide)
        document.replaced.connect(self.notice.hide)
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
        for widget in (self.footnote, self.notice, self.what_if):
            column.addWidget(widget)
        column.addWidget(self.canvas, 1)
        # Over the canvas, not beside it: a refusal must not shift the drawing under the pointer.
        self.refusal.setParent(self.canvas)
        self.canvas.viewport().installEventFilter(self)
        for page, title in (
            (self.paths, self.paths.title),
            (self.cuts, self.cuts.title),
            (self.solution, _("Solution")),
            (self.time, _("Time")),
            (self.importance, _("Importance")),
            (self.components, _("Elements")),
            (self.parameters, _("Parameters")),
            (self.problems, self.problems.title),
        ):
            self.pages.addTab(page, title)
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self.docks = [
            self._dock("palette", _("Palette"), self.pieces, _Area.LeftDockWidgetArea),
            self._dock("project", _("Project"), self.project_tree, _Area.LeftDockWidgetArea),
            self._dock("properties", _("Properties"), self.properties, _Area.RightDockWidgetArea),
            self._dock("results", _("Results"), self.pages, _Area.BottomDockWidgetArea),
        ]
        self.resizeDocks(self.docks[:2], [420, 140], Qt.Orientation.Vertical)
        self.resizeDocks(self.docks[::2], [190, 230], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks[3:], [215], Qt.Orientation.Vertical)

    def _dock(self, name: str, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(name)
        dock.setFeatures(
            QDockWidget.DockWidgetFeature.DockWidgetMovable | QDockWidget.DockWidgetFeature.DockWidgetClosable
        )
        dock.setWidget(widget)
        self.addDockWidget(area, dock)
        return dock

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
        dock, wanted = self.docks[-1], self.height() * 55 // 100
        if isinstance(self.pages.currentWidget(), DetailPanel):
            if dock.height() >= wanted or self._usual_height is not None:
                return
            self._usual_height = dock.height()
            self.resizeDocks([dock], [wanted], Qt.Orientation.Vertical)
        elif self._usual_height is not None:
            self.resizeDocks([dock], [self._usual_height], Qt.Orientation.Vertical)
            self._usual_height = None

    def _show_refusal(self, message: str) -> None:
        self.refusal.say(
            message if message[1:2] == " " else message[:1].upper() + message[1:], seconds=_REFUSAL_SECONDS
        )
        self._place_refusal()

    def _place_refusal(self) -> None:
        width = self.canvas.viewport().width() - 16
        height = max(self.refusal.heightForWidth(width), 32)
        self.refusal.setGeometry(8, self.canvas.viewport().height() - height - 8, width, height)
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
        self.what_if.say(text, _("Mend all"), lambda: self._results.suppose(frozenset()))
