"""Common causes by the beta factor, rewritten as ordinary elements."""

from dataclasses import replace

from pathcut.model.components import Component, Share, SubDiagram
from pathcut.model.parts import Leaf, Series, scheme_of
from pathcut.model.project import Project, distinct_name, with_names


def with_causes_as_elements(project: Project) -> tuple[Project, dict[str, str]]:
    """Each member becomes a sub-diagram: its own part in series with the part that its group has in common.

    The member's name stays with its own part; the sub-diagrams' names come with the project.
    """
    if not project.common_causes:
        return project, {}
    gates = (name for diagram in project.diagrams for name in getattr(diagram, "gates", ()))
    taken = {*project.components, *project.common_causes, *project.diagram_names, *gates}
    components, wholes, schemes = dict(project.components), {}, []
    for name, cause in project.common_causes.items():
        model = project.components[cause.members[0]]
        components[name] = Component(Share(model.law, cause.beta, is_common=True), exposure=model.exposure)
        for member in cause.members:
            whole = wholes[member] = distinct_name(f"{member}+{name}", taken)
            taken.add(whole)
            components[member] = replace(
                components[member], law=Share(components[member].law, cause.beta, is_common=False)
            )
            components[whole] = Component(SubDiagram(whole))
            schemes.append(scheme_of(Series((Leaf(member), Leaf(name))), whole))
    diagrams = (
        *(
            replace(with_names(diagram, wholes), key=diagram.key, part_methods=diagram.part_methods)
            for diagram in project.diagrams
        ),
        *schemes,
    )
    return replace(project, components=components, diagrams=diagrams, common_causes={}), wholes
