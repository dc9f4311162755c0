"""The studies that a project keeps, and how they follow its other edits."""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module

from pathcut.model.project import Project
from pathcut.model.studies.study import NewNames, Study, Tool

_CLASS_NAMES: dict[Tool, str] = {
    "improve": "Improvement",
    "optimize": "Allocation",
    "tolerance": "Tolerance",
    "sweep": "Sweep",
}


def study_class(tool: Tool) -> type[Study]:
    found: type[Study] = getattr(import_module(f"pathcut.model.studies.{tool}"), _CLASS_NAMES[tool])
    return found


def studies_of(project: Project, diagram: str) -> list[Study]:
    """With those of no diagram, and those of one that is not there, which would otherwise never be heard of."""
    names = project.diagram_names

    def belongs(study: Study) -> bool:
        own = study.diagram or (names[0] if study.is_about_a_diagram else None)
        return own == diagram or own not in names

    return list(filter(belongs, project.studies))


def with_studies_following(
    project: Project,
    *,
    components: NewNames | None = None,
    parameters: NewNames | None = None,
    diagrams: NewNames | None = None,
) -> Project:
    """After these were renamed or deleted. A study goes with its diagram, or with the last of its subject."""
    studies: list[Study] = []
    for old in project.studies:
        diagram = old.diagram and (diagrams or {}).get(old.diagram, old.diagram)
        if old.diagram is not None and diagram is None:
            continue
        if (new := replace(old, diagram=diagram).following(components or {}, parameters or {})) is not None:
            studies += [] if new in studies else [new]
    return project if tuple(studies) == project.studies else replace(project, studies=tuple(studies))


def after_renaming(study: Study, old: Project, new: Project) -> Study:
    """For a study that is not kept. A renaming shows as the same data in the same place under another name."""

    def names(before: Mapping[str, object], after: Mapping[str, object]) -> NewNames:
        pairs = zip(before, after, strict=True) if len(before) == len(after) else ()
        return {was: now for was, now in pairs if was != now and before[was] == after[now]}

    return study.following(names(old.components, new.components), names(old.parameters, new.parameters)) or study
