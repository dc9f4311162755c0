"""What the editor asks the worker for. Two equal requests have equal answers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pathcut.drawing.shapes import Drawing
from pathcut.model.bounds import Beyond
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Chance
from pathcut.model.dependencies import diagrams_behind
from pathcut.model.items import Item
from pathcut.model.project import Diagram, FaultTree, Method, Project
from pathcut.model.sets import SetKind, SetView
from pathcut.model.state_graph import StateGraph
from pathcut.model.state_model import StateModel


@dataclass(frozen=True)
class Request:
    project: Project
    diagram: str
    gates: frozenset[str] = frozenset()
    failed: frozenset[str] = frozenset()
    # The slow parts are worked out only while their panel is in view.
    wanted: frozenset[str] = frozenset()
    method: Method | None = None
    key: str | None = None
    part_methods: tuple[tuple[str, Method], ...] = ()
    chart: ChartRequest | None = None
    set_views: tuple[tuple[SetKind, SetView], ...] = ()


class Outcome(NamedTuple):
    """P and Q, with what belongs beside them."""

    chance: Chance | None = None
    notes: Sequence[str] = ()
    sets_warning: str | None = None
    time: float | None = None
    modes: tuple[Chance, Chance] | None = None
    # In place of `chance`, where the decision diagram is past the budget.
    beyond: Beyond | None = None


class ShownGraph(NamedTuple):
    graph: StateGraph
    # None if it is too large to read.
    drawing: Drawing | None
    # In the drawing, those of each rule.
    arrows: Sequence[Sequence[Item]]


def logic_only(project: Project, names: Iterable[str]) -> Project:
    """Just what the results of these diagrams depend on, so that moving a block does not solve it again."""

    def bare(diagram: Diagram) -> Diagram:
        if isinstance(diagram, StateModel):
            return replace(diagram, description="")
        diagram = replace(diagram.without_positions(), notes=(), key=None, method=None, part_methods={})
        if not isinstance(diagram, FaultTree):
            return diagram
        gates = {key: replace(gate, collapsed=False) if gate.collapsed else gate for key, gate in diagram.gates.items()}
        return replace(diagram, gates=gates, loose_events=dict.fromkeys(diagram.loose_events, (0.0, 0.0)))

    behind = dict.fromkeys(inner for name in names for inner in diagrams_behind(project, name))
    diagrams = tuple(bare(project.diagram(inner)) for inner in behind)
    return replace(project, diagrams=diagrams, title="", studies=())
