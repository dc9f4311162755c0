"""State by state, what a worked solution shows of a small chain whose failed states are final."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from pathcut.engine.states.course import Flow
from pathcut.engine.states.long_run import mean_time
from pathcut.engine.states.squaring import Squaring
from pathcut.model.state_graph import StateGraph


class FirstFailure(NamedTuple):
    """Of the states that can be reached with no failure before them, by their numbers in the graph."""

    rates: dict[tuple[int, int], float]
    probabilities: dict[int, float]
    # The mean time to failure from each working one.
    means: dict[int, float]


def first_failure(graph: StateGraph, time: float) -> FirstFailure:
    failed, table = np.array(graph.failed), np.zeros((graph.state_count, graph.state_count))
    for (source, target), rate in graph.merged().items():
        table[source, target] = 0 if failed[source] else rate
    rates = csr_array(table)

    def mean_from(state: int) -> float:
        order = breadth_first_order(rates, state, return_predecessors=False)
        return mean_time(csr_array(table[np.ix_(order, order)]), failed[order]).time

    reached = sorted(breadth_first_order(rates, 0, return_predecessors=False).tolist())
    probabilities = Squaring(Flow(rates, np.zeros(len(failed)), failed)).states(time)
    return FirstFailure(
        {ends: rate for ends, rate in graph.merged().items() if ends[0] in reached and not failed[ends[0]]},
        {state: float(probabilities[state]) for state in reached},
        {state: mean_from(state) for state in reached if not failed[state]},
    )
