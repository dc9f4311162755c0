"""A diagram and a question about it, as the numbers that the methods work on."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from pathcut.base.errors import PathcutError, TooLargeError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number
from pathcut.design.allocation.amounts import UNLIMITED, Ints, exact, tick_of
from pathcut.design.allocation.space import Design, Space, risk_of
from pathcut.design.allocation.stock import Stock
from pathcut.design.allocation.variants import Variants, count_of_fillings, fillings, hot_group
from pathcut.design.wording import names_text
from pathcut.engine.lives.life import Array, Curves
from pathcut.model.graphs import nx
from pathcut.model.project import Project
from pathcut.model.studies.blocks import Block
from pathcut.model.studies.optimize import Allocation, Filling

MAX_VARIANTS = 50_000
# With more minimal cuts than this, the system is not looked through for parts in series.
_MOST_CUTS = 3000


class Problem:
    """`resources` are those that count, and the first of them is the one to minimise, or else the first limited."""

    def __init__(self, project: Project, study: Allocation) -> None:
        self.study, self.stock = study, (stock := Stock(project, study))
        self.blocks, self.notes, self.target = stock.blocks, stock.notes, study.required
        self.resources = self._counted()
        self._ticks = [
            tick_of(each.get(name, Fraction()) for each in stock.amounts.values()) for name in self.resources
        ]
        limits = [study.limits.get(name) for name in self.resources]
        self.limits = np.array(
            [
                UNLIMITED if limit is None else min(exact(Decimal(repr(limit))) // tick, UNLIMITED)
                for limit, tick in zip(limits, self._ticks, strict=True)
            ],
            dtype=np.int64,
        )
        self._refuse_long_amounts()
        self.space = Space([self._variants(block) for block in self.blocks], self._system)
        for index, name in enumerate(self.resources):
            if self.space.least[index] > self.limits[index]:
                message = _(
                    "Even with no spares the system takes {least} of “{name}”, and the limit is {limit}.",
                    least=self.amount_text(self.space.least[index], index),
                    name=name,
                    limit=format_number(study.limits[name], 12),
                )
                raise PathcutError(message)

    def _counted(self) -> list[str]:
        study, known = self.study, self.stock.resources
        if self.target and study.minimize is None and len(known) > 1:
            raise PathcutError(_("Say which resource to minimise: {names}.", names=", ".join(known)))
        names = list(dict.fromkeys([*([study.minimize or known[0]] if self.target else []), *study.limits]))
        for name in names:
            if name not in known:
                raise PathcutError(with_suggestion(_("No element has the resource “{name}”.", name=name), name, known))
            if without := [each for each, amounts in self.stock.amounts.items() if name not in amounts]:
                text = _("“{name}” is not given, and counts as 0, for: {names}.", name=name, names=names_text(without))
                self.notes.append(text)
        return names

    def _refuse_long_amounts(self) -> None:
        units = sum(max(self.study.max_units, len(block.units)) for block in self.blocks)
        for name, tick in zip(self.resources, self._ticks, strict=True):
            if max(each.get(name, 0) for each in self.stock.amounts.values()) * units >= UNLIMITED * tick:
                raise PathcutError(_("The amounts of “{name}” span too many digits. Round the small ones.", name=name))

    def unit_use(self, block: Block) -> Ints:
        """A row for each type."""
        pairs = list(zip(self.resources, self._ticks, strict=True))
        ticks = [[self.stock.amounts[each].get(name, 0) // tick for name, tick in pairs] for each in block.types]
        return np.array(ticks, dtype=np.int64)

    def _variants(self, block: Block) -> Variants:
        stock, types = self.stock, len(block.types)
        if block.component in stock.held:
            counts = np.array([[block.units.count(each) for each in block.types]])
            p, q = np.array([stock.chance_now(block)]).T
            return Variants(counts, p, q, counts @ self.unit_use(block))
        need, is_hot = stock.need(block), stock.is_hot(block)
        sizes, mixing = range(need, max(self.study.max_units, need) + 1), self.study.mixing and is_hot
        if self.study.mixing and not is_hot and types > 1:
            self.notes.append(
                _("The order of the spares of “{name}” matters, so its types are not mixed.", name=block.name)
            )
        if count_of_fillings(types, sizes, mixing=mixing) > MAX_VARIANTS:
            message = _(
                "“{name}” can be filled in more than {limit} ways. Allow fewer units or fewer types.",
                name=block.name,
                limit=format_count(MAX_VARIANTS),
            )
            raise TooLargeError(message)
        counts = fillings(types, sizes, mixing=mixing)
        if is_hot:
            p, q = hot_group(counts, stock.unit_chances[block.component], need)
        else:
            p, q = np.array(stock.group_chances(block, [_units(block, row) for row in counts.tolist()])).T
        return Variants(counts, p, q, counts @ self.unit_use(block))

    def _system(self, p: Array, q: Array) -> Curves:
        size, places = p.shape[1], self._places
        events = [
            (p[places[event]], q[places[event]]) if event in places else (np.full(size, now.p), np.full(size, now.q))
            for event, now in self.stock.events.items()
        ]
        return self.stock.analysis.system.decision.curves(events, size)[:2]

    @cached_property
    def _places(self) -> dict[str, int]:
        """A block that is held keeps the engine's own probability, which may be that of a part of it."""
        return {block.component: at for at, block in enumerate(self.blocks) if block.component not in self.stock.held}

    @cached_property
    def parts(self) -> list[list[int]]:
        """The blocks in independent parts that are in series: no minimal cut reaches across two."""
        cuts = self.stock.analysis.minimal_sets("cuts", _MOST_CUTS)
        if cuts.truncated:
            return [list(range(len(self.blocks)))]
        graph = nx.Graph()
        graph.add_nodes_from(block.component for block in self.blocks)
        graph.add_edges_from((cut.names[0], name) for cut in cuts.listed for name in cut.names)
        places = {block.component: at for at, block in enumerate(self.blocks)}
        parts = (sorted(places[name] for name in part if name in places) for part in nx.connected_components(graph))
        return sorted(filter(None, parts))

    @cached_property
    def in_series(self) -> set[str]:
        """The elements whose failure alone stops the system."""
        events = self.stock.events
        failed = np.eye(len(events))
        _p, q = self.stock.analysis.system.decision.curves([(1 - row, row) for row in failed], len(events))[:2]
        return {event for event, fails in zip(events, q, strict=True) if fails}

    @property
    def is_series(self) -> bool:
        return self.in_series == set(self.stock.events) >= {block.component for block in self.blocks}

    @property
    def has_choice_of_types(self) -> bool:
        return any(len(block.types) > 1 for block in self.blocks)

    def is_free(self, block: int) -> bool:
        return self.blocks[block].component in self._places

    @cached_property
    def allowed_risk(self) -> float:
        """A design reaches the target if its risk is below this; 1 − 0.1² does reach 0.99."""
        return np.inf if self.target is None else float(risk_of(*np.array([self.target]).T)[0]) * (1 + 1e-13)

    def is_within_limits(self, design: Design) -> bool:
        return bool((np.array(design.use) <= self.limits).all())

    def amount(self, ticks: float, resource: int = 0) -> float:
        return float(Fraction(np.asarray(ticks).item()) * self._ticks[resource])

    def amount_text(self, ticks: int, resource: int = 0) -> str:
        return format_number(self.amount(ticks, resource), 12)

    def units(self, block: int, row: int) -> tuple[str, ...]:
        each = self.blocks[block]
        return _units(each, self.space.blocks[block].counts[row].tolist()) if self.is_free(block) else each.units

    def totals(self, units: Sequence[str]) -> dict[str, float]:
        """Of every resource, counted or not."""
        amounts = self.stock.amounts
        return {name: float(sum(amounts[unit].get(name, 0) for unit in units)) for name in self.stock.resources}

    def fillings(self, design: Design) -> tuple[Filling, ...]:
        pairs = enumerate(zip(self.blocks, design.rows, strict=True))
        return tuple(Filling(block.component, block.name, self.units(at, row)) for at, (block, row) in pairs)


def _units(block: Block, counts: Sequence[int]) -> tuple[str, ...]:
    return tuple(name for name, count in zip(block.types, counts, strict=True) for _unit in range(count))
