"""A report as PDF."""

from dataclasses import asdict

from pathcut.base.i18n import _, language
from pathcut.drawing.svg import svg_of
from pathcut.report.document import Block, Heading, Paragraph, Picture, Plot, Report
from pathcut.report.typesetting import typeset
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import tokens
from pathcut.solutions.steps import Table

_PLOT_WIDTH = 475


def report_pdf(report: Report) -> bytes:
    data = {
        "title": report.title,
        "language": language(),
        "words": {"figure": _("Figure"), "table": _("Table")},
        "blocks": [_block(block) for block in report.blocks],
    }
    return typeset("report.typ", data, "pdf")


def _block(block: Block) -> dict[str, object]:
    match block:
        case Heading() | Paragraph() | Table():
            return {"kind": type(block).__name__, **asdict(block)}
        case Equation():
            return {"kind": "Equation", "tokens": [token._asdict() for token in tokens(block)]}
        case Plot(caption, svg):
            return {"kind": "Picture", "caption": caption, "svg": svg, "width": _PLOT_WIDTH, "turned": False}
        case Picture(caption, drawing, window, scale, turned):
            svg = svg_of(drawing, window)
            return {"kind": "Picture", "caption": caption, "svg": svg, "width": window.width * scale, "turned": turned}
