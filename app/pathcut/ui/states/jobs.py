"""The worker's job for a state model. Nothing here imports Qt."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from pathcut.base.errors import PathcutError
from pathcut.drawing.state_graph import is_readable, items_of_rule, state_drawing
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.model.problems import Problem
from pathcut.solutions.methods import solve
from pathcut.ui.requests import Request, ShownGraph


def problem_of(error: PathcutError, diagram: str) -> Problem:
    """With its cell, if it was met while generating states."""
    return getattr(error, "problem", None) or Problem("error", str(error), diagram)


def _shown_graph(analysis: Analysis) -> ShownGraph:
    graph = analysis.state_graph(probabilities=False)
    if not is_readable(graph):
        return ShownGraph(graph, None, ())
    return ShownGraph(
        graph,
        state_drawing(graph, analysis.project.time_unit),
        [items_of_rule(graph, rule) for rule in range(len(graph.rule_counts))],
    )


def state_parts(
    analysis: Analysis, request: Request, problems: list[Problem], once: Callable[[Hashable, Callable[[], Any]], Any]
) -> Iterator[tuple[str, Any]]:
    """All that follows P and Q. `once` keeps a result, or the error that came instead."""
    for part, work in (("graph", partial(_shown_graph, analysis)), ("measures", lambda: analysis.measures)):
        if isinstance(found := once(part, work), PathcutError):
            yield "problems", (problems := [problem_of(found, request.diagram), *problems])
            return
        yield part, found
    if request.chart is not None:
        yield "chart", once(request.chart, partial(chart_of, analysis, request.chart))
    if "state_probabilities" in request.wanted:
        yield "state_probabilities", once("state_probabilities", analysis.state_graph)
    if "solution" in request.wanted:
        yield "solution", (None, (), once("solution", partial(solve, analysis)))
