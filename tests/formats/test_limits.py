"""Past a limit, input is refused before it has taken much more memory than its own text."""

import io
import json
import re
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest

import pathcut
from pathcut.base import limits
from pathcut.editing.pasted_table import pasted_cells
from pathcut.formats.variant_table import load_variants
from support import models


def project(**law):
    return json.dumps(models.project_data({"a": law}, models.tree_data({"T": "or a"})))


def workbook(old=b"", new=b"", padding=0):
    book, plain, packed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["Variant", "q1"])
    book.active.append([1, 0.1])
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(old, new) + b" " * padding if "sheet1" in name else part)
    return packed.getvalue()


def understated(archive):
    """With every size in its directory given as 100 bytes."""
    return re.sub(rb"(PK\x01\x02.{20}).{4}", lambda found: found[1] + (100).to_bytes(4, "little"), archive, flags=re.S)


def refused(read, source, message):
    tracemalloc.start()
    try:
        with pytest.raises(pathcut.PathcutError, match=message) as caught:
            read(source)
        assert tracemalloc.get_traced_memory()[1] < 30 << 20
    finally:
        tracemalloc.stop()
    assert len(str(caught.value)) < 600


PROJECTS = {
    "nested more than 200": lambda: "[" * 20_000,
    "more than 2000000 values": lambda: "[" + "[]," * 1_100_000 + "[]]",
    "too long to read": lambda: project(p=0.5).replace("0.5", "9" * 500_000),
    "1e999999999…” is too long": lambda: project(p=0.5).replace("0.5", "1e999999999"),
    "longer than 100000": lambda: project(p=0.5, label="x" * 100_001),
    "at most 300 parts": lambda: project(p="(" * 4000),
    "no finite value": lambda: project(p="9**9**9**9"),
    "more than 200000 entries": lambda: project(units=["a"] * 200_001),
}
TABLES = {
    "long": lambda: b"Variant;q1\n" + b"1;0.1\n" * 5000,
    "wide": lambda: b"Variant;q1" + b";" * 2_000_000 + b"x",
    "far corner": lambda: b"Variant;q1" + b"\n" * 4000 + b";" * 400 + b"x",
    "unpacks hugely": lambda: workbook(padding=21 << 20),
    "many cells": lambda: workbook(b"</sheetData>", b"<row>" + b"<c/>" * 700_000 + b"</row></sheetData>"),
    "all merged": lambda: workbook(
        b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="C3:XFD999999"/></mergeCells>'
    ),
    "all linked": lambda: workbook(b"</sheetData>", b'</sheetData><hyperlinks><hyperlink ref="C:XFD"/></hyperlinks>'),
}


@pytest.mark.parametrize("message", PROJECTS)
def test_a_project_past_a_limit(tmp_path, message):
    (path := tmp_path / "p").write_text(PROJECTS[message]())
    refused(pathcut.load, path, message)


@pytest.mark.parametrize("kind", TABLES)
def test_a_table_past_a_limit(tmp_path, kind):
    (path := tmp_path / "t").write_bytes(TABLES[kind]())
    refused(load_variants, path, "A table may have at most")


def test_a_workbook_that_understates_its_size_is_not_unpacked(tmp_path):
    (path := tmp_path / "t").write_bytes(understated(workbook(padding=40 << 20)))
    refused(load_variants, path, "cannot be read as a table")


def test_the_rows_that_a_spreadsheet_adds_below_a_table_do_not_count(tmp_path):
    (path := tmp_path / "t").write_bytes(b"Variant;q1\r\n1;0.1\r\n" + b";\r\n" * 1_000_000)
    assert len(load_variants(path).variants) == 1


@pytest.mark.parametrize(("read", "megabytes"), [(pathcut.load, 50), (load_variants, 20)])
def test_a_large_file_is_not_read(tmp_path, read, megabytes):
    with (tmp_path / "f").open("wb") as stream:
        stream.truncate((megabytes << 20) + 1)
    refused(read, tmp_path / "f", f"larger than {megabytes} MB")


def test_a_huge_paste():
    refused(lambda text: pasted_cells(text, "123", ["p"]), "1\n" * 1_000_000, "At most 200000 cells")


def test_the_docs_state_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    numbers = re.findall(r"[0-9][0-9,]*[0-9]", page)
    assert [
        name for name, value in vars(limits).items() if name.startswith("MAX_") and f"{value:,}" not in numbers
    ] == []
