"""Editing life laws, groups, common causes, parameters and the mission time."""

import math
import re
from collections.abc import Collection
from dataclasses import replace

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit, without_orphans
from pathcut.editing.names import cleaned_name
from pathcut.editing.redundancy import Reserve, as_group
from pathcut.editing.typed_expressions import typed_expression
from pathcut.formats.component_fields import component_fields, measured, read_component
from pathcut.formats.json_fields import checked_number
from pathcut.model.components import (
    MOMENTARY_LAWS,
    CommonCause,
    Distribution,
    Exponential,
    Fixed,
    Group,
    House,
    Law,
    Observed,
    ThreeState,
)
from pathcut.model.dependencies import checked
from pathcut.model.descriptions import number_text, units_text
from pathcut.model.expressions import exact_value, parameter_values
from pathcut.model.laws import MAX_UNITS, rates_of, settings_of
from pathcut.model.project import Project, free_name, taken_names

FIRST_MISSION_TIME = 1000.0

# What a component starts from when its kind is changed.
NEW_LAWS: dict[str, Law] = {
    "fixed": Fixed("p", 0.9),
    "observed": Observed(90.0, 100.0),
    "exponential": Exponential("rate", 1e-4),
    "weibull": Distribution("weibull", (("shape", 1.5), ("scale", 10_000.0))),
    "normal": Distribution("normal", (("mean", 5000.0), ("sd", 1500.0))),
    "lognormal": Distribution("lognormal", (("mu", 9.0), ("sigma", 1.0))),
    "gamma": Distribution("gamma", (("shape", 2.0), ("scale", 5000.0))),
    "rayleigh": Distribution("rayleigh", (("scale", 5000.0),)),
    "glm": Distribution("glm", (("rate", 1e-4), ("repair_rate", 0.1))),
    "periodic_test": Distribution("periodic_test", (("rate", 1e-4), ("interval", 720.0))),
    "formula": Distribution("formula", (), "1 - exp(-0.0001 * t)"),
    "three_state": ThreeState(0.05, 0.05),
    "working": House(failed=False),
    "failed": House(failed=True),
}
# Typing one of a pair takes the other away.
_RIVALS = {
    "p": ("q",),
    "q": ("p",),
    "rate": ("mttf",),
    "mttf": ("rate",),
    "repair_rate": ("mttr",),
    "mttr": ("repair_rate",),
    "load": ("dormancy", "switch", "switch_once"),
    "dormancy": ("load",),
    "switch": ("load",),
}
_COPIES = re.compile(r"(.+?)\s*[×*]\s*([0-9]{1,4})")


def kind_of(law: Law) -> str:
    if isinstance(law, Distribution):
        return law.name
    if isinstance(law, House):
        return "failed" if law.failed else "working"
    kinds = {
        Fixed: "fixed",
        Observed: "observed",
        Exponential: "exponential",
        ThreeState: "three_state",
        Group: "group",
    }
    return kinds.get(type(law), "diagram")


def settled(old: Project, new: Project) -> Edit:
    """Checked, and with a mission time as soon as anything needs one."""
    for cause in old.common_causes.values():
        # Its members must have the same data, so an edit of one is an edit of all.
        edits = {
            (each.law, each.exposure)
            for name in cause.members
            if (each := new.components[name]) != old.components[name]
        }
        if len(edits) == 1 and isinstance((edit := edits.pop())[0], Fixed | Observed | Exponential | Distribution):
            new = new.with_components(
                {name: replace(new.components[name], law=edit[0], exposure=edit[1]) for name in cause.members}
            )
    is_timed = any(isinstance(component.law, Exponential | Distribution) for component in new.components.values())
    if is_timed and new.time is None:
        new = replace(new, time=FIRST_MISSION_TIME)
    return Edit(without_orphans(old, checked(new)))


def set_law(project: Project, names: Collection[str], law: Law) -> Edit:
    return settled(
        project, project.with_components({name: replace(project.components[name], law=law) for name in names})
    )


def _typical_life(project: Project, name: str) -> float | None:
    law, parameters = project.components[name].law, parameter_values(project.parameters)
    if isinstance(law, Exponential):
        return 1 / rate if (rate := rates_of(law, parameters)[0]) else None
    if not isinstance(law, Distribution):
        return None
    values = settings_of(law, parameters)
    if law.name in MOMENTARY_LAWS:
        return 1 / values[0] if values and values[0] else None
    return (
        math.exp(values[0])
        if law.name == "lognormal"
        else math.prod(values)
        if law.name == "gamma"
        else values[law.name == "weibull"]
    )


def _scaled(law: Law, life: float | None) -> Law:
    """A new life law starts out with about the life of the old one."""
    if life is None or not isinstance(law, Exponential | Distribution):
        return law
    if isinstance(law, Exponential):
        return Exponential("rate", float(f"{1 / life:.6g}"))
    sizes = {"scale": life / 2 if law.name == "gamma" else life, "mean": life, "sd": life / 4, "mu": math.log(life)}
    sizes["rate"] = 1 / life
    return replace(law, settings=tuple((key, float(f"{sizes.get(key, value):.6g}")) for key, value in law.settings))


