"""Finding the header of a table of variants, and what each column under it holds."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number
from pathcut.formats import variant_words as words
from pathcut.formats.spreadsheet import UNCALCULATED, Grid, column_letter
from pathcut.model.components import Side


class ElementColumn(NamedTuple):
    element: str
    side: Side
    in_percent: bool


@dataclass(slots=True)
class Header:
    """Rows and columns count from 0."""

    rows: range
    variant: int
    scheme: int | None = None
    methods: dict[words.MethodScope, int] = field(default_factory=dict)
    elements: dict[int, ElementColumn] = field(default_factory=dict)
    # The titles of the columns that hold something else, such as students' names.
    others: dict[int, str] = field(default_factory=dict)


def variant_cell(grid: Grid) -> tuple[int, int] | None:
    """The row and column of the title “Variant”, or else of a bare “No.”."""
    for is_title in (words.is_variant_title, words.is_number_title):
        for y, row in enumerate(grid):
            for x, text in enumerate(row):
                if text and is_title(text) and len({*row} - {""}) > 1:
                    return y, x
    return None


def uncalculated() -> PathcutError:
    return PathcutError(_("The formula has no saved value. Open the file in a spreadsheet program and save it."))


def read_header(grid: Grid, row: int, column: int) -> Header:
    header = Header(_header_rows(grid, row, column), column)
    for index, (labels, own) in enumerate(_labels([grid[y] for y in header.rows], column)):
        if index != column and labels:
            with located(_("column {column}", column=column_letter(index))):
                _classify(header, index, labels, own)
    if not header.elements and any(map(words.is_other_measure, header.others.values())):
        message = _(
            "A table of variants takes probabilities, not failure rates or lives. "
            "Work out p = exp(−λt) in the spreadsheet, and title those columns like p1."
        )
        raise PathcutError(message)
    if not header.elements:
        raise PathcutError(
            _("No column gives the probability of an element. Title them like q1 or p2; failure rates are not taken.")
        )
    return header


def _header_rows(grid: Grid, row: int, column: int) -> range:
    def belongs(cells: list[str]) -> bool:
        first = cells[column]
        is_titled = not first or words.is_variant_title(first) or words.is_number_title(first)
        return is_titled and not any(0 < (parse_number(text) or 0) < 1 for text in cells)

    first, last = row, row + 1
    # Text that starts at or before the variant column is the table's title, not a heading over some columns.
    while first and belongs(above := grid[first - 1]) and any(above[column + 1 :]) and not any(above[:column]):
        first -= 1
    while last < len(grid) and belongs(grid[last]):
        last += 1
    return range(first, last)


def _labels(rows: Grid, variant: int) -> list[tuple[list[str], str]]:
    """For each column its headings from the bottom up, and the lowest of them that is written in it.

    CSV keeps a merged heading only in its first column, so it is carried right until another one starts.
    """
    result = []
    carried = [""] * len(rows)
    for index, cells in enumerate(zip(*rows, strict=True)):
        written = [y for y, text in enumerate(cells) if text]
        if not written or index == variant:
            carried = [""] * len(rows)
        else:
            fresh = next((y for y in written if cells[y] != carried[y]), written[-1])
            carried = [*carried[:fresh], *cells[fresh:]]
        result.append((list(dict.fromkeys(filter(None, reversed(carried)))), cells[written[-1]] if written else ""))
    return result


def _classify(header: Header, index: int, labels: list[str], own: str) -> None:
    if UNCALCULATED in labels:
        raise uncalculated()
    named = [words.element_named(label) for label in labels]
    element = next(((side, name) for side, name in named if name.isdecimal()), None)
    if element is None and named[0][0] and not words.sides_named(named[0][1]):
        element = named[0]
    scope = next(filter(None, map(words.method_scope, labels)), None)
    if element is None and scope and (scope == words.method_scope(own) or words.is_scheme_title(own) or labels[1:]):
        if scope in header.methods:
            raise _repeated(header.methods[scope])
        header.methods[scope] = index
    elif element is None and words.is_scheme_title(labels[words.is_number_title(own) and len(labels) > 1]):
        if header.scheme is not None:
            raise _repeated(header.scheme)
        header.scheme = index
    elif element is not None:
        _add_element(header, index, labels, *element)
    elif any(map(words.sides_named, labels)) and (names := [each for each in labels if not words.sides_named(each)]):
        _add_element(header, index, labels, None, names[0])
    else:
        header.others[index] = own


def _add_element(header: Header, index: int, labels: list[str], side: Side | None, name: str) -> None:
    if any(map(words.is_other_measure, labels)) or any(map(words.has_factor, labels)):
        raise PathcutError(_("Only plain probabilities are read, not rates, lives or values with a factor."))
    sides = {side} if side else next(filter(None, map(words.sides_named, labels)), set())
    if len(sides) != 1:
        raise PathcutError(_("The header does not say whether element “{name}” is given as p or as q.", name=name))
    column = ElementColumn(name, sides.pop(), any("%" in label for label in labels))
    for other, earlier in header.elements.items():
        if earlier[:2] == column[:2]:
            raise _repeated(other)
    header.elements[index] = column


def _repeated(index: int) -> PathcutError:
    return PathcutError(_("It has the same meaning as column {column}.", column=column_letter(index)))
