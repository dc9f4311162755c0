"""All minimal paths or cuts of a system, to be asked about: counted, filtered and read a page at a time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.nodes import Nodes
from pathcut.engine.sets.counting import count_within, counts_by_order
from pathcut.engine.sets.family import MAX_WEIGHT, STATE_BUDGET, Family, Integers
from pathcut.engine.sets.filters import with_members, with_orders
from pathcut.engine.sets.ranking import Ceiling, Ranking
from pathcut.engine.sets.unrolling import Listing, unrolled
from pathcut.model.components import Chance
from pathcut.model.sets import PAGE_SIZE, MinimalSet, MinimalSets, SetQuery, SetSort, Tally

# Stands in for −log 0: it is beyond that of the least number there is.
_IMPOSSIBLE = 800.0
# So that 0.1 · 0.1 · 0.1 counts as at least 0.001.
_TOLERANCE = 1e-13
# Whoever turns one page will turn more.
_READ_AHEAD = 9 * PAGE_SIZE
# A long listing is waited for, and may take longer than a page.
_STATES_PER_LISTED_SET = 500


def _cost(chance: Chance) -> float:
    if chance.p > 0.5:
        return -math.log1p(-chance.q)
    return -math.log(chance.p) if chance.p else _IMPOSSIBLE


class SetCatalogue:
    """`members[name].p` is the probability of what membership means: working in a path, failed in a cut.

    `whole` is the Q that cuts have a share of.
    """

    def __init__(
        self, nodes: Nodes, events: Sequence[str], members: Mapping[str, Chance], whole: float | None = None
    ) -> None:
        self.whole, self.elements = whole, tuple(sorted(members, key=natural_key))
        self._family = Family.of(nodes, len(events))
        self._levels = {name: level for level, name in enumerate(events)}
        places = {name: place for place, name in enumerate(self.elements)}
        # Each of these three ends with a neutral entry, for the gaps in a row of members.
        self._places = np.array([*(places[name] for name in events), len(places)], dtype=np.int32)
        self._probabilities = np.array([*(members[name].p for name in self.elements), 1.0])
        self._costs = np.array([*(_cost(members[name]) for name in self.elements), 0.0])
        # A key holds both a set's order and its cost, −log p in whole units, so that equal products are equal keys.
        costs, self._order_span = self._costs[self._places[:-1]], len(events) + 1
        self._cost_span = MAX_WEIGHT // (self._order_span + 1)
        self._scale = self._cost_span / 2 / max(float(costs.sum()), 1e-100)
        self._units: Integers = np.rint(costs * self._scale).astype(np.int64)
        self._ranked: tuple[SetQuery, Ranking | Listing] | None = None
        self._selection = lru_cache(maxsize=1)(self._select)
        self._tally = lru_cache(maxsize=16)(self._count)

    @property
    def count(self) -> int:
        return self._family.count

    def orders(self) -> dict[int, int]:
        """How many sets there are of each order. Raises TooLargeError."""
        return counts_by_order(self._family)

    def first(self, limit: int) -> MinimalSets:
        return MinimalSets(self.count, self.listed(SetQuery(), 0, limit))

    def matching(self, query: SetQuery) -> Tally:
        return self._tally(replace(query, sort="order"))

    def listed(self, query: SetQuery, start: int, stop: int) -> tuple[MinimalSet, ...]:
        """The sets from place `start` up to `stop`, counted from 0. Raises TooLargeError if that is out of reach."""
        return tuple(found for page in self.pages(query, start, stop) for found in page)

    def pages(self, query: SetQuery, start: int, stop: int) -> Iterator[list[MinimalSet]]:
        """The same, a page at a time. Within a page, equally probable sets are in the order of their names."""
        family = self._family_for(query)
        if start >= (stop := min(stop, family.count)):
            return
        if self._ranked is None or self._ranked[0] != query or self._ranked[1].wanted < stop:
            self._ranked = None
            budget = max(STATE_BUDGET, _STATES_PER_LISTED_SET * (stop - start))
            self._ranked = query, self._rank(family, query, stop + _READ_AHEAD if start else stop, budget)
        ranking = self._ranked[1]
        for first in range(start, min(stop, ranking.size), PAGE_SIZE):
            yield self._described(ranking.members(first, min(first + PAGE_SIZE, stop)), query.sort)

    def _family_for(self, query: SetQuery) -> Family:
        return self._selection(replace(query, sort="order", least_probability=0.0))

    def _select(self, query: SetQuery) -> Family:
        for name in sorted((query.containing | query.lacking).difference(self.elements)):
            message = _("“{name}” is not among the elements that paths and cuts are made of.", name=name)
            raise PathcutError(with_suggestion(message, name, self.elements))
        if not query.containing <= self._levels.keys():
            return replace(self._family, root=0)
        present, absent = (
            [self._levels[name] for name in names if name in self._levels]
            for names in (query.containing, query.lacking)
        )
        return with_orders(with_members(self._family, present, absent), query.least_order, query.greatest_order)

    def _limit(self, probability: float) -> int:
        """The greatest cost, allowing for the rounding of each member's."""
        cost = -math.log(probability) * (1 + _TOLERANCE) + math.ulp(1.0)
        return int(min(cost * self._scale + self._order_span / 2, self._cost_span))

    def _count(self, query: SetQuery) -> Tally:
        family = self._family_for(query)
        if not query.least_probability:
            return Tally(family.count)
        return count_within(family, self._units, self._limit(query.least_probability))

    def _rank(self, family: Family, query: SetQuery, wanted: int, budget: int) -> Ranking | Listing:
        by_order = query.sort == "order"
        weights = self._units + self._cost_span if by_order else self._units * self._order_span + 1

        def cost_of_key(keys: Integers) -> Integers:
            return keys % self._cost_span if by_order else keys // self._order_span

        least = query.least_probability
        ceiling = Ceiling(self._limit(least), self._units, cost_of_key) if least else None
        if sets := unrolled(family):
            return Listing(sets, weights, ceiling)
        return Ranking(family, weights, wanted, ceiling, budget)

    def _described(self, levels: Integers, sort: SetSort) -> list[MinimalSet]:
        places = np.sort(self._places[levels], axis=1)
        sizes = (places < len(self.elements)).sum(axis=1)
        places = places[:, : max(sizes.max(), 1)]
        costs = self._costs[places].sum(axis=1)
        # Rounded, so that 0.1 · 0.1 and 0.01 are equal.
        fractions, exponents = np.frexp(costs)
        rounded = np.ldexp(fractions.round(11), exponents)
        order = np.lexsort((*places.T[::-1], *((rounded, sizes) if sort == "order" else (sizes, rounded))))
        names = np.array([*self.elements, ""], dtype=object)[places[order]].tolist()
        numbers = (sizes, self._probabilities[places].prod(axis=1), -np.expm1(-costs))
        return [
            MinimalSet(tuple(row[:size]), probability, complement)
            for row, size, probability, complement in zip(
                names, *(each[order].tolist() for each in numbers), strict=True
            )
        ]
