"""The blocks among which redundancy is allocated, the types that each may hold, and what those use."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from pathcut.base.numbers import natural_key
from pathcut.base.walking import children_first, fold
from pathcut.model.components import Group
from pathcut.model.dependencies import elements_under
from pathcut.model.expressions import exact_value
from pathcut.model.project import BlockDiagram, Project, taken_names


@dataclass(frozen=True, slots=True)
class Block:
    """One physical item, however many times it is drawn."""

    component: str
    name: str
    types: tuple[str, ...]
    # What it holds now.
    units: tuple[str, ...]
    # The way its units back each other up, if it is a group already. Otherwise spares are hot.
    group: Group | None
    has_options: bool


def open_group(project: Project, name: str) -> Group | None:
    """The group, if its units may be changed. One with resources of its own is bought whole."""
    component = project.components[name]
    law = component.law
    return law if isinstance(law, Group) and not law.load and not component.resources else None


def offered(project: Project) -> dict[str, tuple[str, ...]]:
    """The options of each component that has some; a mirrored block has those of all its places."""
    options: dict[str, dict[str, None]] = {}
    for diagram in project.diagrams:
        for node in diagram.nodes.values() if isinstance(diagram, BlockDiagram) else ():
            if node.component is not None and node.options:
                options.setdefault(node.component, {}).update(dict.fromkeys(node.options))
    return {name: tuple(types) for name, types in options.items()}


def blocks_of(project: Project, diagram: str | None) -> list[Block]:
    """A sub-diagram gives its own blocks, unless it has resources or options: then it is repeated as a whole."""
    options = offered(project)

    def opened(name: str) -> str | None:
        return None if project.components[name].resources or name in options else project.sub_structure_of(name)

    def inner(name: str) -> list[str]:
        return list(filter(None, map(opened, project.diagram(name).component_uses())))

    diagrams = map(project.diagram, children_first([project.structure(diagram).name], inner))
    drawn = dict.fromkeys(name for each in diagrams for name in each.component_uses() if opened(name) is None)
    blocks = []
    for name in drawn:
        group = open_group(project, name)
        units = group.units if group else (name,)
        listed = (each for option in options.get(name, units) for each in (units if option == name else [option]))
        types = tuple(dict.fromkeys(listed))
        blocks.append(Block(name, _stem(types) if name in types else name, types, units, group, name in options))
    taken = Counter([*taken_names(project), *(block.name for block in blocks)])
    named = [each if each.name and taken[each.name] == 1 else replace(each, name=each.component) for each in blocks]
    is_numbered = all(re.search(r"\d", block.name) for block in named)
    return sorted(named, key=lambda block: natural_key(block.name)) if is_numbered else named


def _stem(types: tuple[str, ...]) -> str:
    """A block that is drawn as one of its types goes by what their names share: 3 for 3a and 3b."""
    words = [re.findall(r"\d+|[^\W\d_]+|.", name) for name in types]
    for step in (1, -1):
        columns = list(zip(*(each[::step] for each in words), strict=False))
        length = next((index for index, column in enumerate(columns) if len(set(column)) > 1), len(columns))
        stem = "".join([column[0] for column in columns[:length]][::step]).strip(" -_.,:/()")
        # A short common ending, as in 10a and 11a, names nothing.
        if len(stem) > (0 if step == 1 else 2):
            return stem
    return ""


def resources_of(project: Project, name: str, parameters: Mapping[str, float]) -> dict[str, Decimal]:
    """Its own; or else, for a group or a sub-diagram, those of all that it is made of."""

    def parts(each: str) -> list[str]:
        if project.components[each].resources:
            return []
        inner = project.sub_structure_of(each)
        return sorted(elements_under(project, inner)) if inner else list(project.units_of(each))

    def total(each: str, inside: list[dict[str, Decimal]]) -> dict[str, Decimal]:
        sums = {key: exact_value(number, parameters) for key, number in project.components[each].resources.items()}
        for amounts in inside:
            for key, value in amounts.items():
                sums[key] = sums.get(key, Decimal()) + value
        return sums

    return fold(name, parts, total)


def resource_names(project: Project) -> list[str]:
    return list(dict.fromkeys(key for component in project.components.values() for key in component.resources))
