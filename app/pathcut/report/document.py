"""A report as data, apart from the format that it is written in."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from pathcut.drawing.shapes import Box, Drawing
from pathcut.solutions.formulas import Equation


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    # Keeps it on the page of the formula or figure that it introduces.
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    align: Literal["left", "right"] = "left"
    stretches: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Picture:
    caption: str
    drawing: Drawing
    window: Box
    # Points for each unit of the drawing.
    scale: float
    turned: bool = False


Block: TypeAlias = Heading | Paragraph | Equation | Table | Picture


@dataclass(frozen=True, slots=True)
class Report:
    title: str
    blocks: tuple[Block, ...]
