"""How the p of each element follows from its data: life laws, observed frequencies and redundant groups."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.analysis import Analysis
from pathcut.model import laws
from pathcut.model.components import MOMENTARY_LAWS, Distribution, Exponential, Group, Observed
from pathcut.model.dependencies import components_behind
from pathcut.model.descriptions import describe_life
from pathcut.model.expressions import exact_value, parameter_values
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.formulas import (
    Beside,
    Call,
    Equation,
    Expression,
    Negative,
    OneMinus,
    Power,
    Product,
    Quantity,
    Ratio,
    Sum,
    Words,
)
from pathcut.solutions.kolmogorov import block_steps
from pathcut.solutions.open_psa_formulas import cause_steps, decay, momentary_formulas
from pathcut.solutions.steps import Step

MAX_ELEMENT_FORMULAS = 40
_MAX_SPARES_WRITTEN = 8


def _distribution(law: Distribution, values: tuple[float, ...], t: Quantity) -> Expression:
    if law.name == "weibull" and values[2:]:
        age = Sum((t, Negative(Quantity("t", values[2], index="0"))))
        return decay(Power(Ratio(age, Quantity("η", values[1])), Quantity("β", values[0])))
    letters = {"weibull": "βη", "normal": "Tσ", "lognormal": "μσ", "gamma": "kθ", "rayleigh": "σ"}[law.name]
    first, *rest = (Quantity(letter, value) for letter, value in zip(letters, values, strict=True))
    if law.name == "rayleigh":
        return decay(Ratio(Power(t, 2), Product((2, Power(first, 2)))))
    if law.name == "weibull":
        return decay(Power(Ratio(t, rest[0]), first))
    if law.name == "normal":
        return Ratio(Call("Φ", Ratio(Sum((first, Negative(t))), rest[0])), Call("Φ", Ratio(first, rest[0])))
    if law.name == "lognormal":
        return Call("Φ", Ratio(Sum((first, Negative(Call("ln", t)))), rest[0]))
    return Ratio(Beside((Words("Γ("), first, Words(", "), Ratio(t, rest[0]), Words(")"))), Words("Γ(k)"))


class _Formulas:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._project = analysis, analysis.project
        self._parameters = parameter_values(analysis.project.parameters)

    def _time(self, name: str) -> Quantity:
        exposure = self._project.components[name].exposure
        return (
            Quantity("t", self._analysis.lives.time or 0)
            if exposure is None
            else Quantity("τ", float(exact_value(exposure, self._parameters)))
        )

    def _p(self, name: str) -> Quantity:
        return Quantity("p", *self._analysis.chance_of(name), name)

    def _q(self, name: str) -> Quantity:
        return Quantity("q", *self._analysis.chance_of(name).opposite, name)

    def of(self, name: str) -> tuple[str, tuple[Equation, ...]]:
        """A remark on the formulas, and the formulas."""
        law, p, t = self._project.components[name].law, self._p(name), self._time(name)
        match law:
            case Observed(successes, trials):
                m, n = (
                    Quantity(letter, float(exact_value(number, self._parameters)))
                    for letter, number in (("m", successes), ("n", trials))
                )
                return "", (Equation(p, Ratio(m, n)),)
            case Exponential(measure):
                rate = laws.rates_of(law, self._parameters)[0]
                exponent = (
                    Product((Quantity("λ", rate, index=name), t))
                    if measure == "rate"
                    else Ratio(t, Quantity("T", 1 / rate, index=name))
                )
                return "", (Equation(p, decay(exponent)),)
            case Distribution(kind) if kind in MOMENTARY_LAWS:
                return momentary_formulas(law, self._parameters, self._q(name), t)
            case Distribution() if t.value <= laws.named_settings(law, self._parameters).get("shift", -1):
                return _("Nothing fails before the time shift is over."), (Equation(p),)
            case Distribution(kind):
                formula = _distribution(law, laws.settings_of(law, self._parameters), t)
                remark = _("Φ is the standard normal distribution function.") if kind in ("normal", "lognormal") else ""
                return remark, (Equation(p, formula, with_numbers=kind != "gamma"),)
        assert isinstance(law, Group)
        return self._group(name, law)

    def _group(self, name: str, law: Group) -> tuple[str, tuple[Equation, ...]]:
        need, p, t = laws.need_of(law, self._parameters), self._p(name), self._time(name)
        dormancy, switch = (laws.share("", number, self._parameters) for number in (law.dormancy, law.switch))
        spares, s = len(law.units) - need, Quantity("s", *switch)
        lives = [self._analysis.lives.whole(unit) for unit in law.units]
        if law.load or any(life.has_three_states for life in lives):
            return _("No short formula gives it, so it is solved from the states of the group."), (Equation(p),)
        if dormancy.p == 1 and (not switch.q or law.switch_once or spares <= 1):
            return "", (Equation(p, self._hot(law, need, s)),)
        approximations = (
            self._course_approximations(name, law, t) if need == 1 and not dormancy.p and not switch.q else ()
        )
        remark = (
            _("The last lines are the approximations that courses use, beside the exact value.")
            if approximations
            else ""
        )
        are_alike = (
            len(set(lives)) == 1
            and lives[0].rate is not None
            and all(self._project.components[unit].exposure is None for unit in law.units)
        )
        if are_alike and spares <= _MAX_SPARES_WRITTEN and not (switch.q and law.switch_once):
            formula = _like_spares(Quantity("λ", lives[0].rate or 0), t, need, spares, Quantity("d", dormancy.p), s)
            return remark, (Equation(p, formula), *approximations)
        if len(law.units) == 2:
            survives = Beside(
                (Words("p", law.units[1]), Words("(t − τ + d·τ)" if dormancy.p else "(t − τ)"), Words(" dτ"))
            )
            integral = Beside((Words("∫", "0", "t"), Words("f", law.units[0]), Words("(τ)"), survives))
            formula = Sum((self._p(law.units[0]), Product((s, integral)) if switch.q else integral))
            letters = _("The first unit fails at the moment τ, with the density f.")
            if dormancy.p:
                letters += " " + _("A waiting spare ages at the share d of the usual pace.")
            return f"{letters} {remark}", (Equation(p, formula, with_numbers=False), *approximations)
        return f"{_('No short formula gives it, so it is solved from the states of the group.')} {remark}", (
            Equation(p),
            *approximations,
        )

    def _hot(self, law: Group, need: int, s: Quantity) -> Expression:
        operands = [Operand(self._p(unit), self._q(unit), self._analysis.chance_of(unit)) for unit in law.units]
        with_spares = count_in(operands, range(need, len(operands) + 1)).expression
        if not s.complement:
            return with_spares
        if len(operands) == 2 and need == 1:
            return Sum((operands[0].occurs, Product((s, operands[0].does_not, operands[1].occurs))))
        return Sum((Product((s, with_spares)), Product((OneMinus(s), *(each.occurs for each in operands[:need])))))

    def _course_approximations(self, name: str, law: Group, t: Quantity) -> tuple[Equation, ...]:
        exact, qs = self._q(name), [self._q(unit) for unit in law.units]
        rough = float(math.prod(Fraction(each.value) for each in qs) / math.factorial(len(qs)))
        found = [
            Equation(exact),
            Equation(
                Quantity("q", rough, 1 - rough, name), Ratio(Product(tuple(qs)), math.factorial(len(qs))), relation="≈"
            ),
        ]
        if t.value and 1e-9 < exact.value < 1:
            life = Quantity("T", -t.value / math.log1p(-exact.value), index=name)
            found.append(Equation(life, Negative(Ratio(t, Call("ln", self._p(name)))), relation="≈"))
        return tuple(found)


def _like_spares(rate: Quantity, t: Quantity, need: int, spares: int, dormancy: Quantity, s: Quantity) -> Expression:
    """Like exponential units: the Poisson sum when cold, and its counterpart when they age while waiting."""
    load: list[Expression] = [need, rate, t] if need > 1 else [rate, t]
    switched: list[Expression] = [s] if s.complement else []
    terms: list[Expression] = [1]
    for used in range(1, spares + 1):
        if dormancy.value:
            pull = Ratio(Product((*switched, need)) if switched else need, dormancy)
            top: Expression = Product(
                (
                    *(Sum((pull, k)) if k else pull for k in range(used)),
                    Power(OneMinus(decay(dormancy, rate, t)), used),
                )
            )
        else:
            top = Power(Product((*switched, *load)), used)
        terms.append(Ratio(top, math.factorial(used)) if used > 1 else top)
    return Product((decay(*load), Sum(tuple(terms))))


def element_steps(analysis: Analysis) -> Iterator[Step]:
    """One for each set of elements with the same data; units come before their groups."""
    project = analysis.project
    alike: dict[object, list[str]] = {}
    for name in sorted(
        components_behind(project, analysis.diagram.name),
        key=lambda name: (bool(project.units_of(name)), natural_key(name)),
    ):
        if isinstance((component := project.components[name]).law, Observed | Exponential | Distribution | Group):
            alike.setdefault((component.law, component.exposure), []).append(name)
        elif project.state_model_of(name):
            alike.setdefault(component.law, []).append(name)
    formulas = _Formulas(analysis)
    for names in list(alike.values())[:MAX_ELEMENT_FORMULAS]:
        opening = _("Elements {names}: {data}.") if names[1:] else _("Element {names}: {data}.")
        text = opening.format(names=", ".join(names), data=describe_life(project, names[0]))
        # A unit is seen on the diagram only as its group.
        groups = (name for name in project.components if not set(names).isdisjoint(project.units_of(name)))
        elements = frozenset([*names, *groups])
        if project.state_model_of(names[0]):
            yield from (replace(step, elements=elements) for step in block_steps(analysis, names[0], text))
        else:
            remark, equations = formulas.of(names[0])
            yield Step(f"{text} {remark}".strip(), equations, elements=elements)
    causes = list(islice(cause_steps(analysis, parameter_values(project.parameters)), MAX_ELEMENT_FORMULAS + 1))
    yield from causes[:MAX_ELEMENT_FORMULAS]
    if max(len(alike), len(causes)) > MAX_ELEMENT_FORMULAS:
        yield Step(_("The other elements are worked in the same way, and are left out."))
