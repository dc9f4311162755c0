"""What a method is applied to: a whole diagram or one part of it, with fixed and independent elements."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import count

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.drawing.draw import draw
from pathcut.drawing.shapes import Drawing
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.project import Project, Structure
from pathcut.solutions.formulas import Quantity

MAX_DRAWN_SYMBOLS = 60


class TooLongError(Exception):
    """The method would fill pages. The argument is about how many terms or rows it would take."""


def quasi_letters(taken: Mapping[str, object]) -> Iterator[str]:
    names = (f"{letter}{lap or ''}" for lap in count() for letter in _("ABCDEFGHJKLMNRSTUVWXYZ"))
    return (name for name in names if name not in taken)


@dataclass
class Subject:
    project: Project
    diagram: Structure
    # For new quasi-elements; shared by all the parts of one solution.
    letters: Iterator[str] = field(repr=False)
    # The m of a part that is just one m-of-n group.
    need: int | None = None

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.project.with_diagram(self.diagram), self.diagram.name)

    @cached_property
    def names(self) -> list[str]:
        return sorted(self.analysis.system.relevant, key=natural_key)

    @cached_property
    def chances(self) -> dict[str, Chance]:
        return self.project.chances(self.names)

    def with_new_letters(self) -> "Subject":
        """For another solution, whose quasi-elements start from A again."""
        twin = replace(self, letters=quasi_letters(self.project.components))
        twin.analysis = self.analysis
        return twin

    def p(self, name: str) -> Quantity:
        return Quantity("p", *self.chances[name], name)

    def q(self, name: str) -> Quantity:
        return Quantity("q", *self.chances[name].opposite, name)

    def drawn(self, diagram: Structure) -> Drawing | None:
        return draw(diagram, self.project) if len(diagram.component_uses()) <= MAX_DRAWN_SYMBOLS else None


def exactly(quantity: Quantity) -> Fraction:
    """A probability as a fraction, from whichever of it and its complement has the digits."""
    if quantity.complement is not None and quantity.complement < quantity.value:
        return 1 - Fraction(quantity.complement)
    return Fraction(quantity.value)


def chance_from(p: Fraction) -> Chance:
    return Chance(float(p), float(1 - p))
