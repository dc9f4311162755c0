"""New state models: an empty one, or a textbook case with a few settings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit
from pathcut.editing.law_data import FIRST_MISSION_TIME
from pathcut.editing.names import add_diagram
from pathcut.editing.state_groups import Kind, RepairedGroup, group_model
from pathcut.editing.typed_expressions import typed_expression
from pathcut.formats.component_fields import measured
from pathcut.model.dependencies import checked
from pathcut.model.expressions import Number, exact_value, parameter_values
from pathcut.model.laws import MAX_UNITS, amount, share
from pathcut.model.project import Project
from pathcut.model.state_model import StateModel

Template: TypeAlias = Literal["duplicated", "m_of_n", "standby", "empty"]

_RATES = {"rate": 1e-3, "repair_rate": 0.1, "crews": 1.0}
# The settings of each template, with their first values.
SETTINGS: dict[Template, dict[str, float]] = {
    "duplicated": _RATES,
    "m_of_n": {"units": 3.0, "need": 2.0, **_RATES},
    "standby": {"units": 2.0, **_RATES, "dormancy": 0.0, "switch": 0.99},
    "empty": {},
}


def template_title(template: Template) -> str:
    return {
        "duplicated": _("Duplicated unit with repair"),
        "m_of_n": _("m of n with repair crews"),
        "standby": _("Standby with an imperfect switch"),
        "empty": _("Empty state model"),
    }[template]


def setting_titles() -> dict[str, str]:
    return {
        "units": _("Number of units"),
        "need": _("Units needed"),
        "rate": _("Failure rate λ"),
        "repair_rate": _("Repair rate μ"),
        "crews": _("Repair crews"),
        "dormancy": _("Ageing of a spare, 0 to 1"),
        "switch": _("p of a change-over"),
    }


def _setting(project: Project, key: str, text: str, most: int) -> Number:
    parameters = parameter_values(project.parameters)
    if not text.strip():
        raise PathcutError(_("This is not filled in yet."))
    if key.endswith("rate"):
        amount(
            "λ" if key == "rate" else "μ",
            number := measured(text, key, project.time_unit),
            parameters,
            may_be_zero=True,
        )
        return number
    number = typed_expression(text, parameters)
    if key in ("dormancy", "switch"):
        share(key, number, parameters)
        return number
    if not 1 <= (count := exact_value(number, parameters)) <= most or count != int(count):
        raise PathcutError(_("Type a whole number from 1 to {limit}.", limit=most))
    return float(count)


def with_mission_time(project: Project) -> Project:
    return replace(project, time=FIRST_MISSION_TIME) if project.time is None else project


def add_state_model(project: Project, template: Template, typed: Mapping[str, str]) -> Edit:
    """A setting that is not typed keeps its first value."""
    if template == "empty":
        return add_diagram(with_mission_time(project), StateModel(_("States")))
    values: dict[str, Number] = {"units": 2.0, "need": 1.0, **SETTINGS[template]}
    for key in filter(typed.__contains__, SETTINGS[template]):
        with located(setting_titles()[key]):
            values[key] = _setting(project, key, typed[key], int(values["units"]) if key == "need" else MAX_UNITS)
    group = RepairedGroup(
        (Kind(int(values["units"]), values["rate"], values["repair_rate"]),),
        values["need"],
        int(values["crews"]),
        values.get("dormancy"),
        values.get("switch"),
        is_sized=template != "duplicated",
    )
    name = {"duplicated": _("Duplicated unit"), "m_of_n": _("m of n"), "standby": _("Standby")}[template]
    edit = add_diagram(*group_model(with_mission_time(project), name, group))
    return replace(edit, project=checked(edit.project))
