"""The working of a state model: its graph, Kolmogorov's equations, and what they give."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.drawing.state_graph import is_readable, state_drawing
from pathcut.engine.analysis import Analysis
from pathcut.model.measures import Availability
from pathcut.model.state_graph import StateGraph
from pathcut.model.units import unit_text
from pathcut.solutions.formulas import Beside, Constant, Equation, Expression, Negative, Product, Quantity, Sum, Words
from pathcut.solutions.state_tables import state_table, transition_table
from pathcut.solutions.steps import Solution, Step

METHOD = "kolmogorov"
MAX_EQUATIONS = 20
# A table lists all the states up to the first number, and else only as many as the second.
_MAX_ROWS, _FEW_ROWS = 150, 25

_Rates = Mapping[tuple[int, int], float]


def graph_step(analysis: Analysis, graph: StateGraph) -> Step:
    unit, title = analysis.project.time_unit, _("State graph")
    sentences = [_("The rules are applied from the starting state S0 on."), graph.summary()]
    sentences += (
        [] if graph.is_repaired or not graph.failed_count else [_("The graph ends at the first failed states.")]
    )
    if is_readable(graph):
        sentences.append(_("Each arrow of the graph carries the rate of its transition."))
        return Step(" ".join(sentences), title=title, drawing=state_drawing(graph, unit))
    sentences.append(_("Rates are in 1/{unit}.", unit=unit_text(unit)))
    count = graph.state_count if graph.state_count <= _MAX_ROWS else _FEW_ROWS
    sentences.append(_("The graph is too large to draw, and is given as a table."))
    if count < graph.state_count:
        sentences.append(_("Only the {count} states nearest to the start are listed.", count=count))
    return Step(" ".join(sentences), title=title, table=transition_table(graph, count))


def _of(letter: str, state: int, value: float = 0.0) -> Quantity:
    return Quantity(letter, value, index=str(state))


def _equation(left: Expression, terms: list[Expression]) -> Equation:
    return Equation(Quantity("", 0), Sum(tuple(terms or [0])), with_numbers=False, with_result=False, left=left)


def _leaving(rates: _Rates, state: int) -> float:
    return math.fsum(rate for (source, _target), rate in rates.items() if source == state)


def _balances(rates: _Rates, states: Iterable[int]) -> Iterator[Equation]:
    for state in states:
        terms: list[Expression] = []
        if total := _leaving(rates, state):
            terms.append(Negative(Product((Constant(total), _of("P", state)))))
        terms += [Product((Constant(rate), _of("P", one))) for (one, other), rate in rates.items() if other == state]
        yield _equation(Beside((Words("d"), _of("P", state), Words("/"), Words("d"), Words("t"))), terms)


def _total(result: Quantity, values: Mapping[int, float]) -> Equation:
    terms = tuple(_of("P", state, value) for state, value in values.items())
    return Equation(result, Sum(terms) if terms else None, left=result)


def _solved(analysis: Analysis, graph: StateGraph, rates: _Rates, found: Mapping[int, float]) -> tuple[Step, Step]:
    """The equations until the first failure, and their solution."""
    text = _(
        "The probability of a state grows by the flows into it and falls by the flow out of it; a flow is a rate "
        "times the probability of the state that it leaves. The index of P is the number of the state. Until the "
        "first failure, no flow leaves a failed state. At t = 0 the system is in S0."
    )
    cells = {state: [format_number(value)] for state, value in found.items()}
    table = state_table(graph, _("State probabilities until the first failure"), [_("Probability at t")], cells)
    solved = _("They are solved by the matrix exponential, for {moment}.", moment=_moment(analysis))
    return Step(text, tuple(_balances(rates, found))), Step(solved, table=table)


def block_steps(analysis: Analysis, component: str, opening: str) -> list[Step]:
    """How the p of a block follows from the state model behind it."""
    from pathcut.engine.states.first_failure import first_failure
    from pathcut.engine.states.graph import graph_of

    life = analysis.lives.state_lives[analysis.project.sub_diagram_of(component) or ""]
    p = Quantity("p", *analysis.chance_of(component), component)
    if life.working_count > MAX_EQUATIONS or len(life.chain.failed) > MAX_EQUATIONS:
        text = _("It is a state model, solved by Kolmogorov's equations, which are too many to write out.")
        return [Step(f"{opening} {text}", (Equation(p),))]
    graph = graph_of(life, None)
    rates, found, _means = first_failure(graph, analysis.lives.time or 0)
    equations, solution = _solved(analysis, graph, rates, found)
    text = _("It is a state model, solved by Kolmogorov's equations.")
    total = _total(p, {state: value for state, value in found.items() if not graph.failed[state]})
    return [
        replace(equations, text=f"{opening} {text} {equations.text}"),
        solution,
        Step(_("The element's p is the sum over the working states."), (total,)),
    ]


def _until_failure(analysis: Analysis, graph: StateGraph) -> Iterator[Step]:
    from pathcut.engine.states.first_failure import first_failure

    rates, found, means = first_failure(graph, analysis.lives.time or 0)
    equations, solution = _solved(analysis, graph, rates, found)
    yield from (replace(equations, title=_("Kolmogorov equations")), solution)
    working, failed = ({s: value for s, value in found.items() if graph.failed[s] == side} for side in (False, True))
    totals = _total(Quantity("P", *analysis.chance), working), _total(Quantity("Q", *analysis.chance.opposite), failed)
    yield Step(_("P is the sum over the working states, and Q the sum over the failed ones."), totals)
    if means and means[0] < math.inf:
        yield from _mean_times(analysis, rates, means)
    else:
        yield _mean_result(analysis)


def _mean_times(analysis: Analysis, rates: _Rates, means: Mapping[int, float]) -> Iterator[Step]:
    def equation(state: int) -> Equation:
        onward = {other: rate for (one, other), rate in rates.items() if one == state and other in means}
        terms = [Product((Constant(rate), _of("T", other))) for other, rate in onward.items()]
        return _equation(Product((Constant(_leaving(rates, state)), _of("T", state))), [1, *terms])

    text = _(
        "Let T with an index be the mean time to failure from that state. It is the mean stay in the state plus the "
        "mean time from the next one, and 0 in a failed state. Multiplied by the rate of leaving, this gives a linear "
        "equation for each working state."
    )
    yield Step(text, tuple(map(equation, means)), title=_("Mean time to failure"))
    text = _(
        "The solution, in {unit}; the mean time to failure of the system is that from S0:",
        unit=unit_text(analysis.project.time_unit),
    )
    yield Step(text, tuple(Equation(_of("T", state, value)) for state, value in means.items()))


def _mean_result(analysis: Analysis) -> Step:
    assert analysis.state_life is not None
    text = analysis.state_life.mean_remark or _(
        "The mean times to failure from the working states obey a linear system, with an equation for each. "
        "From the starting state, in {unit}:",
        unit=unit_text(analysis.project.time_unit),
    )
    return Step(text, (Equation(_of("T", 0, analysis.state_life.mean.time)),), title=_("Mean time to failure"))


def _moment(analysis: Analysis) -> str:
    return f"t = {format_number(analysis.lives.time or 0, 12)} {unit_text(analysis.project.time_unit)}"


def _in_brief(analysis: Analysis, graph: StateGraph) -> Iterator[Step]:
    text = _(
        "There is one equation for each state, {count} in all, too many to write out. With the failed states final, "
        "they are solved for {moment}.",
        count=format_count(graph.state_count),
        moment=_moment(analysis),
    )
    sums = _("P is the sum over the working states, and Q the sum over the failed ones.")
    results = Equation(Quantity("P", *analysis.chance)), Equation(Quantity("Q", *analysis.chance.opposite))
    yield Step(f"{text} {sums}", results, title=_("Kolmogorov equations"))
    if not graph.is_repaired:
        yield from _probabilities(graph, _("State probabilities until the first failure"))
    yield _mean_result(analysis)


def _probabilities(graph: StateGraph, caption: str) -> Iterator[Step]:
    if (at_time := graph.at_time) is None:
        return
    now, in_the_end = graph.probability_titles()
    columns = {now: at_time}
    if graph.is_repaired and graph.steady:
        columns[in_the_end] = graph.steady
    states, text = list(range(len(at_time))), _("The solution gives the probability of each state.")
    if len(states) > _FEW_ROWS:
        states = sorted(states, key=lambda state: -at_time[state])[:_FEW_ROWS]
        text = _("Only the {count} most probable states are listed.", count=_FEW_ROWS)
    if not graph.is_complete:
        text += " " + _("They are chosen among the {count} nearest to the start.", count=len(graph.states))
    cells = {state: [format_number(values[state]) for values in columns.values()] for state in states}
    yield Step(f"{graph.repair_remark()} {text}".strip(), table=state_table(graph, caption, list(columns), cells))


def _with_repair(graph: StateGraph, availability: Availability) -> Iterator[Step]:
    is_small = graph.state_count <= MAX_EQUATIONS
    text = _(
        "For availability the rules go on in the failed states too. In the steady state, which the probabilities "
        "tend to, every derivative is 0 and the probabilities sum to 1."
    )
    equations = tuple(_balances(graph.merged(), range(graph.state_count))) if is_small else ()
    yield Step(text, equations, title=_("Availability"))
    yield from _probabilities(graph, _("State probabilities with repair after failure"))

    def total(result: Quantity, values: tuple[float, ...] | None) -> Equation:
        shown = enumerate(values if is_small and values else ())
        return _total(result, {state: value for state, value in shown if not graph.failed[state]})

    totals = (
        total(Quantity("A", *availability.at_time, index="t"), graph.at_time),
        total(Quantity("A", *availability.steady), graph.steady),
    )
    yield Step(_("Availability A is the sum over the working states: at t, and in the steady state."), totals)


def equation_steps(analysis: Analysis, graph: StateGraph) -> Iterator[Step]:
    yield from (_until_failure if graph.state_count <= MAX_EQUATIONS else _in_brief)(analysis, graph)
    if isinstance(availability := analysis.availability(), Availability):
        yield from _with_repair(graph, availability)


def state_solution(analysis: Analysis) -> Solution:
    graph = analysis.state_graph()
    first = graph_step(analysis, graph)
    # A terminal shows no drawing.
    first = replace(first, table=first.table or transition_table(graph, graph.state_count))
    steps = (first, *equation_steps(analysis, graph))
    return Solution(
        steps,
        analysis.chance,
        {"states": {"total": graph.state_count, "working": graph.state_count - graph.failed_count}},
    )
