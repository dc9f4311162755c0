import math
import random

import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.model.states import state_of
from support import brute_force
from support.random_models import random_project


@pytest.mark.parametrize("kind", ["rbd", "tree"])
@pytest.mark.parametrize("seed", range(200))
def test_probabilities_paths_and_cuts(seed, kind):
    data = random_project(seed, kind)
    expected, result = brute_force.solve(data), pathcut.analyze(pathcut.build(data))
    assert (result["P"], result["Q"]) == pytest.approx((expected["P"], expected["Q"]), rel=1e-11, abs=0)
    for part in ("paths", "cuts"):
        assert set(map(frozenset, result[part]["sets"])) == expected[part]
        assert result[part]["count"] == len(result[part]["sets"]) == len(expected[part])


@pytest.mark.parametrize("seed", range(60))
def test_a_capped_list_holds_the_shortest_and_then_the_likeliest_sets(seed):
    data = random_project(seed)
    project = pathcut.build(data)
    chances = project.chances(project.components)
    ranked = sorted((len(cut), -math.prod(chances[name].q for name in cut)) for cut in brute_force.solve(data)["cuts"])
    found = Analysis(project).minimal_sets("cuts", 2)
    assert [len(cut.names) for cut in found.listed] == [size for size, _ in ranked[:2]]
    assert [cut.probability for cut in found.listed] == pytest.approx([-product for _, product in ranked[:2]])
    assert found.truncated == (len(ranked) > 2)


@pytest.mark.parametrize("seed", range(40))
def test_each_gate_has_its_own_exact_probability(seed):
    data = random_project(seed, "tree")
    values = Analysis(pathcut.build(data)).values()
    assert data["diagrams"][0]["top"] in values.gates
    for gate, chance in values.gates.items():
        data["diagrams"][0]["top"] = gate
        assert chance.q == pytest.approx(brute_force.solve(data)["Q"], abs=1e-14)


@pytest.mark.parametrize("seed", range(100))
def test_what_if_states(seed):
    data, rng = random_project(seed), random.Random(seed)
    failed = {name for name, law in data["components"].items() if {"p", "q"} & set(law) and rng.random() < 0.3}
    assert state_of(pathcut.build(data), "Main", failed).works == brute_force.works(data, failed)
