"""The schemes that a table of variants may refer to, and which one a cell means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.formats.loading import load_project
from pathcut.model.dependencies import Ref, direct_needs, needs
from pathcut.model.project import Project, Structure


@dataclass(frozen=True, slots=True)
class Scheme:
    project: Project
    diagram: str
    # Those of its file and its diagram; the first is the one shown.
    names: tuple[str, ...]

    @property
    def number(self) -> int | None:
        numbers = (re.findall(r"[0-9]{1,9}", name) for name in self.names)
        return next((int(found[0]) for found in numbers if len(found) == 1), None)


def load_schemes(paths: Sequence[Path]) -> list[Scheme]:
    """The first diagram of each file; of a single file, every diagram that is not a part of another."""
    schemes = []
    for path in dict.fromkeys(paths):
        project = load_project([path])
        # A state model has no elements for a table to give data to.
        with located(path):
            first, *rest = [each.name for each in project.diagrams if isinstance(each, Structure)] or [
                project.structure().name
            ]
        inner = {ref.name for ref in _parts(project) if ref.kind == "diagram"}
        rest = [] if paths[1:] else [name for name in rest if name not in inner]
        names = (first, path.stem, path.name) if rest else (path.stem, path.name, first)
        schemes += [Scheme(project, first, names), *(Scheme(project, name, (name,)) for name in rest)]
    return schemes


def _parts(project: Project) -> list[Ref]:
    return needs(
        project, [ref for name in project.diagram_names for ref in direct_needs(project, Ref("diagram", name))]
    )


def scheme_named(schemes: Sequence[Scheme], text: str) -> Scheme:
    """By name, or by the number in the name. Order counts only if no scheme has a number of its own."""
    found = [scheme for scheme in schemes if text.casefold() in map(str.casefold, scheme.names)]
    if not found and (numbered := re.fullmatch(r"(?:scheme|схема)?[ №#]*([0-9]{1,9})", text, re.IGNORECASE)):
        numbers = [scheme.number for scheme in schemes]
        if all(number is None for number in numbers):
            numbers = list(range(1, len(schemes) + 1))
        found = [scheme for scheme, number in zip(schemes, numbers, strict=True) if number == int(numbered[1])]
    if len(found) == 1:
        return found[0]
    names = ", ".join(scheme.names[0] for scheme in found or schemes)
    if found:
        raise PathcutError(_("“{text}” fits several schemes: {names}.", text=text, names=names))
    raise PathcutError(_("There is no scheme “{text}” among those given: {names}.", text=text, names=names))
