"""What a diagram depends on: sub-diagrams, the units of groups, and common causes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

from pathcut.base.errors import PathcutError, located, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.walking import children_first, find_loop
from pathcut.model.common_causes import check_factors
from pathcut.model.components import Group
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import amount, check_law
from pathcut.model.project import BlockDiagram, Project
from pathcut.model.studies.kept import with_studies_following


class Ref(NamedTuple):
    kind: Literal["diagram", "component"]
    name: str


def direct_needs(project: Project, ref: Ref) -> list[Ref]:
    if ref.kind == "diagram":
        return [Ref("component", name) for name in dict.fromkeys(project.diagram(ref.name).component_uses())]
    if (inner := project.sub_diagram_of(ref.name)) is not None:
        return [Ref("diagram", inner)]
    return [Ref("component", name) for name in dict.fromkeys(project.units_of(ref.name))]


def needs(project: Project, refs: Iterable[Ref]) -> list[Ref]:
    """These and everything behind them, each after what it needs."""
    return list(children_first(refs, lambda ref: direct_needs(project, ref)))


def diagrams_behind(project: Project, name: str) -> list[str]:
    """The diagram itself first, then its sub-diagrams and the diagrams that serve as its units."""
    return [ref.name for ref in reversed(needs(project, [Ref("diagram", name)])) if ref.kind == "diagram"]


def components_behind(project: Project, name: str) -> list[str]:
    return [ref.name for ref in needs(project, [Ref("diagram", name)]) if ref.kind == "component"]


def without_components(project: Project, gone: set[str]) -> Project:
    """A common cause that is left with one member goes too. Factors that count the members keep all of them."""
    counted = [cause.members for cause in project.common_causes.values() if cause.counts_members]
    gone = gone.difference(*(members for members in counted if not gone.issuperset(members)))
    causes = {
        name: replace(cause, members=members)
        for name, cause in project.common_causes.items()
        if len(members := tuple(member for member in cause.members if member not in gone)) > 1
    }
    components = {name: component for name, component in project.components.items() if name not in gone}
    rest = replace(project, components=components, common_causes=causes)
    return with_studies_following(rest, components=dict.fromkeys(gone))


def _require_component(project: Project, name: str) -> None:
    if name not in project.components:
        raise PathcutError(with_suggestion(_("There is no component “{name}”.", name=name), name, project.components))


def checked(project: Project) -> Project:
    """Refuse impossible data, and names that clash or refer to nothing. What passes can be saved and opened."""
    project.diagram()
    for name, count in Counter(project.diagram_names).items():
        if count > 1:
            raise PathcutError(_("Two diagrams are named “{name}”.", name=name))
    parameters = parameter_values(project.parameters)
    for name, component in project.components.items():
        with located(_("element “{name}”", name=name)):
            check_law(component.law, parameters)
            if component.exposure is not None:
                if project.sub_diagram_of(name) is not None:
                    raise PathcutError(_("A sub-diagram has no exposure time of its own; its elements do."))
                amount("exposure", component.exposure, parameters, may_be_zero=True)
            for key, number in component.resources.items():
                amount(key, number, parameters, may_be_zero=True)
            if (inner := project.sub_diagram_of(name)) is not None:
                project.diagram(inner)
            for unit in project.units_of(name):
                _require_component(project, unit)
    for diagram in project.diagrams:
        for option in diagram.option_uses() if isinstance(diagram, BlockDiagram) else ():
            _require_component(project, option)
    groups = [name for name, component in project.components.items() if isinstance(component.law, Group)]
    if loop := find_loop(groups, project.units_of):
        raise PathcutError(_("A group contains itself: {loop}.", loop=" → ".join(loop)))
    _check_common_causes(project, parameters)
    if project.time is not None:
        amount("time", project.time, parameters, may_be_zero=True)
    if not 0 < project.gamma < 100:
        raise PathcutError(_("γ must be between 0 and 100 per cent, but it is {value}.", value=f"{project.gamma:g}"))
    return project


def _check_common_causes(project: Project, parameters: dict[str, float]) -> None:
    seen: set[str] = set()
    for name, cause in project.common_causes.items():
        with located(_("common cause “{name}”", name=name)):
            check_factors(cause, parameters)
            if name in project.components:
                raise PathcutError(_("The name “{name}” is taken.", name=name))
            if len(cause.members) < 2:
                raise PathcutError(_("A common cause needs at least two elements."))
            for member in cause.members:
                _require_component(project, member)
                if member in seen:
                    raise PathcutError(_("“{name}” is in a common-cause group already.", name=member))
                seen.add(member)


def elements_under(project: Project, name: str) -> frozenset[str]:
    """The components with data of their own in a diagram and in everything behind it."""

    uses = (project.diagram(each).component_uses() for each in children_first([name], project.sub_structures))
    return frozenset(c for own in uses for c in own if project.sub_structure_of(c) is None)
