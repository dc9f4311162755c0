"""A project gives the same result however it was saved or typed, or else a message with the cause."""

import json
import re

import pytest

import pathcut
from pathcut.base.i18n import set_language
from pathcut.formats.variant_table import parse_variants

TEXT = """{"format": 1, "title": "Надійність насосної станції", "time": 10000,
 "parameters": {"wear": 0.05},
 "components": {
  "Насос А": {"law": "exponential", "rate": 1.5e-5},
  "2": {"q": "0.5 * wear"},
  "Клапан": {"p": 0.99}},
 "diagrams": [
  {"name": "Схема", "kind": "rbd",
   "nodes": {"a": {"component": "Насос А", "position": [160,40]}, "b": {"component": "2"},
             "v": {"component": "Клапан"}},
   "links": [{"from": "in", "to": "a"}, {"from": "in", "to": "b"}, {"from": "a", "to": "v", "two_way": true},
             {"from": "b", "to": "v"}, {"from": "v", "to": "out"}]}]}
"""
KEYS = re.compile(r'"(format|title|time|parameters|components|law|rate|[pq]|diagrams|name|kind|nodes|links|from|to)":')


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (path := tmp_path / "Мої файли" / "звіт № 1.pathcut").parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return pathcut.load(path)

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "windows-1251"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, line_end):
    assert load(TEXT.replace("\n", line_end), encoding) == pathcut.build(json.loads(TEXT))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_a_table_in_utf_16_with_no_mark_may_start_with_any_letter(encoding):
    assert parse_variants("Вариант\tq1\r\n7\t0,1\r\n".encode(encoding)).variants[0].name == "7"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.replace("і", "и").replace("ї", "и").encode(page) for page in ("cp866", "koi8-r", "iso8859-5", "gbk")),
        '{"title": "Größe der Pumpe"}'.encode("cp1252"),
        TEXT.encode().replace("Н".encode(), b"\xcd", 1),
    ],
    ids=["cp866", "koi8-r", "iso8859-5", "gbk", "cp1252", "damaged"],
)
def test_another_code_page_is_not_taken_for_windows_1251(load, data):
    with pytest.raises(pathcut.PathcutError, match="Line 1 is neither UTF-8 nor Windows-1251"):
        load(data)


@pytest.mark.parametrize("spell", [str.upper, str.title, " {}\u00a0".format])
def test_keys_in_another_case_or_with_stray_spaces(load, spell):
    assert load(KEYS.sub(lambda key: f'"{spell(key[1])}":', TEXT)) == load(TEXT)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *[("0.99", typed) for typed in ("0,99", '"0,99"', "99%", "99,0 %", '" 99\u00a0% "', '"0,99\u200b"')],
        *[("10000", typed) for typed in ('"10 000"', '"10\u00a0000 ч"', "10000,0", '"1·10^4"')],
        *[("0.5 * wear", typed) for typed in ("0,5 * wear", "50% * wear", "0,5\u00a0·\u00a0wear", "max(0,1)*.5*wear")],
        ("1.5e-5", "1,5E-05"),
        ('"p"', '"р"'),
        ('"exponential"', '" Exponential"'),
        ('"rbd"', '"RBD "'),
        ('"component": "Насос А"', '"component": " Насос\u00a0 А"'),
        ('"component": "2"', '"component": 2'),
        ("true", '"TRUE"'),
        ('\n  "', '\n\u00a0\u00a0"'),
    ],
)
def test_values_as_people_type_them(load, old, new):
    assert old in TEXT
    changed = load(TEXT.replace(old, new))
    assert pathcut.analyze(changed, only=[]) == pathcut.analyze(load(TEXT), only=[])
    assert changed.diagrams == load(TEXT).diagrams


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("10000", "10,000", "line 1: The comma in “10,000” .* Write 10.000 or 10000"),
        ("10000", '"10,000 h"', "The comma in “10,000”"),
        ("0.5 * wear", "wear / 2,000", "The comma in “2,000”"),
        ("0.5 * wear", "min(0,5, wear)", "Write decimals with a point"),
        ('"p": 0.99', '"p": 0.99, "P": 0.5', "“p” is given twice"),
        ('"2": {', '"Клапан ": {', "“Клапан” is given twice"),
        ('"format": 1', '"Format": 2', "format 2"),
        ('"Схема"', "“Схема”", "Line 8, column 12: .* straight double quotes"),
        ('"Схема"', "Схема", "Line 8, .* needs double quotes"),
        ("0.99}", "0.99,}", "Line 6, .*no comma may follow"),
        ("0.05},", "0.05}", "Line 3, .*a comma or a closing bracket is missing"),
        ("]}]}", "]}", "ends too early"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_cause(load, old, new, message):
    with pytest.raises(pathcut.PathcutError, match=message):
        load(TEXT.replace(old, new))


def test_in_russian_a_typed_comma_is_always_decimal(load):
    set_language("ru")
    assert load(TEXT.replace("10000", '"1,125"')).time == 1.125
