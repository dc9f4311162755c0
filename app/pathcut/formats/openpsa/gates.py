"""Open-PSA's formulas as gates, and a tree for each top gate."""

from collections import Counter
from xml.etree.ElementTree import Element

from pathcut.base.i18n import _
from pathcut.base.limits import MAX_ENTRIES, MAX_TOP_EVENTS
from pathcut.formats.openpsa.annotations import (
    OWN_PREFIX,
    attributes_of,
    label_of,
    miscounted,
    original_name,
    required_content,
    truth_of,
    whole_attribute,
)
from pathcut.formats.openpsa.definitions import Definition, Names, require_depth, too_many
from pathcut.formats.openpsa.vocabulary import CONNECTIVES
from pathcut.formats.xml_tree import ElementError, attribute
from pathcut.model.components import Component, House
from pathcut.model.project import FaultTree, Gate, distinct_name

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_FORMULAS = (*CONNECTIVES, "atleast", "cardinality", "iff", "imply", "null")
_COUNTS = {"not": 1, "null": 1, "imply": 2}


class Gates:
    """A nested formula becomes a gate, and a constant a house event, named after the gate that holds it."""

    def __init__(self, names: Names, components: dict[str, Component]) -> None:
        self._names, self._components = names, components
        self._taken = {each.name for each in names.all}
        # A reference to an event with no probability has to take the long way, where it is refused.
        self._quick = {
            name: each for name, each in names.unambiguous.items() if each.kind == "gate" or each.name in components
        }
        self._gates: dict[str, Gate] = {}
        self._defined = [each for each in names.all if each.kind == "gate"]
        self.has_attributes = False
        for owner in self._defined:
            self._owner, self._nested, element = owner, 0, owner.element
            if len(element) == 1 and element[0].tag in _FORMULAS:
                self._gates[owner.name] = self._gate(element[0], 0)
            else:
                self._gates[owner.name] = self._gate(required_content(element), 0, label_of(element))
                self.has_attributes |= not all(key.startswith(OWN_PREFIX) for key in attributes_of(element))

    def _gate(self, formula: Element, depth: int, label: str = "") -> Gate:
        tag, quick, inputs = formula.tag, self._quick, []
        if tag not in _FORMULAS:
            return Gate("or", (self._input(formula, depth),), None, label)
        for child in formula:
            known = quick.get(child.get("name", ""))
            inputs.append(
                known.name if known and known.kind == child.tag and not len(child) else self._input(child, depth)
            )
        if not inputs or (tag in _COUNTS and len(inputs) != _COUNTS[tag]):
            raise miscounted(formula)
        if tag in CONNECTIVES:
            return Gate(CONNECTIVES[tag], tuple(inputs), None, label)
        gate = self._derived(formula, tuple(inputs))
        return Gate(gate.type, gate.inputs, gate.at_least, label)

    def _derived(self, formula: Element, inputs: tuple[str, ...]) -> Gate:
        """Of a connective that is no gate of a project's."""
        if formula.tag == "null":
            return Gate("or", inputs)
        if formula.tag == "imply":
            return Gate("or", (self._added(Gate("not", inputs[:1])), inputs[1]))
        if formula.tag == "iff":
            # Each pairing in turn negates the parity once more.
            return Gate("xor", inputs) if len(inputs) % 2 else Gate("not", (self._added(Gate("xor", inputs)),))
        least = whole_attribute(formula, "min")
        most = whole_attribute(formula, "max") if formula.tag == "cardinality" else len(inputs)
        if least > min(most, len(inputs)):
            raise ElementError(formula, _("“min” cannot be above {most}.", most=min(most, len(inputs))))
        if most >= len(inputs):
            # The inputs stay under it, or they would become top events.
            return Gate("vote", inputs, least) if least else Gate("or", (self._constant(True), *inputs))
        not_more = Gate("not", (self._added(Gate("vote", inputs, most + 1)),))
        return Gate("and", (self._added(Gate("vote", inputs, least)), self._added(not_more))) if least else not_more

    def _input(self, formula: Element, depth: int) -> str:
        if formula.tag in _FORMULAS:
            require_depth(formula, depth + 1)
            name = self._new_name()
            self._gates[name] = self._gate(formula, depth + 1)
            return name
        if formula.tag not in _REFERENCES:
            return self._constant(truth_of(formula))
        if len(formula):
            raise miscounted(formula)
        found = self._names.resolve(formula, self._owner.scope)
        if found.kind != "gate" and found.name not in self._components:
            raise ElementError(found.element, _("“{name}” is used but has no probability.", name=found.name))
        return found.name

    def _new_name(self) -> str:
        while True:
            self._nested += 1
            if (name := f"{self._owner.name[:200]}.{self._nested}") not in self._taken:
                break
        self._taken.add(name)
        if len(self._taken) > 2 * MAX_ENTRIES:
            raise too_many(self._owner.element)
        return name

    def _added(self, gate: Gate) -> str:
        self._gates[name := self._new_name()] = gate
        return name

    def _constant(self, occurs: bool) -> str:
        self._components[name := self._new_name()] = Component(House(occurs))
        return name

    def _under(self, top: str) -> dict[str, Gate]:
        found, waiting, gates = dict[str, Gate](), [top], self._gates
        while waiting:
            if (name := waiting.pop()) in gates and name not in found:
                gate = found[name] = gates[name]
                waiting += gate.inputs[::-1]
        return found

    def trees(self) -> tuple[FaultTree, ...]:
        """A tree that is the only one in its container takes the container's name."""
        inputs = set[str]().union(*(gate.inputs for gate in self._gates.values()))
        tops = [each for each in self._defined if each.name not in inputs]
        neighbours = Counter(top.scope.tree for top in tops)
        trees, covered, size = dict[str, FaultTree](), set[str](), 0
        # Gates that only feed each other have no top; they get a tree too, and the loop is reported there.
        for top in [*tops, *self._defined]:
            if top.name not in covered:
                below = self._under(top.name)
                covered.update(below)
                size += max(len(below), sum(len(gate.inputs) for gate in below.values()) // 10 if trees else 0)
                if size > MAX_ENTRIES or len(trees) == MAX_TOP_EVENTS:
                    message = _("A model may have at most {tops} top events, with {gates} gates in all their trees.")
                    raise ElementError(top.element, message.format(tops=MAX_TOP_EVENTS, gates=MAX_ENTRIES))
                name = distinct_name(_tree_name(top, is_alone=neighbours[top.scope.tree] == 1), trees)
                trees[name] = FaultTree(name, top.name, below)
        return tuple(trees.values())


def _tree_name(top: Definition, *, is_alone: bool) -> str:
    container = top.scope.tree
    return top.name if container is None or not is_alone else original_name(container) or attribute(container, "name")
