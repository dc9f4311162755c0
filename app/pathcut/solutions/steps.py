"""A worked solution as data. The editor's panel, the command line and the report are renderings of it."""

from dataclasses import dataclass

from pathcut.drawing.shapes import Drawing
from pathcut.model.components import Chance
from pathcut.solutions.formulas import Equation


@dataclass(frozen=True, slots=True)
class Step:
    text: str
    equations: tuple[Equation, ...] = ()
    # A step with a title opens a new part of the solution.
    title: str = ""
    drawing: Drawing | None = None


@dataclass(frozen=True, slots=True)
class Solution:
    steps: tuple[Step, ...]
    chance: Chance
    # None if the diagram has no element whose state is in doubt.
    key: str | None
    if_working: Chance
    if_failed: Chance
