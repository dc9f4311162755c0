"""The cells of a CSV or XLSX file as text, however it was saved."""

import csv
import io
import warnings
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias
from zipfile import ZipFile

from pathcut.base.errors import PathcutError
from pathcut.base.files import MAX_FILE_MEGABYTES, decode, marked_encoding
from pathcut.base.i18n import _

Grid: TypeAlias = list[list[str]]

MAX_ROWS, MAX_COLUMNS = 5000, 500
# Stands for a formula that was saved without its value. No real cell holds it: control characters are dropped.
UNCALCULATED = "\0"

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


def _too_large() -> PathcutError:
    return PathcutError(
        _("A table may have at most {rows} rows and {columns} columns.", rows=MAX_ROWS, columns=MAX_COLUMNS)
    )


def _cleaned(text: str) -> str:
    return " ".join(text.translate(_UNSEEN).split())


def _grid(cells: dict[tuple[int, int], str]) -> Grid:
    filled = [place for place, text in cells.items() if text]
    height, width = (max((place[axis] + 1 for place in filled), default=0) for axis in (0, 1))
    if height > MAX_ROWS or width > MAX_COLUMNS:
        raise _too_large()
    return [[cells.get((row, column), "") for column in range(width)] for row in range(height)]


def _likely_encoding(data: bytes) -> str:
    """UTF-8 with a damaged byte is still UTF-8, so that the message names its line."""
    letters = [letter for letter in data.decode(errors="replace") if not letter.isascii()]
    return "windows-1251" if 2 * letters.count("\ufffd") > len(letters) else "utf-8"


def _delimited(data: bytes) -> list[Sheet]:
    text = decode(data, marked_encoding(data) or _likely_encoding(data))
    sheets = []
    for delimiter in ";\t,|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            cells = {(y, x): _cleaned(cell) for y, row in enumerate(reader) for x, cell in enumerate(row) if cell}
        except csv.Error:
            raise _not_a_table() from None
        sheets.append(Sheet("", _grid(cells)))
    return sheets


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        if sum(entry.file_size for entry in ZipFile(io.BytesIO(data)).infolist()) > MAX_FILE_MEGABYTES << 20:
            raise _too_large()
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=only) for only in (True, False))
    except PathcutError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file
        raise _not_a_table() from None
    visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    return [Sheet(sheet.title, _sheet_grid(sheet, formulas[sheet.title])) for sheet in visible]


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
