"""What is known of P and Q where they cannot be had exactly."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Literal, NamedTuple

from pathcut.base.numbers import format_number
from pathcut.model.components import Chance

_DIGITS = 4


class Bounds(NamedTuple):
    """The true Q is proved to lie between theirs."""

    best: Chance
    worst: Chance

    @property
    def is_exact(self) -> bool:
        return self.best == self.worst

    def span(self, side: Literal["p", "q"]) -> tuple[float, float]:
        return (self.worst.p, self.best.p) if side == "p" else (self.best.q, self.worst.q)

    def text(self, side: Literal["p", "q"]) -> str:
        """Such as 0.12 ≤ Q ≤ 0.13, rounded outwards; or Q = 0.125 if it is exact."""
        if self.is_exact:
            return f"{side.upper()} = {self.best.text(side)}"
        ends = []
        for value, other, rounding in zip(
            self.span(side), reversed(self.span("q" if side == "p" else "p")), (ROUND_FLOOR, ROUND_CEILING), strict=True
        ):
            # Near 1, the digits that matter start after the nines.
            digits = min(_DIGITS + max(-Decimal(other).adjusted() - 1, 0), 15)
            ends.append(format_number(float(Context(digits, rounding).create_decimal(value)), digits))
        return f"{ends[0]} ≤ {side.upper()} ≤ {ends[1]}"


class Beyond(NamedTuple):
    """All that is known of a model whose decision diagram is past the budget, with the notes that must go with it."""

    bounds: Bounds
    notes: tuple[str, ...]


UNKNOWN = Bounds(Chance(1.0, 0.0), Chance(0.0, 1.0))
