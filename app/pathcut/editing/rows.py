"""Adding, copying, moving and deleting the rows of any list, and reading copied cells."""

import csv
import io
from collections.abc import Callable, Collection, Sequence
from typing import Literal, TypeAlias, TypeVar

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _

Rearrangement: TypeAlias = Literal["duplicate", "up", "down", "delete"]
# Typed texts, each under its row and column.
Cells: TypeAlias = dict[tuple[int, int], str]
_Row = TypeVar("_Row")


def rearranged(
    rows: Sequence[_Row], chosen: Collection[int], how: Rearrangement, copy: Callable[[_Row], _Row] = lambda row: row
) -> tuple[list[_Row], list[int]]:
    """The new list, and the places in it to select."""
    new, places = list(rows), sorted(chosen)
    if how == "delete":
        new = [row for index, row in enumerate(rows) if index not in chosen]
        return new, [min(places[0], len(new) - 1)] if new else []
    if how == "duplicate":
        after = places[-1] + 1
        new[after:after] = [copy(rows[index]) for index in places]
        return new, list(range(after, after + len(places)))
    step = -1 if how == "up" else 1
    if places[0] + step < 0 or places[-1] + step >= len(rows):
        return new, places
    for index in places[::-step]:
        new[index], new[index + step] = new[index + step], new[index]
    return new, [index + step for index in places]


def copied_rows(text: str) -> list[list[str]]:
    """Of cells copied from a spreadsheet or from a table here."""
    try:
        return list(csv.reader(io.StringIO(text.strip("\ufeff\0").rstrip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error:
        raise PathcutError(_("The clipboard does not hold cells of a table.")) from None


def require_fit(rows: Sequence[Sequence[str]], room_rows: int, room_columns: int) -> None:
    if len(rows) > room_rows or any(cell.strip() for row in rows for cell in row[room_columns:]):
        message = _(
            "The copied cells ({rows} by {columns}) do not fit from here on ({room_rows} by {room_columns}).",
            rows=len(rows),
            columns=max(map(len, rows)),
            room_rows=room_rows,
            room_columns=room_columns,
        )
        raise PathcutError(message)
