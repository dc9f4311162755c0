"""Editing what components use, and the types that a block may be filled with."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from string import ascii_lowercase

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number, refuse_thousands_comma
from pathcut.editing.edit import Edit, without_orphans
from pathcut.editing.names import cleaned_name
from pathcut.model.dependencies import checked
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import Number, compact
from pathcut.model.project import BlockDiagram, Project, taken_names
from pathcut.model.studies.blocks import Block, offered, open_group, resource_names
from pathcut.model.studies.optimize import Allocation

_ENTRY = re.compile(r"([^=:]+?)\s*[=:]\s*(\S.*)|(\D.*?)\s+([0-9.,].*)")


def resources_text(project: Project, name: str) -> str:
    return "; ".join(f"{key} = {number_text(number)}" for key, number in project.components[name].resources.items())


def _amount(text: str) -> Number:
    refuse_thousands_comma(text)
    number = parse_number(text)
    return text.strip() if number is None else compact(number)


def set_resources(project: Project, names: Collection[str], text: str) -> Edit:
    """From “cost = 2; weight = 5”. A comma may be a decimal mark, so it parts two entries only before a letter."""
    resources = {}
    for entry in filter(None, map(str.strip, re.split(r";|,(?=\s*[^\W\d][^=:(),]*[=:\s])", text))):
        if not (found := _ENTRY.fullmatch(entry)):
            raise PathcutError(_("Type resources such as: cost = 2; weight = 5"))
        if (key := cleaned_name(found[1] or found[3])) in resources:
            raise PathcutError(_("“{name}” is given twice.", name=key))
        resources[key] = _amount(found[2] or found[4])
    components = {name: replace(project.components[name], resources=resources) for name in names}
    return Edit(checked(project.with_components(components)))


def with_amounts(project: Project, cells: Mapping[tuple[str, str], str]) -> Project:
    """Texts under a component and a resource; an empty one takes the resource away."""
    components = dict(project.components)
    for (name, key), text in cells.items():
        with located(_("element “{name}”", name=name)):
            resources = {**components[name].resources, key: _amount(text)}
        components[name] = replace(components[name], resources={k: v for k, v in resources.items() if v != ""})
    return checked(replace(project, components=components))


def rename_resource(project: Project, old: str, text: str) -> Edit:
    if (new := cleaned_name(text)) != old and new in resource_names(project):
        raise PathcutError(_("The name “{name}” is taken.", name=new))

    def named(key: str) -> str:
        return new if key == old else key

    components = {
        name: replace(each, resources={named(key): number for key, number in each.resources.items()})
        for name, each in project.components.items()
    }
    studies = tuple(
        replace(
            study,
            limits={named(key): limit for key, limit in study.limits.items() if key != new or new == old},
            minimize=study.minimize and named(study.minimize),
        )
        if isinstance(study, Allocation) and old in (*study.limits, study.minimize)
        else study
        for study in project.studies
    )
    return Edit(replace(project, components=components, studies=studies))


def with_options(project: Project, component: str, types: Sequence[str]) -> Project:
    """In every block that the component stands in."""
    options = tuple(dict.fromkeys(types))
    for diagram in project.diagrams:
        if isinstance(diagram, BlockDiagram) and component in diagram.component_uses():
            nodes = {
                key: replace(node, options=options) if node.component == component else node
                for key, node in diagram.nodes.items()
            }
            project = project.with_diagram(replace(diagram, nodes=nodes))
    return project


def options_text(project: Project, component: str) -> str:
    return "; ".join(offered(project).get(component, ()))


def set_options(project: Project, component: str, text: str) -> Edit:
    """A name that the project does not have yet makes a new type."""
    is_one = " ".join(text.split()) in project.components
    pieces = [text] if is_one else text.split(";" if ";" in text else ",")
    return set_types(project, component, [cleaned_name(piece) for piece in pieces if piece.strip()])


def set_types(project: Project, component: str, types: Sequence[str]) -> Edit:
    """A new one starts with the data of the block's unit."""
    if not any(isinstance(each, BlockDiagram) and component in each.component_uses() for each in project.diagrams):
        raise PathcutError(_("Only a block of a block diagram can have a choice of types."))
    group = open_group(project, component)
    pattern = replace(project.components[group.units[0] if group else component], label="")
    new = dict.fromkeys((name for name in types if name not in project.components), pattern)
    if clashing := sorted(new.keys() & taken_names(project)):
        raise PathcutError(_("The name “{name}” is taken.", name=clashing[0]))
    own = list(dict.fromkeys(group.units if group else [component]))
    changed = with_options(project.with_components(new), component, () if list(types) == own else types)
    return Edit(checked(without_orphans(project, changed)))


def new_type_name(project: Project, block: Block) -> str:
    """Block 3 gets 3b, 3c and so on; Pump gets Pump b."""
    stem, taken = block.name + " " * (not block.name[-1].isdigit()), taken_names(project)
    endings = chain(ascii_lowercase[1:], (f"-{number}" for number in count(27)))
    return next(name for ending in endings if (name := stem + ending) not in taken)


def add_type(project: Project, block: Block) -> Edit:
    return set_types(project, block.component, [*block.types, new_type_name(project, block)])


def remove_type(project: Project, block: Block, name: str) -> Edit:
    if len(block.types) == 1:
        raise PathcutError(_("A block needs at least one type."))
    left = [each for each in block.types if each != name]
    if not block.has_options and block.group:
        return Edit(with_options(project, block.component, left))
    return set_types(project, block.component, left)
