"""What a pasted part brings into a project: components, sub-diagrams, common causes and parameters."""

from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.editing.named_numbers import parameters_for
from pathcut.editing.names import with_units_named
from pathcut.model.components import CommonCause, Distribution, Exponential, SubDiagram
from pathcut.model.dependencies import Ref, checked, direct_needs
from pathcut.model.project import BlockDiagram, Project, Structure, distinct_name, free_name, taken_names, with_names
from pathcut.model.units import unit_text


def carried(project: Project, ref: Ref) -> list[Ref]:
    """What it needs; and with a scheme, the types that its blocks may be filled with."""
    diagram = project.diagram(ref.name) if ref.kind == "diagram" else None
    options = diagram.option_uses() if isinstance(diagram, BlockDiagram) else []
    return [*direct_needs(project, ref), *(Ref("component", name) for name in options)]


def adopted(project: Project, clip: Project, shared: set[str], *, reuses_diagrams: bool) -> tuple[Project, Structure]:
    """The project with what the clip needs, and the clip in its names. The `shared` components are there already."""

    def is_missing(ref: Ref) -> bool:
        if ref.kind == "component":
            return ref.name not in shared
        return not (reuses_diagrams and clip.diagram(ref.name) in project.diagrams)

    whole = Ref("diagram", clip.diagram().name)
    missing = list(children_first([whole], lambda ref: filter(is_missing, carried(clip, ref))))[:-1]
    new = {ref.name for ref in missing if ref.kind == "component"}
    causes, rejoined, new = _causes(project, clip, new, shared)
    names = _free_names(project, clip, [*filter(new.__contains__, clip.components), *causes])
    titles: dict[str, str] = {}
    for title in (ref.name for ref in missing if ref.kind == "diagram"):
        titles[title] = distinct_name(names.get(title, title), {*project.diagram_names, *titles.values()})
    components = {}
    for name in filter(new.__contains__, clip.components):
        component, behind = with_units_named(clip.components[name], names), clip.sub_diagram_of(name)
        components[names.get(name, name)] = (
            component if behind is None else replace(component, law=SubDiagram(titles.get(behind, behind)))
        )

    def with_members_named(cause: CommonCause) -> CommonCause:
        return replace(cause, members=tuple(names.get(member, member) for member in cause.members))

    brought = replace(
        clip,
        components=components,
        diagrams=tuple(replace(with_names(clip.diagram(old), names), name=title) for old, title in titles.items()),
        common_causes={names.get(name, name): with_members_named(cause) for name, cause in causes.items()},
        time=clip.time if _needs_time(project, clip, new) and project.time is None else None,
    )
    joined = {name: with_members_named(cause) for name, cause in rejoined.items()}
    grown = _merged(replace(project, common_causes={**project.common_causes, **joined}), brought)
    return checked(grown), with_names(clip.structure(), names)


def _merged(project: Project, brought: Project) -> Project:
    brought = parameters_for(project, brought)
    return replace(
        project.with_components(brought.components),
        diagrams=project.diagrams + brought.diagrams,
        common_causes={**project.common_causes, **brought.common_causes},
        parameters={**project.parameters, **brought.parameters},
        parameter_labels={**project.parameter_labels, **brought.parameter_labels},
        time=brought.time if project.time is None else project.time,
    )


def _causes(
    project: Project, clip: Project, new: set[str], shared: set[str]
) -> tuple[dict[str, CommonCause], dict[str, CommonCause], set[str]]:
    """New causes, the project's own that get back a member, and `new` with the members that factors count."""
    causes, rejoined = {}, {}
    for name, cause in clip.common_causes.items():
        if new.isdisjoint(cause.members):
            continue
        same = {
            each for each in shared.intersection(cause.members) if project.components[each] == clip.components[each]
        }
        if (own := project.common_causes.get(name)) and same.issuperset(own.members) and not own.counts_members:
            rejoined[name] = replace(own, members=tuple(m for m in cause.members if m in new or m in own.members))
            continue
        free = {member for member in same if project.common_cause_of(member) is None}
        if len(members := tuple(member for member in cause.members if member in new or member in free)) > 1:
            causes[name] = cause if cause.counts_members else replace(cause, members=members)
            new = new | (set(causes[name].members) - free)
    return causes, rejoined, new


def _free_names(project: Project, clip: Project, wanted: list[str]) -> dict[str, str]:
    """For those that the project has: 3 gives the next free number, e3 gives e4, and Pump gives Pump 2."""
    own, names = taken_names(project), {}
    taken = own | taken_names(clip)
    for name in filter(own.__contains__, wanted):
        stem = name.rstrip("0123456789")
        names[name] = free_name(f"{name} ", taken, 2) if stem == name else free_name(stem, taken)
        taken.add(names[name])
    return names


def _needs_time(project: Project, clip: Project, names: set[str]) -> bool:
    """Refuses elements whose time is counted in another unit."""
    is_timed = any(
        isinstance(clip.components[name].law, Exponential | Distribution) or clip.state_model_of(name) for name in names
    )
    if is_timed and clip.time_unit != project.time_unit:
        message = _(
            "The copied elements count time in “{theirs}”, and this project in “{ours}”.",
            theirs=unit_text(clip.time_unit),
            ours=unit_text(project.time_unit),
        )
        raise PathcutError(message)
    return is_timed
