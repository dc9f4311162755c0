"""What a teacher asks for, and what comes of it. Light enough for the editor's window to import."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pathcut.base.resources import RESOURCES
from pathcut.model.components import Chance
from pathcut.model.report_setup import StyleName

KEY_WORKBOOK = "answer-key.xlsx"
SAMPLE_TABLE = RESOURCES / "variants" / "variants.csv"
SAMPLE_SCHEMES = RESOURCES / "variants" / "schemes.pathcut"


@dataclass(frozen=True, slots=True)
class Order:
    table: Path
    schemes: tuple[Path, ...]
    folder: Path
    solutions: bool = False
    style: StyleName = "coursework"
    # Of the worked solutions.
    suffix: str = ".pdf"


class Answer(NamedTuple):
    variant: str
    scheme: str
    chance: Chance


class Progress(NamedTuple):
    """In files."""

    done: int
    total: int


@dataclass(slots=True)
class Outcome:
    answers: list[Answer] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
