"""Putting a design into the diagram: each block that changes becomes a group of its units."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pathcut.base.walking import children_first
from pathcut.editing.edit import Edit, used_components
from pathcut.editing.names import relaid, rename_components, with_units_named
from pathcut.editing.resources import with_options
from pathcut.model.components import Component, Group
from pathcut.model.dependencies import checked, without_components
from pathcut.model.project import Project, distinct_name, taken_names
from pathcut.model.studies.blocks import blocks_of, offered
from pathcut.model.studies.optimize import Allocation, Filling


def apply(project: Project, study: Allocation, change: Sequence[Filling]) -> Edit:
    """The block keeps its place in every diagram. What it was goes on as a type, so it can be filled anew."""
    blocks = {block.component: block for block in blocks_of(project, study.diagram)}
    fillings = [each for each in change if Counter(each.units) != Counter(blocks[each.component].units)]
    if not fillings:
        return Edit(project)
    taken, former = taken_names(project) | {each.name for each in fillings}, {}
    for each in fillings:
        former[each.component] = (
            distinct_name(f"{each.name}′", taken) if each.name == each.component else each.component
        )
        taken.add(former[each.component])
    options = offered(project)
    new = rename_components(project, {each.component: each.name for each in fillings}).project
    new = _with_types_named(new, {each.name: former[each.component] for each in fillings})
    for each in fillings:
        old, block = new.components[each.name], blocks[each.component]
        units = tuple(former.get(unit, unit) for unit in each.units)
        group = (
            replace(old, law=replace(block.group, units=units))
            if block.group
            else Component(Group(units), old.label if each.name == each.component else "", old.undeveloped)
        )
        new = new.with_components({former[each.component]: old, each.name: group})
        if each.component in options or len(block.types) > 1:
            new = with_options(new, each.name, [former.get(name, name) for name in block.types])
    spent = set(former.values())
    for each in fillings:
        new = _without_wrapping(new, each.name, spent)
    wanted = {*used_components(new), *children_first(new.components.keys() - spent, new.units_of)}
    new = without_components(new, spent - wanted)
    return Edit(relaid(project, checked(new), {each.component for each in fillings}))


def _with_types_named(project: Project, names: Mapping[str, str]) -> Project:
    """In the units of groups and the options of blocks, but not where they are drawn."""
    new = project.with_components({name: with_units_named(each, names) for name, each in project.components.items()})
    for block, types in offered(project).items():
        if not names.keys().isdisjoint(types):
            new = with_options(new, block, [names.get(name, name) for name in types])
    return new


def _without_wrapping(project: Project, name: str, spent: set[str]) -> Project:
    """A block that is back to the one unit that it began as is that element again."""
    unit, group = f"{name}′", project.components[name]
    is_drawn = any(unit in diagram.component_uses() for diagram in project.diagrams)
    if group.law != Group((unit,)) or group.exposure is not None or is_drawn or project.common_cause_of(unit):
        return project
    spent.add(unit)
    return _with_types_named(project.with_components({name: project.components[unit]}), {unit: name})
