"""Changing what is known about components, from typed text and from pasted cells."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import lowered, parse_number
from pathcut.editing.edit import Edit, used_components
from pathcut.editing.law_data import require_own_data, settled
from pathcut.editing.names import relaid, rename_components
from pathcut.model.components import Exponential, Fixed, Law, Observed, Side
from pathcut.model.dependencies import without_components
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import compact
from pathcut.model.project import Project
from pathcut.model.units import parse_rate, parse_time

Field: TypeAlias = Literal["name", "p", "q", "rate", "label"]

# On a Russian or Ukrainian layout the keys of p and q give з and й, and a Cyrillic р looks like p.
_SIDES: dict[str, Side] = {"p": "p", "р": "p", "з": "p", "q": "q", "й": "q"}
_HEADINGS: dict[str, Field] = {**_SIDES, "λ": "rate", "lambda": "rate", "rate": "rate"}
_PREFIX = re.compile(r"([pрзqй])\s*(?:=[\s=]*|(?=[0-9]*[.,][0-9]|[0-9]+[eе%/-]|[01]$))(.*)", re.IGNORECASE)
_TIMED = re.compile(r"(?:(λ|l|д|lambda|rate)|(t|т|mttf))\s*=[\s=]*(.+)", re.IGNORECASE)
_FREQUENCY = re.compile(r"([0-9]{1,15})\s*/\s*([0-9]{1,15})")


def parse_law(text: str, side: Side, unit: str = "h", old: Law | None = None) -> Law:
    """Read 0,95 as the given side; also q=0.05, an observed 188/200, λ = 1e-6, T = 2 y, 500 FIT or an expression.

    A new failure rate keeps the repair of the `old` law.
    """
    text = re.sub(r"^\s*[λT] = (?=\w+\s*=)", "", text)  # typed on after a prefix that the editor had offered
    text, repair = text.strip(), old.repair if isinstance(old, Exponential) else None
    if (timed := _TIMED.fullmatch(text)) and timed[2]:
        return Exponential("mttf", parse_time(timed[3], unit), repair)
    if timed or text.lower().endswith(("fit", "фит", "фіт")):
        return Exponential("rate", parse_rate(timed[3] if timed else text, unit), repair)
    if prefixed := _PREFIX.fullmatch(text):
        side, text = _SIDES[prefixed[1].lower()], prefixed[2]
    if not text:
        raise PathcutError(_("Type a probability, such as 0.95 or q = 0.05."))
    if side == "p" and (frequency := _FREQUENCY.fullmatch(text)):
        return Observed(float(frequency[1]), float(frequency[2]))
    number = parse_number(text)
    return Fixed(side, text if number is None else compact(number))


def typed_text(project: Project, name: str, side: Side | Literal["rate"]) -> str:
    """What to put in an editor so that leaving it as it is changes nothing; "" if it is not to be typed."""
    law = project.components[name].law
    if side == "rate":
        return (
            ("" if law.measure == "rate" else "T = ") + number_text(law.value) if isinstance(law, Exponential) else ""
        )
    if isinstance(law, Fixed) and law.side == side:
        return number_text(law.value)
    if isinstance(law, Observed) and side == "p":
        return f"{number_text(law.successes)}/{number_text(law.trials)}"
    chance = project.chances([name]).get(name)
    return "" if chance is None else chance.text(side, 15)


def set_undeveloped(project: Project, names: Collection[str], undeveloped: bool) -> Edit:
    components = {name: replace(project.components[name], undeveloped=undeveloped) for name in names}
    return Edit(project.with_components(components))


def _cell_law(text: str, field: Side | Literal["rate"], unit: str, old: Law) -> Law:
    if field != "rate":
        return parse_law(text, field, unit, old)
    return parse_law(text if "=" in text or not text.strip() else f"λ = {text}", "p", unit, old)


def set_fields(project: Project, cells: Mapping[tuple[str, Field], str]) -> Edit:
    """Type into the fields of many components at once. One bad cell refuses them all."""
    components = dict(project.components)
    for (name, field), text in cells.items():
        if field == "label":
            components[name] = replace(components[name], label=" ".join(text.split()))
        elif field != "name" and text.strip() != typed_text(project, name, field):
            require_own_data(project, name)
            with located(_("element “{name}”", name=name)):
                components[name] = replace(
                    components[name], law=_cell_law(text, field, project.time_unit, components[name].law)
                )
    new = settled(project, replace(project, components=components)).project
    new = relaid(project, new, {name for name, field in cells if field == "label"})
    names = {name: text for (name, field), text in cells.items() if field == "name"}
    return rename_components(new, names) if names else Edit(new)


def pasted_cells(text: str, names: Sequence[str], fields: Sequence[Field]) -> dict[tuple[str, Field], str]:
    """Cells copied from a spreadsheet, laid over the rows and columns from the current cell on."""
    try:
        rows = list(csv.reader(io.StringIO(text.strip("\ufeff\0").rstrip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error:
        raise PathcutError(_("The clipboard does not hold cells of a table.")) from None
    if (
        len(rows) == 1
        and len(rows[0]) > 2
        and fields[0] in ("p", "q", "rate")
        and all(parse_number(cell) is not None for cell in rows[0])
    ):
        rows = [[cell] for cell in rows[0]]  # a variant's row in a teacher's table
    heading = _HEADINGS.get(rows[0][0].strip().lower()) if rows and len(rows[0]) == 1 else None
    if heading is not None and fields[0] in ("p", "q", "rate"):
        rows, fields = rows[1:], [heading]
    if len(rows) > len(names) or any(cell.strip() for row in rows for cell in row[len(fields) :]):
        message = _(
            "The copied cells ({rows} by {columns}) do not fit from here on ({room_rows} by {room_columns}).",
            rows=len(rows),
            columns=max(map(len, rows)),
            room_rows=len(names),
            room_columns=len(fields),
        )
        raise PathcutError(message)
    cells = {
        (name, field): cell
        for name, row in zip(names, rows, strict=False)
        for field, cell in zip(fields, row, strict=False)
        if cell.strip()
    }
    for name in names:
        p, q = (parse_number(cells.get((name, side), "")) for side in ("p", "q"))
        if p is not None and q is not None:
            if abs(p + q - 1) > 1e-9:
                raise PathcutError(_("For “{name}” the pasted p and q do not add up to 1.", name=name))
            del cells[name, "p" if q < p else "q"]  # the smaller one has the digits
    return cells


def remove_unused(project: Project) -> Edit:
    return Edit(without_components(project, project.components.keys() - used_components(project)))


def spreadsheet_cell(text: str) -> str:
    """A shown cell as a spreadsheet should get it: a number as a number, and never as a formula."""
    if "·10" in text and parse_number(text) is not None:
        mantissa, _times, exponent = text.partition("·10")
        return f"{mantissa}E{lowered(exponent).replace('−', '-')}"
    return f" {text}" if text.startswith(("=", "+", "-", "@", '"')) else text
