"""Opening and saving projects, whatever the kind of file."""

from collections.abc import Sequence
from pathlib import Path

from pathcut.base.encodings import marked_encoding
from pathcut.base.errors import PathcutError, located
from pathcut.base.files import read_bytes, write_atomically
from pathcut.base.i18n import _
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.project import Project

PROJECT_SUFFIX = ".pathcut"


def is_xml(data: bytes) -> bool:
    return (
        data[:4096].decode(marked_encoding(data) or "latin-1", errors="ignore").lstrip("\ufeff \t\r\n").startswith("<")
    )


def load_project(paths: Sequence[Path]) -> Project:
    """One project file, or any number of Open-PSA files that make one model."""
    if not paths:
        raise PathcutError(_("No file is given."))
    contents = []
    for path in paths:
        with located(path):
            contents.append(data := read_bytes(path))
            if not is_xml(data):
                if len(paths) > 1:
                    raise PathcutError(_("Only Open-PSA files can be opened together as one model."))
                return parse_project(data)
    from pathcut.formats.openpsa.reader import read_openpsa

    return read_openpsa(zip(paths, contents, strict=True))


def save_project(project: Project, path: Path) -> None:
    write_atomically(path, project_bytes(project))
