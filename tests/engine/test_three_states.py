import math
import random
from itertools import product

import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.solutions.methods import solve
from support import brute_force, models
from support.random_models import random_project


@pytest.mark.parametrize("seed", range(40))
def test_any_network_against_brute_force(seed):
    data, rng = random_project(seed, "rbd", nested=False), random.Random(seed)
    names = [name for name, law in data["components"].items() if "state" not in law][:5]
    modes = {name: (round(rng.uniform(0, 0.4), 2), round(rng.uniform(0, 0.4), 2)) for name in names}
    houses = {name: law if "state" in law else {"state": "working"} for name, law in data["components"].items()}
    data["components"] = houses | {name: {"q_open": o, "q_short": s} for name, (o, s) in modes.items()}
    no_houses = data | {"components": {name: {"state": "failed"} if name not in names else {} for name in houses}}
    totals = {"P": 0.0, "Q_open": 0.0, "Q_short": 0.0}
    for states in product("wos", repeat=len(names)):
        state = dict(zip(names, states, strict=True))
        is_open = not brute_force.works(data, {name for name in names if state[name] == "o"})
        is_shorted = brute_force.works(no_houses, {name for name in names if state[name] != "s"})
        weight = math.prod({"o": o, "s": s, "w": 1 - o - s}[state[name]] for name, (o, s) in modes.items())
        totals["Q_open" if is_open else "Q_short" if is_shorted else "P"] += weight
    analysis = Analysis(project := pathcut.build(data))
    if analysis.system.has_three_states:
        assert {key: pathcut.analyze(project)[key] for key in totals} == pytest.approx(totals, abs=1e-12)
        for method in ("enumeration", "reduction"):
            assert solve(analysis, method).chance.p == pytest.approx(totals["P"], abs=1e-12)
    else:
        assert analysis.chance.q == pytest.approx(totals["Q_open"])


@pytest.mark.parametrize(("need", "p"), [(1, 0.95**3 - 0.2**3), (3, 0.8**3 - 0.05**3)])
def test_a_hot_group_of_them_is_a_parallel_or_a_series_one(need, p):
    project = models.single({"D": {"q_open": 0.2, "q_short": 0.05}, "G": {"units": ["D"] * 3, "need": need}})
    assert pathcut.analyze(project)["P"] == pytest.approx(p)


@pytest.mark.parametrize(("q_open", "q_short"), [(0.2, 0.05), (0.1, 0.1), (0.6, 0.001), (0.0, 0.3), (0.5, 0.5)])
def test_the_best_number_of_elements(q_open, q_short):
    best = pathcut.analyze(models.single({"G": {"q_open": q_open, "q_short": q_short}}))["best_count"]["G"]
    assert best["parallel"]["count"] == max(range(1, 99), key=lambda m: round((1 - q_short) ** m - q_open**m, 14))
    assert best["series"]["count"] == (
        max(range(1, 99), key=lambda m: round((1 - q_open) ** m - q_short**m, 14)) if q_open else math.inf
    )


def test_a_fault_tree_refuses_them():
    with pytest.raises(pathcut.PathcutError, match="“D” has three states"):
        pathcut.analyze(models.tree({"T": "or D"}, {"D": {"q_open": 0.1, "q_short": 0.1}}))
