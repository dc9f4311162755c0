"""Direct enumeration, and the combinatorial method: both go through the states of the elements."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability
from pathcut.base.walking import fold
from pathcut.engine.logic import Logic, Mesh
from pathcut.model.components import Chance
from pathcut.solutions.counting import binomial_term, exact_counts
from pathcut.solutions.formulas import Equation, Expression, OneMinus, Product, Quantity, Sum, in_symbols
from pathcut.solutions.steps import Column, Step, Table, Working
from pathcut.solutions.subject import Subject, TooLongError

MAX_STATES = 1 << 20
MAX_LISTED_STATES = 256
_MAX_SUMMED_STATES = 16

_Flags = NDArray[np.bool_]
_WORKING, _OPEN, _SHORTED = range(3)


def _reached(mesh: Mesh, failed: list[_Flags]) -> _Flags:
    reached = np.zeros((len(failed), len(failed[0])), dtype=bool)
    reached[0], count = True, 0
    while count != (count := int(reached.sum())):
        for node in range(1, len(failed)):
            reached[node] = ~failed[node] & (reached[list(mesh.sources[node])].sum(axis=0) >= mesh.needs[node])
    return np.asarray(reached[mesh.output])


def _fails(logic: Logic, name: str, failed: dict[str, _Flags], size: int) -> _Flags:
    """Straight from the logic, with no decision diagram."""

    def combine(index: int, inputs: list[_Flags]) -> _Flags:
        term = logic.terms[index]
        if term.kind in ("constant", "event"):
            return failed[logic.events[term.number]] if term.kind == "event" else np.full(size, bool(term.number))
        if term.mesh is not None:
            return ~_reached(term.mesh, inputs)
        count = np.sum(inputs, axis=0)
        return np.asarray({"not": count == 0, "xor": count % 2 == 1, "at_least": count >= term.number}[term.kind])

    return fold(logic.diagrams[name], logic.inputs_of, combine)


@dataclass(frozen=True)
class _States:
    """A column of `elements` for each state, with the outcome for the whole and the probability."""

    elements: NDArray[np.int8]
    outcomes: NDArray[np.int_]
    weights: NDArray[np.float64]

    @staticmethod
    def of(subject: Subject) -> "_States":
        system, names, name = subject.analysis.system, subject.names, subject.diagram.name
        lives = [system.elements[each] for each in names]
        odds = [
            [subject.chances[each].p, life.chance(0).q, *([life.shorted.p] if life.has_three_states else [])]
            for each, life in zip(names, lives, strict=True)
        ]
        if (total := math.prod(map(len, odds))) > MAX_STATES:
            raise TooLongError(total)
        states, weights = np.indices(list(map(len, odds)), dtype=np.int8).reshape(len(names), total), np.ones(total)
        for row, chances in zip(states, odds, strict=True):
            weights *= np.array(chances)[row]
        outcomes = np.where(
            _fails(system.logic, name, dict(zip(names, states == _OPEN, strict=True)), total), _OPEN, _WORKING
        )
        if system.has_three_states:
            outcomes[~_fails(system.shorting_logic, name, dict(zip(names, states != _SHORTED, strict=True)), total)] = (
                _SHORTED
            )
        return _States(states, outcomes, weights)

    def chance(self, chosen: _Flags) -> Chance:
        return Chance(min(math.fsum(self.weights[chosen]), 1.0), min(math.fsum(self.weights[~chosen]), 1.0))

    def with_working(self, count: int) -> _Flags:
        return np.asarray((self.elements == _WORKING).sum(axis=0) == count)


def by_enumeration(subject: Subject) -> Working:
    states, three = _States.of(subject), subject.analysis.system.has_three_states
    total, working = len(states.weights), int((states.outcomes == _WORKING).sum())
    if total > MAX_LISTED_STATES and not three:
        raise TooLongError(total)
    opening = _(
        "The elements have {total} states between them, and the system works in {working}.",
        total=format_count(total),
        working=format_count(working),
    )
    legend, table = (
        _every_state(subject.names, states, three) if total <= MAX_LISTED_STATES else _by_number_working(states)
    )
    chance = states.chance(states.outcomes == _WORKING)
    closing = (
        _modes(states, chance) if three else _fewer_states(subject, states, chance, sums_failures=working > total / 2)
    )
    facts = {"states": {"total": total, "working": working}}
    return Working(
        [Step(f"{opening} {legend}", table=table), closing],
        chance,
        facts,
        states.chance(states.outcomes == _OPEN).p,
        states.chance(states.outcomes == _SHORTED).p,
    )


def _every_state(names: list[str], states: _States, three: bool) -> tuple[str, Table]:
    signs = ("1", "0", "×")
    legend = (
        _("A one means working, a zero open, and × shorted.") if three else _("A one means working, and a zero failed.")
    )
    rows = tuple(
        (
            str(number + 1),
            *(signs[state] for state in states.elements[:, number]),
            signs[outcome],
            format_probability(weight, 1 - weight),
        )
        for number, (outcome, weight) in enumerate(zip(states.outcomes.tolist(), states.weights.tolist(), strict=True))
    )
    columns = (
        Column(_("No."), "right"),
        *map(Column, names),
        Column(_("System")),
        Column(_("Probability"), stretches=True),
    )
    return legend, Table(_("States"), columns, rows)


def _by_number_working(states: _States) -> tuple[str, Table]:
    rows = []
    for count in range(len(states.elements), -1, -1):
        alike = states.with_working(count)
        good = alike & (states.outcomes == _WORKING)
        rows.append(
            (str(count), format_count(int(alike.sum())), format_count(int(good.sum())), states.chance(good).text("p"))
        )
    titles = (_("Elements working"), _("States"), _("Of them, the system works in"), _("Their probability"))
    return _("The table adds the states up by the number of working elements."), Table(
        _("States"), tuple(map(Column, titles)), tuple(rows)
    )


def _modes(states: _States, chance: Chance) -> Step:
    p, q = Quantity("P", *chance), Quantity("Q", *chance.opposite)
    is_open, shorted = (
        Quantity("Q", *states.chance(states.outcomes == mode), index)
        for mode, index in ((_OPEN, _("open")), (_SHORTED, _("short")))
    )
    equations = (Equation(is_open), Equation(shorted), Equation(q, Sum((is_open, shorted))), Equation(p, OneMinus(q)))
    return Step(_("The probabilities of the open states are added up, and those of the shorted ones."), equations)


def _fewer_states(subject: Subject, states: _States, chance: Chance, *, sums_failures: bool) -> Step:
    own, other = Quantity("P", *chance), Quantity("Q", *chance.opposite)
    text = _("The probabilities of the working states are added up.")
    if sums_failures:
        own, other, text = other, own, _("The failed states are fewer, so their probabilities are added up.")
    numbers = np.flatnonzero((states.outcomes != _WORKING) == sums_failures).tolist()
    terms = tuple(
        Quantity("s", *states.chance(np.arange(len(states.weights)) == number), str(number + 1)) for number in numbers
    )
    if not 0 < len(terms) <= _MAX_SUMMED_STATES:
        return Step(text, (Equation(own), Equation(other, OneMinus(own))))
    return Step(
        f"{text} {_('Here s is the probability of the state with that number.')}",
        (Equation(own, Sum(terms)), Equation(other, OneMinus(own))),
    )


def by_counting(subject: Subject) -> Working:
    """The combinatorial method."""
    names, size = subject.names, len(subject.names)
    are_equal = len(set(subject.chances.values())) == 1
    if subject.need is not None and not are_equal:
        return _generating_function(subject, subject.need)
    if subject.need is not None:
        ways = {count: math.comb(size, count) for count in range(subject.need, size + 1)}
        steps = [
            Step(
                _(
                    "The elements are equal, and i of {size} can be chosen in C({size}, i) ways. "
                    "The sum runs over i from {need} to {size}.",
                    size=size,
                    need=subject.need,
                )
            )
        ]
    else:
        states = _States.of(subject)
        good = {count: states.with_working(count) & (states.outcomes == _WORKING) for count in range(size + 1)}
        ways = {count: int(chosen.sum()) for count, chosen in good.items() if chosen.any()}
        legend, table = _by_number_working(states)
        steps = [Step(legend, table=table)]
        if not are_equal:
            chance = states.chance(states.outcomes == _WORKING)
            terms = tuple(Quantity("c", *states.chance(good[count]), str(count)) for count in ways)
            return Working(
                [
                    *steps,
                    _total(
                        _("Here c is the probability of the working states with that many working elements."),
                        Sum(terms),
                        chance,
                    ),
                ],
                chance,
            )
    p, q = (
        Quantity("p", *subject.chances[names[0]], names[0]),
        Quantity("q", *subject.chances[names[0]].opposite, names[0]),
    )
    sides = ([ways.get(k, 0) for k in range(size + 1)], [math.comb(size, k) - ways.get(k, 0) for k in range(size + 1)])
    chance = Chance(
        *(min(math.fsum(n * p.value**k * q.value ** (size - k) for k, n in enumerate(side)), 1.0) for side in sides)
    )
    formula = Sum(tuple(binomial_term(count, size, number, p, q) for count, number in ways.items()))
    return Working(
        [
            *steps,
            _total(_("All states with the same number of working elements are equally probable."), formula, chance),
        ],
        chance,
    )


def _total(text: str, formula: Expression, chance: Chance) -> Step:
    p = Quantity("P", *chance)
    return Step(text, (Equation(p, formula), Equation(Quantity("Q", *chance.opposite), OneMinus(p))))


def _generating_function(subject: Subject, need: int) -> Working:
    exactly = exact_counts([subject.chances[name] for name in subject.names])
    z, g = Quantity("z", 0), Quantity("g", 0)
    product = Product(tuple(Sum((subject.q(name), Product((subject.p(name), z)))) for name in subject.names))
    coefficients = [
        Quantity("c", each, math.fsum(exactly[:k] + exactly[k + 1 :]), str(k)) for k, each in enumerate(exactly)
    ]
    rows = tuple((each.index, format_probability(each.value, each.complement or 0)) for each in coefficients)
    table = Table(
        _("Coefficients of the generating function"), (Column(_("Elements working")), Column(_("Coefficient c"))), rows
    )
    chance = Chance(min(math.fsum(exactly[need:]), 1.0), min(math.fsum(exactly[:need]), 1.0))
    steps = [
        Step(_("The elements are not equal, so the generating function is used."), (in_symbols(g, product),)),
        Step(
            _("Multiplied out, its coefficient of each power of z is the probability that just so many elements work."),
            table=table,
        ),
        _total(_("The coefficients from {need} up are added.", need=need), Sum(tuple(coefficients[need:])), chance),
    ]
    return Working(steps, chance)
