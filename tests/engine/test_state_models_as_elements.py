import json
import math
from pathlib import Path

import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.solutions.methods import solve
from support import markov, models


def project(first, components, **pumps):
    diagrams = [first, markov.pumps_data(**pumps)]
    return pathcut.build({"format": 1, "time": 1000, "components": components, "diagrams": diagrams})


def scheme(links, components, **pumps):
    return project(models.scheme_data(links, components), components, **pumps)


PUMPS = {"diagram": "Model"}
WITH_VALVE = {"A": PUMPS, "V": {"rate": 1e-4, "mttr": 10}}


@pytest.mark.parametrize("first", [models.scheme_data("in>A A>V V>out", WITH_VALVE), models.tree_data({"T": "or A V"})])
def test_behind_a_block_or_an_event(first):
    whole = project(first, WITH_VALVE)
    result, pumps = pathcut.analyze(whole), pathcut.analyze(whole, diagram="Model")
    assert result["P"] == pytest.approx(pumps["P"] * math.exp(-0.1))
    # The Laplace transform of the pumps' P at the valve's rate.
    assert result["life"]["mttf"] == pytest.approx((1e-4 + 0.103) / (1e-8 + 1e-4 * 0.103 + 2e-6), rel=1e-8)
    assert result["availability"]["steady"] == pytest.approx(pumps["availability"]["steady"] / 1.001, rel=1e-12)
    assert sorted(result["cuts"]["sets"]) == [["A"], ["V"]]
    assert Analysis(whole).values().diagrams["Model"].q == pumps["Q"]


@pytest.mark.parametrize("method", ["reduction", "enumeration", "paths", "decomposition", "fault-tree"])
def test_two_components_that_name_one_model_are_one_item(method):
    whole = scheme("in>A A>V V>out in>B B>out", WITH_VALVE | {"B": PUMPS})
    analysis, expected = Analysis(whole), Analysis(whole, "Model").chance.p
    assert (analysis.chance.p, solve(analysis, method).chance.p) == pytest.approx((expected, expected))
    assert [analysis.given_failed([name]).p for name in "AB"] == [0, 0]


def test_units_of_a_group_are_independent_copies():
    hot = scheme("in>G G>out", {"A": PUMPS, "G": {"units": ["A", "A"]}})
    result, pumps = pathcut.analyze(hot), pathcut.analyze(hot, diagram="Model")
    assert result["Q"] == pytest.approx(pumps["Q"] ** 2)
    steady = [each["availability"]["steady_unavailability"] for each in (result, pumps)]
    assert steady[0] == pytest.approx(steady[1] ** 2, rel=1e-9, abs=0)
    cold = pathcut.analyze(scheme("in>G G>out", {"A": PUMPS, "G": {"units": ["A", "A"], "dormancy": 0}}))
    assert cold["life"]["mttf"] == pytest.approx(2 * 51500, rel=1e-6)


def test_a_fault_in_the_model_is_a_fault_of_the_diagram_that_uses_it():
    with pytest.raises(pathcut.PathcutError, match="“Model”: rule 2 “Repair”, rate: A rate cannot be negative"):
        pathcut.analyze(scheme("in>A A>out", {"A": PUMPS}, repair=-1))


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "state-models.md").read_text(encoding="utf-8")
    diagram = json.loads(page.split("```json")[1].split("```")[0])
    result = pathcut.analyze(pathcut.build({"format": 1, "time": 1, "components": {}, "diagrams": [diagram]}))
    assert result["life"]["mttf"] == pytest.approx((0.101 + 0.00098) / (0.001 * 0.101 - 0.00098 * 0.1))
