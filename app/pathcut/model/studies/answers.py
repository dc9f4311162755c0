"""The answer to a design question as plain data, for the window, the command line and the report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

Look: TypeAlias = Literal["curve", "points", "steps", "marks", "guide"]


@dataclass(frozen=True, slots=True)
class Line:
    """A `guide` is a thin reference line, such as a target; `marks` are a few points that stand out."""

    name: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    look: Look = "curve"
    # For each point, the index of the offer that a click on it chooses, or -1.
    offers: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Graph:
    caption: str
    x_title: str
    y_title: str
    lines: tuple[Line, ...]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True, slots=True)
class Bars:
    caption: str
    title: str
    values: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Offer:
    """A change that "Apply" can make. `change` is plain data that the tool's function in `editing` takes."""

    title: str
    change: Any


@dataclass(frozen=True, slots=True)
class Progress:
    text: str
    # From 0 to 1, where that is known.
    share: float | None = None


@dataclass(frozen=True, slots=True)
class Answer:
    title: str
    # A sentence for each result.
    summary: tuple[str, ...]
    # Approximations, assumptions and limits that were met.
    notes: tuple[str, ...] = ()
    graphs: tuple[Graph | Bars, ...] = ()
    offers: tuple[Offer, ...] = ()
    # Under their JSON keys.
    facts: Mapping[str, Any] = field(default_factory=dict)
    # For the conclusions of a report, where the first sentence alone would say too little.
    conclusion: tuple[str, ...] = ()
