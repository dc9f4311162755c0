"""A report as PDF."""

from dataclasses import asdict

from pathcut.base.i18n import _, language
from pathcut.model.report_setup import Style
from pathcut.report.document import Heading, Legend, Paragraph, Picture, Plot, Report
from pathcut.report.layout import (
    FONTS,
    MAX_UNBROKEN_ROWS,
    NUMBER_ROOM,
    Placed,
    column_widths,
    legend_lines,
    stretches,
    svg_and_width,
    table_font_size,
)
from pathcut.report.typesetting import typeset, typeset_pages
from pathcut.solutions.formulas import Equation
from pathcut.solutions.steps import Table

_PREVIEW_PPI = 72


def report_pdf(report: Report) -> bytes:
    return typeset("report.typ", _data(report), "pdf")


def page_pictures(report: Report) -> list[bytes]:
    """A PNG of each page."""
    return typeset_pages("report.typ", _data(report), "png", _PREVIEW_PPI)


def _data(report: Report) -> dict[str, object]:
    style = report.style
    return {
        "title": report.title,
        "author": report.author,
        "language": language(),
        "style": asdict(style)
        | {"width": style.text_area()[0], "number_room": NUMBER_ROOM, "unbroken_rows": MAX_UNBROKEN_ROWS},
        "fonts": [*filter(None, [style.font]), *FONTS, "DejaVu Sans"],
        "title_page": report.title_page and asdict(report.title_page),
        "contents": _("Contents") if report.has_contents else None,
        "stretches": [
            {"turned": turned, "items": [_item(item, style) for item in items]} for turned, items in stretches(report)
        ],
    }


def _item(item: Placed, style: Style) -> dict[str, object]:
    match block := item.block:
        case Heading() | Paragraph():
            return {"kind": type(block).__name__, **asdict(block), "title": item.title, "is_centred": item.is_centred}
        case Table():
            sizes = {"size": table_font_size(style, block), "widths": column_widths(style, block)}
            return {"kind": "Table", **asdict(block), **sizes, "title": item.title, "continuation": item.continuation}
        case Equation():
            lines = [[token._asdict() for token in line] for line in item.lines]
            return {"kind": "Equation", "lines": lines, "number": item.number}
        case Legend():
            return {"kind": "Legend", "lines": legend_lines(block)}
        case Picture() | Plot():
            svg, width = svg_and_width(style, block)
            return {"kind": "Picture", "title": item.title, "svg": svg, "width": width}
