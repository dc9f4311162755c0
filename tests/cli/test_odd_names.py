"""Names full of markup come out of every writer as they were typed."""

import csv
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

import pathcut
from pathcut.cli.main import main
from support.odd_names import ODD_NAMES, odd_project

PARTS = [f"--part={name}" for name in ODD_NAMES]


def text_of(path):
    if path.suffix == ".pdf":
        return "".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as stream:
            cells = [cell for row in csv.reader(stream) for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "@", "+"))] == []
        return "".join(cells)
    data = ZipFile(path).read("word/document.xml") if path.suffix == ".docx" else path.read_bytes()
    return "".join(ElementTree.fromstring(data).itertext())


@pytest.mark.parametrize(
    ("arguments", "suffix"),
    [
        (["report"], ".pdf"),
        (["report"], ".docx"),
        (["convert"], ".svg"),
        (["convert"], ".xml"),
        (["cuts"], ".csv"),
        (["plot", *PARTS], ".pdf"),
        (["plot", *PARTS], ".csv"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else value,
)
def test_names_stay_text(tmp_path, arguments, suffix):
    pathcut.save(odd_project(), source := tmp_path / "odd.pathcut")
    out = tmp_path / f"out{suffix}"
    assert main([arguments[0], str(source), *arguments[1:], "-o", str(out)]) == 0
    written = "".join(text_of(out).replace("\u200b", "").split())
    assert [name for name in ODD_NAMES if name.replace(" ", "") not in written] == []
