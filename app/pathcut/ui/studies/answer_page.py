"""An answer: its sentences, notes and tables above, and one of its graphs below."""

import math
from functools import partial
from html import escape
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QMenu, QPushButton, QSplitter, QTextBrowser, QWidget

from pathcut.base.i18n import _
from pathcut.model.studies.answers import Bars, Graph
from pathcut.report.graphs import draw_graph, offered_points
from pathcut.report.plots import CHART_SUFFIXES
from pathcut.solutions.steps import Step
from pathcut.studies.findings import Findings
from pathcut.ui.panels.details import ChartView
from pathcut.ui.panels.step_html import step_html
from pathcut.ui.theme import theme

# How near to a point a click must be, in pixels.
_REACH = 14
_MOST_FOR_TEXT = 0.45


def _html(findings: Findings) -> str:
    answer = findings.answer
    sentences = [f"<b>{escape(text)}</b>" for text in answer.summary[:1]] + list(map(escape, answer.summary[1:]))
    sentences += [
        f'<span style="color: {theme().caution}">{escape(_("Note: {text}", text=text))}</span>' for text in answer.notes
    ]
    tables = (step_html(Step(table.caption, table=table), "") for table in findings.tables)
    return "".join([*(f'<p style="margin: 0 0 5px 0">{text}</p>' for text in sentences), *tables])


class AnswerPage(QSplitter):
    offer_clicked = Signal(int)
    export_requested = Signal(str)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._graphs: tuple[Graph | Bars, ...] = ()
        self._offer: int | None = None
        self._is_divided_by_hand = False
        self.text, self.chart = QTextBrowser(), ChartView(_("Plots"))
        self.text.setAccessibleName(_("Answer"))
        self.text.document().setDocumentMargin(8)
        self.captions, self.export, self._lower = QComboBox(), QPushButton(_("Export")), QWidget()
        self.captions.setAccessibleName(_("Plots"))
        self.captions.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.export.setMenu(formats := QMenu(self))
        for suffix in CHART_SUFFIXES:
            formats.addAction(f"{suffix[1:].upper()}…", partial(self.export_requested.emit, suffix))
        grid = QGridLayout(self._lower)
        grid.setContentsMargins(4, 0, 4, 4)
        grid.addWidget(self.captions, 0, 0)
        grid.addWidget(self.export, 0, 1)
        grid.addWidget(self.chart, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        self.addWidget(self.text)
        self.addWidget(self._lower)
        self._lower.hide()
        self.captions.activated.connect(self._paint)
        self.chart.mouse_moved.connect(self._point)
        self.chart.clicked.connect(self._click)
        self.splitterMoved.connect(lambda: setattr(self, "_is_divided_by_hand", True))

    @property
    def graph(self) -> Graph | Bars | None:
        return self._graphs[self.captions.currentIndex()] if self._graphs else None

    def show_findings(self, findings: Findings | None, offer: int | None = None) -> None:
        scroll = self.text.verticalScrollBar().value()
        self.text.setHtml(_html(findings) if findings else "")
        self.text.verticalScrollBar().setValue(scroll)
        self._graphs, self._offer = findings.answer.graphs if findings else (), offer
        self._lower.setVisible(bool(self._graphs))
        if self._graphs:
            # The same plot stays in view through edits: by its caption, or else by its place.
            captions, old = [graph.caption for graph in self._graphs], self.captions.currentText()
            place = self.captions.currentIndex() if self.captions.count() == len(captions) else 0
            self.captions.clear()
            self.captions.addItems(captions)
            self.captions.setCurrentIndex(captions.index(old) if old in captions else place)
            self._divide()
            self._paint()

    def show_offer(self, offer: int) -> None:
        self._offer = offer
        if self.graph is not None and offered_points(self.graph):
            self._paint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._divide()

    def _divide(self) -> None:
        if self._graphs and not self._is_divided_by_hand:
            wanted = math.ceil(self.text.document().size().height()) + 2 * self.text.frameWidth() + 4
            upper = min(wanted, round(_MOST_FOR_TEXT * self.height()))
            self.setSizes([upper, self.height() - self.handleWidth() - upper])

    def _paint(self) -> None:
        if (graph := self.graph) is not None:
            self.chart.paint(lambda figure: draw_graph(figure, graph, theme().inks, self._offer))

    def _offer_at(self, event: Any) -> int | None:
        points = offered_points(self.graph) if self.graph is not None and event.inaxes is not None else []
        if not points:
            return None
        places = event.inaxes.transData.transform([point[:2] for point in points])
        distances = [math.dist(place, (event.x, event.y)) / self.devicePixelRatioF() for place in places]
        near = [(distance, point[2]) for distance, point in zip(distances, points, strict=True) if distance <= _REACH]
        return min(near)[1] if near else None

    def _point(self, event: Any) -> None:
        is_near = self._offer_at(event) is not None
        event.canvas.setCursor(Qt.CursorShape.PointingHandCursor if is_near else Qt.CursorShape.ArrowCursor)

    def _click(self, event: Any) -> None:
        if (offer := self._offer_at(event)) is not None:
            self.offer_clicked.emit(offer)
