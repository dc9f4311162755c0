"""The ways of working a solution, by name."""

from pathcut.engine.analysis import Analysis
from pathcut.model.project import Method
from pathcut.solutions.decomposition import decompose
from pathcut.solutions.enumeration import enumerate_states
from pathcut.solutions.steps import Solution


def usual_method(analysis: Analysis) -> Method:
    """The one saved with the diagram, or else one that suits its elements."""
    return analysis.diagram.method or ("enumeration" if analysis.system.has_three_states else "decomposition")


def solve(analysis: Analysis, method: Method, key: str | None = None) -> Solution:
    return decompose(analysis, key) if method == "decomposition" else enumerate_states(analysis)
