"""Pages of minimal paths and cuts, and their export, as work for another process. Nothing here imports Qt."""

from collections.abc import Callable, Container, Hashable, Iterator
from functools import lru_cache, partial
from typing import Any

from pathcut.base.errors import PathcutError
from pathcut.engine.analysis import Analysis
from pathcut.engine.sets.catalogue import SetCatalogue
from pathcut.formats.set_table import csv_parts
from pathcut.model.project import Project
from pathcut.model.sets import (
    FEW_SETS,
    MAX_EXPORTED,
    PAGE_SIZE,
    PUT_OFF,
    MinimalSet,
    SetKind,
    SetPage,
    SetQuery,
    SetView,
    Tally,
)

# Beyond these, paths wait until they are looked at: finding them would hold up the pages of cuts.
_MAX_NODES, _MAX_EVENTS = 20_000, 300


def set_parts(
    analysis: Analysis,
    views: dict[SetKind, SetView],
    once: Callable[[Hashable, Callable[[], Any]], Any],
    known: Container[Hashable],
) -> Iterator[tuple[str, Any]]:
    """`once` keeps a result in `known` for as long as the model stays, so a page needs no second solving."""
    decision = analysis.system.decision
    is_large = len(decision.nodes.levels) > _MAX_NODES or len(decision.events) > _MAX_EVENTS
    kinds: tuple[SetKind, ...] = ("cuts", "paths")
    orders = {}
    for kind in kinds:
        if kind == "paths" and is_large and kind not in views and kind not in known:
            yield kind, PUT_OFF
        elif isinstance(catalogue := once(kind, partial(analysis.set_catalogue, kind)), PathcutError):
            yield kind, catalogue
        else:
            yield kind, _page(catalogue, views.get(kind, SetView()))
            if catalogue.count > FEW_SETS:
                orders[kind] = catalogue.orders
    yield "set_orders", {kind: once((kind, "orders"), count) for kind, count in orders.items()}


@lru_cache(maxsize=2)
def _page(catalogue: SetCatalogue, view: SetView) -> SetPage:
    matching, refusal = Tally(0), None
    listed: tuple[MinimalSet, ...] = ()
    try:
        matching = catalogue.matching(view.query)
        if matching.is_exact:
            # An edit may have left fewer pages.
            view = view._replace(page=min(view.page, max(matching.number - 1, 0) // PAGE_SIZE))
        start = view.page * PAGE_SIZE
        listed = catalogue.listed(view.query, start, start + PAGE_SIZE)
        if listed and not matching.is_exact:
            reached = start + len(listed)
            matching = Tally(reached) if len(listed) < PAGE_SIZE else Tally(max(matching.number, reached), False)
    except PathcutError as error:
        refusal = str(error)
    return SetPage(view, catalogue.count, matching, listed, catalogue.whole, refusal, catalogue.elements)


def export_sets(
    project: Project, name: str, kind: SetKind, query: SetQuery, decimal_comma: bool
) -> Iterator[tuple[str, Any]]:
    catalogue = Analysis(project, name).set_catalogue(kind)
    pages = catalogue.pages(query, 0, MAX_EXPORTED)
    for part in csv_parts(pages, kind, catalogue.whole, decimal_comma=decimal_comma):
        yield "csv", part
