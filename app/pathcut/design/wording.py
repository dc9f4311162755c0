"""Names and times, as the sentences of all the design tools have them."""

from collections.abc import Collection

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.model.project import Project
from pathcut.model.units import unit_text

MOST_NAMES = 12


def names_text(names: Collection[str]) -> str:
    shown = sorted(names, key=natural_key)
    if len(shown) <= MOST_NAMES:
        return ", ".join(shown)
    return _("{names} and {count} more", names=", ".join(shown[: MOST_NAMES - 2]), count=len(shown) - MOST_NAMES + 2)


def time_text(time: float, project: Project) -> str:
    return f"{format_number(time)} {unit_text(project.time_unit)}"


def at_time(value: str, time: float | None, project: Project) -> str:
    return value if time is None else _("{value} at t = {time}", value=value, time=time_text(time, project))
