"""Writing an Open-PSA file, in the worker's process."""

from collections.abc import Iterator

from pathcut.formats.openpsa.writer import openpsa_file
from pathcut.model.project import Project


def make_file(project: Project, name: str) -> Iterator[tuple[str, tuple[bytes, list[str]]]]:
    yield "file", openpsa_file(project, name)
