"""The numbers that a sweep can turn: a parameter, the mission time, or an element's own number.

The last are named ELEMENT.KEY, with the key of the project file; 12+13.rate turns those of two elements as one.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.model.components import (
    CommonCause,
    Component,
    Distribution,
    Exponential,
    Fixed,
    Group,
    Law,
    Observed,
    ThreeState,
)
from pathcut.model.dependencies import components_behind
from pathcut.model.expressions import Number, exact_value, parameter_values
from pathcut.model.laws import MAX_UNITS, Parameters, need_of
from pathcut.model.project import Project
from pathcut.model.studies.study import NewNames

TIME = "time"
# Either of a pair may be swept, whichever the element was given.
_COUNTERPARTS = {"p": "q", "q": "p", "rate": "mttf", "mttf": "rate", "repair_rate": "mttr", "mttr": "repair_rate"}


@dataclass(frozen=True, slots=True)
class Knob:
    name: str
    # None where it has no one value, as for elements that differ.
    value: float | None
    # The elements, or the common cause, that it belongs to; none for a parameter and for the time.
    owners: tuple[str, ...] = ()
    key: str = ""


def numbers_of(component: Component, parameters: Parameters) -> dict[str, Number]:
    """Under their keys, the main one first."""
    numbers: dict[str, Number] = {}
    match law := component.law:
        case Fixed(side, value):
            numbers[side] = value
        case Exponential(measure, value, repair):
            numbers = dict([(measure, value), *([repair] if repair else [])])
        case Distribution(_name, settings):
            numbers = dict(sorted(settings, key=lambda setting: setting[0] == "shape"))
        case Observed() | ThreeState():
            numbers = {key: getattr(law, key) for key in law.__slots__}
        case Group():
            numbers = {"spares": float(len(law.units) - need_of(law, parameters)), "need": law.need}
            numbers |= {} if law.load else {"dormancy": law.dormancy, "switch": law.switch}
    return numbers if component.exposure is None else {**numbers, "exposure": component.exposure}


def numbers_of_cause(cause: CommonCause) -> dict[str, Number]:
    return {"beta": cause.beta} if cause.model is None else {"beta": cause.factors[0]} if cause.model == "beta" else {}


def _own_value(project: Project, owner: str, key: str, parameters: Parameters) -> float:
    if owner in project.common_causes:
        numbers = numbers_of_cause(project.common_causes[owner])
    else:
        numbers = numbers_of(project.components[owner], parameters)
    if key in numbers:
        return float(exact_value(numbers[key], parameters))
    if _COUNTERPARTS.get(key) in numbers and not isinstance(project.components[owner].law, Distribution):
        other = exact_value(numbers[_COUNTERPARTS[key]], parameters)
        return float(1 - other) if key in "pq" else float(1 / other) if other else float("inf")
    if not numbers:
        raise PathcutError(_("“{name}” has no number of its own to vary.", name=owner))
    message = _("“{name}” has no number “{key}”. It has: {keys}.", name=owner, key=key, keys=", ".join(numbers))
    raise PathcutError(message)


def find_knob(project: Project, name: str) -> Knob:
    """An element's name alone means its main number."""
    parameters, known = parameter_values(project.parameters), {*project.components, *project.common_causes}
    if name in parameters:
        return Knob(name, parameters[name])
    if name == TIME:
        return Knob(name, None if project.time is None else float(exact_value(project.time, parameters)), key=TIME)
    for before, key in ((name, ""), name.rpartition(".")[::2]):
        owners = [before] if before in known else [piece.strip() for piece in before.split("+")]
        if known.issuperset(owners):
            if not key:
                first = project.components.get(owners[0])
                key = "beta" if first is None else next(iter(numbers_of(first, parameters)), "")
            # Elements with a common cause must stay alike.
            causes = (cause.members for cause in project.common_causes.values() if set(owners) & set(cause.members))
            owners = list(dict.fromkeys([*owners, *(member for members in causes for member in members)]))
            values = {_own_value(project, owner, key, parameters) for owner in owners} - {float("inf")}
            return Knob(f"{'+'.join(owners)}.{key}", values.pop() if len(values) == 1 else None, tuple(owners), key)
    names = [*parameters, TIME, *(knob.name for knob in element_knobs(project, project.components))]
    message = with_suggestion(_("There is no parameter “{name}”.", name=name), name, names)
    hint = _("The mission time can be varied as “time”, and an element's number as “{example}”.", example=names[-1])
    raise PathcutError(f"{message} {hint}" if names[-1] != TIME else message)


