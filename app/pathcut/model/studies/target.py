"""What the questions share that may ask for a reliability at the mission time."""

from dataclasses import dataclass

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.components import Chance, Side
from pathcut.model.laws import share
from pathcut.model.studies.study import Study


def check_target(symbol: str, value: float | None, advice: str = "") -> None:
    if value is not None and not 1e-300 < value < 1:
        message = _("The target {side} must be above 0 and below 1, but it is {value}.")
        raise PathcutError(f"{message.format(side=symbol, value=format_number(value, 15))} {advice}".strip())


@dataclass(frozen=True, kw_only=True)
class TargetStudy(Study):
    # The least P; or the greatest Q, for a P that has too many nines to write.
    target: float | None = None
    target_q: float | None = None

    def __post_init__(self) -> None:
        if self.target is not None and self.target_q is not None:
            raise PathcutError(_("Give the required P or the allowed Q, not both."))
        check_target("P", self.target)
        check_target("Q", self.target_q)

    @property
    def required(self) -> Chance | None:
        if self.target_q is not None:
            return share("Q", self.target_q, {}).opposite
        return None if self.target is None else share("P", self.target, {})

    @property
    def side(self) -> Side:
        """Results are told in the letter that the question is put in."""
        return "p" if self.target_q is None else "q"

    @property
    def requirement(self) -> str:
        """Empty if there is no target."""
        given = (("P ≥", self.target), ("Q ≤", self.target_q))
        return "".join(f"{start} {format_number(value, 15)}" for start, value in given if value is not None)

    def told(self, chance: Chance) -> str:
        return f"{self.side.upper()} = {chance.text(self.side)}"
