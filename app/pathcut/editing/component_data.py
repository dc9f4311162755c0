"""Changing what is known about components, from typed text and from pasted cells."""

import re
from collections.abc import Collection, Mapping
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


def remove_unused(project: Project) -> Edit:
    return Edit(without_components(project, project.components.keys() - used_components(project)))


def spreadsheet_cell(text: str) -> str:
    """A shown cell as a spreadsheet should get it: a number as a number, and never as a formula."""
    if "·10" in text and parse_number(text) is not None:
        mantissa, _times, exponent = text.partition("·10")
        return f"{mantissa}E{lowered(exponent).replace('−', '-')}"
    return f" {text}" if text.startswith(("=", "+", "-", "@", '"')) else text
