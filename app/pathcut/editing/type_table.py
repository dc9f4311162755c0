"""The table of blocks, types, p and resources: what its cells show, and what typing and pasting into them do."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Literal, NamedTuple

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number
from pathcut.editing.component_data import Field, set_fields, typed_text
from pathcut.editing.edit import Edit
from pathcut.editing.names import cleaned_name
from pathcut.editing.resources import add_type, with_amounts
from pathcut.editing.rows import copied_rows, require_fit
from pathcut.model.components import Exponential, House
from pathcut.model.descriptions import number_text
from pathcut.model.project import Project, taken_names
from pathcut.model.studies.blocks import Block, blocks_of

MAX_PASTED_ROWS = 500


class Heading(NamedTuple):
    kind: Literal["block", "name", "p", "q", "rate", "resource"]
    resource: str = ""


class TypeRow(NamedTuple):
    block: Block
    type: str


_TITLES = {
    Heading("block"): r"block|element|stage|subsystem|i|№|#|блок|[эе]лемент|участок|ділянка|п[оі]дсистема",
    Heading("name"): r"type|option|тип|вар[иі]ант",
    Heading("p"): r"[pр]_?[iі]?",
    Heading("q"): r"q_?[iі]?",
    Heading("rate"): r"λ_?[iі]?|lambda|rate",
}


def headings(resources: Sequence[str]) -> list[Heading]:
    return [Heading("block"), Heading("name"), Heading("p"), *(Heading("resource", name) for name in resources)]


def type_rows(project: Project, diagram: str) -> list[TypeRow]:
    blocks = (
        each for each in blocks_of(project, diagram) if not isinstance(project.components[each.component].law, House)
    )
    return [TypeRow(block, name) for block in blocks for name in block.types]


def cell_text(project: Project, row: TypeRow, heading: Heading) -> str:
    component = project.components[row.type]
    if heading.kind == "block":
        return row.block.name if row.type == row.block.types[0] else ""
    if heading.kind == "resource":
        return number_text(component.resources.get(heading.resource, ""))
    if heading.kind == "name":
        return row.type
    if isinstance(component.law, Exponential):
        return f"{'λ' if component.law.measure == 'rate' else 'T'} = {number_text(component.law.value)}"
    return typed_text(project, row.type, "p")


def set_cells(project: Project, cells: Mapping[tuple[str, Heading], str]) -> Edit:
    """Texts under a type and a heading. One bad cell refuses them all."""
    amounts = {(name, heading.resource): text.strip() for (name, heading), text in cells.items() if heading.resource}
    fields: dict[tuple[str, Field], str] = {
        (name, heading.kind): text
        for (name, heading), text in cells.items()
        if heading.kind != "block" and heading.kind != "resource"
    }
    return set_fields(with_amounts(project, amounts), fields)


def paste_types(project: Project, diagram: str, resources: Sequence[str], corner: tuple[int, int], text: str) -> Edit:
    """Cells are laid over the table from the corner on, unless headings or names of blocks say where they go."""
    grid = [[cell.strip() for cell in row] for row in copied_rows(text) if "".join(row).strip()]
    if len(grid) > MAX_PASTED_ROWS:
        raise PathcutError(_("At most {limit} rows can be pasted.", limit=MAX_PASTED_ROWS))
    if not grid:
        return Edit(project)
    columns, grid, has_titles = _laid_out(grid, resources, corner[1])
    rows = type_rows(project, diagram)
    if Heading("block") in columns:
        require_fit(grid, len(grid), len(columns))
        project, names = _types_for(project, diagram, _column(grid, columns.index(Heading("block"))))
    else:
        names = [row.type for row in rows[0 if has_titles and len(grid) == len(rows) else corner[0] :]]
        require_fit(grid, len(names), len(columns))
    cells = {
        (name, heading): cell
        for name, row in zip(names, grid, strict=False)
        for heading, cell in zip(columns, row, strict=False)
        if cell
    }
    # Assignments number the types anew in each block. Such a number is no name.
    wanted = Counter(cell for (_name, heading), cell in cells.items() if heading.kind == "name")
    taken = taken_names(project)
    is_naming = all(count == 1 and not cell.isdecimal() for cell, count in wanted.items())
    kept = {key: cell for key, cell in cells.items() if key[1].kind != "name" or (is_naming and cell not in taken)}
    return set_cells(project, kept)


def _column(grid: list[list[str]], index: int) -> list[str]:
    return [row[index] if index < len(row) else "" for row in grid]


def _heading(text: str, resources: Sequence[str]) -> Heading | None:
    known = {name.casefold(): Heading("resource", name) for name in resources}
    titled = (heading for heading, pattern in _TITLES.items() if re.fullmatch(pattern, text.casefold()))
    return known.get(text.casefold()) or next(titled, None)


def _laid_out(
    grid: list[list[str]], resources: Sequence[str], left: int
) -> tuple[list[Heading], list[list[str]], bool]:
    """What each column holds, the rows of data, and whether there were headings."""
    own = headings(resources)

    def is_data(text: str) -> bool:
        return (heading := _heading(text, resources)) is not None and heading.kind not in ("block", "name")

    def has_probabilities(index: int) -> bool:
        return all(0 < (parse_number(cell) or 0) < 1 for cell in _column(grid, index))

    # An assignment often has a column for each block, and a row for p and for each resource.
    is_sideways = any(len(row) > 1 and is_data(row[0]) and parse_number(row[1]) is not None for row in grid)
    if is_sideways or (len(grid) == 1 and left > 1 and len(grid[0]) > len(own) - left):
        grid = [list(column) for column in zip_longest(*grid, fillvalue="")]
    titles = grid[0][: max(index + 1 for index, cell in enumerate(grid[0]) if cell or not index)]
    is_words = all(parse_number(cell) is None and "=" not in cell for cell in titles)
    if len(grid) > 1 and is_words and any(map(is_data, titles)):
        if not all(titles[1:]):
            raise PathcutError(_("One of the copied columns has no heading."))
        found = [_heading(cell or "#", resources) or Heading("resource", cleaned_name(cell)) for cell in titles]
        return found, grid[1:], True
    if left < 2 and has_probabilities(0):
        return own[2:], grid, False
    return [own[0], *own[2:]] if left == 0 and has_probabilities(1) else own[left:], grid, False


def _types_for(project: Project, diagram: str, blocks: list[str]) -> tuple[Project, list[str]]:
    """The type for each row. A block's rows are its types in order, and an empty cell continues the block above."""
    seen, names, wanted = Counter[str](), [], ""
    known = {key: block for block in blocks_of(project, diagram) for key in (block.component, block.name)}
    for text in blocks:
        wanted = " ".join(text.split()) or wanted
        if wanted not in known:
            raise PathcutError(with_suggestion(_("There is no block “{name}”.", name=wanted), wanted, known))
        block = known[wanted]
        if seen[block.component] == len(block.types):
            project = add_type(project, block).project
            block = known[wanted] = next(b for b in blocks_of(project, diagram) if b.component == block.component)
        names.append(block.types[seen[block.component]])
        seen[block.component] += 1
    return project, names
