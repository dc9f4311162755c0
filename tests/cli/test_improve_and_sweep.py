import shutil

import pytest
from docx import Document

from pathcut.base.resources import RESOURCES


@pytest.fixture(autouse=True)
def example(run):
    shutil.copy(RESOURCES / "examples" / "longer-life.pathcut", "life.pathcut")


@pytest.mark.parametrize(("take", "way"), [(1, "better"), (2, "spares")])
def test_the_saved_improvement_has_the_promised_life(run, take, way):
    promised = run(f"improve life.pathcut --life-factor 1,5 --save new.pathcut --take {take} --json")[way]
    assert run("analyze new.pathcut --only life --json")["life"]["gamma_life"] == pytest.approx(promised["gamma_life"])


def test_improve_prints_both_ways_and_reports_the_working(run):
    text = run("improve life.pathcut --life-factor 1.5 -o out.docx")
    assert "λ = 3.2529·10⁻⁷ 1/h" in text
    assert "from 2 of 4 to 2 of 7" in text
    paragraphs = [paragraph.text for paragraph in Document("out.docx").paragraphs]
    assert {"The weak part", "First way: better elements", "Second way: spares"} <= set(paragraphs)


def test_improve_takes_a_part_and_refuses_two_goals(run):
    assert run("improve bridge.pathcut --target 0.985 --part 4 --json")["elements"] == ["4"]
    assert "--target" in run("improve bridge.pathcut --target 0.99 --life-factor 2", status=2)


def test_sweep_solves_for_a_time_with_a_unit_and_saves_the_value(run):
    found = run(
        "sweep life.pathcut --vary 12+13+14+15=1e-7..1e-6 --measure mttf --target 300y --save new.pathcut --json"
    )
    assert found["sweeps"][0]["parameter"] == "12+13+14+15.rate"
    assert run("analyze new.pathcut --only life --json")["life"]["mttf"] == pytest.approx(300 * 8760, rel=1e-5)


def test_sweep_says_how_it_read_a_comma(run):
    assert "read as two values" in run("sweep bridge.pathcut --vary 3.p=0,5")
    assert "semicolons" in run("sweep bridge.pathcut --vary 3.p=0,9,0,99", status=2)
    assert "varied twice" in run("sweep bridge.pathcut --vary 3.p=0.5 --vary 3=0.6", status=2)


def test_a_sweep_ranks_chosen_elements_and_says_whether_a_target_is_reached(run):
    assert [each["parameter"] for each in run("sweep bridge.pathcut --part 3 --json")["ranking"]] == ["3.p"]
    assert "not allowed" in run("sweep bridge.pathcut --part 3 --vary 3", 2)
    reached = [run(f"sweep bridge.pathcut --vary 3 --target {p} --json")["reached"] for p in (0.975, 0.999)]
    assert reached == [True, False]


@pytest.mark.parametrize("command", ["improve --target 0.99", "sweep --vary 3"])
def test_the_json_names_its_diagram_and_time(run, command):
    found = run(f"{command} bridge.pathcut --time 50 --json")
    assert [found[key] for key in ("diagram", "time", "time_unit")] == ["Scheme", 50, "h"]
