import json
from pathlib import Path

import openpyxl
import pypdf
import pytest

import pathcut
from pathcut.cli.main import main
from pathcut.formats.variant_table import load_variants
from pathcut.report.batch.assignments import assign
from pathcut.report.batch.order import SAMPLE_SCHEMES, SAMPLE_TABLE
from pathcut.report.batch.schemes import load_schemes
from pathcut.report.batch.task_sheet import task_sheet
from pathcut.report.batch.writing import file_stems
from pathcut.report.document import Picture
from pathcut.solutions.methods import solve
from support import models


@pytest.fixture
def batch(run, capsys):
    pathcut.save(models.typed("1 * 2"), "scheme-2.pathcut")
    pathcut.save(models.typed("e1 + e2"), "scheme-7.pathcut")

    def batch(table, rest="scheme-2.pathcut", status=0):
        Path("table.csv").write_text(table, encoding="utf-8")
        assert main(f"batch table.csv {rest} -o set --json".split()) == status
        out, err = capsys.readouterr()
        return json.loads(out) if out else err

    return batch


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_a_set_is_written(batch):
    table = "Variant;Scheme;p1;q2;Method\n1;2;0,9;0,2;paths\n2;7;0,9;0,2;"
    result = batch(table, "scheme-7.pathcut scheme-2.pathcut --solutions")
    answers = [(each["variant"], each["P"], each["Q"]) for each in result["variants"]]
    assert answers == [pytest.approx(("1", 0.72, 0.28)), pytest.approx(("2", 0.98, 0.02))]
    assert result["errors"] == result["warnings"] == []
    rows = list(openpyxl.load_workbook("set/answer-key.xlsx").active.values)
    assert rows[1] == pytest.approx(("1", "scheme-2", 0.72, 0.28))
    assert "0.72" in text_of("set/answer-key.pdf")
    task = text_of("set/tasks/variant-01.pdf")
    assert ("q = 0.2" in task, "minimal paths" in task, "0.72" in task) == (True, True, False)
    solution = text_of("set/solutions/variant-01.pdf")
    assert ("minimal paths" in solution, "given in addition" in solution) == (True, True)
    assert "list the minimal paths" not in solution


def test_solutions_for_word(batch):
    batch("Variant,p1,p2\n1,0.9,0.9", "scheme-2.pathcut --solutions --format docx --style gost")
    assert Path("set/solutions/variant-01.docx").read_bytes().startswith(b"PK")


def test_bad_rows_are_named_and_the_others_run(batch):
    result = batch("Variant,Scheme,p1,p2\n1,2,0.9,\n2,1,0.9,0.9\n3,2,0.5,0.5\n4,2,x,0.5", status=2)
    assert [each["P"] for each in result["variants"]] == [0.25]
    assert result["errors"] == [
        "table.csv: variant “1”, row 2, column D: The cell is empty.",
        "table.csv: variant “2”, row 3, column B: There is no scheme “1” among those given: scheme-2.",
        "table.csv: variant “4”, row 5, column C: “x” is not a number.",
    ]
    assert "row 2, column D" in text_of("set/answer-key.pdf")


def test_columns_and_elements_that_do_not_match_are_said(batch):
    assert batch("Variant,p1,p3\n1,0.5,0.5")["warnings"] == [
        "Elements with no column keep the data of the scheme's file: 2. Variants: 1.",
        "The scheme has no elements for these columns: 3. Variants: 1.",
    ]
    assert "No column matches" in batch("Variant,p5\n1,0.5", status=2)
    assert "no column titled “Scheme”" in batch("Variant,p1\n1,0.5", "scheme-2.pathcut scheme-7.pathcut", 2)


def test_files_of_an_earlier_run_are_pointed_out(batch):
    batch("Variant,p1,p2\n1,0.5,0.5")
    assert "tasks/variant-01.pdf" in batch("Variant,p1,p2\n2,0.5,0.5")["warnings"][0]


def test_names_stay_text_and_stay_in_the_folder(batch):
    result = batch("Variant,p1,p2\n=1+1,0.5,0.5\n../../x,0.5,0.5")
    assert result["files"][2:] == [str(Path("set/tasks", name)) for name in ("variant-1-1.pdf", "variant-x.pdf")]
    cell = openpyxl.load_workbook("set/answer-key.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    stems = file_stems(["1", "01", "a/b", "A:B", "a b", "?", "*", "я" * 300])
    assert len({stem.casefold() for stem in stems}) == 8
    assert max(len(stem.encode()) for stem in stems) < 240


def test_it_needs_schemes_or_the_sample(run):
    assert "--sample" in run("batch table.csv -o set", 2)


def test_the_built_in_set_is_fit_to_hand_out():
    schemes = load_schemes([SAMPLE_SCHEMES])
    assignments, outcome = assign(load_variants(SAMPLE_TABLE), schemes)
    assert (len(schemes), len(assignments), outcome.errors, outcome.warnings) == (12, 24, [], [])
    polynomials = set()
    for assignment in assignments:
        analysis, diagram = assignment.analysis, assignment.analysis.diagram
        assert len(analysis.system.relevant) == 15
        solution = solve(analysis, diagram.method)
        assert solution.chance == pytest.approx(analysis.chance)
        assert {part.kind: part.method for part in solution.parts} == diagram.part_methods
        assert not any("shorter way" in step.text for step in solution.steps)
        assert [block.turned for block in task_sheet(assignment).blocks if isinstance(block, Picture)] == [False]
        polynomials.add(tuple(solution.facts["polynomial"]))
    assert len(polynomials) == 12
