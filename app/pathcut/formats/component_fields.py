"""A component as the keys of a project file, and back. The properties panel edits the same keys."""

from collections.abc import Mapping
from typing import get_args

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.formats.json_fields import (
    Fields,
    checked_name,
    checked_number,
    checked_text,
    given,
    peeked,
    written_number,
)
from pathcut.model.components import (
    DISTRIBUTIONS,
    OPTIONAL_SETTINGS,
    TIME_SETTINGS,
    CauseModel,
    CommonCause,
    Component,
    Distribution,
    DistributionName,
    Exponential,
    Fixed,
    Group,
    House,
    Law,
    Observed,
    SubDiagram,
    ThreeState,
    distribution,
)
from pathcut.model.expressions import Number
from pathcut.model.units import parse_rate, parse_time

_REPAIR = ("repair_rate", "mttr")
_LAW_KEYS = {name: (*keys, *OPTIONAL_SETTINGS.get(name, ())) for name, keys in DISTRIBUTIONS.items()}
_LAW_KEYS["formula"] = ("q",)
# Each form goes by its first key.
_FORMS = {
    "p": ("p",),
    "q": ("q",),
    "successes": ("successes", "trials"),
    "rate": ("rate", *_REPAIR),
    "mttf": ("mttf", *_REPAIR),
    "law": ("law", *dict.fromkeys(key for keys in _LAW_KEYS.values() for key in keys)),
    "q_open": ("q_open", "q_short"),
    "state": ("state",),
    "units": ("units", "need", "dormancy", "switch", "switch_once", "load"),
    "diagram": ("diagram",),
}
_COMMON = ("exposure", "resources", "label", "undeveloped", "attributes")
_KEYS = (*dict.fromkeys(key for keys in _FORMS.values() for key in keys), *_COMMON)
_TIMES = ("time", "mttf", "mttr", "exposure", *TIME_SETTINGS)


def measured(value: object, key: str, unit: str) -> Number:
    """A number; a time or a rate may come as text with a unit."""
    number = checked_number(value, key)
    if isinstance(number, str) and (key in _TIMES or key.endswith("rate")):
        return parse_time(number, unit) if key in _TIMES else parse_rate(number, unit)
    return number


def read_component(value: object, unit: str) -> Component:
    if isinstance(value, Mapping) and peeked(value, "law") == "exponential":
        value = {key: entry for key, entry in value.items() if str(key).strip().lower() != "law"}
    fields = Fields(value, _KEYS)
    forms = [form for form in _FORMS if form in fields or (form == "q_open" and "q_short" in fields)]
    if "law" in fields:
        forms = ["law"]
    if len(forms) != 1:
        raise PathcutError(_("Give exactly one of these keys: {keys}.", keys=", ".join(_FORMS)))
    law = _read_law(forms[0], fields, unit)
    allowed = ("law", *_LAW_KEYS[law.name]) if isinstance(law, Distribution) else _FORMS[forms[0]]
    for key in _KEYS:
        if key in fields and key not in (*allowed, *_COMMON):
            raise PathcutError(_("“{key}” does not go with “{other}”.", key=key, other=getattr(law, "name", forms[0])))
    exposure = measured(fields.required("exposure"), "exposure", unit) if "exposure" in fields else None
    resources = {name: checked_number(entry, name) for name, entry in fields.named("resources").items()}
    attributes = {name: checked_text(entry, name) for name, entry in fields.named("attributes").items()}
    return Component(law, fields.text("label"), fields.flag("undeveloped"), exposure, resources, attributes)


def _read_law(form: str, fields: Fields, unit: str) -> Law:
    def number(key: str, default: float | None = None) -> Number:
        return default if default is not None and key not in fields else measured(fields.required(key), key, unit)

    match form:
        case "p" | "q":
            return Fixed(form, number(form))
        case "successes":
            return Observed(number("successes"), number("trials"))
        case "rate" | "mttf":
            repairs = [(key, number(key)) for key in _REPAIR if key in fields]
            if len(repairs) > 1:
                raise PathcutError(_("“{key}” does not go with “{other}”.", key="mttr", other="repair_rate"))
            return Exponential(form, number(form), repairs[0] if repairs else None)
        case "law":
            name: DistributionName = fields.word("law", get_args(DistributionName))
            if name == "formula":
                return Distribution(name, (), str(number("q")))
            keys = [key for key in _LAW_KEYS[name] if key in fields or key in DISTRIBUTIONS[name]]
            return distribution(name, {key: number(key) for key in keys})
        case "q_open":
            return ThreeState(number("q_open", 0.0), number("q_short", 0.0))
        case "state":
            return House(fields.word("state", ("failed", "working")) == "failed")
        case "units":
            units = tuple(checked_name(entry, "units") for entry in fields.listed("units"))
            load = tuple(checked_number(entry, "load") for entry in fields.listed("load"))
            return Group(
                units,
                number("need", 1.0),
                number("dormancy", 1.0),
                number("switch", 1.0),
                fields.flag("switch_once"),
                load,
            )
    return SubDiagram(fields.name("diagram"))


def law_fields(law: Law) -> dict[str, object]:
    match law:
        case Fixed(side, value):
            return {side: value}
        case Observed(successes, trials):
            return {"successes": successes, "trials": trials}
        case Exponential(measure, value, repair):
            return dict([(measure, value), *([repair] if repair else [])])
        case Distribution(name, settings, formula):
            return {"law": name, **dict(settings)} | given(q=formula)
        case ThreeState(q_open, q_short):
            return {"q_open": q_open, "q_short": q_short}
        case House(failed):
            return {"state": "failed" if failed else "working"}
        case Group(units):
            unusual = {key: getattr(law, key) for key in ("need", "dormancy", "switch") if getattr(law, key) != 1}
            return {"units": list(units), **unusual} | given(
                switch_once=law.switch_once, load=list(map(written_number, law.load))
            )
        case SubDiagram(diagram):
            return {"diagram": diagram}
    raise TypeError(f"{law} is the engine's own and is never written")


def component_fields(component: Component) -> dict[str, object]:
    resources = {name: written_number(number) for name, number in component.resources.items()}
    common = given(
        exposure=component.exposure, resources=resources, label=component.label, undeveloped=component.undeveloped
    )
    common |= given(attributes=dict(component.attributes))
    return {key: written_number(value) for key, value in (law_fields(component.law) | common).items()}


def read_cause(value: object) -> CommonCause:
    fields = Fields(value, ("members", "beta", "model", "factors", "label"))
    members = tuple(checked_name(entry, "members") for entry in fields.listed("members"))
    if "model" not in fields and "factors" not in fields:
        return CommonCause(members, fields.number("beta"), label=fields.text("label"))
    model: CauseModel = fields.word("model", get_args(CauseModel))
    if "beta" in fields:
        raise PathcutError(_("“{key}” does not go with “{other}”.", key="beta", other="model"))
    factors = tuple(checked_number(entry, "factors") for entry in fields.listed("factors"))
    return CommonCause(members, model=model, factors=factors, label=fields.text("label"))


def cause_fields(cause: CommonCause) -> dict[str, object]:
    beta, factors = None if cause.model else written_number(cause.beta), list(map(written_number, cause.factors))
    return given(members=list(cause.members), beta=beta, model=cause.model, factors=factors, label=cause.label)
