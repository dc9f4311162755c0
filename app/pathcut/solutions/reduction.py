"""Reduction: parts become lettered quasi-elements stage by stage, and a chosen method takes what will not fold."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance, Component, ThreeState, fixed_law
from pathcut.model.descriptions import method_title
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import modes_of
from pathcut.model.network import network_of
from pathcut.model.project import BlockDiagram, Method
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.formulas import Equation, OneMinus, Quantity, Sum, renamed
from pathcut.solutions.simplifying import diagram_of, simplify
from pathcut.solutions.stages import Piece, ready_pieces, replace_piece, scheme_of_piece
from pathcut.solutions.steps import PartChoice, Step, Working
from pathcut.solutions.subject import Subject

# A series-parallel scheme is reduced only to this size if another method is to be shown on it.
_SMALL_ENOUGH = 6


class Reduction:
    def __init__(
        self,
        whole: Subject,
        method: Method,
        part_methods: Mapping[str, Method],
        apply: Callable[[Method, Subject], Working],
    ) -> None:
        assert isinstance(whole.diagram, BlockDiagram)
        self._whole, self._method, self._part_methods, self._apply = whole, method, part_methods, apply
        self._project, self._network = whole.project, network_of(whole.diagram)
        self._has_three_states = whole.analysis.system.has_three_states
        # The user's own elements in each quasi-element, and those of them that no chosen method has taken yet.
        self._contents: dict[str, frozenset[str]] = {}
        self._claimed: set[str] = set()
        self._steps: list[Step] = []
        self._facts: dict[str, object] = {}
        self.parts: list[PartChoice] = []

    @property
    def _left(self) -> list[str]:
        return sorted(
            {name for _node, name in self._network.nodes(data="component") if name is not None}, key=natural_key
        )

    def _own(self, members: list[str] | tuple[str, ...]) -> frozenset[str]:
        return frozenset[str]().union(*(self._contents.get(name, {name}) for name in members))

    def work(self) -> Working:
        for stage in range(1, len(self._network) + 1):
            simplify(self._network)
            pieces, left = ready_pieces(self._network), self._left
            is_last = len(pieces) == 1 and len(pieces[0].members) == len(left)
            if not pieces or is_last or self._is_small_enough(left):
                break
            self._stage(stage, pieces)
        working = self._last(pieces[0] if is_last else None, left, _("What remains") if stage > 1 else "")
        return replace(working, steps=self._steps + working.steps, facts=self._facts)

    def _is_small_enough(self, left: list[str]) -> bool:
        if self._method == "reduction" or self.parts or len(left) > _SMALL_ENOUGH:
            return False
        network = self._network.copy()
        while pieces := ready_pieces(network):
            if any(piece.kind in ("majority", "bridge") for piece in pieces):
                return False
            for piece in pieces:
                replace_piece(network, piece, piece.members[0])
        return sum(name is not None for _node, name in network.nodes(data="component")) == 1

    def _stage(self, number: int, pieces: list[Piece]) -> None:
        first, made = len(self._steps), []
        for piece in pieces:
            made.append(letter := next(self._whole.letters))
            self._contents[letter] = self._own(piece.members)
            working = self._piece(piece, letter)
            self._steps += [_as_element(step, letter) for step in working.steps]
            law = ThreeState(working.q_open, working.q_short) if self._has_three_states else fixed_law(working.chance)
            self._project = self._project.with_components({letter: Component(law)})
            replace_piece(self._network, piece, letter)
        self._steps[first] = replace(self._steps[first], title=_("Stage {number}", number=number))
        simplify(self._network)
        if drawing := self._subject(diagram_of(self._network)).drawn(diagram_of(self._network)):
            text, caption = (
                _("With these in place, the scheme is simpler."),
                _("The scheme after stage {number}", number=number),
            )
            self._steps.append(Step(text, drawing=drawing, caption=caption, elements=self._own(made)))

    def _subject(self, scheme: BlockDiagram, need: int | None = None) -> Subject:
        return Subject(self._project, replace(scheme, name=self._whole.diagram.name), self._whole.letters, need)

    def _last(self, piece: Piece | None, left: list[str], title: str) -> Working:
        is_shown = self._method == "reduction" or any(part.method == self._method for part in self.parts)
        if piece is not None and (is_shown or piece.kind in ("majority", "bridge")):
            working = self._piece(piece, "")
        else:
            is_core = piece is None and not ready_pieces(self._network) and len(left) > 1
            sentence = _("The elements {names} do not reduce any further.", names=", ".join(left)) if is_core else ""
            working = self._by_method(
                "bridge" if is_core else "", self._subject(diagram_of(self._network)), left, sentence
            )
        return replace(working, steps=[replace(working.steps[0], title=title), *working.steps[1:]])

    def _piece(self, piece: Piece, letter: str) -> Working:
        names = ", ".join(piece.members)
        sentence = {
            "series": _("Elements {names} are in series."),
            "parallel": _("Elements {names} are in parallel."),
            "majority": _("Elements {names} are a majority group, of which {need} must work."),
            "bridge": _("Elements {names} make a bridge."),
        }[piece.kind].format(names=names, need=piece.need)
        if letter:
            sentence += " " + _("They become quasi-element {letter}.", letter=letter)
        if piece.kind in ("majority", "bridge"):
            subject = self._subject(
                scheme_of_piece(self._network, piece), piece.need if piece.kind == "majority" else None
            )
            return self._by_method(piece.kind, subject, piece.members, sentence)
        working = (self._three_state_chain if self._has_three_states else self._chain)(piece, sentence)
        return replace(working, steps=[replace(step, elements=self._own(piece.members)) for step in working.steps])

    def _chain(self, piece: Piece, sentence: str) -> Working:
        chances = self._project.chances(piece.members)
        operands = [
            Operand(Quantity("p", *each, name), Quantity("q", *each.opposite, name), each)
            for name, each in chances.items()
        ]
        counted = count_in(operands, range(len(operands) if piece.kind == "series" else 1, len(operands) + 1))
        return Working(
            [Step(sentence, (Equation(Quantity("P", *counted.chance), counted.expression),))], counted.chance
        )

    def _three_state_chain(self, piece: Piece, sentence: str) -> Working:
        """In series one open element opens the chain and all must short; in parallel it is the other way round."""
        parameters, opens, shorts = parameter_values(self._project.parameters), [], []
        for name in piece.members:
            law = self._project.components[name].law
            conducts, shorts_out = (
                modes_of(law, parameters)
                if isinstance(law, ThreeState)
                else (self._project.chances([name])[name], Chance(0, 1))
            )
            opens.append(Operand.of(Quantity("q", *conducts.opposite, f"{_('open')} {name}")))
            shorts.append(Operand.of(Quantity("q", *shorts_out, f"{_('short')} {name}")))
        size, is_series = len(opens), piece.kind == "series"
        by_open, by_short = (
            count_in(opens, range(1 if is_series else size, size + 1)),
            count_in(shorts, range(size if is_series else 1, size + 1)),
        )
        is_open, shorted = Quantity("Q", *by_open.chance, _("open")), Quantity("Q", *by_short.chance, _("short"))
        q = min(is_open.value + shorted.value, 1.0)
        chance = Chance(max(by_open.chance.q - shorted.value, 0.0), q)
        equations = (
            Equation(is_open, by_open.expression),
            Equation(shorted, by_short.expression),
            Equation(Quantity("P", *chance), OneMinus(Sum((is_open, shorted)))),
        )
        return Working(
            [Step(sentence, equations)],
            chance,
            {},
            is_open.value,
            min(shorted.value, max(1 - is_open.value - 1e-15, 0.0)),
        )

    def _by_method(self, kind: str, subject: Subject, members: list[str] | tuple[str, ...], sentence: str) -> Working:
        own = self._own(members)
        free = sorted(own - self._claimed or own, key=natural_key)
        chosen = next((self._part_methods[key] for key in (*free, kind) if key in self._part_methods), self._method)
        if chosen == "reduction" and kind:
            chosen = "combinatorial" if kind == "majority" else "decomposition"
        if self._has_three_states and len(members) > 1:
            chosen = "enumeration"
        if kind:
            self._claimed |= own
            self.parts.append(PartChoice(kind, tuple(free), chosen))
        working = self._apply(chosen, subject)
        if "key" in working.facts and (kind != "majority" or not self._facts):
            self._facts = self._key_facts(working.facts["key"])
        opening = (
            [Step(f"{sentence} {_('The {name} is applied.', name=method_title(chosen).lower())}")] if sentence else []
        )
        steps = [
            replace(step, elements=self._own([name for name in members if name in step.elements]) or own)
            for step in opening + working.steps
        ]
        return replace(working, steps=steps)

    def _key_facts(self, key: str | None) -> dict[str, object]:
        """For the whole system, not for the part that the key is in."""
        if key is None:
            return {}
        scheme = self._subject(diagram_of(self._network)).diagram
        given = [self._project.with_diagram(scheme).with_states([key], failed=failed) for failed in (False, True)]
        working, failed = (Analysis(project, scheme.name).chance.p for project in given)
        return {"key": key, "P_if_working": working, "P_if_failed": failed}


def _as_element(step: Step, letter: str) -> Step:
    """The P and Q of a part are the p and q of the quasi-element that it becomes."""

    def change(quantity: Quantity) -> Quantity:
        if quantity.letter in "PQ" and quantity.index in ("", _("open"), _("short")):
            return replace(quantity, letter=quantity.letter.lower(), index=f"{quantity.index} {letter}".strip())
        return quantity

    # Headings inside a part would break up its stage, so they run into the text.
    text = f"{step.title}. {step.text}" if step.drawing and step.title else step.text
    return replace(
        step,
        text=text,
        title="",
        caption=step.caption or step.title,
        equations=tuple(renamed(each, change) for each in step.equations),
    )
