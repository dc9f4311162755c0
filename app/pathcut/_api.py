"""The library functions that `import pathcut` offers."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pathcut.base.errors import PathcutError, TooLargeError, with_suggestion
from pathcut.base.i18n import _
from pathcut.formats.loading import load_project, save_project
from pathcut.formats.project_reader import read_project
from pathcut.model.project import Project

PARTS = ("probability", "paths", "cuts")
DEFAULT_SET_LIMIT = 1000


def load(*paths: str | PathLike[str]) -> Project:
    """Read a project file, or one or more Open-PSA XML files that make one model."""
    return load_project([Path(path) for path in paths])


def build(data: Mapping[str, Any]) -> Project:
    """Make a project from dictionaries and lists laid out like a project file."""
    return read_project(data)


def save(project: Project, path: str | PathLike[str]) -> None:
    """Write a project file. If that fails, the old file is left whole."""
    save_project(project, Path(path))


def analyze(
    project: Project, *, diagram: str | None = None, only: Iterable[str] | None = None, sets: int = DEFAULT_SET_LIMIT
) -> dict[str, Any]:
    """The results for a diagram (default: the first), with the keys of `pathcut analyze --json`.

    `only` picks among "probability", "paths" and "cuts"; `sets` caps how many sets are listed.
    """
    from pathcut.engine.analysis import Analysis

    parts = list(PARTS if only is None else [only] if isinstance(only, str) else only)
    for part in parts:
        if part not in PARTS:
            message = _("There is no part “{name}”; the parts are {parts}.", name=part, parts=", ".join(PARTS))
            raise PathcutError(with_suggestion(message, part, PARTS))
    if sets < 0:
        raise PathcutError(_("The number of sets to list cannot be negative."))
    analysis = Analysis(project, diagram)
    result: dict[str, Any] = {"diagram": analysis.diagram.name, "P": analysis.chance.p, "Q": analysis.chance.q}
    warnings = analysis.warnings
    for kind in ("paths", "cuts"):
        if kind not in parts:
            continue
        try:
            found = analysis.minimal_sets(kind, sets)
        except TooLargeError as error:
            warnings.append(f"{kind}: {error}")
            continue
        result[kind] = {
            "count": found.count,
            "sets": [list(entry.names) for entry in found.listed],
            "probabilities": [entry.probability for entry in found.listed],
            "truncated": found.truncated,
        }
    if analysis.sets_warning and ("paths" in result or "cuts" in result):
        warnings.append(analysis.sets_warning)
    return result | {"warnings": warnings}
