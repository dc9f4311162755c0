"""Words for the parts of a project, shared by the editor and reports."""

from collections.abc import Callable
from itertools import groupby

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, parse_number
from pathcut.model.components import (
    MOMENTARY_LAWS,
    TIME_SETTINGS,
    CauseModel,
    CommonCause,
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
)
from pathcut.model.expressions import Number
from pathcut.model.project import BlockDiagram, Diagram, GateType, Method, Project
from pathcut.model.state_model import StateModel
from pathcut.model.units import unit_text


def diagram_kind(diagram: Diagram) -> str:
    if isinstance(diagram, BlockDiagram):
        return _("Reliability block diagram")
    if isinstance(diagram, StateModel):
        return _("State model")
    return _("Success tree") if diagram.success else _("Fault tree")


def gate_title(gate_type: GateType) -> str:
    titles = {
        "or": _("OR"),
        "and": _("AND"),
        "vote": _("Vote"),
        "not": _("NOT"),
        "xor": _("XOR"),
        "nand": _("NAND"),
        "nor": _("NOR"),
    }
    return titles[gate_type]


def set_probability_title(kind: str) -> str:
    return _("Probability that all work") if kind == "paths" else _("Probability that all fail")


def number_text(number: Number) -> str:
    """A number or an expression as a user would type it."""
    return number if isinstance(number, str) else format_number(number, 15)


def method_title(method: Method) -> str:
    titles = {
        "reduction": _("Reduction by quasi-elements"),
        "enumeration": _("Direct enumeration"),
        "combinatorial": _("Combinatorial method"),
        "paths": _("Method of minimal paths"),
        "cuts": _("Method of minimal cuts"),
        "decomposition": _("Key-element decomposition"),
        "fault-tree": _("Fault-tree method"),
    }
    return titles[method]


def distribution_title(name: DistributionName) -> str:
    titles = {
        "weibull": _("Weibull law"),
        "normal": _("Normal law"),
        "lognormal": _("Lognormal law"),
        "gamma": _("Gamma law"),
        "rayleigh": _("Rayleigh law"),
        "glm": _("Unavailability with repair (GLM)"),
        "periodic_test": _("Periodic tests"),
        "formula": _("Formula of time"),
    }
    return titles[name]


def setting_title(key: str) -> str:
    titles = {
        "shape": _("shape"),
        "scale": _("scale"),
        "mean": _("mean"),
        "sd": _("standard deviation"),
        "mu": _("mean of ln t"),
        "sigma": _("standard deviation of ln t"),
        "shift": _("time shift"),
        "rate": _("failure rate λ"),
        "repair_rate": _("repair rate μ"),
        "q_demand": _("q on demand"),
        "interval": _("test interval"),
        "first_test": _("first test at"),
        "duration": _("test duration"),
        "test_rate": _("λ during a test"),
        "available": _("available during a test (1 or 0)"),
        "q_test": _("q caused by a test"),
        "coverage": _("p of finding a failure"),
        "q_restart": _("q of a restart after repair"),
    }
    return titles[key]


def law_signs(law: Distribution, text: Callable[[Number], str]) -> str:
    """The law in a few signs, for a diagram; `text` writes a number."""
    if law.name == "formula":
        return "q(t)"
    signs = {"weibull": "W", "normal": "N", "lognormal": "LN", "gamma": "Γ", "rayleigh": "R", "glm": "GLM"}
    shown = law.settings[:2] if law.name in MOMENTARY_LAWS else law.settings
    return f"{signs.get(law.name, 'PT')}({'; '.join(text(number) for _key, number in shown)})"


def cause_model_title(model: CauseModel) -> str:
    titles = {
        "beta": _("beta factor of q"),
        "mgl": _("multiple Greek letters"),
        "alpha": _("alpha factors"),
        "phi": _("phi factors"),
    }
    return titles[model]


def factors_text(cause: CommonCause) -> str:
    return "; ".join(map(number_text, cause.factors if cause.model else [cause.beta]))


def _describe_cause(name: str, cause: CommonCause) -> str:
    if cause.model is None:
        return _("common cause {name}, β = {beta}", name=name, beta=factors_text(cause))
    model = cause_model_title(cause.model)
    return _("common cause {name}, {model} ({factors})", name=name, model=model, factors=factors_text(cause))


