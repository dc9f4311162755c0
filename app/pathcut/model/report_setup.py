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
    "design",
    "conclusions",
    "references",
]
SECTIONS: tuple[Section, ...] = get_args(Section)
POINTS_IN_MM = 72 / 25.4
REPORT_SUFFIXES = (".pdf", ".docx")
# In millimetres and points. Beyond them the tables and drawings no longer fit an A4 page.
MARGIN_RANGE = (5, 40)
RANGES = {"font_size": (9, 16), "line_spacing": (1, 2), "indent": (0, 25)}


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
    # Has a title page, contents, task and references, and refers to its figures and tables.
    is_formal: bool = True
    is_justified: bool = True
    numbers_formulas: bool = True
    starts_sections_on_new_pages: bool = True
    # Tried before the usual fonts.
    font: str = ""

    def __post_init__(self) -> None:
        limited = [(_("Margins, mm"), margin, MARGIN_RANGE) for margin in self.margins]
        limited += [(title, getattr(self, name), RANGES[name]) for name, title in measure_titles().items()]
        for title, value, (low, high) in limited:
            if not low <= value <= high:
                raise PathcutError(_("{name}: the value must be from {low} to {high}.", name=title, low=low, high=high))

    def text_area(self, *, turned: bool = False) -> tuple[float, float]:
        """The width and height of an A4 page inside the margins, in points."""
        (width, height), (left, right, top, bottom) = (297, 210) if turned else (210, 297), self.margins
        return (width - left - right) * POINTS_IN_MM, (height - top - bottom) * POINTS_IN_MM


def measure_titles() -> dict[str, str]:
    """By the names of the fields of `Style`."""
    return {"font_size": _("Font size, pt"), "line_spacing": _("Line spacing"), "indent": _("First-line indent, mm")}


STYLES: dict[StyleName, Style] = {
    "plain": Style(Margins(20, 15, 20, 20), 11, 1.1, 0, "center", False, False, False, False),
    "coursework": Style(Margins(30, 10, 15, 20), 14, 1.5, 15, "right"),
    "gost": Style(Margins(30, 15, 20, 20), 14, 1.5, 12.5, "center"),
}


@dataclass(frozen=True, slots=True)
class Details:
    """For the title page, which leaves out what is empty."""

    ministry: str = ""
    institution: str = ""
    faculty: str = ""
    department: str = ""
    work: str = ""
    subject: str = ""
    variant: str = ""
    author: str = ""
    group: str = ""
    programme: str = ""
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
    # The task asks only for P, Q and the working, as a task sheet does, whatever else the report gives.
    has_short_task: bool = False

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
        "design": _("Design questions"),
        "conclusions": _("Conclusions"),
        "references": _("References"),
    }
    return titles[section]


def detail_titles() -> dict[str, str]:
    """By the names of the fields of `Details`."""
    return {
        "ministry": _("Ministry"),
        "institution": _("University"),
        "faculty": _("Faculty"),
        "department": _("Department"),
        "work": _("Kind of work"),
        "subject": _("Subject"),
        "variant": _("Variant"),
        "author": _("Author"),
        "group": _("Student group"),
        "programme": _("Programme"),
        "teacher": _("Supervisor"),
        "city": _("City"),
        "year": _("Year"),
    }
