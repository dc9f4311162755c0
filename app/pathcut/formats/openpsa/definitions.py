"""What a model defines, and which definition a name means at a given place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from xml.etree.ElementTree import Element

from pathcut.base.errors import with_suggestion
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_CONTAINER_TEXT, MAX_DEPTH, MAX_ENTRIES, MAX_TEXT_LENGTH
from pathcut.formats.openpsa.annotations import (
    DESCRIPTIONS,
    OWN_PREFIX,
    attributes_of,
    original_name,
    short,
    unsupported,
)
from pathcut.formats.xml_tree import ElementError, attribute

_KINDS = {f"define-{kind}": kind for kind in ("gate", "basic-event", "house-event", "parameter", "CCF-group")}
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
# These use fault trees but do not change them.
_UNUSED = (
    *("define-event-tree", "define-initiating-event", "define-initiating-event-group"),
    *("define-consequence", "define-consequence-group", "define-rule", "define-alignment", "define-mission"),
)


@dataclass(eq=False, slots=True)
class Scope:
    """A container. What it holds is private unless said otherwise if it is, and inherits its attributes."""

    # The names of it and of those around it, each followed by a dot.
    prefix: str = ""
    is_private: bool = False
    outer: "Scope | None" = None
    tree: Element | None = None
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class Definition:
    kind: str
    # Its name in the project: with its path if it is private.
    name: str
    own_name: str
    scope: Scope
    element: Element


def require_depth(element: Element, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise ElementError(element, _("Elements are nested more than {limit} deep.", limit=MAX_DEPTH))


def is_private(element: Element, scope: Scope) -> bool:
    if (role := element.get("role")) is None:
        return scope.is_private
    if (role := role.strip().lower()) not in ("public", "private"):
        message = _("“{key}” is “{value}”, but must be one of: {allowed}.")
        raise ElementError(element, message.format(key="role", value=role[:40], allowed="public, private"))
    return role == "private"


class Names:
    """Events share one set of names, and parameters have another."""

    def __init__(self) -> None:
        self.all: list[Definition] = []
        self._public: dict[str, Definition] = {}
        self._private: dict[str, Definition] = {}

    @property
    def unambiguous(self) -> Mapping[str, Definition]:
        """The names that mean the same everywhere, to be tried before `resolve`."""
        return {} if self._private else self._public

    def add(self, kind: str, element: Element, scope: Scope) -> Definition:
        name = element.get("name", "").strip() or attribute(element, "name")
        if is_private(element, scope):
            definition, table = Definition(kind, scope.prefix + name, name, scope, element), self._private
            twin = self._public.get(name)
        else:
            definition, table = Definition(kind, name, name, scope, element), self._public
            twin = self._private.get(scope.prefix + name) if self._private else None
        name = definition.name
        if name in self._public or name in self._private or (twin and twin.scope.prefix == scope.prefix):
            raise ElementError(element, _("“{name}” is defined twice.", name=name))
        if len(self.all) >= 2 * MAX_ENTRIES or len(name) > MAX_TEXT_LENGTH:
            short(element, name)
            raise too_many(element)
        table[name] = definition
        self.all.append(definition)
        return definition

    @cached_property
    def _paths(self) -> dict[str, Definition]:
        return {each.scope.prefix + each.own_name: each for each in self.all}

    def add_late(self, kind: str, element: Element, scope: Scope) -> Definition:
        """After names have been looked up."""
        definition = self.add(kind, element, scope)
        self._paths[scope.prefix + definition.own_name] = definition
        return definition

    def find(self, name: str, kind: str, scope: Scope, *, only_here: bool = False) -> Definition | None:
        """In its own container, then as a public name or a full path, then in the containers around."""
        candidates = [self._paths.get(scope.prefix + name)]
        if not only_here:
            candidates += self._public.get(name), self._paths.get(name)
        while not any(candidates) and not only_here and scope.outer is not None:
            scope = scope.outer
            candidates = [self._paths.get(scope.prefix + name)]
        return next((each for each in candidates if each and kind in ("event", each.kind)), None)

    def resolve(self, reference: Element, scope: Scope) -> Definition:
        name = attribute(reference, "name")
        kind = reference.get("type", "event").strip() if reference.tag == "event" else reference.tag
        if (found := self.find(name, kind, scope)) is not None:
            return found
        message = _("<{tag}> “{name}” is not defined.", tag=kind, name=name[:200])
        if (other := self.find(name, "event", scope)) is not None:
            raise ElementError(reference, f"{message} {_('That is the name of a <{tag}>.', tag=other.kind)}")
        raise ElementError(reference, with_suggestion(message, name, [*self._public, *self._private]))

    def restore_originals(self) -> None:
        taken = {*self._public, *self._private}
        for definition in self.all:
            if len(definition.element) > 1 and (name := original_name(definition.element)) and name not in taken:
                definition.name = name
                taken.add(name)


def too_many(element: Element) -> ElementError:
    message = _("A model may have at most {limit} events, parameters and gates each.", limit=MAX_ENTRIES)
    return ElementError(element, message)


class Model:
    def __init__(self, roots: Iterable[Element]) -> None:
        self.events, self.parameters, self.causes = Names(), Names(), Names()
        self.trees: list[Element] = []
        # What is not used, by its tag.
        self.skipped: dict[str, None] = {}
        for root in roots:
            self._collect(root, Scope(), 0)

    def _collect(self, container: Element, scope: Scope, depth: int) -> None:
        require_depth(container, depth)
        tables = {"parameter": self.parameters, "CCF-group": self.causes}
        for element in container:
            if kind := _KINDS.get(element.tag):
                tables.get(kind, self.events).add(kind, element, scope)
            elif element.tag in _CONTAINERS:
                self._collect(element, self._scope(element, scope), depth + 1)
            elif element.tag in _UNUSED:
                self.skipped[f"<{element.tag}>"] = None
            elif element.tag not in DESCRIPTIONS:
                raise unsupported(element)

    def _scope(self, element: Element, outer: Scope) -> Scope:
        if element.tag == "model-data":
            return outer
        if outer.tree is None:
            self.trees.append(element)
        prefix = f"{outer.prefix}{attribute(element, 'name')}."
        own = {key: text for key, text in attributes_of(element).items() if not key.startswith(OWN_PREFIX)}
        attributes = {**outer.attributes, **own} if own else outer.attributes
        # Everything inside gets a copy of these.
        if len(prefix) + sum(len(key) + len(text) + 8 for key, text in attributes.items()) > MAX_CONTAINER_TEXT:
            message = _("The path and the attributes of a container may have at most {limit} characters.")
            raise ElementError(element, message.format(limit=MAX_CONTAINER_TEXT))
        return Scope(
            prefix, is_private(element, outer), outer, element if outer.tree is None else outer.tree, attributes
        )
