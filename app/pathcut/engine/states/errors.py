"""Faults of a state model that only show while its states are generated."""

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.model.problems import Problem


class CellError(PathcutError):
    def __init__(self, message: str, problem: Problem | None = None) -> None:
        super().__init__(message)
        self.problem = problem


class GrowthError(CellError, TooLargeError):
    """The states go on past the limit."""
