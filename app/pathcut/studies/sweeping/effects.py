"""The ranking of parameters as a table, bars and working."""

import math
from collections.abc import Iterator, Sequence

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.sweeping.ranking import Effect
from pathcut.model.studies.answers import Bars
from pathcut.model.studies.value_lists import complement, value_text
from pathcut.solutions.formulas import Call, Equation, Expression, Negative, Product, Quantity, Ratio, Sum
from pathcut.solutions.steps import Column, Step, Table
from pathcut.studies.sweeping.swept import Swept, Terms

_DIGITS = 4


def _elasticity_text(effect: Effect) -> str:
    return "—" if effect.elasticity is None else format_number(effect.elasticity, _DIGITS).replace("-", "−")


def ranking_sentence(effects: Sequence[Effect], terms: Terms) -> str:
    if not effects or not effects[0].elasticity:
        return _("At the present values, no parameter has an effect on the measure.")
    message = _("{name} has the greatest effect on the measure ({measure}): its elasticity is {value}.")
    return message.format(name=effects[0].name, measure=terms.word, value=_elasticity_text(effects[0]))


def ranking_table(effects: Sequence[Effect], sweeps: Sequence[Swept], terms: Terms) -> Table:
    """With the ends of what the sweeps found, since a steep slope may have little room to go."""
    levels = {each.knob.name: sorted(level for _value, level in each.points) for each in sweeps}

    def cells(effect: Effect) -> Iterator[str]:
        knob = effect.knob
        value = complement(knob.value or 0) if effect.is_turned else knob.value
        yield from (effect.name, "—" if value is None else value_text(value), _elasticity_text(effect))
        if sweeps:
            found = levels[knob.name]
            yield from (found[0].text, found[-1].text) if found else "——"
        if has_steps:
            other = [(near, level) for near, level in effect.points if effect.is_whole and near != value]
            yield "".join(f"{level.text} ({effect.name}\u00a0=\u00a0{value_text(near)})" for near, level in other)

    has_steps = any(effect.is_whole and effect.points for effect in effects)
    ends = _("{measure}: least in the sweep"), _("{measure}: greatest in the sweep")
    titles = [_("Value"), _("Elasticity"), *(end.format(measure=terms.heading()) for end in ends if sweeps)]
    stepped = _("{measure}: after a step of one", measure=terms.heading())
    columns = [Column(_("Parameter")), *(Column(title, "right") for title in titles)]
    columns += [Column(stepped, stretches=True)] if has_steps else []
    caption = _("The parameters by their effect: {measure}", measure=terms.word)
    return Table(caption, tuple(columns), tuple(tuple(cells(effect)) for effect in effects))


def ranking_bars(effects: Sequence[Effect], terms: Terms) -> Iterator[Bars]:
    if values := {effect.name: effect.elasticity for effect in effects if effect.elasticity is not None}:
        yield Bars(_("The parameters by their effect: {measure}", measure=terms.word), _("Elasticity"), values)


def _worked(effect: Effect) -> Equation:
    (low, before), (high, after) = effect.points
    x1, x2 = Quantity("x", low, index="1"), Quantity("x", high, index="2")
    m1, m2 = Quantity("M", before.value, index="1"), Quantity("M", after.value, index="2")
    formula: Expression = Ratio(Call("ln", Ratio(m2, m1)), Call("ln", Ratio(x2, x1)))
    if effect.is_whole:
        formula = Product(
            (Ratio(Sum((m2, Negative(m1))), Sum((m2, m1))), Ratio(Sum((x2, x1)), Sum((x2, Negative(x1)))))
        )
    # A probability this near 1 has no digits left to show the change in.
    is_legible = math.isfinite(after.value + before.value) and not math.isclose(after.value, before.value, rel_tol=1e-8)
    return Equation(Quantity("E", effect.elasticity or 0, index=effect.name), formula, with_numbers=is_legible)


def ranking_steps(effects: Sequence[Effect]) -> Iterator[Step]:
    text = _(
        "The elasticity E tells by how many per cent the measure M grows when a parameter x grows by one per cent "
        "from its present value, all the others staying as they are."
    )
    if any(effect.is_turned for effect in effects):
        text += " " + _("A probability above 0.5 has little room to grow, so x is its complement.")
    yield Step(text, title=_("The effect of each parameter"))
    for is_whole, text in (
        (False, _("It is found from two values close to the present one, for example:")),
        (True, _("A whole number is changed by one, and the changes are taken about their midpoints, for example:")),
    ):
        if effect := next((each for each in effects if each.elasticity and each.is_whole == is_whole), None):
            yield Step(text, (_worked(effect),), elements=frozenset(effect.knob.owners))
