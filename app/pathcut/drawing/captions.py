"""The probabilities printed on blocks, events and gates."""

from pathcut.base.i18n import _
from pathcut.model.components import Chance, Fixed, House, Side, SubDiagram, Values
from pathcut.model.project import Diagram, Project

# Calculated values are rounded to fit their box. Given ones are printed in full.
_CALCULATED_DIGITS, _GIVEN_DIGITS = 4, 15


class Captions:
    def __init__(self, project: Project, diagram: Diagram, values: Values) -> None:
        self.project = project
        self._values = values
        self._chances = project.chances(set(diagram.component_uses()))

    def component(self, name: str, side: Side | None = None) -> str:
        """`side` is the probability wanted; by default the one that was given."""
        law = self.project.components[name].law
        if isinstance(law, House) and side is None:
            return _("failed") if law.failed else _("working")
        if isinstance(law, SubDiagram):
            return _calculated(self._values.diagrams.get(law.diagram), side or "p")
        side = side or (law.side if isinstance(law, Fixed) else "p")
        is_plain = isinstance(law, Fixed) and not isinstance(law.value, str)
        in_full = self._chances[name].text(side, _GIVEN_DIGITS)
        return f"{side} = {in_full if is_plain and len(in_full) < 13 else self._chances[name].text(side, 6)}"

    def gate(self, name: str, side: Side) -> str:
        return _calculated(self._values.gates.get(name), side)


def _calculated(chance: Chance | None, side: Side) -> str:
    return "" if chance is None else f"{side.upper()} = {chance.text(side, _CALCULATED_DIGITS)}"
