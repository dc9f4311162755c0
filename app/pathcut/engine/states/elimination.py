"""The steady state of a chain by eliminating states, after Grassmann, Taksar and Heyman.

Nothing is ever subtracted, so every probability keeps its digits however small it is.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.lives.life import Array
from pathcut.engine.states.generation import Rates
from pathcut.engine.states.rules import Mask, Whole

# A state that is left more slowly than this, relative to the fastest rate, cannot be divided by.
_LEAST_EXIT = 1e-290
_BLOCK = 64
# A chain is thinned out while it has more states than the first, and fewer transitions to each than the second.
_SMALL, _THIN = 200, 6
_MAX_KEPT, _MAX_WORK = 3e7, 3e10


class _Round(NamedTuple):
    """The probabilities of the states that went are those of the others times `shares`."""

    gone: Mask
    shares: Rates


def without_loops(rates: Rates) -> Rates:
    rates = csr_array(rates)
    rates.data[rates.indices == rows_of(rates)] = 0
    rates.eliminate_zeros()
    return rates


def rows_of(rates: Rates) -> Whole:
    return np.repeat(np.arange(rates.shape[0]), np.diff(rates.indptr))


def by_elimination(rates: Rates) -> Array | None:
    """For a chain in which every state leads to every other. None if it would fill in past what memory allows."""
    rates, rounds, random = rates / rates.data.max(), [], np.random.default_rng(0)
    while (size := rates.shape[0]) > _SMALL and rates.nnz < _THIN * size:
        gone = _unconnected(rates, random)
        if gone.sum() < size / 20:
            break
        into, leaving = rates[~gone][:, gone], rates[gone]
        into.data /= leaving.sum(axis=1)[into.indices]
        rounds.append(_Round(gone, into))
        rates = without_loops(rates[~gone][:, ~gone] + into @ leaving[:, ~gone])
    if (found := by_fronts(rates)) is None:
        return None
    for gone, shares in reversed(rounds):
        whole = np.empty(len(gone))
        whole[~gone], whole[gone] = found, np.asarray(found @ shares)
        found = whole / whole.sum()
    return found


def _unconnected(rates: Rates, random: np.random.Generator) -> Mask:
    """States with few neighbours, no two of them neighbours, so that they can all go at once."""
    size, rows, columns = rates.shape[0], rows_of(rates), rates.indices
    cost = np.sqrt(np.diff(rates.indptr) * np.bincount(columns, minlength=size)) + random.random(size)
    free = (rates.sum(axis=1) > _LEAST_EXIT) & (cost <= 1.5 * np.quantile(cost, 0.25) + 1)
    chosen = np.zeros(size, bool)
    for _pass in range(3):
        both = free[rows] & free[columns]
        ends = rows[both], columns[both]
        new = free.copy()
        new[np.where(cost[ends[0]] > cost[ends[1]], *ends)] = False
        chosen |= new
        free &= ~new
        free[ends[0][new[ends[1]]]] = free[ends[1][new[ends[0]]]] = False
    return chosen


def too_rare() -> TooLargeError:
    return TooLargeError(_("Parts of the chain reach each other too rarely for numbers down to 1e-300 to tell."))


def by_fronts(rates: Rates) -> Array | None:
    """From the farthest state to the start, with a full matrix of only those that border on the eliminated ones.

    The state that is left to the last must not be hopelessly rare, so one that stalls the others is put there.
    """
    size, order = rates.shape[0], np.arange(rates.shape[0])[::-1]
    scaled = rates.copy()
    scaled.data /= rates.data.max(initial=0) or 1
    for _attempt in range(8):
        ordered = scaled[order][:, order]
        # A state joins the front when the first of its neighbours is eliminated.
        joins, rows = np.arange(size), rows_of(ordered)
        np.minimum.at(joins, ordered.indices, rows)
        np.minimum.at(joins, rows, ordered.indices)
        widths = np.cumsum(np.bincount(joins, minlength=size)) - np.arange(size, dtype=float)
        if widths.sum() > _MAX_KEPT or widths @ widths > _MAX_WORK:
            return None
        found = _steady_or_stall(ordered, joins)
        if not isinstance(found, int):
            return found[np.argsort(order)]
        order = np.append(np.delete(order, found), order[found])
    raise too_rare()


def _steady_or_stall(rates: Rates, joins: Whole) -> Array | int:
    size, rows = len(joins), rows_of(rates)
    # A rate is added in along with the first of its two states to go.
    due = np.minimum(rows, rates.indices) // _BLOCK
    firsts = range(0, size - 1, _BLOCK)
    entries, newcomers = _grouped(due, len(firsts)), _grouped(joins // _BLOCK, len(firsts))
    front, table, kept = np.zeros(0, np.int64), np.zeros((0, 0)), []
    for block, first in enumerate(firsts):
        wider = np.union1d(front, newcomers[block])
        places, new, front = np.searchsorted(wider, front), entries[block], wider
        table, old = np.zeros((len(front), len(front))), table
        table[np.ix_(places, places)] = old
        table[np.searchsorted(front, rows[new]), np.searchsorted(front, rates.indices[new])] += rates.data[new]
        count = min(_BLOCK, size - 1 - first)
        exits = _eliminate(table, count)
        if len(exits) < count:
            return first + len(exits)
        kept.append((front, table[:, :count].T / exits[:, None]))
        front, table = front[count:], table[count:, count:]
    found = np.zeros(size)
    found[-1] = 1
    for front, shares in reversed(kept):
        near = found[front]
        for state in reversed(range(len(shares))):
            near[state] = near[state + 1 :] @ shares[state, state + 1 :]
            if near[state] > 1e10:
                found[front[0] :] /= near[state]
                near /= near[state]
        found[front] = near
    return np.asarray(found / found.sum())


def _grouped(groups: Whole, count: int) -> list[Whole]:
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.searchsorted(groups[order], np.arange(1, count + 1)))


def _eliminate(table: Array, count: int) -> Array:
    """The first states of a full matrix, in place. Gives the rate at which each was left, up to one that stalls."""
    exits = np.empty(count)
    for state in range(count):
        row, rest = table[state, state + 1 :], slice(state + 1, None)
        row += table[state, :state] @ table[:state, rest]
        table[rest, state] += table[rest, :state] @ table[:state, state]
        exits[state] = row.sum()
        if exits[state] <= _LEAST_EXIT:
            return exits[:state]
        row /= exits[state]
    table[count:, count:] += table[count:, :count] @ table[:count, count:]
    return exits
