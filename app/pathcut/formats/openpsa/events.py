"""Basic events and common-cause groups: from an expression to the law that it states."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.formats.openpsa.annotations import (
    OWN_PREFIX,
    attributes_of,
    content_of,
    label_of,
    required_content,
    truth_of,
    unsupported,
    whole_attribute,
)
from pathcut.formats.openpsa.definitions import Definition, Model, Scope, is_private
from pathcut.formats.openpsa.expressions import Expressions
from pathcut.formats.openpsa.terms import LAWS, NOW, Term, operation, slope_of
from pathcut.formats.xml_tree import ElementError, attribute
from pathcut.model.common_causes import check_factors
from pathcut.model.components import (
    CauseModel,
    CommonCause,
    Component,
    Distribution,
    DistributionName,
    Exponential,
    Fixed,
    House,
    Law,
    distribution,
)
from pathcut.model.laws import amount, check_law
from pathcut.model.periodic_tests import ARGUMENTS

_MODELS: dict[str, CauseModel] = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
_ARGUMENTS: dict[str, tuple[DistributionName, tuple[str, ...]]] = {
    "glm": ("glm", ("q_demand", "rate", "repair_rate")),
    "weibull": ("weibull", ("scale", "shape", "shift")),
}
# Below 1, with no more digits than a float holds: most of a large model's numbers.
_PLAIN_PROBABILITY = re.compile(r"0\.[0-9]{1,15}|[1-9](?:\.[0-9]{0,14})?[eE]-0*[1-9][0-9]?")


def _built_in(term: Term) -> Component | None:
    """None if its data change with time, or its time is something that the law cannot follow."""
    *data, time = term.operands
    if any(each.is_timed for each in data):
        return None
    exposure = None if time.is_timed else time.number
    if term.sign == "exponential" or (term.sign == "glm" and data[0].value == data[2].value == 0):
        rate = data[term.sign == "glm"]
        if time.is_timed:
            return (
                None
                if (pace := slope_of(time)) is None
                else Component(Exponential("rate", operation("*", pace, rate).number))
            )
        return Component(Exponential("rate", rate.number), exposure=exposure)
    if time.is_timed and time != NOW:
        return None
    name, keys = _ARGUMENTS.get(term.sign) or ("periodic_test", ARGUMENTS[len(term.operands)])
    usual = ("shift", "q_demand", "first_test", "q_test", "q_restart")
    settings = {key: each.number for key, each in zip(keys, data, strict=True) if each.value != 0 or key not in usual}
    return Component(distribution(name, settings), exposure=exposure)


def _component(term: Term) -> Component:
    if term.sign in LAWS and (found := _built_in(term)):
        return found
    if not term.is_timed:
        return Component(Fixed("q", term.number))
    # 1 − exp(−λ·t), spelt out.
    is_decay = term.sign == "-" and term.operands[0].value == 1 and term.operands[1].sign == "exp"
    if is_decay and (slope := slope_of(term.operands[1].operands[0])):
        return Component(Exponential("rate", operation("negative", slope).number))
    return Component(Distribution("formula", (), term.text))


class Events:
    def __init__(self, model: Model, expressions: Expressions) -> None:
        self._model, self._expressions = model, expressions
        self._plain: dict[str, Component] = {}
        self._checked: set[Law] = set()
        self.components: dict[str, Component] = {}
        self.causes: dict[str, CommonCause] = {}
        self._groups: dict[Definition, Definition] = {}
        self._members = {group: self._define_members(group) for group in model.causes.all}

    def _define_members(self, group: Definition) -> list[Definition]:
        """A group defines its members, though one may be declared apart too, for its label."""
        scope, names, members = (
            replace(group.scope, is_private=is_private(group.element, group.scope)),
            self._model.events,
            [],
        )
        for element in _sole(group.element, "members"):
            if element.tag not in ("basic-event", "event"):
                raise unsupported(element)
            name = attribute(element, "name")
            member = names.find(name, "basic-event", scope, only_here=scope.is_private and "." not in name)
            member = member or names.add_late("basic-event", element, scope)
            if member in self._groups:
                raise ElementError(element, _("“{name}” is in a common-cause group already.", name=name))
            self._groups[member] = group
            members.append(member)
        if len(members) < 2:
            raise ElementError(group.element, _("A common cause needs at least two elements."))
        return members

    def read(self, definition: Definition) -> None:
        """A basic event with no probability is left out."""
        element, scope = definition.element, definition.scope
        is_bare = len(element) == 1 and not scope.attributes
        if is_bare and element[0].tag == "float" and definition.kind == "basic-event" and not self._groups:
            text = element[0].get("value", "")
            if text in self._plain or _PLAIN_PROBABILITY.fullmatch(text):
                found = self._plain.get(text) or self._plain.setdefault(text, Component(Fixed("q", float(text))))
                self.components[definition.name] = found
                return
        if (data := self._data(definition)) is not None:
            attributes = {**scope.attributes, **attributes_of(element)}
            undeveloped = attributes.get("flavor") == "undeveloped"
            kept = {key: text for key, text in attributes.items() if key != "flavor" and not key.startswith(OWN_PREFIX)}
            self.components[definition.name] = Component(
                data.law, label_of(element), undeveloped, data.exposure, attributes=kept
            )

    def _data(self, definition: Definition) -> Component | None:
        content = content_of(definition.element)
        if definition.kind == "house-event":
            return Component(House(content is not None and truth_of(content)))
        own = None if content is None else self._law(content, definition.scope, definition.name)
        if (group := self._groups.get(definition)) is None:
            return own
        if (first := self._members[group][0].name) in self.components:
            shared = Component(self.components[first].law, exposure=self.components[first].exposure)
        else:
            shared = self._law(required_content(_sole(group.element, "distribution")), group.scope, group.name)
        if own not in (None, shared):
            message = _("“{name}” has a probability of its own, other than that of its common-cause group.")
            raise ElementError(definition.element, message.format(name=definition.name))
        return shared

    def _law(self, content: Element, scope: Scope, name: str) -> Component:
        component, values = _component(self._expressions.term(content, scope)), self._expressions.values
        try:
            if component.law not in self._checked:
                check_law(component.law, values)
                self._checked.add(component.law)
            if component.exposure is not None:
                amount("time", component.exposure, values, may_be_zero=True)
        except PathcutError as error:
            raise ElementError(content, f"{_('element “{name}”', name=name)}: {error}") from None
        return component

    def read_cause(self, group: Definition, name: str) -> None:
        """After its members."""
        element, members = group.element, tuple(member.name for member in self._members[group])
        given = attribute(element, "model")
        if (model := next((ours for theirs, ours in _MODELS.items() if theirs.lower() == given.lower()), None)) is None:
            message = _("“{key}” is “{value}”, but must be one of: {allowed}.")
            raise ElementError(element, message.format(key="model", value=given[:40], allowed=", ".join(_MODELS)))
        factors = tuple(self._factor(each, group.scope).number for each in _by_level(element, model, len(members)))
        cause = CommonCause(members, model=model, factors=factors, label=label_of(element))
        try:
            check_factors(cause, self._expressions.values)
        except PathcutError as error:
            raise ElementError(element, f"{_('common cause “{name}”', name=name)}: {error}") from None
        # Of a fixed q the two kinds of β take the same share.
        is_plain = model == "beta" and isinstance(self.components[members[0]].law, Fixed)
        self.causes[name] = CommonCause(members, factors[0], label=cause.label) if is_plain else cause

    def _factor(self, element: Element, scope: Scope) -> Term:
        if (term := self._expressions.term(required_content(element), scope)).is_timed:
            raise ElementError(element, _("A factor of a common cause cannot depend on the mission time."))
        return term


def _sole(group: Element, tag: str) -> Element:
    if len(found := group.findall(tag)) != 1:
        raise ElementError(group, _("“{name}” must hold exactly one <{tag}>.", name=group.get("name"), tag=tag))
    return found[0]


def _by_level(group: Element, model: CauseModel, size: int) -> list[Element]:
    """A factor with no level has the one after that of the factor before it."""
    parts = [each for child in group for each in (child if child.tag == "factors" else [child])]
    first = 2 if model in ("mgl", "beta") else 1
    factors, level = dict[int, Element](), first - 1
    for element in (each for each in parts if each.tag not in ("label", "attributes", "members", "distribution")):
        if element.tag != "factor":
            raise unsupported(element)
        level = whole_attribute(element, "level") if "level" in element.attrib else level + 1
        # The one factor of the beta model is that of all the members together.
        level = first if model == "beta" and level == size else level
        if factors.setdefault(level, element) is not element:
            raise ElementError(element, _("“{name}” is defined twice.", name=f'<factor level="{level}">'))
    if sorted(factors) != list(range(first, first + len(factors))):
        raise ElementError(group, _("The levels of the factors must run from {first} with no gap.", first=first))
    return [factors[level] for level in sorted(factors)]
