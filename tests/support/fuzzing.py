"""Damaged input for each of our parsers. A parser may accept it or refuse it with a message, and nothing else."""

import io
import json
import random
import re
import zipfile
from functools import cache

import openpyxl

import pathcut
from pathcut.base.resources import RESOURCES
from pathcut.editing.component_data import parse_law, set_fields
from pathcut.editing.law_data import set_gamma, set_time
from pathcut.editing.named_numbers import merged_entries, set_parameters
from pathcut.editing.pasted_table import pasted_cells
from pathcut.editing.typed_structure import parse_structure
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.formats.variant_table import parse_variants
from support import models

PIECES = [
    *"019.,;:-+*/%()[]{}\"'\\<>=#_ eеxpqрλT\t\n\r\0\u00a0\ufeff²⁻٣½\U0001f600İß",
    *["1e308", "1e-400", "1e9999", "9" * 400, "**", "10^", "min(", "log(", "not ", " and ", "nan", "inf", "null"],
    *["true", " y", " 1/h", " FIT", "год", "2of(", "bridge(", "\\ud800", "\\u0000", "Variant", "q1", "in", "0,5", "=1"],
]
JUNK = [None, True, -1, 0, 1, 2.5, 1e308, 1e-320, 10**400, "", " ", "in", "1e9999", "-0", "x", [], [[]], {}, [1, "a"]]
TYPED = ["0,95", "q = 5 %", "188/200", "λ = 0,5·10^-6 1/h", "T = 2 y", "500 FIT", "min(0.1, 2 * exp(-3))", "10 000"]
TABLE = "Таблица;;;;\nВариант;Схема;p;q, %;Метод\n;;1;2;мостиковой\n1;1;0,9;5;пути\n2;2;0,8;10;сечения\n"


def mangled(rng, text):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 1, 3, 20])
        text = text[:start] + rng.choice([rng.choice(PIECES)] * 3 + ["", text[start:end] * 2]) + text[end:]
    return text


def saved(rng, text):
    data = bytearray(text.encode(rng.choice(["utf-8"] * 5 + ["utf-16", "utf-16-be", "cp1251"]), "replace"))
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


@cache
def examples():
    return [path.read_text(encoding="utf-8") for path in sorted((RESOURCES / "examples").glob("*.pathcut"))]


def survives_a_save(project):
    try:
        again = parse_project(project_bytes(project))
    except pathcut.PathcutError as error:
        raise AssertionError(f"It was accepted, but does not open once saved: {error}") from None
    assert again == project


def project_text(rng):
    survives_a_save(parse_project(saved(rng, mangled(rng, rng.choice(examples())))))


def project_values(rng):
    def places(holder):
        for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
            yield holder, key
            yield from places(holder[key]) if isinstance(holder[key], dict | list) else ()

    found = list(places(data := json.loads(rng.choice(examples()))))
    # By the kind of key, or the many links would get nearly all of the damage.
    kind = rng.choice(sorted({str(key) for _, key in found}))
    holder, key = rng.choice([place for place in found if str(place[1]) == kind])
    other, its_key = rng.choice(found)
    holder[key] = rng.choice([rng.choice(JUNK), json.loads(json.dumps(other[its_key])), mangled(rng, str(holder[key]))])
    if rng.random() < 0.15:
        del holder[key]
    survives_a_save(project := parse_project(json.dumps(data).encode()))
    return project


def analysed_values(rng):
    project = project_values(rng)
    for name in project.diagram_names:
        result = pathcut.analyze(project, diagram=name)
        assert min(result["P"], result["Q"]) >= 0 and abs(result["P"] + result["Q"] - 1) < 1e-6, result


def table_text(rng):
    parse_variants(saved(rng, mangled(rng, TABLE)))


@cache
def _workbook_parts():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (["Variant", "p", None], [None, 1, 2], [1, 0.9, "=1-0.2"], [2, 0.5, 0.25]):
        book.active.append(row)
    book.active.merge_cells("B1:C1")
    book.active["C4"].number_format = "0%"
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def workbook(rng):
    parts, stream = dict(_workbook_parts()), io.BytesIO()
    name = rng.choice(["xl/worksheets/sheet1.xml"] * 10 + list(parts))
    value = rng.choice(list(re.finditer(r'(?<=")[^"<> ]+(?=")|(?<=>)[^<>]+(?=<)', parts[name])))
    parts[name] = parts[name][: value.start()] + mangled(rng, value[0]) + parts[name][value.end() :]
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    parse_variants(stream.getvalue())


def pasted(rng):
    text = mangled(rng, rng.choice(["0,9\t0,1\n0,8\t0,2\n", "Element\tq, %\r\n2\t5\r\n1\t10\r\n", "0,9\t0,8\t0,7"]))
    fields = ("name", "p", "q", "rate", "label")[rng.randrange(4) :]
    survives_a_save(set_fields(models.bridge(), pasted_cells(text, list("12345"), fields)).project)


def typed_value(rng):
    text, project = mangled(rng, rng.choice(TYPED)), models.bridge()
    parse_law(text, "p")
    edits = [
        lambda: set_fields(project, {("1", rng.choice(["p", "q", "rate"])): text}),
        lambda: set_time(project, text),
        lambda: set_gamma(project, text),
        lambda: set_parameters(project, merged_entries(project.parameters, [["x", text]])),
    ]
    survives_a_save(rng.choice(edits)().project)


def typed_structure(rng):
    parse_structure(mangled(rng, '1 * (2 + "Pump A") * 2of(4, 5, bridge(a, b, c, d, e))'))


def is_accepted(target, seed):
    try:
        target(random.Random(seed))
    except pathcut.PathcutError as error:
        assert str(error).strip()
        return False
    except Exception as error:
        error.add_note(f"{target.__name__}, seed {seed}")
        raise
    return True


TARGETS = (project_text, project_values, analysed_values, table_text, workbook, pasted, typed_value, typed_structure)
