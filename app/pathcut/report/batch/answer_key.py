"""The answers to all variants, for print and as a workbook."""

import io

from pathcut.base.i18n import _
from pathcut.base.xml_text import storable
from pathcut.report.batch.order import Outcome
from pathcut.report.document import Block, Paragraph, Report, note
from pathcut.solutions.steps import Column, Table


def _titles() -> tuple[str, ...]:
    return _("Variant"), _("Scheme"), "P", "Q"


def key_rows(outcome: Outcome) -> list[tuple[str, ...]]:
    """The titles first."""
    rows = [(name, scheme, chance.text("p"), chance.text("q")) for name, scheme, chance in outcome.answers]
    return [_titles(), *rows]


def _omissions(outcome: Outcome) -> list[str]:
    return [_("Left out: {reason}", reason=error) for error in outcome.errors]


def key_report(outcome: Outcome) -> Report:
    titles, *rows = key_rows(outcome)
    columns = tuple(Column(title, stretches=title in ("P", "Q")) for title in titles)
    blocks: list[Block] = [Table(_("Answers by variant"), columns, tuple(rows))]
    return Report(_("Answer key"), (*blocks, *map(Paragraph, _omissions(outcome)), *map(note, outcome.warnings)))


def key_workbook(outcome: Outcome) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = _("Answer key"), "A2"
    rows: list[tuple[str | float, ...]] = [_titles()]
    rows += [(name, scheme, *chance) for name, scheme, chance in outcome.answers]
    rows += [(), *((text,) for text in [*_omissions(outcome), *(note(each).text for each in outcome.warnings)])]
    for y, row in enumerate(rows, 1):
        for x, value in enumerate(row, 1):
            cell = sheet.cell(y, x, storable(value, "") if isinstance(value, str) else value)
            cell.font = Font(name="Calibri", size=11, bold=y == 1)
            if isinstance(value, str):
                # openpyxl takes text that starts with = for a formula; the prefix keeps it text when it is edited.
                cell.data_type, cell.quotePrefix = "s", True
            else:
                cell.number_format = "0.000000000" if value >= 1e-4 else "0.00000E+00"
    for letter in "ABCD":
        sheet.column_dimensions[letter].width = 18
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
