"""The examples that ship with the program, in the user's language."""

from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.base.resources import RESOURCES
from pathcut.editing.names import with_units_named
from pathcut.formats.loading import PROJECT_SUFFIX, load_project
from pathcut.model.components import Component, SubDiagram
from pathcut.model.project import Diagram, FaultTree, Project, with_names

EXAMPLES = (
    "bridge",
    "coursework",
    "double-circuit",
    "fuel-supply",
    "pump-station",
    "tank-overflow",
    "standby-pair",
    "diode-quad",
    "delivery",
)


def load_example(name: str) -> Project:
    """Their files are in English and have no positions, so each language gets a layout that fits it."""
    project = load_project([RESOURCES / "examples" / f"{name}{PROJECT_SUFFIX}"])
    names = {name: _(name) for name in project.components}

    def component(old: Component) -> Component:
        law = SubDiagram(_(old.law.diagram)) if isinstance(old.law, SubDiagram) else old.law
        return replace(with_units_named(replace(old, law=law), names), label=_(old.label))

    def diagram(old: Diagram) -> Diagram:
        if isinstance(old, FaultTree):
            old = replace(old, gates={key: replace(gate, label=_(gate.label)) for key, gate in old.gates.items()})
        gates = {key: _(key) for key in old.gates} if isinstance(old, FaultTree) else {}
        return replace(with_names(old, names, gates), name=_(old.name))

    components = {names[name]: component(each) for name, each in project.components.items()}
    return replace(
        project, title=_(project.title), components=components, diagrams=tuple(map(diagram, project.diagrams))
    )
