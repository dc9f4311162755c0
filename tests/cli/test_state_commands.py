import shutil
from itertools import combinations
from pathlib import Path

import pytest
from docx import Document
from pypdf import PdfReader

import pathcut
from pathcut.base.resources import RESOURCES
from pathcut.drawing.shapes import Text
from pathcut.drawing.state_graph import items_of_rule, state_drawing
from pathcut.engine.analysis import Analysis
from support import markov, models


@pytest.fixture(autouse=True)
def examples(run):
    shutil.copy(RESOURCES / "examples" / "two-pumps.pathcut", "pumps.pathcut")
    shutil.copy(RESOURCES / "examples" / "power-supply.pathcut", "supply.pathcut")


@pytest.mark.parametrize(("setting", "published"), [("spares=0", 1668.91), ("spares=2", 20163), ("switch=0.9", 6608.3)])
def test_the_power_supply_meets_the_published_figures(run, setting, published):
    assert run(f"analyze supply.pathcut --set {setting} --json")["life"]["mttf"] == pytest.approx(published, rel=3e-3)


def test_the_power_supply_shows_its_credit_and_caveats(run):
    printed = run("analyze supply.pathcut")
    assert all(text in printed for text in ("15558.2 h", "Volochiy", "was fitted", "8 to 17 % more"))


def test_solve_writes_out_the_equations(run):
    result = run("solve pumps.pathcut --json")
    formulas = [formula for step in result["steps"] for formula in step["formulas"]]
    assert (result["method"], result["states"]) == ("kolmogorov", {"total": 3, "working": 2})
    assert {
        "dP[1]/dt = −0.101·P[1] + 0.002·P[0]",
        "dP[2]/dt = −0.1·P[2] + 0.001·P[1]",
        "0.101·T[1] = 1 + 0.1·T[0]",
        "T[0] = 51500",
        "A = P[0] + P[1] = 0.9802 + 0.019604 = 0.999804",
    } <= set(formulas)


def test_pictures_and_plots(run):
    run("convert pumps.pathcut -o graph.svg")
    assert all(text in Path("graph.svg").read_text(encoding="utf-8") for text in (">up = 0<", ">0.002<"))
    run("plot pumps.pathcut -o curve.csv --measure availability")
    assert "0.9998" in Path("curve.csv").read_text(encoding="utf-8-sig").splitlines()[-1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve pumps.pathcut --method cuts", "Name no method"),
        ("report pumps.pathcut -o r.pdf --key up", "Name no method"),
        ("reserve pumps.pathcut --scope general --spares 1", "is a state model"),
        ("convert pumps.pathcut -o t.pathcut --to fault-tree", "is a state model"),
        ("convert supply.pathcut -o g.svg", "too large to draw"),
    ],
)
def test_what_makes_no_sense_is_refused(run, line, message):
    assert message in run(line, 2)


def test_parts_that_make_no_sense_are_left_out_with_the_reason(run):
    result = run("analyze pumps.pathcut --only cuts,importance --json")
    assert not {"cuts", "importance"} & result.keys()
    assert ["has no elements" in text for text in result["warnings"]] == [True, True]


def test_the_report_of_a_model(run):
    run("report pumps.pathcut -o r.pdf --style gost --sections task schemes elements solution results references")
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader("r.pdf").pages).split())
    for expected in ("up := up − 1", "pump_rate", "double outline", "Kolmogorov equations", "51500", "IEC 61165"):
        assert expected in printed


def test_the_report_of_a_scheme_gives_the_model_behind_it(run):
    components = {"A": {"diagram": "Model"}}
    diagrams = [models.scheme_data("in>A A>out", components), markov.pumps_data()]
    pathcut.save(pathcut.build({"format": 1, "time": 9, "components": components, "diagrams": diagrams}), "s.pathcut")
    run("report s.pathcut -o r.docx --sections schemes solution")
    assert "1. Failure" in [cell.text for table in Document("r.docx").tables for cell in table.columns[0].cells]


@pytest.mark.parametrize("downward", [False, True])
@pytest.mark.parametrize("sides", [[5], [2, 3], [1, 1, 1]])
def test_rates_cover_neither_each_other_nor_a_state(sides, downward):
    graph = Analysis(markov.lattice(sides, [(1.234e-5, 0.125)] * len(sides))).state_graph()
    figures = {figure.item: figure for figure in state_drawing(graph, downward=downward).figures if figure.item}
    arrows = {item: figure for item, figure in figures.items() if item.kind == "transition"}
    labels = [shape.box for figure in arrows.values() for shape in figure.shapes if isinstance(shape, Text)]
    states = [figure.box.grown(-6) for item, figure in figures.items() if item.kind == "state"]
    assert (len(labels), len(states)) == (graph.transition_count, graph.state_count)
    assert not any(one.overlaps(other) for one, other in combinations(labels + states, 2))
    assert {arrows[item].shapes[-1].text for item in items_of_rule(graph, 1)} == {"0.125"}


def test_a_sweeps_ranking_says_what_its_ends_measure(run):
    printed = run("sweep pumps.pathcut --vary fitters=1..2 --vary repair_time=5;10 --measure mttf")
    assert ", h: least in the sweep" in " ".join(printed.split())