def spare_word(law: Group) -> str:
    return (
        _("shared load")
        if law.load
        else _("hot")
        if law.dormancy == 1
        else _("cold")
        if law.dormancy == 0
        else _("warm")
    )


def units_text(units: tuple[str, ...]) -> str:
    return "; ".join(unit if (count := len(list(run))) == 1 else f"{unit} × {count}" for unit, run in groupby(units))


def _describe_group(law: Group) -> str:
    phrases = [_("group of ({units}), needed: {need}", units=units_text(law.units), need=number_text(law.need))]
    if law.load:
        phrases.append(_("shared load, with factors {factors}", factors="; ".join(map(number_text, law.load))))
    elif law.dormancy in (0, 1):
        phrases.append(_("hot spares") if law.dormancy else _("cold spares"))
    else:
        phrases.append(_("warm spares, ageing at {dormancy} of the rate", dormancy=number_text(law.dormancy)))
    if law.switch != 1:
        wording = (
            _("the switch is good with probability {p}")
            if law.switch_once
            else _("each change-over succeeds with probability {p}")
        )
        phrases.append(wording.format(p=number_text(law.switch)))
    return "; ".join(phrases)


def _describe_setting(key: str, number: Number, unit: str) -> str:
    title = {"rate": "λ =", "repair_rate": "μ ="}.get(key) or setting_title(key)
    suffix = f" {unit}" if key in TIME_SETTINGS else f" 1/{unit}" if key.endswith("rate") else ""
    return f"{title} {number_text(number)}{suffix}"


def _describe_law(law: Law, unit: str) -> str:
    match law:
        case Fixed(side, value) if isinstance(value, str) and parse_number(value) is None:
            return f"{side} = {value}"
        case Observed(successes, trials):
            return _(
                "{successes} successes in {trials} trials", successes=number_text(successes), trials=number_text(trials)
            )
        case House(failed):
            return _("known to have failed") if failed else _("known to work")
        case SubDiagram(diagram):
            return _("diagram “{name}”", name=diagram)
        case Exponential(measure, value, repair):
            forms = {
                "rate": f"λ = {{}} 1/{unit}",
                "mttf": f"T = {{}} {unit}",
                "repair_rate": f"μ = {{}} 1/{unit}",
                "mttr": f"{_('repair time')} {{}} {unit}",
            }
            return "; ".join(
                forms[key].replace("{}", number_text(number), 1)
                for key, number in [(measure, value), *([repair] if repair else [])]
            )
        case Distribution("formula"):
            return f"q(t) = {law.formula}"
        case Distribution(name, settings) if name in MOMENTARY_LAWS:
            return f"{distribution_title(name)}: " + "; ".join(_describe_setting(*each, unit) for each in settings)
        case Distribution(name, settings):
            return f"{distribution_title(name)}: " + "; ".join(
                f"{setting_title(key)} {number_text(number)}" for key, number in settings
            )
        case ThreeState(q_open, q_short):
            return _("open {q_open}; shorted {q_short}", q_open=number_text(q_open), q_short=number_text(q_short))
        case Group():
            return _describe_group(law)
    return ""


def describe_life(project: Project, name: str) -> str:
    """Where a component's probability comes from, if it is not simply given."""
    component, unit = project.components[name], unit_text(project.time_unit)
    phrases = [_describe_law(component.law, unit)]
    if component.exposure is not None:
        phrases.append(_("exposed for {time} {unit}", time=number_text(component.exposure), unit=unit))
    return "; ".join(filter(None, phrases))


def describe_data(project: Project, name: str) -> str:
    """The same, and all else that is known of it."""
    component, phrases = project.components[name], [describe_life(project, name)]
    if (cause := project.common_cause_of(name)) is not None:
        phrases.append(_describe_cause(cause, project.common_causes[cause]))
    phrases += [f"{key} {number_text(number)}" for key, number in component.resources.items()]
    phrases += [f"{key}: {text}" for key, text in component.attributes.items()]
    return "; ".join(filter(None, phrases))
