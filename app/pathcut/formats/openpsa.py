"""Fault trees in the Open-PSA Model Exchange Format, with constant probabilities.

Whatever could change the answer and is not understood is refused, never skipped.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number
from pathcut.base.walking import children_first
from pathcut.formats.xml_tree import Element
from pathcut.model.components import Component, Fixed, House, chance_of
from pathcut.model.expressions import Number, compact
from pathcut.model.project import FaultTree, Gate, GateType, Project, distinct_name, free_name

DEFAULT_MISSION_HOURS = 8760.0

_CONNECTIVES: dict[str, GateType] = {
    "and": "and",
    "or": "or",
    "atleast": "vote",
    "not": "not",
    "xor": "xor",
    "nand": "nand",
    "nor": "nor",
}
_EVENTS = ("gate", "basic-event", "house-event")
_DEFINITIONS = {f"define-{kind}": kind for kind in (*_EVENTS, "parameter")}
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_DESCRIPTIONS = ("label", "attributes")
# These use fault trees but do not change them.
_UNUSED = (
    *("define-event-tree", "define-initiating-event", "define-initiating-event-group"),
    *("define-consequence", "define-consequence-group", "define-rule", "define-alignment"),
)


class _Definition(NamedTuple):
    kind: str
    # Its name in the project: with its path if it is private.
    name: str
    scope: tuple[str, ...]
    element: Element


def read_openpsa(documents: Iterable[Element]) -> Project:
    """One project from the root elements of one or more files; each top gate becomes a diagram."""
    reader = _Reader()
    for root in documents:
        if root.tag != "opsa-mef":
            raise root.error(_("This is not an Open-PSA model: its root is <{tag}>.", tag=root.tag))
        reader.collect(root, (), private=False)
    return reader.project(root)


def _unsupported(element: Element) -> PathcutError:
    return element.error(_("This version of Pathcut cannot calculate with “{what}”.", what=f"<{element.tag}>"))


def _label(element: Element) -> str:
    return " ".join(word for child in element.children if child.tag == "label" for word in child.text.split())


def _content(element: Element) -> Element:
    """The one formula or expression inside a definition."""
    inner = [child for child in element.children if child.tag not in _DESCRIPTIONS]
    if len(inner) != 1:
        raise element.error(_("“{name}” must hold exactly one formula or value.", name=element.attribute("name")))
    return inner[0]


def _truth(element: Element) -> bool:
    if element.tag not in ("constant", "bool"):
        raise _unsupported(element)
    value = element.attribute("value").lower()
    if value not in ("true", "false", "1", "0"):
        raise element.error(_("“{key}” must be true or false.", key="value"))
    return value in ("true", "1")


class _Reader:
    def __init__(self) -> None:
        self._definitions: list[_Definition] = []
        # Events and parameters have separate names. A public one is known by its name and by its path.
        self._events: dict[str, _Definition] = {}
        self._parameters: dict[str, _Definition] = {}
        self._skipped: dict[str, None] = {}
        self._gates: dict[str, Gate] = {}
        self._components: dict[str, Component] = {}
        self._taken: set[str] = set()

    def collect(self, container: Element, scope: tuple[str, ...], *, private: bool) -> None:
        for element in container.children:
            hidden = element.attributes.get("role", "private" if private else "public") == "private"
            if element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else (*scope, element.attribute("name"))
                self.collect(element, inner, private=hidden)
            elif element.tag in _DEFINITIONS:
                self._define(element, scope, hidden)
            elif element.tag in _UNUSED:
                self._skipped[f"<{element.tag}>"] = None
            elif element.tag not in _DESCRIPTIONS:
                raise _unsupported(element)

    def _define(self, element: Element, scope: tuple[str, ...], private: bool) -> None:
        path = ".".join([*scope, element.attribute("name")])
        kind = _DEFINITIONS[element.tag]
        definition = _Definition(kind, path if private else element.attribute("name"), scope, element)
        table = self._parameters if kind == "parameter" else self._events
        if definition.name in table or path in table:
            raise element.error(_("“{name}” is defined twice.", name=definition.name))
        table[definition.name] = table[path] = definition
        self._taken.add(definition.name)
        self._definitions.append(definition)

    def _resolve(self, reference: Element, scope: tuple[str, ...]) -> _Definition:
        name, kind = reference.attribute("name"), reference.attributes.get("type", reference.tag)
        table = self._parameters if kind == "parameter" else self._events
        for candidate in (".".join([*scope, name]), name):
            if candidate in table and kind in ("event", table[candidate].kind):
                return table[candidate]
        message = _("<{tag}> “{name}” is not defined.", tag=kind, name=name)
        raise reference.error(with_suggestion(message, name, table.keys() - {name}))

    def _value(self, element: Element, scope: tuple[str, ...]) -> Number:
        followed = set()
        while element.tag == "parameter":
            parameter = self._resolve(element, scope)
            if parameter.name in followed:
                raise element.error(_("Parameters are defined through each other: {loop}.", loop=parameter.name))
            followed.add(parameter.name)
            element, scope = _content(parameter.element), parameter.scope
        if element.tag not in ("float", "int"):
            raise _unsupported(element)
        if (number := parse_number(element.attribute("value"))) is None:
            raise element.error(_("“{text}” is not a number.", text=element.attribute("value")))
        return compact(number)

    def _basic_event(self, definition: _Definition) -> Component:
        element = definition.element
        law = Fixed("q", self._value(_content(element), definition.scope))
        try:
            chance_of(law, {})
        except PathcutError as error:
            raise element.error(f"{_('element “{name}”', name=definition.name)}: {error}") from None
        flavours = [child.attributes for group in element.children for child in group.children]
        undeveloped = any(f.get("name") == "flavor" and f.get("value") == "undeveloped" for f in flavours)
        return Component(law, _label(element), undeveloped)

    def _gate(self, formula: Element, owner: _Definition) -> Gate:
        if formula.tag not in _CONNECTIVES:
            return Gate("or", (self._input(formula, owner),))
        inputs = tuple(self._input(child, owner) for child in formula.children)
        if formula.tag != "atleast":
            return Gate(_CONNECTIVES[formula.tag], inputs)
        count = parse_number(formula.attribute("min"))
        if count is None or not 1 <= count <= len(inputs) or count != int(count):
            raise formula.error(_("“min” must be a whole number from 1 to the number of inputs."))
        return Gate("vote", inputs, int(count))

    def _input(self, formula: Element, owner: _Definition) -> str:
        if formula.tag in (*_EVENTS, "event"):
            return self._resolve(formula, owner.scope).name
        name = free_name(f"{owner.name}.", self._taken)
        self._taken.add(name)
        if formula.tag in _CONNECTIVES:
            self._gates[name] = self._gate(formula, owner)
        else:
            self._components[name] = Component(House(_truth(formula)))
        return name

    def project(self, last_root: Element) -> Project:
        for definition in self._definitions:
            name, element = definition.name, definition.element
            if definition.kind == "gate":
                self._gates[name] = replace(self._gate(_content(element), definition), label=_label(element))
            elif definition.kind == "basic-event":
                self._components[name] = self._basic_event(definition)
            elif definition.kind == "house-event":
                is_set = any(child.tag not in _DESCRIPTIONS for child in element.children)
                self._components[name] = Component(House(is_set and _truth(_content(element))), _label(element))
        if not self._gates:
            raise last_root.error(_("The model has no gate."))
        remark = _("Not used from the Open-PSA file: {tags}.", tags=", ".join(self._skipped))
        remarks = (remark,) if self._skipped else ()
        return Project(self._components, self._trees(), time=DEFAULT_MISSION_HOURS, remarks=remarks)

    def _trees(self) -> tuple[FaultTree, ...]:
        whole = FaultTree("", None, self._gates)
        inputs = {name for gate in self._gates.values() for name in gate.inputs}
        gates = [definition for definition in self._definitions if definition.kind == "gate"]
        tops = [definition for definition in gates if definition.name not in inputs]
        trees: dict[str, FaultTree] = {}
        covered: set[str] = set()
        # Gates that only feed each other have no top; they get a tree too, and the loop is reported there.
        for top in [*tops, *gates]:
            if top.name in covered:
                continue
            below = [name for name in children_first([top.name], whole.inputs_of) if name in self._gates]
            covered.update(below)
            alone = top.scope and sum(other.scope[:1] == top.scope[:1] for other in tops) == 1
            name = distinct_name(top.scope[0] if alone else top.name, trees)
            trees[name] = FaultTree(name, top.name, {gate: self._gates[gate] for gate in reversed(below)})
        return tuple(trees.values())
