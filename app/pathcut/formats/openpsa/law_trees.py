"""An event's law as an expression in Open-PSA's terms."""

from decimal import Decimal

from pathcut.model import laws
from pathcut.model.components import Component, Distribution, Exponential, Fixed, Law, Observed, Share, ThreeState
from pathcut.model.expressions import tree_of, with_values
from pathcut.model.functions import TIME
from pathcut.model.periodic_tests import ARGUMENTS
from pathcut.model.syntax import Operation, Tree, parse

# Stands for the mission time. No parameter has this name.
MISSION = "\0time"

_ZERO, _ONE, _TWO = Decimal(0), Decimal(1), Decimal(2)


def _made(sign: str, *operands: Tree) -> Tree:
    """Arithmetic on plain numbers is worked out."""
    return with_values(Operation(sign, operands), {})


def q_tree(component: Component, parameters: laws.Parameters) -> Tree | None:
    """None where Open-PSA has no such law. Of a three-state element, the q of an open circuit."""
    return _q(component.law, MISSION if component.exposure is None else tree_of(component.exposure), parameters)


def _q(law: Law, time: Tree, parameters: laws.Parameters) -> Tree | None:
    match law:
        case Fixed(side, value):
            return tree_of(value) if side == "q" else _made("-", _ONE, tree_of(value))
        case Observed(successes, trials):
            return _made("/", _made("-", tree_of(trials), tree_of(successes)), tree_of(trials))
        case ThreeState(q_open):
            return tree_of(q_open)
        case Exponential():
            return Operation("exponential", (_rate(law), time))
        case Distribution("formula"):
            return _at(parse(law.formula), time)
        case Distribution():
            return _distribution(law, time, parameters)
        case Share():
            return _share(law, time, parameters)
    return None


def _rate(law: Exponential) -> Tree:
    return tree_of(law.value) if law.measure == "rate" else _made("/", _ONE, tree_of(law.value))


def _at(tree: Tree, time: Tree) -> Tree:
    if isinstance(tree, Operation):
        return Operation(tree.sign, tuple(_at(operand, time) for operand in tree.operands))
    return time if tree == TIME else tree


def _distribution(law: Distribution, time: Tree, parameters: laws.Parameters) -> Tree | None:
    given, values = {key: tree_of(number) for key, number in law.settings}, laws.named_settings(law, parameters)
    if law.name == "weibull":
        return Operation("weibull", (given["scale"], given["shape"], given.get("shift", _ZERO), time))
    if law.name == "rayleigh":
        return Operation("weibull", (_made("*", given["scale"], _made("sqrt", _TWO)), _TWO, _ZERO, time))
    # SCRAM takes neither of the laws below with a rate of 0, nor the longest form with a test of no length.
    if not values.get("rate"):
        return None
    if law.name == "glm":
        return Operation("glm", (given.get("q_demand", _ZERO), given["rate"], given["repair_rate"], time))
    keys = next(keys for keys in ARGUMENTS.values() if given.keys() <= set(keys))
    if keys == ARGUMENTS[11] and not (values.get("duration") and "repair_rate" in given):
        return None
    usual: dict[str, Tree] = {"test_rate": given["rate"], "coverage": _ONE, "available": _ONE}
    return Operation("periodic_test", (*((usual | given).get(key, _ZERO) for key in keys), time))


def _share(law: Share, time: Tree, parameters: laws.Parameters) -> Tree | None:
    share = tree_of(law.beta) if law.is_common else _made("-", _ONE, tree_of(law.beta))
    if (whole := _q(law.whole, time, parameters)) is None:
        return None
    if law.of_probability or isinstance(law.whole, Fixed | Observed):
        return _made("*", share, whole) if isinstance(whole, Decimal) else Operation("*", (share, whole))
    if isinstance(law.whole, Exponential):
        return Operation("exponential", (_made("*", share, _rate(law.whole)), time))
    return Operation("-", (_ONE, Operation("**", (Operation("-", (_ONE, whole)), share))))
