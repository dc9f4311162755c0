"""What a change does to each measure: its value after, over its value before."""

from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Group
from pathcut.model.dependencies import components_behind
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import need_of
from pathcut.model.measures import Availability, Reading, value_text
from pathcut.model.project import Project
from pathcut.model.units import unit_text


def readings(analysis: Analysis) -> dict[str, Reading]:
    """The measures that the system has, under their JSON keys."""
    chance, measures = analysis.chance, analysis.measures
    unit = unit_text(measures.unit)
    found = {"P": Reading("P", chance.p, chance.text("p")), "Q": Reading("Q", chance.q, chance.text("q"))}
    steady = measures.availability.steady.q if isinstance(measures.availability, Availability) else None
    for key, title, value in (
        ("mttf", f"{_('Mean time to failure')}, {unit}", measures.life.mttf),
        ("failure_rate", f"{_('Failure rate λ(t)')}, 1/{unit}", measures.life.failure_rate),
        ("steady_unavailability", _("Steady unavailability"), steady),
    ):
        if value is not None:
            found[key] = Reading(title, value, value_text(value))
    return found


def without_spares(project: Project, name: str) -> Project | None:
    """Each group cut down to the units that it needs; None if the diagram has no spares."""
    parameters, bare = parameter_values(project.parameters), {}
    for component in components_behind(project, name):
        law = project.components[component].law
        if isinstance(law, Group) and (need := need_of(law, parameters)) < len(law.units):
            bare[component] = replace(
                project.components[component], law=Group(law.units[:need], need, load=law.load[:1])
            )
    return project.with_components(bare) if bare else None
