"""A state model's chain as plain data, for tables and drawings."""

import numpy as np

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count
from pathcut.engine.states.life import StateLife
from pathcut.model.state_graph import MAX_LISTED, StateGraph, Transition


def graph_of(life: StateLife, time: float | None) -> StateGraph:
    """Without a time, it has no probabilities."""
    chain, model = life.chain, life.model
    counts = np.bincount(chain.rules, minlength=len(model.rules)).tolist()
    remarks = [life.overrun] if life.overrun else []
    if len(chain.failed) > MAX_LISTED and time is not None:
        remarks.append(_("Only the {count} states nearest to the start are listed.", count=format_count(MAX_LISTED)))
    if idle := [str(number) for number, count in enumerate(counts, 1) if not count]:
        remarks.append(_("Rules that give no transition in this graph: {numbers}.", numbers=", ".join(idle)))
    at_time = steady = None
    if time is not None:
        try:
            at_time = tuple(life.probabilities(time)[:MAX_LISTED].tolist())
            steady = tuple(life.steady[:MAX_LISTED].tolist())
        except TooLargeError as error:
            remarks.append(str(error))
        remarks += life.remarks()
    rates: dict[tuple[int, int, int], float] = {}
    listed = chain.sources < MAX_LISTED
    columns = (each[listed].tolist() for each in (chain.sources, chain.targets, chain.rules, chain.speeds))
    for source, target, rule, speed in zip(*columns, strict=True):
        rates[source, target, rule] = rates.get((source, target, rule), 0.0) + speed
    return StateGraph(
        variables=tuple(model.variables),
        states=tuple(map(tuple, chain.values[:MAX_LISTED].tolist())),
        failed=tuple(chain.failed[:MAX_LISTED].tolist()),
        transitions=tuple(Transition(*ends, rate) for ends, rate in rates.items()),
        is_repaired=chain is not life.until_failure,
        state_count=len(chain.failed),
        failed_count=int(chain.failed.sum()),
        transition_count=chain.rates.nnz,
        rule_counts=tuple(counts),
        at_time=at_time,
        steady=steady,
        remarks=tuple(remarks),
    )
