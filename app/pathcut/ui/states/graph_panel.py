"""The state graph beside the table of its states. One that is too large to read is a table of transitions."""

import textwrap
from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QToolButton, QVBoxLayout

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.drawing.shapes import Drawing
from pathcut.model.items import Item
from pathcut.model.measures import Availability, Measures
from pathcut.model.state_graph import StateGraph, Transition
from pathcut.model.units import unit_text
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document
from pathcut.ui.panels.details import DetailPanel
from pathcut.ui.panels.tables import Index, Table
from pathcut.ui.results import Results
from pathcut.ui.states.graph_tables import ListModel, transition_row
from pathcut.ui.states.graph_view import GraphView
from pathcut.ui.states.rules import shown_model

# In letters; a longer title of a column is wrapped.
_TITLE_WIDTH = 22


class GraphPanel(DetailPanel):
    # By a click on one of its transitions.
    rule_chosen = Signal(int)

    def __init__(self, results: Results, document: Document) -> None:
        super().__init__(results, "state_probabilities")
        self._document = document
        self.graph: StateGraph | None = None
        self._rules: Collection[int] = ()
        self._listed: list[Transition] = []
        self.view, self.message, self.summary = GraphView(), plain_label(wraps=True), plain_label(wraps=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.summary.setContentsMargins(6, 2, 6, 2)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.enlarge = QToolButton()
        self.enlarge.setText(_("More room"))
        self.enlarge.setCheckable(True)
        self.enlarge.setAutoRaise(True)
        self.transitions, self.states = Table(_("Transitions")), Table(_("States"))
        self._transitions, self._states = ListModel(self.transitions), ListModel(self.states)
        self._left, self._whole, self._halves = QStackedWidget(), QStackedWidget(), QSplitter()
        self._lay_out()
        self.view.clicked.connect(self._point_at)
        self.transitions.clicked.connect(self._choose_transition)
        self.states.selectionModel().selectionChanged.connect(self._light)
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._explain_absence)
        document.replaced.connect(self.view.fit)
        document.leaving.connect(self.view.fit)

    def _lay_out(self) -> None:
        for widget in (self.view, self.transitions):
            self._left.addWidget(widget)
        for half in (self._left, self.states):
            self._halves.addWidget(half)
        for page in (self.message, self._halves):
            self._whole.addWidget(page)
        self._halves.setStretchFactor(0, 1)
        self.transitions.horizontalHeader().setStretchLastSection(True)
        self.transitions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row := QHBoxLayout())
        row.addWidget(self.summary, 1)
        row.addWidget(self.enlarge, 0, Qt.AlignmentFlag.AlignRight)
        column.addWidget(self._whole, 1)

    @property
    def drawing(self) -> Drawing | None:
        found = self.results.part("graph")
        return found.drawing if found else None

    def light_rules(self, rules: Collection[int]) -> None:
        if rules != self._rules:
            self._rules = rules
            self._light()

    def _follow(self, part: str) -> None:
        if part not in ("graph", "state_probabilities", "measures"):
            return
        found = self.results.part("graph")
        self.graph = found.graph if found else None
        self._whole.setCurrentWidget(self.message if self.graph is None else self._halves)
        self._explain_absence()
        if self.graph is not None and part != "measures":
            self._show_states(self.graph)
            self._left.setCurrentWidget(self.transitions if self.drawing is None else self.view)
            self.view.show_drawing(self.drawing or Drawing(()))
        self._light()

    def _explain_absence(self) -> None:
        self.message.setText(self.results.absence)

    def _show_states(self, graph: StateGraph) -> None:
        # While the new probabilities are on their way, those of the last edit are not shown as its own.
        solved = None if self.results.is_stale("state_probabilities") else self.results.part("state_probabilities")
        head, rows = (solved if isinstance(solved, StateGraph) else graph).table()
        head = [textwrap.fill(title, _TITLE_WIDTH, break_long_words=False) for title in head]
        failed = {row for row, is_failed in enumerate(graph.failed) if is_failed}
        if self._states.show(head, len(rows), rows.__getitem__, lit=(), bold=failed) and solved:
            wanted = min(
                self.states.horizontalHeader().length() + 24, self.width() * (50 if self.drawing else 64) // 100
            )
            self._halves.setSizes([self.width() - wanted, wanted])

    def _chosen_states(self) -> set[int]:
        return {index.row() for index in self.states.selectionModel().selectedRows()}

    def _light(self) -> None:
        """The transitions of the selected rules; in a table they come first."""
        if (graph := self.graph) is None:
            self.summary.hide()
            return
        rules = [rule for rule in self._rules if rule < len(graph.rule_counts)]
        if self.drawing is not None:
            states = {Item("state", str(number)) for number in self._chosen_states()}
            self.view.light(states.union(*(self.results.part("graph").arrows[rule] for rule in rules)))
        else:
            self._list_transitions(graph, rules)
        self.summary.setText(" ".join(filter(None, self._sentences(graph, rules))))
        self.summary.show()

    def _list_transitions(self, graph: StateGraph, rules: Collection[int]) -> None:
        states, model = self._chosen_states(), shown_model(self._document)
        chosen = [each for each in graph.transitions if each.rule in rules and (not states or each.source in states)]
        chosen = chosen or [each for each in graph.transitions if each.source in states]
        listed = list(dict.fromkeys([*chosen, *graph.transitions]))
        head = [_("From state"), _("To state"), _("Rate"), _("Rule")]
        lit = range(len(chosen))
        self._transitions.show(head, len(listed), lambda row: transition_row(model, listed[row]), lit, bold=lit)
        if listed != self._listed:
            self._listed = listed
            self.transitions.scrollToTop()

    def _sentences(self, graph: StateGraph, rules: Sequence[int]) -> list[str]:
        sentences = [graph.summary()]
        if rules:
            count = format_count(sum(graph.rule_counts[rule] for rule in rules))
            sentences.append(_("By the selected rules: {count}.", count=count))
        if isinstance(measures := self.results.part("measures"), Measures):
            if measures.life.mttf is not None:
                sentences.append(f"{_('MTTF')} = {format_number(measures.life.mttf)} {unit_text(measures.unit)}.")
            if isinstance(measures.availability, Availability):
                sentences.append(f"{_('Steady availability')} = {measures.availability.steady.text('p')}.")
        if self.drawing is None:
            sentences.append(_("The graph is too large to draw."))
        sentences.append(graph.repair_remark())
        solved = self.results.part("state_probabilities")
        return sentences + (
            list(solved.remarks) if isinstance(solved, StateGraph) else [*graph.remarks, str(solved or "")]
        )

    def _choose_transition(self, index: Index) -> None:
        self.rule_chosen.emit(self._listed[index.row()].rule)

    def _point_at(self, item: Item | None) -> None:
        if item is None or self.graph is None:
            self.states.clearSelection()
        elif item.kind == "state":
            self.states.selectRow(int(item.name))
        else:
            ends = int(item.name), int(item.other)
            self.rule_chosen.emit(next(each.rule for each in self.graph.transitions if each[:2] == ends))
