import json

import docx
import pytest
from pypdf import PdfReader

import pathcut
from pathcut.cli.main import main
from pathcut.model.studies.answers import Answer, Progress
from pathcut.studies import tolerance
from pathcut.studies.findings import Findings

SYNTHESIS = "tolerance --allowed 35 --required 0.95"


def test_a_given_group(run):
    found = run("tolerance --units 4 --need 2 --p 0,9 --json")
    assert [found[key] for key in ("tolerance", "P", "Q")] == pytest.approx([50, 0.9963, 0.0037])
    assert found["linear"] == pytest.approx({"gain": 0.224, "P": 0.863, "p": 0.639}, abs=1e-3)
    assert found["relative"] == pytest.approx({"gain": 0.38, "P": 0.742, "p": 0.538}, abs=1e-3)
    assert found["warnings"] == []
    assert "below the critical" in run("tolerance --units 4 --need 2 --p 0.2 --json")["warnings"][0]


@pytest.mark.parametrize("group", ["1 --need 1", "3 --need 3 --p 0", "3 --need 1 --p 1"])
def test_a_group_with_no_critical_probability(run, group):
    found = run(f"tolerance --units {group} --json")
    assert (found["critical_p"], found["relative"]) == (None, None)


def test_a_synthesis_with_its_working(run):
    found = run("tolerance --allowed 45% --required 0.95 --json")
    assert (found["tolerance"], found["units"], found["need"], found["reached"]) == (40, 15, 9, True)
    grid, *_others, summary = (step["table"] for step in found["steps"] if step["table"])
    assert grid[2][:4] == ["2", "66.7", "(50)", "40"]
    assert next(row for row in summary if row[0] == "33.3")[2] == "18/12 (0.802)"
    assert "495·p⁸·q⁴" in run(f"{SYNTHESIS} --working")
    assert "495·p⁸·q⁴" not in run(SYNTHESIS)


def test_a_requirement_out_of_reach_says_so_and_offers_nothing(run):
    line = "tolerance --allowed 50 --required 0.999999"
    found = run(f"{line} --json")
    assert (found["reached"], found["units"], found["P"], found["offers"]) == (False, None, None, [])
    assert 0.9999 < found["best"]["P"] < 0.999999
    assert "out of reach" in run(f"{line} --save out.pathcut", 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("tolerance", "Give either"),
        (f"{SYNTHESIS} --units 3", "Give either"),
        ("tolerance --units 3 --need 4", "from 1 to 3"),
        ("tolerance --units 3 --need 2 --p 1.5", "from 0 to 1"),
        ("tolerance --allowed 100 --required 0.9", "Allowed tolerance"),
        ("tolerance --allowed much --required 0.9", "not a number"),
        ("tolerance --allowed 30 --required 1", "below 1"),
        (f"{SYNTHESIS} --take 2", "--take needs --save"),
        (f"{SYNTHESIS} --save a.pathcut --take 99", "from 1 to 20"),
        (f"{SYNTHESIS} -o a.txt", ".pdf, .docx"),
    ],
)
def test_bad_input(run, line, words):
    assert words in run(line, 2)


def test_the_saved_group_meets_the_requirement(run):
    for take, units in ((1, 12), (2, 18)):
        run(f"{SYNTHESIS} --save group.pathcut --take {take}")
        project = pathcut.load("group.pathcut")
        assert len(project.units_of("1")) == units
        assert 0.95 <= pathcut.analyze(project)["P"] < 0.954


def test_a_report_of_the_study_alone(run):
    run(f"{SYNTHESIS} -o a.pdf --style gost")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("a.pdf").pages).split())
    assert all(words in text for words in ("needs 8 of 12", "Figure 5", "Table 8", "critical point"))
    run(f"{SYNTHESIS} -o a.docx")
    written = docx.Document("a.docx")
    assert len(written.inline_shapes) == 5
    assert any("12/8 (0.823)" in cell.text for table in written.tables for row in table.rows for cell in row.cells)


def test_ctrl_c_leaves_the_best_so_far(monkeypatch, capsys):
    def interrupted(_project, _study):
        yield Findings(Answer("Search", ("So far",), facts={"lives": [1, float("inf")]}))
        yield Progress("Searching")
        raise KeyboardInterrupt

    monkeypatch.setattr(tolerance, "work", interrupted)
    assert main([*SYNTHESIS.split(), "--json"]) == 130
    found = json.loads(capsys.readouterr().out)
    assert found["lives"] == [1, "inf"]
    assert "stopped before its end" in found["warnings"][0]
