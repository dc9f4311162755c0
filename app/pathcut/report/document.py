"""A report as data, apart from the format that it is written in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from pathcut.base.i18n import _
from pathcut.drawing.shapes import Box, Drawing
from pathcut.model.report_setup import STYLES, Style
from pathcut.solutions.formulas import Equation
from pathcut.solutions.steps import Table


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    level: int = 1
    # Conclusions and references have no number.
    is_numbered: bool = True


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    # Keeps it on the page of the formula or figure that it introduces.
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class Picture:
    caption: str
    drawing: Drawing
    window: Box
    # Points for each unit of the drawing.
    scale: float
    turned: bool = False


@dataclass(frozen=True, slots=True)
class Plot:
    caption: str
    svg: str


@dataclass(frozen=True, slots=True)
class Legend:
    """The letters of the formula above, each with its meaning."""

    entries: tuple[tuple[str, str], ...]


Block: TypeAlias = Heading | Paragraph | Equation | Legend | Table | Picture | Plot


def first_few(names: Sequence[str], most: int) -> str:
    return ", ".join([*names[:most], "…"] if len(names) > most else names)


def note(text: str) -> Paragraph:
    return Paragraph(_("Note: {text}", text=text))


@dataclass(frozen=True, slots=True)
class TitlePage:
    """Its lines, from the top down."""

    head: tuple[str, ...]
    work: str
    about: tuple[str, ...]
    # Who signs: the role and the name.
    signers: tuple[tuple[str, str], ...]
    foot: str


@dataclass(frozen=True, slots=True)
class Report:
    title: str
    blocks: tuple[Block, ...]
    style: Style = STYLES["plain"]
    title_page: TitlePage | None = None
    has_contents: bool = False
    author: str = ""
