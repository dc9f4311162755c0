"""Writing a diagram as one Open-PSA fault tree, in the part of the format that SCRAM reads with no option set."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.base.walking import children_first
from pathcut.formats.openpsa.annotations import DEFAULT_MISSION_HOURS, MISSION_TIME, ORIGINAL_NAME, listed
from pathcut.formats.openpsa.circuit import ALWAYS, NEVER
from pathcut.formats.openpsa.flattening import flat_tree
from pathcut.formats.openpsa.identifiers import encoded, identifiers, one_line
from pathcut.formats.openpsa.law_trees import MISSION, q_tree
from pathcut.formats.openpsa.vocabulary import SIGNS
from pathcut.model.common_causes import with_causes_as_elements
from pathcut.model.components import Component, Exponential, House, Share
from pathcut.model.dependencies import diagrams_behind
from pathcut.model.expressions import compact, parameter_values, tree_of
from pathcut.model.problems import require_valid
from pathcut.model.project import Gate, Project, distinct_name
from pathcut.model.syntax import Operation, Tree, names_in
from pathcut.model.units import unit_text

_TAGS = {sign: tag for tag, sign in SIGNS.items()}


def openpsa_file(project: Project, name: str | None = None) -> tuple[bytes, list[str]]:
    """The file of a diagram (default: the first), and what must be said about it."""
    name = project.diagram(name).name
    warnings = require_valid(project, name)
    writer = _Writer(with_causes_as_elements(project)[0], name)
    indent(root := writer.root())
    if len(project.diagrams) > len(diagrams_behind(project, name)):
        warnings.append(_("Only the diagram “{name}” is written, with those that it uses.", name=name))
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
    return text.encode(), [*warnings, *writer.notes()]


def _describe(element: Element, label: str, attributes: Mapping[str, str]) -> Element:
    if label := one_line(label):
        SubElement(element, "label").text = label
    if given := {key: text for key, text in attributes.items() if text}:
        group = SubElement(element, "attributes")
        for key, identifier in identifiers(given).items():
            SubElement(group, "attribute", name=identifier, value=given[key])
    return element


def _defined(
    parent: Element, kind: str, name: str, identifier: str, label: str = "", attributes: Mapping[str, str] | None = None
) -> Element:
    original = {} if name == identifier else {ORIGINAL_NAME: encoded(name)}
    return _describe(SubElement(parent, f"define-{kind}", name=identifier), label, {**(attributes or {}), **original})


class _Writer:
    def __init__(self, project: Project, name: str) -> None:
        self._project, self._name = project, name
        self._tree, self._lives = flat_tree(project, name)
        self._names = identifiers([*self._tree.events, *self._tree.gates])
        values = parameter_values(project.parameters)
        laws = {key: q_tree(each, values) for key, each in self._tree.events.items() if not isinstance(each.law, House)}
        self._frozen = [key for key, tree in laws.items() if tree is None]
        self._laws = {key: self._value_now(key) if tree is None else tree for key, tree in laws.items()}
        # A file cannot set the tools' own mission time, so any other is a parameter.
        self._is_usual_time = (project.time, project.time_unit) == (DEFAULT_MISSION_HOURS, "h")
        self._trees = {key: tree_of(number) for key, number in project.parameters.items()}
        self._trees[MISSION] = tree_of(project.time or 0.0)
        named = (key for tree in self._laws.values() for key in names_in(tree))
        used = children_first(named, lambda key: names_in(self._trees[key]))
        originals = {key: distinct_name("mission_time", project.parameters) if key == MISSION else key for key in used}
        written = identifiers(originals.values())
        self._parameters = {key: written[original] for key, original in originals.items()}

    def _value_now(self, name: str) -> Tree:
        return tree_of(self._lives.of(name).chance(self._lives.time or 0).q)

    def root(self) -> Element:
        root = _describe(Element("opsa-mef"), self._project.title, {})
        tree = _defined(root, "fault-tree", self._name, identifiers([self._name])[self._name])
        for name, gate in self._tree.gates.items():
            self._formula(_defined(tree, "gate", name, self._names[name], gate.label), gate)
        data = SubElement(root, "model-data")
        for name, component in self._tree.events.items():
            self._event(data, name, component)
        for name, identifier in self._parameters.items():
            if name != MISSION:
                self._expression(_defined(data, "parameter", name, identifier), self._trees[name])
            elif not self._is_usual_time:
                unit = {MISSION_TIME: encoded(self._project.time_unit)}
                self._expression(_defined(data, "parameter", identifier, identifier, "", unit), self._trees[name])
        return root

    def _formula(self, parent: Element, gate: Gate) -> None:
        if gate.type == "vote":
            parent = SubElement(parent, "atleast", min=str(gate.at_least))
        elif gate.type == "not" or len(gate.inputs) > 1:
            parent = SubElement(parent, gate.type)
        for name in gate.inputs:
            if name in (NEVER, ALWAYS):
                SubElement(parent, "constant", value=str(name == ALWAYS).lower())
            else:
                kind = "gate" if name in self._tree.gates else "basic-event" if name in self._laws else "house-event"
                SubElement(parent, kind, name=self._names[name])

    def _event(self, parent: Element, name: str, component: Component) -> None:
        attributes = {key: one_line(text) for key, text in component.attributes.items()}
        attributes |= {"flavor": "undeveloped"} if component.undeveloped else {}
        kind = "basic-event" if name in self._laws else "house-event"
        element = _defined(parent, kind, name, self._names[name], component.label, attributes)
        if isinstance(component.law, House):
            SubElement(element, "constant", value=str(component.law.failed).lower())
        else:
            self._expression(element, self._laws[name])

    def _expression(self, parent: Element, tree: Tree) -> None:
        if isinstance(tree, Decimal):
            number = compact(tree)
            # Digits beyond a float's matter only where they tell a number from 1.
            text = repr(float(number)) if float(number) != 1 else str(number)
            SubElement(parent, "float", value=text.removesuffix(".0"))
        elif isinstance(tree, Operation):
            is_alone = tree.sign in ("min", "max", "mean") and len(tree.operands) == 1
            element = parent if is_alone else SubElement(parent, _TAGS[tree.sign])
            for operand in tree.operands:
                self._expression(element, operand)
        elif tree == MISSION and self._is_usual_time:
            SubElement(parent, "system-mission-time")
        else:
            SubElement(parent, "parameter", name=self._parameters[tree])

    def notes(self) -> Iterator[str]:
        yield from self._tree.notes
        laws = {name: component.law for name, component in self._tree.events.items()}
        time = f"{format_number(self._lives.time or 0, 12)} {unit_text(self._project.time_unit)}"
        if MISSION in self._parameters and not self._is_usual_time:
            message = _(
                "The mission time, {time}, is the parameter “{name}”; another tool's own setting has no effect."
            )
            yield message.format(time=time, name=self._parameters[MISSION])
        if self._frozen:
            message = _("These are written as a fixed q, which follows neither the time nor a parameter: {names}.")
            yield message.format(names=listed(self._frozen))
        for name, texts in self._lives.remarks.items():
            yield from (f"{_('Group “{name}”:', name=name)} {text}" for text in texts)
        if any(isinstance(law, Share) for law in laws.values()):
            yield _("Common causes are written as basic events of their own.")
        wholes = (law.whole if isinstance(law, Share) else law for law in laws.values())
        if any(isinstance(law, Exponential) and law.repair for law in wholes):
            yield _("The repair rates of elements are left out, as they are from P and Q.")
