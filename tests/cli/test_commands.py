import json
import os
import subprocess
import sys

import pytest

import pathcut
from support import models


def test_analyze(run):
    result = run("analyze bridge.pathcut --json --sets 2 --only probability,cuts")
    assert result == {
        "diagram": "Scheme",
        "P": pytest.approx(0.97848),
        "Q": pytest.approx(0.02152),
        "cuts": {
            "count": 4,
            "sets": [["1", "2"], ["4", "5"]],
            "probabilities": pytest.approx([0.01] * 2),
            "truncated": True,
        },
        "warnings": [],
    }
    assert "P = 0.97848\nQ = 0.02152\n" in run("analyze bridge.pathcut")


def test_set_changes_a_parameter(run):
    components = {"1": {"q": "2 * x"}}
    data = models.project_data(components, models.scheme_data("in>1 1>out", components), parameters={"x": 0.1})
    pathcut.save(pathcut.build(data), "x.pathcut")
    assert run("analyze x.pathcut --json --set x=0,25 --time 10")["Q"] == 0.5
    assert "x.pathcut: element “1”: q must be" in run("analyze x.pathcut --set x=1", 2)


def test_solve(run):
    result = run("solve bridge.pathcut --method decomposition --key 1 --json")
    assert (result["key"], result["P_if_working"], result["P"]) == ("1", pytest.approx(0.9891), pytest.approx(0.97848))
    assert "= 0.9·0.9801 + 0.1·0.9639 = 0.97848" in run("solve bridge.pathcut --method decomposition")


def test_convert_there_and_back(run):
    run("convert bridge.pathcut -o tree.pathcut --to fault-tree")
    run("convert tree.pathcut -o back.pathcut --to rbd")
    assert [type(diagram).__name__ for diagram in pathcut.load("back.pathcut").diagrams][:2] == [
        "BlockDiagram",
        "FaultTree",
    ]
    assert run("analyze back.pathcut --json")["P"] == pytest.approx(0.97848)


def test_a_picture_of_a_tree_carries_its_probabilities(run, tmp_path):
    run("convert bridge.pathcut -o tree.svg --to fault-tree")
    assert "Q = 0.02152" in (tmp_path / "tree.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze nowhere.pathcut", "nowhere.pathcut: There is no such file"),
        ("analyze .", "is a folder"),
        ("analyze bridge.pathcut --diagram Schema", "Did you mean “Scheme”"),
        ("analyze bridge.pathcut --only cut", "Did you mean “cuts”"),
        ("analyze bridge.pathcut --sets -1", "negative"),
        ("analyze bridge.pathcut --set x=1", "no parameter “x”"),
        ("analyze bridge.pathcut --time -1", "negative"),
        ("analyse bridge.pathcut", "Did you mean “analyze”"),
        ("solve bridge.pathcut --method guess", "--method"),
        ("report bridge.pathcut -o report.txt", "must end in"),
        ("report bridge.pathcut -o nowhere/report.pdf", "cannot be written"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(run, line, message):
    (printed,) = run(line, 2).splitlines()
    assert message in printed


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, env=os.environ | environment, check=True
    ).stdout


def test_a_report_needs_no_qt(run, tmp_path):
    script = "import sys; from pathcut.cli.main import main; main(sys.argv[1:]); print('PySide6' in sys.modules)"
    assert python("-c", script, "report", "bridge.pathcut", "-o", "out.pdf").split()[-1] == b"False"
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_output_survives_a_legacy_code_page(run):
    assert b"0.97848" in python(
        "-m", "pathcut", "solve", "bridge.pathcut", "--method", "decomposition", PYTHONIOENCODING="cp866"
    )


def test_self_test():
    assert json.loads(python("-m", "pathcut", "self-test", "--json"))["passed"] is True


def test_lang_translates_messages_and_numbers_but_not_json(run):
    assert "P = 0,97848" in run("analyze bridge.pathcut --lang ru")
    assert "Такого файлу немає" in run("--lang uk analyze nowhere.pathcut", 2)
    assert run("analyze bridge.pathcut --lang ru --json")["P"] == pytest.approx(0.97848)
