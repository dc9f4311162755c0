"""The working for the laws and the common causes that come from Open-PSA."""

import math
from collections.abc import Iterator

from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model import laws
from pathcut.model.common_causes import level_shares
from pathcut.model.components import CommonCause, Distribution
from pathcut.model.descriptions import cause_model_title
from pathcut.model.expressions import exact_value
from pathcut.solutions.formulas import Call, Equation, Expression, Negative, OneMinus, Product, Quantity, Ratio, Sum
from pathcut.solutions.steps import Step


def decay(*factors: Expression) -> Call:
    return Call("exp", Negative(Product(factors)))


def momentary_formulas(
    law: Distribution, parameters: laws.Parameters, q: Quantity, t: Quantity
) -> tuple[str, tuple[Equation, ...]]:
    """A remark on the formulas, and the formulas."""
    if law.name == "formula":
        return "", (Equation(q),)
    values = laws.named_settings(law, parameters)
    rate = Quantity("λ", values["rate"])
    if law.name == "glm":
        demand, total = values.get("q_demand", 0), Sum((rate, Quantity("μ", values["repair_rate"])))
        if not values["rate"] + values["repair_rate"]:
            return "", (Equation(q),)
        formula: Expression = Product((Ratio(rate, total), OneMinus(decay(total, t))))
        if demand:
            formula = Sum((Product((Quantity("γ", demand), decay(total, t))), formula))
        return _("γ is the q on demand.") if demand else "", (Equation(q, formula),)
    test = laws.tests_of(law, parameters)
    if t.value <= test.first_test:
        return _("No test has been made yet."), (Equation(q, OneMinus(decay(rate, t))),)
    if values.keys() - {"rate", "interval", "first_test"}:
        remark = _("It is worked out test by test over three states: working, failed unseen, and under repair.")
        return remark, (Equation(q),)
    count, elapsed = test.place(t.value)
    since, first = Quantity("s", elapsed), [Negative(Quantity("θ", test.first_test))] if test.first_test else []
    passed = Sum((t, *first, Negative(Product((Quantity("n", count), Quantity("T", test.interval))))))
    remark = _("Each test renews it, so only the time s since the last one counts, after n whole intervals T.")
    remark += f" {_('The first test is at θ.')}" if first else ""
    return remark, (Equation(since, passed), Equation(q, OneMinus(decay(rate, since))))


def _share(cause: CommonCause, factors: list[float], k: int) -> list[Expression]:
    """The factors before q in the probability that just k given members fail together."""
    if cause.model == "beta":
        return [Quantity("β", factors[0]) if k > 1 else OneMinus(Quantity("β", factors[0]))]
    letter, first = {"mgl": ("ρ", 2), "alpha": ("α", 1)}.get(str(cause.model), ("φ", 1))
    given = {level: Quantity(letter, value, index=str(level)) for level, value in enumerate(factors, first)}
    parts: list[Expression] = [given[k]] if k in given else []
    if cause.model == "phi":
        return parts
    if cause.model == "mgl":
        parts = [*(given[level] for level in range(2, k + 1)), *([OneMinus(given[k + 1])] if k + 1 in given else [])]
    else:
        weights = {level: Product((level, each)) if level > 1 else each for level, each in given.items()}
        parts = [Ratio(weights[k], Sum(tuple(weights.values())))]
    ways = math.comb(len(cause.members) - 1, k - 1)
    return [Ratio(1, ways), *parts] if ways > 1 else parts


def cause_steps(analysis: Analysis, parameters: laws.Parameters) -> Iterator[Step]:
    """One for each common cause that has a model and is in use."""
    for name, cause in analysis.project.common_causes.items():
        if cause.model is None or not (used := [each for each in cause.members if each in analysis.system.elements]):
            continue
        q = Quantity("q", *analysis.chance_of(used[0]).opposite, used[0])
        factors = [float(exact_value(factor, parameters)) for factor in cause.factors]
        equations = tuple(
            Equation(
                Quantity("Q", part := float(share) * q.value, 1 - part, str(k)),
                Product((*_share(cause, factors, k), q)),
            )
            for k, share in level_shares(cause, parameters).items()
        )
        text = _(
            "Common cause {name} of {names}, by {model}. Q with the index k is the probability of the event "
            "in which just k given members fail together.",
            name=name,
            names=", ".join(cause.members),
            model=cause_model_title(cause.model),
        )
        yield Step(text, equations, elements=frozenset(cause.members))
