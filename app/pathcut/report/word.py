"""A report as a Word document, with real heading styles and editable equations."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

import docx
from docx.enum.section import WD_SECTION
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.oxml import parse_xml
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from pathcut.base.i18n import _
from pathcut.base.xml_text import storable
from pathcut.report.document import Heading, Legend, Paragraph, Picture, Plot, Report, TitlePage
from pathcut.report.layout import (
    MAX_UNBROKEN_ROWS,
    Placed,
    column_widths,
    legend_lines,
    stretches,
    svg_and_width,
    table_font_size,
)
from pathcut.report.omml import omml
from pathcut.report.typesetting import typeset
from pathcut.report.word_styles import add_field, element, set_page, set_styles
from pathcut.solutions.formulas import Equation
from pathcut.solutions.steps import Table

_PICTURE_PPI = 250
_LINE = 1.15


def report_docx(report: Report) -> bytes:
    return _Writer(report).written()


class _Writer:
    def __init__(self, report: Report) -> None:
        self._report, self._style, self._document = report, report.style, docx.Document()
        self._style_ids: dict[str, str] = {}
        self._marks: dict[int, int] = {}
        self._follows_table = self._is_page_fresh = False

    def written(self) -> bytes:
        report, document, parts = self._report, self._document, stretches(self._report)
        set_styles(document, self._style, updates_fields=report.has_contents)
        self._style_ids = {each.name: each.style_id for each in document.styles}
        about = document.core_properties
        about.title, about.author, about.comments = storable(report.title)[:255], storable(report.author)[:255], ""
        about.last_modified_by, about.created = "", datetime.now(UTC)
        about.modified = about.created
        first = document.sections[0]
        has_front = report.title_page is not None or report.has_contents
        set_page(first, self._style, turned=parts[0].turned and not has_front)
        add_field(first.footer.paragraphs[0], "PAGE", "1")
        first.different_first_page_header_footer = report.title_page is not None
        if report.title_page is not None:
            self._title_page(report.title_page)
        else:
            self._add("Title", report.title)
        if report.has_contents:
            self._contents([item for part in parts for item in part.items])
        for number, (turned, items) in enumerate(parts):
            if number or has_front:
                self._new_section(turned=turned)
            self._is_page_fresh = True
            for item, following in zip(items, [*items[1:], None], strict=False):
                self._item(item, has_legend=following is not None and isinstance(following.block, Legend))
                self._is_page_fresh = False
        document.save(stream := io.BytesIO())
        return stream.getvalue()

    def _new_section(self, *, turned: bool) -> None:
        section = self._document.add_section(WD_SECTION.NEW_PAGE)
        section.different_first_page_header_footer = False
        set_page(section, self._style, turned=turned)
        # The break comes in a paragraph of its own, which could spill onto an empty page.
        holder = self._document.element.body[-2]
        if (before := holder.getprevious()).tag == holder.tag:
            before.get_or_add_pPr().append(holder.pPr.sectPr)
            holder.getparent().remove(holder)

    def _styled(self, paragraph: WordParagraph, style: str, text: str) -> WordParagraph:
        # By its id: finding a style by name for every cell takes most of the time.
        paragraph._p.style = self._style_ids[style]
        if text:
            paragraph.add_run(storable(text))
        return paragraph

    def _add(self, style: str, text: str = "") -> WordParagraph:
        paragraph = self._styled(self._document.add_paragraph(), style, text)
        if self._follows_table:
            paragraph.paragraph_format.space_before = Pt(self._style.font_size)
        self._follows_table = False
        return paragraph

    def _title_page(self, sheet: TitlePage) -> None:
        (width, height), size = self._style.text_area(), self._style.font_size
        lines = [*sheet.head, sheet.work, *sheet.about, sheet.foot]
        rows = sum(_rows_of(line, size, width) for line in lines) + 1.5 * _rows_of(self._report.title, 20, width)
        rows += sum(max(_rows_of(text, size, 0.35 * width) for text in signer) for signer in sheet.signers)
        share = max(height - rows * (size * _LINE + 6) - 50, 0) / 7
        for line in sheet.head or ("",):
            self._add("Title Page", line)
        work = self._add("Title Page", sheet.work.upper())
        work.runs[0].bold, work.paragraph_format.space_before = True, Pt(3 * share)
        self._add("Title", self._report.title)
        for line in sheet.about:
            self._add("Title Page", line)
        signers = self._document.add_table(0, 3)
        signers.autofit = False
        for column, part in zip(signers.columns, (0.4, 0.22, 0.38), strict=True):
            column.width = Pt(part * width)
        for index, (role, name) in enumerate(sheet.signers):
            for cell, text in zip(signers.add_row().cells, (role, "_" * int(0.34 * width / size), name), strict=True):
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
                form = self._styled(cell.paragraphs[0], "Title Page", text).paragraph_format
                form.alignment, form.space_before = Align.LEFT, Pt(20 if index else 2 * share)
        self._add("Title Page", sheet.foot).paragraph_format.space_before = Pt(2 * share)

    def _contents(self, items: list[Placed]) -> None:
        """Page references and not one TOC field, whose numbers LibreOffice would not bring up to date by itself."""
        title = self._add("Title Page", _("Contents").upper())
        title.runs[0].bold, title.paragraph_format.space_after = True, Pt(self._style.font_size)
        title.paragraph_format.page_break_before = self._report.title_page is not None
        for item in items:
            if isinstance(item.block, Heading) and item.block.level <= 2:
                entry = self._add(f"toc {item.block.level}", f"{item.title}\t")
                add_field(entry, f"PAGEREF _Ref{self._mark(item)} \\h", "–")

    def _mark(self, item: Placed) -> int:
        return self._marks.setdefault(id(item), len(self._marks) + 1)

    def _item(self, item: Placed, *, has_legend: bool) -> None:
        match block := item.block:
            case Heading():
                self._heading(item, block.level)
            case Paragraph(text, leads_in):
                self._add("Body Text", text).paragraph_format.keep_with_next = leads_in or None
            case Equation():
                for index, line in enumerate(item.lines, 1):
                    paragraph, left = self._add("Formula", "\t"), len(item.lines) - index
                    paragraph._p.append(parse_xml(omml(line)))
                    paragraph.paragraph_format.keep_with_next = (index == 1 or left == 1) if left else has_legend
                    if item.number and not left:
                        paragraph.add_run(f"\t{item.number}")
            case Legend():
                for opening, letter, meaning in legend_lines(block):
                    paragraph = self._add("Legend", f"{opening}\t")
                    paragraph.add_run(letter).italic = True
                    paragraph.add_run(meaning)
            case Table():
                self._table(item, block)
            case Picture() | Plot():
                self._picture(item, *svg_and_width(self._style, block))

    def _heading(self, item: Placed, level: int) -> None:
        paragraph, mark = self._add(f"Heading {level}"), str(self._mark(item))
        paragraph._p.append(element("w:bookmarkStart", id=mark, name=f"_Ref{mark}"))
        paragraph.add_run(storable(item.title))
        paragraph._p.append(element("w:bookmarkEnd", id=mark))
        if self._is_page_fresh:
            paragraph.paragraph_format.page_break_before = False
        if item.is_centred:
            paragraph.alignment, paragraph.paragraph_format.first_line_indent = Align.CENTER, Pt(0)

    def _picture(self, item: Placed, svg: str, width: float) -> None:
        box = re.search(r'viewBox="\S+ \S+ (\S+) ([^"]+)"', svg)
        assert box is not None
        pixels = width / 0.75
        data = {"svg": svg, "width": pixels, "height": pixels * float(box[2]) / float(box[1])}
        png = io.BytesIO(typeset("picture.typ", data, "png", _PICTURE_PPI))
        shape = self._add("Figure").add_run().add_picture(png, width=Pt(width))
        shape._inline.attrib.update({"distL": "0", "distR": "0"})
        shape._inline.docPr.set("descr", storable(item.title))
        self._add("Caption", item.title)

    def _table(self, item: Placed, table: Table) -> None:
        widths, size = column_widths(self._style, table), table_font_size(self._style, table)
        for number, rows in enumerate(self._pieces(table, widths, size)):
            caption = self._add("Table Caption", item.continuation if number else item.title)
            caption.paragraph_format.page_break_before = number > 0 or None
            made = self._document.add_table(0, len(widths), "Table Grid")
            made.autofit = False
            for column, width in zip(made.columns, widths, strict=True):
                column.width = Pt(width)
            is_unbroken = self._style.is_formal or len(rows) <= MAX_UNBROKEN_ROWS
            for index, texts in enumerate([[column.title for column in table.columns], *rows]):
                row = made.add_row()
                row._tr.get_or_add_trPr().extend(
                    element(tag) for tag in ("w:cantSplit", "w:tblHeader")[: 1 if index else 2]
                )
                for cell, text, column in zip(row.cells, texts, table.columns, strict=True):
                    paragraph = self._styled(cell.paragraphs[0], "Table Text", text or " ")
                    paragraph.runs[0].font.size, paragraph.runs[0].bold = Pt(size), index == 0 or None
                    paragraph.alignment = Align.RIGHT if column.align == "right" else Align.LEFT
                    paragraph.paragraph_format.keep_with_next = index < len(rows) and (is_unbroken or index == 0)
            self._follows_table = True

    def _pieces(self, table: Table, widths: list[float], size: float) -> Iterator[Sequence[tuple[str, ...]]]:
        """Word cannot write “continued” by itself, so a formal table is cut into pieces that each fit a page."""
        page = self._style.text_area()[1] if self._style.is_formal else math.inf
        start, room = 0, 0.55 * page
        for index, row in enumerate(table.rows):
            lines = max(_rows_of(text, size, width - 11) for text, width in zip(row, widths, strict=True))
            if (room := room - lines * size * _LINE - 4.5) < 0 and index > start:
                yield table.rows[start:index]
                start, room = index, 0.84 * page
        yield table.rows[start:]


def _rows_of(text: str, size: float, width: float) -> int:
    """About how many lines it takes."""
    return sum(max(math.ceil(len(line) * 0.48 * size / max(width, size)), 1) for line in text.split("\n"))
