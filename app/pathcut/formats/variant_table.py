"""A teacher's table of variants. A bad row is set aside with its reason; a bad header stops everything."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar, get_args

from pathcut.base.errors import PathcutError, located
from pathcut.base.files import read_bytes
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_TABLE_MEGABYTES
from pathcut.base.numbers import parse_number
from pathcut.formats import variant_words as words
from pathcut.formats.json_fields import checked_number
from pathcut.formats.spreadsheet import UNCALCULATED, Grid, column_letter, read_sheets
from pathcut.formats.variant_header import ElementColumn, Header, read_header, uncalculated, variant_cell
from pathcut.model.components import Fixed, chance_of
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method

_T = TypeVar("_T")
_BLANKS = ("", "-", "–", "—")


@dataclass(frozen=True, slots=True)
class Variant:
    name: str
    # Counts from 0, as all rows and columns here do.
    row: int
    scheme: str
    # None where the cell is empty, which is right if the variant's scheme has no such element.
    laws: Mapping[str, Fixed | None]
    methods: Mapping[words.MethodScope, Method]


class RowError(NamedTuple):
    row: int
    text: str


def variant_error(name: str, row: int, text: str) -> RowError:
    """`text` starts with the place in the table."""
    return RowError(row, f"{_('variant “{name}”', name=name)}, {text}" if name else text)


@dataclass(slots=True)
class VariantTable:
    header: Header
    variants: list[Variant] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def column_of(self, element: str) -> int:
        return next(index for index, column in self.header.elements.items() if column.element == element)


def place(row: int, column: int | None = None) -> str:
    line = _("row {row}", row=row + 1)
    return line if column is None else f"{line}, {_('column {column}', column=column_letter(column))}"


def load_variants(path: Path) -> VariantTable:
    with located(path):
        return parse_variants(read_bytes(path, MAX_TABLE_MEGABYTES))


def parse_variants(data: bytes) -> VariantTable:
    found = [(sheet, cell) for sheet in read_sheets(data) if (cell := variant_cell(sheet.rows))]
    if not found:
        raise PathcutError(_("No header is found. It needs a column titled “Variant” and columns such as q1 or p2."))
    # A sheet that says "Variant" comes before one with only a "No.", such as a list of students.
    sheet, cell = max(found, key=lambda each: words.is_variant_title(each[0].rows[each[1][0]][each[1][1]]))
    table = VariantTable(read_header(sheet.rows, *cell))
    if sheet.name and found[1:]:
        table.warnings.append(_("Only the sheet “{name}” is read.", name=sheet.name))
    for index, title in table.header.others.items():
        table.warnings.append(_("Column {column} (“{title}”) is not used.", column=column_letter(index), title=title))
    _read_rows(table, sheet.rows)
    if not table.variants and not table.errors:
        raise PathcutError(_("The table has no variants under its header."))
    return table


def _read_rows(table: VariantTable, grid: Grid) -> None:
    header, seen = table.header, dict[str, int]()
    titles = [grid[y] for y in header.rows]
    for y in range(header.rows.stop, len(grid)):
        cells = grid[y]
        texts = [text for text in cells if text]
        # Printed tables number their columns, and repeat the header on each page.
        is_numbering = len(texts) > 2 and texts == [str(number + 1) for number in range(len(texts))]
        if not texts or cells in titles or is_numbering:
            continue
        if len({*texts}) == 1 and parse_number(texts[0]) is None and texts[0] != UNCALCULATED:
            table.warnings.append(_("Row {row} (“{text}”) is passed over.", row=y + 1, text=texts[0][:60]))
        elif _is_new_header(header, cells):
            message = _(
                "A different header starts here, so the rows below are not read. Give them a file of their own."
            )
            table.errors.append(RowError(y, f"{place(y)}: {message}"))
            return
        else:
            try:
                table.variants.append(_variant(header, y, cells, seen))
            except PathcutError as error:
                name = _label(cells[header.variant])
                # A missing or repeated name is itself the error, and would point at the wrong variant.
                name = name[:60] if seen.get(name.casefold()) == y else ""
                table.errors += [variant_error(name, y, text) for text in error.args]


def _is_new_header(header: Header, cells: list[str]) -> bool:
    """Under it a column of p may have become one of q."""
    values = [cells[index] for index in header.elements if cells[index]]
    are_titles = bool(values) and all(words.sides_named(text) or words.element_named(text)[0] for text in values)
    return words.is_variant_title(cells[header.variant]) or are_titles


def _variant(header: Header, row: int, cells: list[str], seen: dict[str, int]) -> Variant:
    """Raises an error whose arguments name every bad cell of the row."""
    errors = []

    def read(index: int, meaning: Callable[[str], _T]) -> _T | None:
        try:
            if cells[index] == UNCALCULATED:
                raise uncalculated()
            return meaning(cells[index])
        except PathcutError as error:
            errors.append(f"{place(row, index)}: {error}")
            return None

    def name_of(text: str) -> str:
        if not (text := _label(text)):
            raise PathcutError(_("The variant has no number or name."))
        if (first := seen.setdefault(text.casefold(), row)) != row:
            raise PathcutError(_("Variant “{name}” is in row {row} already.", name=text, row=first + 1))
        return text

    laws: dict[str, Fixed | None] = {}

    def add_law(column: ElementColumn, text: str) -> None:
        law, earlier = _law(column, text), laws.get(column.element)
        if law and earlier and chance_of(law, {}) != chance_of(earlier, {}):
            raise PathcutError(_("The p and q of element “{name}” do not add up to 1.", name=column.element))
        laws[column.element] = earlier or law

    name = read(header.variant, name_of)
    scheme = "" if header.scheme is None else read(header.scheme, _label)
    for index, column in header.elements.items():
        read(index, partial(add_law, column))
    methods = {scope: method for scope, index in header.methods.items() if (method := read(index, _method))}
    titled = {header.variant, header.scheme, *header.elements, *header.methods.values(), *header.others}
    # Most often a decimal comma taken for a delimiter, which shifts every value after it.
    if stray := [index for index, text in enumerate(cells) if text and index not in titled]:
        message = _("The column has no title. If commas separate the cells, a decimal comma needs quotes.")
        errors = [f"{place(row, stray[0])}: {message}"]
    if errors:
        raise PathcutError(*errors)
    return Variant(name or "", row, scheme or "", laws, methods)


def _label(text: str) -> str:
    """A column formatted with decimals saves 12 as 12,00."""
    return whole[1] if (whole := re.fullmatch(r"([0-9]+)[.,]0*", text)) else text


def _law(column: ElementColumn, text: str) -> Fixed | None:
    if text in _BLANKS:
        return None
    number = parse_number(text)
    if number is None:
        raise PathcutError(_("“{text}” is not a number.", text=text[:60]))
    if column.in_percent and not text.endswith("%"):
        number, text = number.scaleb(-2), f"{text} %"
    if not 0 <= number <= 1:
        raise PathcutError(_("{side} must be between 0 and 1, but it is {value}.", side=column.side, value=text))
    chance_of(Fixed(column.side, str(number)), {})
    return Fixed(column.side, checked_number(number, column.side))


def _method(text: str) -> Method | None:
    method = words.method_named(text)
    if method is None and text not in _BLANKS:
        known = ", ".join(method_title(each).lower() for each in get_args(Method))
        raise PathcutError(_("“{text}” is not one of the methods: {known}.", text=text[:60], known=known))
    return method
