"""Cells copied from a spreadsheet, and which element and field each is meant for."""

import csv
import io
import re
from collections.abc import Sequence

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_CELLS
from pathcut.base.numbers import parse_number
from pathcut.drawing.text import printable
from pathcut.editing.component_data import Field
from pathcut.formats.json_fields import checked_text

_VALUES = ("p", "q", "rate")
_HEADINGS: dict[Field, str] = {
    "p": r"[pр]_?[iі]?",
    "q": r"q_?[iі]?",
    "rate": r"λ_?[iі]?|lambda|rate",
    "name": r"name|element|component|[эе]лемент|имя|ім.я|название|назва",
    "label": r"label|description|описание|опис",
}


def pasted_cells(text: str, names: Sequence[str], fields: Sequence[Field]) -> dict[tuple[str, Field], str]:
    """Laid over the rows and columns from the current cell on, unless a row of headings says where they go."""
    rows = _rows(text)
    headings = _headings(rows, fields[0])
    if headings:
        rows, fields = _under_headings(rows, headings), list(headings.values())
        if "name" in fields:
            # A table of the project's own elements, in any order, gives them data and renames none.
            listed = [" ".join(row[fields.index("name")].split()) for row in rows]
            names = listed if len(set(listed).intersection(names)) == len(listed) else names
    elif len(rows) == 1 and len(rows[0]) > 2 and fields[0] in _VALUES and None not in map(parse_number, rows[0]):
        rows = [[cell] for cell in rows[0]]  # a variant's row in a teacher's table
    if len(rows) > len(names) or any(len(row) > len(fields) for row in rows):
        message = _(
            "The copied cells ({rows} by {columns}) do not fit from here on ({room_rows} by {room_columns}).",
            rows=len(rows),
            columns=max(map(len, rows)),
            room_rows=len(names),
            room_columns=len(fields),
        )
        raise PathcutError(message)
    cells = {
        (name, field): checked_text(cell, field)
        for name, row in zip(names, rows, strict=False)
        for field, cell in zip(fields, row, strict=False)
        if cell
    }
    for name in names[: len(rows)]:
        p, q = (parse_number(cells.get((name, side), "")) for side in ("p", "q"))
        if p is not None and q is not None:
            if abs(p + q - 1) > 1e-9:
                raise PathcutError(_("For “{name}” the pasted p and q do not add up to 1.", name=name))
            del cells[name, "p" if q < p else "q"]  # the smaller one has the digits
    return cells


def _rows(text: str) -> list[list[str]]:
    """Without the empty cells at the end of a row, or the empty rows at the end."""
    text = text.strip("\ufeff\0").rstrip()
    if sum(map(text.count, "\t\n\r")) > 2 * MAX_CELLS:
        raise TooLargeError(_("At most {limit} cells can be pasted.", limit=MAX_CELLS))
    try:
        rows = [
            [printable(cell).strip() for cell in row]
            for row in csv.reader(io.StringIO(text, newline=None), delimiter="\t")
        ]
    except csv.Error:
        raise PathcutError(_("The clipboard does not hold cells of a table.")) from None
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return rows


def _field_titled(text: str) -> Field | None:
    words = re.sub(r"\(t\)|[,()%\s]", "", text.lower())
    return next((field for field, pattern in _HEADINGS.items() if re.fullmatch(pattern, words)), None)


def _headings(rows: list[list[str]], current: Field) -> dict[int, Field]:
    """By column; none unless the whole first row is headings. A lone column of names may well start with “p”."""
    titles = {index: _field_titled(cell) for index, cell in enumerate(rows[0]) if cell} if rows[1:] else {}
    found = {index: field for index, field in titles.items() if field}
    is_header = len(set(found.values())) == len(titles) and any(field in _VALUES for field in found.values())
    return found if is_header and (len(found) > 1 or current in _VALUES) else {}


def _under_headings(rows: list[list[str]], headings: dict[int, Field]) -> list[list[str]]:
    def value(row: list[str], index: int) -> str:
        cell = row[index] if index < len(row) else ""
        return f"{cell}%" if "%" in rows[0][index] and parse_number(f"{cell}%") is not None else cell

    if any(cell and index not in headings for row in rows for index, cell in enumerate(row)):
        raise PathcutError(_("One of the copied columns has no heading."))
    return [[value(row, index) for index in headings] for row in rows[1:]]
