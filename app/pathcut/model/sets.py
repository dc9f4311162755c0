"""Minimal paths and cuts as plain data: what is asked about them, and the answers."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_number, localized, parse_number, raised

SetKind: TypeAlias = Literal["paths", "cuts"]
SetSort: TypeAlias = Literal["order", "probability"]

PAGE_SIZE = 1000
# So many are read at a glance, with no need to sort or filter them.
FEW_SETS = 20
# In the editor, stands for the paths of a large model until they are looked at.
PUT_OFF = "put off"
# A sheet of Excel or Calc has 1,048,576 rows.
MAX_EXPORTED = 1_000_000

_MAX_ORDER_ROWS = 25
_ORDERS = re.compile(r"([0-9]{0,9})\s*(?:(-|–|—|\.\.|…)\s*([0-9]{0,9}))?")


class MinimalSet(NamedTuple):
    names: tuple[str, ...]
    # That all of a path's members work, or all of a cut's have failed; and that they do not.
    probability: float
    complement: float


@dataclass(frozen=True, slots=True)
class MinimalSets:
    count: int
    # Shortest first; among equally short ones, the most probable first.
    listed: tuple[MinimalSet, ...]

    @property
    def truncated(self) -> bool:
        return self.count > len(self.listed)


@dataclass(frozen=True, slots=True)
class SetQuery:
    """Which sets are wanted, and in what sequence. A set's order is the number of its members."""

    sort: SetSort = "order"
    least_order: int = 0
    greatest_order: int | None = None
    least_probability: float = 0.0
    # A set has all of the first, and none of the second.
    containing: frozenset[str] = frozenset()
    lacking: frozenset[str] = frozenset()

    @property
    def filters(self) -> bool:
        return self != SetQuery(self.sort)


def brief_count(count: int) -> str:
    """In full, unless it would not fit on a line."""
    if count < 10**24:
        return format_count(count)
    mantissa, _e, exponent = f"{Decimal(count):.5e}".partition("e+")
    return f"≈ {localized(mantissa)}·10{raised(exponent)}"


class Tally(NamedTuple):
    number: int
    # Otherwise there are at least so many.
    is_exact: bool = True

    @property
    def text(self) -> str:
        return brief_count(self.number) if self.is_exact else _("at least {count}", count=brief_count(self.number))


class SetView(NamedTuple):
    """One page of a query; the first is 0."""

    query: SetQuery = SetQuery()
    page: int = 0


@dataclass(frozen=True, slots=True)
class SetPage:
    view: SetView
    # Of all sets, whatever the query.
    count: int
    matching: Tally
    listed: tuple[MinimalSet, ...]
    # The Q that cuts have a share of; None for paths.
    whole: float | None = None
    # Why nothing is listed, if the query could not be answered.
    refusal: str | None = None
    # The names that a query may use.
    elements: tuple[str, ...] = ()


def stretch_text(start: int, listed: int, matching: Tally) -> str:
    """Which of the matching sets are listed."""
    if not listed:
        return _("Matching sets: {count}.", count=matching.text)
    first, last = format_count(start + 1), format_count(start + listed)
    if matching.is_exact:
        return _("Sets {first}–{last} of {count}.", first=first, last=last, count=matching.text)
    return _("Sets {first}–{last} of at least {count}.", first=first, last=last, count=brief_count(matching.number))


def order_rows(orders: dict[int, int]) -> tuple[tuple[str, str], ...]:
    """The lowest orders, which matter most, have a row each; the rest share the last."""
    counts = list(orders.items())
    own = counts if len(counts) <= _MAX_ORDER_ROWS else counts[: _MAX_ORDER_ROWS - 1]
    rows = [(str(order), brief_count(count)) for order, count in own]
    if rest := counts[len(own) :]:
        rows.append((f"{rest[0][0]}–{rest[-1][0]}", brief_count(sum(count for _order, count in rest))))
    return tuple(rows)


def share_text(probability: float, whole: float | None) -> str:
    return f"{format_number(100 * probability / whole, 3)} %" if whole else "—"


def share_meaning() -> str:
    return _("A cut's share is its probability over Q. Cuts overlap, so the shares may add up to more than 100 %.")


def parse_orders(text: str) -> tuple[int, int | None]:
    """The least and the greatest order from 3, 2-4, -3 or 5-; any order from empty text."""
    if found := _ORDERS.fullmatch(text.strip()):
        first, dash, last = found.groups()
        last = last if dash else first
        if not last or int(first or 0) <= int(last):
            return int(first or 0), int(last) if last else None
    raise PathcutError(_("Write the order as one number or a range, such as 2 or 1-3, not “{text}”.", text=text))


def parse_least_probability(text: str) -> float:
    number = parse_number(text.strip() or "0")
    if number is None or not 0 <= number <= 1:
        raise PathcutError(_("The least probability is a number from 0 to 1, such as 1e-9, not “{text}”.", text=text))
    return float(number)
