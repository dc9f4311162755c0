"""What the user chooses about a report: its look, its sections and who wrote it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.model.project import Method

StyleName = Literal["plain", "coursework", "gost"]
Section = Literal[
    "title",
    "contents",
    "task",
    "schemes",
    "elements",
    "solution",
    "formulas",
    "results",
    "plots",
    "sets",
    "importance",
    "conclusions",
    "references",
]
SECTIONS: tuple[Section, ...] = get_args(Section)
REPORT_SUFFIXES = (".pdf", ".docx")
# In millimetres and points. Beyond them the tables and drawings no longer fit an A4 page.
MARGIN_RANGE, FONT_SIZE_RANGE = (5, 40), (9, 16)


class Margins(NamedTuple):
    """In millimetres."""

    left: float
    right: float
    top: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Style:
    margins: Margins
    font_size: float
    line_spacing: float
    # Of a paragraph's first line, in millimetres.
    indent: float
    page_number: Literal["right", "center"]
    # Justified text, numbered formulas, and each section on a new page.
    is_formal: bool
    # Tried before the usual fonts.
    font: str = ""

    def __post_init__(self) -> None:
        if not all(MARGIN_RANGE[0] <= margin <= MARGIN_RANGE[1] for margin in self.margins):
            raise PathcutError(
                _("A margin must be from {low} to {high} mm.", low=MARGIN_RANGE[0], high=MARGIN_RANGE[1])
            )
        if not FONT_SIZE_RANGE[0] <= self.font_size <= FONT_SIZE_RANGE[1]:
            low, high = FONT_SIZE_RANGE
            raise PathcutError(_("The font size must be from {low} to {high} pt.", low=low, high=high))


STYLES: dict[StyleName, Style] = {
    "plain": Style(Margins(20, 15, 20, 20), 11, 1.1, 0, "center", is_formal=False),
    "coursework": Style(Margins(30, 10, 15, 20), 14, 1.5, 15, "right", is_formal=True),
    "gost": Style(Margins(30, 15, 20, 20), 14, 1.5, 12.5, "center", is_formal=True),
}


@dataclass(frozen=True, slots=True)
class Details:
    """For the title page, which leaves out what is empty."""

    institution: str = ""
    department: str = ""
    subject: str = ""
    variant: str = ""
    author: str = ""
    group: str = ""
    teacher: str = ""
    city: str = ""
    year: str = ""


@dataclass(frozen=True, slots=True)
class ReportSetup:
    style: Style = STYLES["plain"]
    # None for the usual ones of the style.
    sections: frozenset[Section] | None = None
    methods: tuple[Method, ...] = ()
    details: Details = field(default_factory=Details)

    def has(self, section: Section) -> bool:
        if self.sections is not None:
            return section in self.sections
        return self.style.is_formal or section not in ("title", "contents", "task", "references")


def style_title(name: StyleName) -> str:
    return {"plain": _("Plain"), "coursework": _("Coursework"), "gost": _("GOST 7.32")}[name]


def section_title(section: Section) -> str:
    titles: dict[Section, str] = {
        "title": _("Title page"),
        "contents": _("Contents"),
        "task": _("Task"),
        "schemes": _("Diagrams"),
        "elements": _("Element data"),
        "solution": _("Solution"),
        "formulas": _("Formulas for the whole system"),
        "results": _("Reliability of the system"),
        "plots": _("Plots"),
        "sets": _("Minimal paths and cuts"),
        "importance": _("Importance of the elements"),
        "conclusions": _("Conclusions"),
        "references": _("References"),
    }
    return titles[section]


def detail_titles() -> dict[str, str]:
    """By the names of the fields of `Details`."""
    return {
        "institution": _("Institution"),
        "department": _("Department"),
        "subject": _("Subject"),
        "variant": _("Variant"),
        "author": _("Author"),
        "group": _("Student group"),
        "teacher": _("Teacher"),
        "city": _("City"),
        "year": _("Year"),
    }