def element_knobs(project: Project, names: Collection[str], *, together: bool = False) -> Iterator[Knob]:
    """Every number of these elements; `together` gives those of like elements as one, and no others."""
    parameters, alike = parameter_values(project.parameters), dict[object, list[str]]()
    for name in sorted(names, key=natural_key):
        component = project.components[name]
        kind = (component.law, component.exposure) if together else project.common_cause_of(name) or name
        alike.setdefault(kind, []).append(name)
    for owners in alike.values():
        if not together or len(owners) > 1:
            for key, number in numbers_of(project.components[owners[0]], parameters).items():
                yield Knob(f"{'+'.join(owners)}.{key}", float(exact_value(number, parameters)), tuple(owners), key)


def knob_names(project: Project, diagram: str) -> list[str]:
    """What there is to choose from."""
    used = components_behind(project, diagram)
    causes = [
        name for name, cause in project.common_causes.items() if cause.members[0] in used and numbers_of_cause(cause)
    ]
    own = (knob.name for together in (True, False) for knob in element_knobs(project, used, together=together))
    time = [] if project.time is None else [TIME]
    return list(dict.fromkeys([*project.parameters, *time, *own, *(f"{name}.beta" for name in causes)]))


def with_value(project: Project, knob: Knob, value: float) -> Project:
    """Not yet checked."""
    if knob.key == TIME:
        return replace(project, time=value)
    if not knob.owners:
        return replace(project, parameters={**project.parameters, knob.name: value})
    if knob.key == "beta":
        causes = dict(project.common_causes)
        for name in knob.owners:
            cause = causes[name]
            causes[name] = replace(cause, factors=(value,)) if cause.model else replace(cause, beta=value)
        return replace(project, common_causes=causes)
    parameters, new = parameter_values(project.parameters), {}
    for name in knob.owners:
        old = project.components[name]
        if knob.key == "exposure":
            new[name] = replace(old, exposure=value)
        else:
            new[name] = replace(old, law=_with_number(old.law, knob.key, value, parameters))
    return project.with_components(new)


def _with_number(law: Law, key: str, value: float, parameters: Parameters) -> Law:
    match law:
        case Fixed():
            return Fixed("p" if key == "p" else "q", value)
        case Exponential() if key in ("rate", "mttf"):
            return replace(law, measure="rate" if key == "rate" else "mttf", value=value)
        case Exponential():
            return replace(law, repair=(key, value))
        case Distribution(_name, settings):
            return replace(law, settings=tuple((each, value if each == key else old) for each, old in settings))
        case Group() if key == "spares":
            if not (value.is_integer() and 0 <= value <= MAX_UNITS):
                message = _("The number of spares must be a whole number from 0 to {limit}, but it is {value}.")
                raise PathcutError(message.format(limit=MAX_UNITS, value=format_number(value)))
            return with_unit_count(law, need_of(law, parameters) + int(value))
    return replace(law, **{key: value})  # type: ignore[arg-type]


def with_unit_count(law: Group, count: int) -> Group:
    """New units are like the last one. Under a shared load, the last factor goes on for the further failures."""
    more = max(count - len(law.units), 0)
    return replace(law, units=(law.units + law.units[-1:] * more)[:count], load=law.load + law.load[-1:] * more)


def renamed_knob(name: str, components: NewNames, parameters: NewNames) -> str | None:
    """None if what it turned is gone."""
    if name in parameters:
        return parameters[name]
    before, dot, key = name.rpartition(".")
    if not dot:
        return name
    owners = [before] if before in components else before.split("+")
    left = [new for owner in owners if (new := components.get(owner, owner)) is not None]
    return f"{'+'.join(left)}.{key}" if left else None
