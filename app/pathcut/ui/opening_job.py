"""Reading a model for the editor; a large one is read in another process. Nothing here imports Qt."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pathcut.editing.arranging import prepared
from pathcut.formats.loading import load_project
from pathcut.model.project import Project


def read_model(paths: Sequence[Path]) -> Iterator[tuple[str, Project]]:
    yield "project", prepared(load_project(paths))
