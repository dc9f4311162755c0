"""The results for the diagram shown, kept in step with each edit."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from pathcut.base.i18n import _
from pathcut.drawing.outline import TreeOutline
from pathcut.model.bounds import Beyond
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Chance, Values
from pathcut.model.dependencies import components_behind
from pathcut.model.problems import Problem
from pathcut.model.project import FaultTree
from pathcut.model.sets import SetKind, SetView
from pathcut.model.state_model import StateModel
from pathcut.ui.document import Document
from pathcut.ui.requests import Outcome, Request, logic_only
from pathcut.ui.worker import Worker

PARTS: tuple[str, ...] = (
    "problems",
    "probability",
    "what_if",
    "values",
    "cuts",
    "paths",
    "set_orders",
    "importance",
    "measures",
    "chart",
    "solution",
)
PARTS += ("graph", "state_probabilities")

# Old numbers stay this long, so that quick answers do not flicker; then they are taken down.
_STALE_MS = 150
# The solution and the charts are slow, and wait for a pause in the editing.
_DETAILS_DELAY_MS = 120
_LONG_MS = 5000


class Results(QObject):
    updated = Signal(str)
    busy_changed = Signal()
    supposition_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._parts: dict[str, Any] = {}
        self._stale: set[str] = set()
        self._request: Request | None = None
        self._submitted: Request | None = None
        self._wanted: frozenset[str] = frozenset()
        # The components failed in what-if mode; None outside it.
        self.supposed_failed: frozenset[str] | None = None
        self.failure: str | None = None
        self.is_cancelled = False
        self._set_views: dict[SetKind, SetView] = {}
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._fail)
        self.worker.finished.connect(self._finish)
        self._stale_timer = QTimer(self, singleShot=True, interval=_STALE_MS)
        self._stale_timer.timeout.connect(self._drop_stale)
        self._details_timer = QTimer(self, singleShot=True, interval=_DETAILS_DELAY_MS)
        self._details_timer.timeout.connect(self._ask_for_details)
        self._long_timer = QTimer(self, singleShot=True, interval=_LONG_MS)
        self._long_timer.timeout.connect(self.busy_changed)
        document.replaced.connect(self._reset)
        document.changed.connect(self.refresh)

    @property
    def is_busy(self) -> bool:
        return self.worker.is_busy or self._details_timer.isActive()

    @property
    def diagram_name(self) -> str:
        return self._document.diagram.name

    @property
    def time_unit(self) -> str:
        return self._document.project.time_unit

    def part(self, name: str) -> Any:
        """None until it has come; a PathcutError if it cannot be had."""
        return self._parts.get(name)

    def is_stale(self, part: str) -> bool:
        """Whether it is still that of an earlier edit."""
        return part in self._stale

    @property
    def outcome(self) -> Outcome:
        return self._parts.get("probability") or Outcome()

    @property
    def chance(self) -> Chance | None:
        return self.outcome.chance

    @property
    def beyond(self) -> Beyond | None:
        """Never that of an earlier edit."""
        return None if self.is_stale("probability") else self.outcome.beyond

    @property
    def may_end_in_bounds(self) -> bool:
        """Whether P and Q of a scheme or a tree have been waited for long."""
        is_waiting = self.worker.is_busy and self.part("probability") is None and not self._long_timer.isActive()
        return is_waiting and not isinstance(self._document.diagram, StateModel)

    @property
    def problems(self) -> list[Problem]:
        """With the remarks that belong beside the numbers."""
        remarks = [*self._document.project.remarks, *self.outcome.notes]
        if not self.values.complete:
            remarks.append(Values.incomplete_warning())
        name = self.diagram_name
        failures = [Problem("error", self.failure, name)] if self.failure else []
        return [*failures, *self._parts.get("problems", []), *(Problem("warning", text, name) for text in remarks)]

    @property
    def supposed_chance(self) -> Chance | None:
        return self._parts.get("what_if") if self.supposed_failed else self.chance

    @property
    def values(self) -> Values:
        values = self._parts.get("values")
        return values if isinstance(values, Values) else Values()

    @property
    def absence(self) -> str:
        """Why a result is not there."""
        if self.is_cancelled:
            return _("The calculation was cancelled. It starts again with the next edit.")
        if self.outcome.beyond is not None:
            return _("The model is too large for this: only P and Q can be found.")
        if self.may_end_in_bounds:
            return _("Calculating… If the exact P and Q prove too hard, bounds for them will follow in a few minutes.")
        return _("Calculating…") if self.is_busy else _("There is no result yet. See Problems.")

    def view_sets(self, kind: SetKind, view: SetView | None) -> None:
        """None leaves it to the job: the first page, if that comes cheap."""
        others = {each: chosen for each, chosen in self._set_views.items() if each != kind}
        if (views := others if view is None else {**others, kind: view}) != self._set_views:
            self._set_views = views
            if self._request is not None:
                self.refresh()

    def want(self, part: str, wanted: bool) -> None:
        """For "solution", "importance", "chart" and "state_probabilities"."""
        self._wanted = self._wanted | {part} if wanted else self._wanted - {part}
        if wanted:
            self._ask_for_details()

    @property
    def chart_request(self) -> ChartRequest:
        """What the user chose, less whatever is no longer there."""
        project, chosen = self._document.project, self._document.chart
        parts = set(components_behind(project, self.diagram_name)) if chosen.parts else set()
        diagrams = tuple(name for name in chosen.diagrams if name in project.diagram_names)
        return replace(chosen, diagrams=diagrams, parts=tuple(name for name in chosen.parts if name in parts))

    def choose_chart(self, request: ChartRequest) -> None:
        self._document.chart = request
        self.refresh()

    def suppose(self, failed: frozenset[str] | None) -> None:
        self.supposed_failed = failed
        self.refresh()
        self.supposition_changed.emit()

    def cancel(self) -> None:
        self.worker.stop()
        self._details_timer.stop()
        self.is_cancelled = True
        self._submitted = self._with_details() or self._submitted
        self._finish()

    def resume(self) -> None:
        if self._request is not None:
            self._submit(self._request, urgent=True)

    def shut_down(self) -> None:
        self._document.changed.disconnect(self.refresh)
        self._request = None
        self._details_timer.stop()
        self.worker.stop()

    def refresh(self) -> None:
        if not self._document.is_open:
            return
        project, diagram = self._document.project, self._document.diagram
        shown = TreeOutline.of(diagram).visible() if isinstance(diagram, FaultTree) else []
        failed = frozenset(name for name in self.supposed_failed or () if name in project.components)
        model = logic_only(project, [diagram.name, *self.chart_request.diagrams])
        request, old = Request(model, diagram.name, frozenset(item.name for item in shown), failed), self._request
        request = replace(request, set_views=tuple(sorted(self._set_views.items())))
        if self.is_cancelled and old is not None and request != old and request == replace(old, gates=request.gates):
            # Looking through the branches is no reason to start again.
            self._request = request
            self._submitted = self._with_details() or self._submitted
            return
        if request == old:
            self._ask_for_details()
            return
        is_new_model = old is None or (old.project, old.diagram) != (request.project, request.diagram)
        self._stale |= set(PARTS) if is_new_model else {"what_if"}
        if old is None or old.diagram != request.diagram:
            self._drop_stale()
        self._request = request
        self._submit(request, urgent=is_new_model)

    def _submit(self, request: Request, *, urgent: bool) -> None:
        self._submitted, self.failure, self.is_cancelled = request, None, False
        self._details_timer.stop()
        if not self._stale_timer.isActive():
            self._stale_timer.start()
        if urgent:
            self._long_timer.start()
        self.worker.submit("analyse", request, urgent=urgent)
        self.busy_changed.emit()

    def _with_details(self) -> Request | None:
        """The request for the panels in view, if it has not been made yet."""
        if not self._wanted or self._request is None or self.failure:
            return None
        diagram, chart = self._document.diagram, self.chart_request if "chart" in self._wanted else None
        request = replace(self._request, wanted=self._wanted, method=diagram.method, key=diagram.key, chart=chart)
        request = replace(request, part_methods=tuple(diagram.part_methods.items()))
        return None if request == self._submitted else request

    def _ask_for_details(self) -> None:
        if not self.worker.is_busy and (request := self._with_details()) is not None:
            self._submit(request, urgent=False)
        self.busy_changed.emit()

    def _reset(self) -> None:
        self._request = None
        if self.supposed_failed is not None:
            self.supposed_failed = None
            self.supposition_changed.emit()

    def _take(self, part: str, value: object) -> None:
        self._stale.discard(part)
        if self._parts.get(part) != value:
            self._parts[part] = value
            self.updated.emit(part)

    def _fail(self, message: str) -> None:
        self.failure = message
        self.updated.emit("problems")

    def _finish(self) -> None:
        self._stale_timer.stop()
        if self._with_details() is not None:
            self._details_timer.start()
        self._drop_stale()
        self.busy_changed.emit()

    def _drop_stale(self) -> None:
        dropped = [part for part in PARTS if part in self._stale and self._parts.pop(part, None) is not None]
        self._stale.clear()
        for part in dropped:
            self.updated.emit(part)
