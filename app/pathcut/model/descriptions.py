"""Words for the parts of a project, shared by the editor and reports."""

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, parse_number
from pathcut.model.components import Fixed, House, Law, Observed, SubDiagram
from pathcut.model.expressions import Number
from pathcut.model.project import BlockDiagram, Diagram, GateType


def diagram_kind(diagram: Diagram) -> str:
    if isinstance(diagram, BlockDiagram):
        return _("Reliability block diagram")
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


def describe_law(law: Law) -> str:
    """Where the probability comes from, if it is not simply given."""
    match law:
        case Fixed(side, value):
            return f"{side} = {value}" if isinstance(value, str) and parse_number(value) is None else ""
        case Observed(successes, trials):
            return _(
                "{successes} successes in {trials} trials", successes=number_text(successes), trials=number_text(trials)
            )
        case House(failed):
            return _("known to have failed") if failed else _("known to work")
        case SubDiagram(diagram):
            return _("diagram “{name}”", name=diagram)