def require_own_data(project: Project, name: str) -> None:
    """A typed value must not silently take the place of a whole sub-diagram or group."""
    if project.sub_diagram_of(name) is not None:
        raise PathcutError(_("The probability of a sub-diagram is calculated, not typed."))
    if units := project.units_of(name):
        raise PathcutError(
            _("“{name}” is a group. Its data are those of its unit, “{unit}”.", name=name, unit=units[0])
        )


def set_kind(project: Project, names: Collection[str], kind: str) -> Edit:
    others = [name for name in names if kind_of(project.components[name].law) != kind]
    if kind != "group":
        laws = {name: _scaled(NEW_LAWS[kind], _typical_life(project, name)) for name in others}
        return settled(
            project,
            project.with_components({name: replace(project.components[name], law=law) for name, law in laws.items()}),
        )
    grown = project
    for name in others:
        grown = as_group(grown, name, Reserve("separate"))
    return settled(project, grown)


def field_text(project: Project, name: str, key: str) -> str:
    """A key of the component's entry in a project file, as a user would type it; "" if it has none."""
    component = project.components[name]
    if isinstance(law := component.law, Group):
        if key == "units":
            return units_text(law.units)
        if key == "load":
            return "; ".join(map(number_text, law.load))
        if key == "need" or (key in ("dormancy", "switch") and not law.load):
            return number_text(getattr(law, key))
    value = component_fields(component).get(key, "")
    return number_text(value) if isinstance(value, int | float | str) else ""


def _units(text: str, project: Project) -> list[str]:
    units: list[str] = []
    for entry in filter(
        None, map(str.strip, [text] if text.strip() in project.components else text.split(";" if ";" in text else ","))
    ):
        copies = None if entry in project.components else _COPIES.fullmatch(entry)
        units += [copies[1]] * int(copies[2]) if copies else [entry]
    return units


def listed_numbers(text: str) -> list[str]:
    return re.split(r"\s*;\s*" if ";" in text else r",\s+|(?<=\d)\s+(?=\d)", text.strip("; \t"))


def set_field(project: Project, names: Collection[str], key: str, value: str | bool) -> Edit:
    """Change one key of each component's entry; empty text takes the key away."""
    changed = {}
    for name in names:
        fields = component_fields(project.components[name])
        if not isinstance(value, bool) and not value.strip():
            fields.pop(key, None)
        else:
            fields = {each: entry for each, entry in fields.items() if each not in _RIVALS.get(key, ())} | {key: value}
            if isinstance(value, str) and key in ("units", "load"):
                fields[key] = _units(value, project) if key == "units" else listed_numbers(value)
            elif isinstance(value, str) and key == "q":
                fields[key] = typed_expression(value, project.parameters)
        with located(_("element “{name}”", name=name)):
            changed[name] = read_component(fields, project.time_unit)
    return settled(project, project.with_components(changed))


def resize_groups(project: Project, names: Collection[str], size: int) -> Edit:
    """More copies of the last unit, or fewer; a list of loads goes on at its last factor."""
    changed = {}
    for name in names:
        if isinstance(law := project.components[name].law, Group) and 0 < size <= MAX_UNITS:
            load = law.load + law.load[-1:] * (size - len(law.load))
            changed[name] = replace(
                project.components[name], law=replace(law, units=(law.units + law.units[-1:] * size)[:size], load=load)
            )
    return settled(project, project.with_components(changed))


def set_beta(project: Project, names: Collection[str], text: str) -> Edit:
    """Members of one cause get a new β, or new factors; any other choice becomes a cause of its own.

    Empty text takes them out.
    """
    causes, own = dict(project.common_causes), {project.common_cause_of(name) for name in names}
    if text.strip() and len(own) == 1 and (cause := next(iter(own))) is not None:
        if causes[cause].model is None:
            causes[cause] = replace(causes[cause], beta=checked_number(text, "beta"))
        else:
            factors = tuple(checked_number(entry, "factors") for entry in listed_numbers(text))
            causes[cause] = replace(causes[cause], factors=factors)
    else:
        rest = {key: tuple(member for member in each.members if member not in names) for key, each in causes.items()}
        causes = {key: replace(causes[key], members=members) for key, members in rest.items() if len(members) > 1}
        if text.strip():
            name = free_name("β", {*taken_names(project), *causes})
            causes[name] = CommonCause(tuple(names), checked_number(text, "beta"))
    return settled(project, replace(project, common_causes=causes))


def set_time(project: Project, text: str) -> Edit:
    return settled(project, replace(project, time=measured(text, "time", project.time_unit) if text.strip() else None))


def set_time_unit(project: Project, unit: str) -> Edit:
    return Edit(replace(project, time_unit=cleaned_name(unit)))


def set_gamma(project: Project, text: str) -> Edit:
    return Edit(checked(replace(project, gamma=float(exact_value(text.rstrip("% "), {})))))
