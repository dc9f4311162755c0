"""A chart as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from pathcut.model.measures import CurveKind


@dataclass(frozen=True, slots=True)
class ChartRequest:
    kind: CurveKind = "P"
    # What to draw beside the system: other diagrams, and its own components.
    diagrams: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    until: float | None = None
    log_time: bool = False
    log_value: bool = False
    points: int = 401


class Series(NamedTuple):
    name: str
    values: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Chart:
    request: ChartRequest
    unit: str
    times: tuple[float, ...]
    series: tuple[Series, ...]
    mission_time: float
    gamma: float
    gamma_life: float | None
    notes: tuple[str, ...]
