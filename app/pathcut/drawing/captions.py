"""The probabilities printed on blocks, events and gates."""

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.symbols import Marks
from pathcut.model.components import (
    Chance,
    Distribution,
    Exponential,
    Fixed,
    Group,
    House,
    Law,
    Side,
    SubDiagram,
    ThreeState,
    Values,
)
from pathcut.model.descriptions import law_signs, spare_word
from pathcut.model.expressions import Number
from pathcut.model.project import Diagram, FaultTree, Project

# Calculated values are rounded to fit their box. Given ones are printed in full.
_CALCULATED_DIGITS, _GIVEN_DIGITS = 4, 15


class Captions:
    def __init__(self, project: Project, diagram: Diagram, values: Values) -> None:
        self.project = project
        self._values = values
        # Most of a large tree is collapsed.
        shown = {item.name for item in TreeOutline.of(diagram).visible()} if isinstance(diagram, FaultTree) else None
        self._chances = project.chances({name for name in diagram.component_uses() if shown is None or name in shown})

    def component(self, name: str, side: Side | None = None) -> str:
        """`side` is the probability wanted; by default the one that was given."""
        law = self.project.components[name].law
        if isinstance(law, House) and side is None:
            return _("failed") if law.failed else _("working")
        if isinstance(law, SubDiagram):
            return _calculated(self._values.diagrams.get(law.diagram), side or "p")
        if name not in self._chances:
            return _calculated(self._values.components.get(name), side or "p")
        side = side or (law.side if isinstance(law, Fixed) else "p")
        is_plain = isinstance(law, Fixed) and not isinstance(law.value, str)
        in_full = self._chances[name].text(side, _GIVEN_DIGITS)
        return f"{side} = {in_full if is_plain and len(in_full) < 13 else self._chances[name].text(side, 6)}"

    def marks(self, name: str) -> Marks:
        component = self.project.components[name]
        data = _data(component.law) + ("" if component.exposure is None else f" τ = {_brief(component.exposure)}")
        cause = self.project.common_cause_of(name) or ""
        return Marks(data.strip(), cause, isinstance(component.law, SubDiagram), isinstance(component.law, Group))

    def gate(self, name: str, side: Side) -> str:
        return _calculated(self._values.gates.get(name), side)


def _brief(number: Number) -> str:
    return number if isinstance(number, str) else format_number(number)


def _data(law: Law) -> str:
    """The law in a few signs: ↻ is repair, and ⇄ a switch that may fail."""
    match law:
        case Exponential(measure, value, repair):
            return f"{'λ' if measure == 'rate' else 'T'} = {_brief(value)}{' ↻' if repair else ''}"
        case Distribution():
            return law_signs(law, _brief)
        case ThreeState(q_open, q_short):
            return _("qo {q_open}; qs {q_short}", q_open=_brief(q_open), q_short=_brief(q_short))
        case Group((unit,)):
            return f"1 × {unit}"
        case Group(units, need):
            return f"{_brief(need)}/{len(units)} {spare_word(law)}{'' if law.switch == 1 else ' ⇄'}"
    return ""


def _calculated(chance: Chance | None, side: Side) -> str:
    return "" if chance is None else f"{side.upper()} = {chance.text(side, _CALCULATED_DIGITS)}"
