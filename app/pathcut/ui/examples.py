"""The examples that ship with the program, in the user's language."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pathcut.base.i18n import _
from pathcut.base.resources import RESOURCES
from pathcut.editing.names import with_units_named
from pathcut.formats.loading import PROJECT_SUFFIX, load_project
from pathcut.model.components import Component, SubDiagram
from pathcut.model.project import Diagram, FaultTree, Project, with_names
from pathcut.model.state_model import StateModel
from pathcut.model.studies.kept import with_studies_following
from pathcut.model.studies.optimize import Allocation
from pathcut.model.studies.study import Study

EXAMPLES = (
    "bridge",
    "coursework",
    "longer-life",
    "best-spares",
    "double-circuit",
    "fuel-supply",
    "pump-station",
    "tank-overflow",
    "standby-pair",
    "diode-quad",
    "delivery",
    "two-pumps",
    "power-supply",
    "fuel-pumps",
)


def _path(name: str) -> Path:
    return RESOURCES / "examples" / f"{name}{PROJECT_SUFFIX}"


def example_title(name: str) -> str:
    """Much quicker than loading it, which the start page would feel."""
    return _(json.loads(_path(name).read_bytes())["title"])


def load_example(name: str) -> Project:
    """Their files are in English and have no positions, so each language gets a layout that fits it."""
    return reworded(load_project([_path(name)]), _)


def reworded(project: Project, word: Callable[[str], str]) -> Project:
    """Every name and text put through `word`, but for the names in expressions. The catalogues are made by it too."""
    names = {name: word(name) for name in project.components}

    def component(old: Component) -> Component:
        law = SubDiagram(word(old.law.diagram)) if isinstance(old.law, SubDiagram) else old.law
        resources = {word(name): amount for name, amount in old.resources.items()}
        return with_units_named(replace(old, law=law, label=word(old.label), resources=resources), names)

    def diagram(old: Diagram) -> Diagram:
        if isinstance(old, StateModel):
            rules = tuple(replace(rule, event=word(rule.event)) for rule in old.rules)
            return replace(old, name=word(old.name), rules=rules, description=word(old.description))
        if isinstance(old, FaultTree):
            old = replace(old, gates={key: replace(gate, label=word(gate.label)) for key, gate in old.gates.items()})
        gates = {key: word(key) for key in old.gates} if isinstance(old, FaultTree) else {}
        notes = tuple(replace(note, text=word(note.text)) for note in old.notes)
        return replace(with_names(old, names, gates), name=word(old.name), notes=notes)

    def study(old: Study) -> Study:
        if not isinstance(old, Allocation):
            return old
        limits = {word(name): limit for name, limit in old.limits.items()}
        return replace(old, limits=limits, minimize=old.minimize and word(old.minimize))

    causes = {
        word(name): replace(cause, members=tuple(map(names.__getitem__, cause.members)), label=word(cause.label))
        for name, cause in project.common_causes.items()
    }
    new = replace(
        project,
        title=word(project.title),
        components={names[name]: component(each) for name, each in project.components.items()},
        diagrams=tuple(map(diagram, project.diagrams)),
        common_causes=causes,
        parameter_labels={name: word(text) for name, text in project.parameter_labels.items()},
        remarks=tuple(map(word, project.remarks)),
        studies=tuple(map(study, project.studies)),
    )
    return with_studies_following(new, components=names, diagrams={name: word(name) for name in project.diagram_names})
