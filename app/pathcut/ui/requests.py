"""What the editor asks the worker for. Two equal requests have equal answers."""

from dataclasses import dataclass, replace

from pathcut.base.walking import children_first
from pathcut.model.project import Diagram, FaultTree, Project


@dataclass(frozen=True)
class Request:
    project: Project
    diagram: str
    gates: frozenset[str] = frozenset()
    failed: frozenset[str] = frozenset()
    with_solution: bool = False
    key: str | None = None


def logic_only(project: Project, name: str) -> Project:
    """Just what a diagram's results depend on, so that moving a block does not solve it again."""

    def bare(diagram: Diagram) -> Diagram:
        diagram = replace(diagram.without_positions(), notes=(), key=None)
        if not isinstance(diagram, FaultTree):
            return diagram
        gates = {key: replace(gate, collapsed=False) if gate.collapsed else gate for key, gate in diagram.gates.items()}
        return replace(diagram, gates=gates, loose_events=dict.fromkeys(diagram.loose_events, (0.0, 0.0)))

    diagrams = tuple(bare(project.diagram(inner)) for inner in children_first([name], project.sub_diagrams))
    return replace(project, diagrams=diagrams, title="")
