"""The cells of a CSV or XLSX file as text, however it was saved."""

import csv
import io
import re
import warnings
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from pathcut.base.encodings import decode
from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TABLE_MEGABYTES

Grid: TypeAlias = list[list[str]]

# Stands for a formula that was saved without its value. No real cell holds it: control characters are dropped.
UNCALCULATED = "\0"

_DELIMITERS = ";\t,|"
# No heading or value is longer; what a longer cell holds is only ever quoted.
_LONGEST_CELL = 1000
# A cell takes a few XML tags, or a few signs that may be delimiters.
_ROOM = 3
# openpyxl makes an object for every cell that one of these spans.
_SPAN = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^<>]*?ref\s*=\s*["']([^"'<>]+)""")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNSEEN = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ") | dict.fromkeys([0xAD, 0x200B, 0xFEFF], "")


class Sheet(NamedTuple):
    # Empty for CSV.
    name: str
    rows: Grid


def read_sheets(data: bytes) -> list[Sheet]:
    """The visible sheets of a workbook, or a text file as split by each of the usual delimiters."""
    if data.startswith(_OLD_EXCEL):
        raise _not_a_table()
    return _workbook(data) if data.startswith(b"PK\x03\x04") else _delimited(data)


def column_letter(index: int) -> str:
    """0 is A and 26 is AA."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _not_a_table() -> PathcutError:
    return PathcutError(_("The file cannot be read as a table. Save it as XLSX or CSV, without a password."))


def _too_large() -> TooLargeError:
    message = _(
        "A table may have at most {rows} rows, {columns} columns and {cells} cells, and unpack to {size} MB.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
        cells=MAX_CELLS,
        size=MAX_TABLE_MEGABYTES,
    )
    return TooLargeError(message)


def _cleaned(text: str) -> str:
    kept = text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
    return " ".join(kept.translate(_UNSEEN).split())


def _grid(cells: dict[tuple[int, int], str]) -> Grid:
    filled = [place for place, text in cells.items() if text]
    height, width = (max((place[axis] + 1 for place in filled), default=0) for axis in (0, 1))
    if height > MAX_ROWS or width > MAX_COLUMNS or height * width > MAX_CELLS:
        raise _too_large()
    return [[cells.get((row, column), "") for column in range(width)] for row in range(height)]


def _delimited(data: bytes) -> list[Sheet]:
    # A spreadsheet writes out every row that was ever formatted.
    text = decode(data).rstrip(_DELIMITERS + " \r\n\x1a")
    if max(map(text.count, _DELIMITERS + "\r\n")) > _ROOM * MAX_CELLS:
        raise _too_large()
    sheets = []
    for delimiter in _DELIMITERS:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            cells = {(y, x): _cleaned(cell) for y, row in enumerate(reader) for x, cell in enumerate(row) if cell}
        except csv.Error:
            raise _not_a_table() from None
        sheets.append(Sheet("", _grid(cells)))
    return sheets


def _unpacked(data: bytes) -> io.BytesIO:
    """The same archive uncompressed, if it is small. The sizes that it states are not relied on."""
    plain, room, tags, spanned = io.BytesIO(), MAX_TABLE_MEGABYTES << 20, 0, 0
    with ZipFile(io.BytesIO(data)) as source, ZipFile(plain, "w") as target:
        if sum(entry.file_size for entry in source.infolist()) > room or len(source.infolist()) > MAX_ROWS:
            raise _too_large()
        for entry in source.infolist():
            if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise _not_a_table()
            with source.open(entry) as stream:
                part = stream.read(entry.file_size)
            if "/media/" not in entry.filename:
                tags += part.count(b"<") - part.count(b"</")
                spanned += sum(_area(found[1].decode()) for found in _SPAN.finditer(part))
            if tags > _ROOM * MAX_CELLS or spanned > MAX_CELLS:
                raise _too_large()
            target.writestr(entry.filename, part)
    return plain


def _area(cells: str) -> int:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(cells)
    return (abs((right or 1 << 14) - (left or 1)) + 1) * (abs((bottom or 1 << 20) - (top or 1)) + 1)


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            plain = _unpacked(data)
            values, formulas = (openpyxl.load_workbook(plain, data_only=only) for only in (True, False))
        visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
        return [Sheet(sheet.title, _sheet_grid(sheet, formulas[sheet.title])) for sheet in visible]
    except PathcutError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise _not_a_table() from None


def _sheet_grid(values: Any, formulas: Any) -> Grid:
    # Only the stored cells: formatting can stretch a sheet's own bounds to a million rows.
    cells = {(y - 1, x - 1): _text(cell, formulas.cell(y, x)) for (y, x), cell in values._cells.items()}
    for merged in values.merged_cells.ranges:
        text = cells.get((merged.min_row - 1, merged.min_col - 1), "")
        for y in range(merged.min_row - 1, min(merged.max_row, MAX_ROWS)):
            cells |= {(y, x): text for x in range(merged.min_col - 1, min(merged.max_col, MAX_COLUMNS))}
    return _grid(cells)


def _text(cell: Any, formula: Any) -> str:
    if cell.value is None:
        # A formula that gave empty text is saved with the type "str".
        return UNCALCULATED if formula.data_type == "f" and cell.data_type != "str" else ""
    if type(cell.value) not in (int, float):
        return _cleaned(str(cell.value))
    # A spreadsheet keeps 15 digits; any beyond are the noise of its formulas.
    digits = f"{cell.value:.15g}"
    number_format = cell.number_format
    is_percent = "%" in number_format and '"%' not in number_format and "\\%" not in number_format
    return f"{Decimal(digits).scaleb(2):f}%" if is_percent else digits
