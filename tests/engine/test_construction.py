import tempfile
import threading
import time

import pytest
from oxidd.util import DDMemoryError

import pathcut
from pathcut.base.errors import TooLargeError
from pathcut.engine import building
from pathcut.engine.analysis import Analysis
from pathcut.engine.construction import budget, extraction, frontier, solving
from pathcut.engine.construction.ordering import candidate_orders
from pathcut.engine.construction.racing import Attempt, first_success
from pathcut.engine.logic import compile_logic
from support import brute_force, models
from support.random_models import random_network, tangled_tree

pytestmark = pytest.mark.usefixtures("forgetful")


def assert_agrees(data):
    expected, result = brute_force.solve(data), pathcut.analyze(pathcut.build(data))
    assert (result["P"], result["Q"]) == pytest.approx((expected["P"], expected["Q"]), rel=1e-11, abs=0)
    for part in ("paths", "cuts"):
        assert set(map(frozenset, result[part]["sets"])) == expected[part]
        assert result[part]["count"] == len(expected[part])


def modules(project):
    logic = compile_logic(project, name := project.diagram().name)
    return building.independent_modules(logic, [logic.diagrams[name]])


def spy(monkeypatch, module, name):
    calls, real = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: calls.append(arguments) or real(*arguments))
    return calls


@pytest.mark.parametrize("seed", range(120))
def test_simplifying_and_modules_keep_the_function(seed, monkeypatch):
    monkeypatch.setattr(extraction, "_MAX_WALKED", 2 if seed % 2 else 10**9)
    assert_agrees(tangled_tree(seed, 8, 11, negation=seed % 3 == 0))


def test_networks_by_their_frontier(monkeypatch):
    monkeypatch.setattr(frontier, "_LEAST_NODES", 0)
    calls = spy(monkeypatch, solving, "by_frontier")
    for seed in range(80):
        assert_agrees(random_network(seed, 8))
    assert len(calls) > 40


def test_the_frontier_counts_the_paths_of_a_grid():
    result = pathcut.analyze(models.grid(6), only="paths", sets=1)
    assert result["paths"]["count"] == 1_262_816  # OEIS A007764


@pytest.mark.parametrize("seed", range(10))
def test_every_order_has_every_variable_once(seed):
    for module in modules(pathcut.build(tangled_tree(seed, 30, 50))):
        for order in candidate_orders(module.gates):
            assert sorted(order) == list(range(len(module.variables)))


def test_independent_inputs_of_one_gate_become_modules():
    gates = {"T": "or G1 H1 G2 H2 x y", "G1": "2 a b c", "G2": "2 b c d"}
    found = modules(models.tree(gates | {"H1": "2 k l m", "H2": "2 l m n"}))
    assert sorted(len(module.variables) for module in found) == [1, 4, 4, 4]


def test_the_race_gives_what_the_first_attempt_would(monkeypatch):
    data = tangled_tree(1, 40, 90)
    with monkeypatch.context() as patch:
        patch.setattr(budget, "NODE_BUDGETS", (1, 64, 128, 1 << 18))
        patch.setattr(solving, "_NODES_PER_INPUT", 0.5)
        calls = spy(patch, solving, "first_success")
        raced = pathcut.analyze(pathcut.build(data), only="probability")["Q"]
    assert calls
    for memory in (building._diagrams, building._modules):
        memory._entries.clear()
    assert raced == pytest.approx(pathcut.analyze(pathcut.build(data), only="probability")["Q"], rel=1e-12)


def test_a_diagram_is_kept_while_only_numbers_change(monkeypatch):
    data = tangled_tree(1)
    first = Analysis(pathcut.build(data)).system.decision
    data["components"]["e1"] = {"q": 0.123}
    assert Analysis(pathcut.build(data)).system.decision is first


def test_an_edit_solves_only_the_module_that_it_changes(monkeypatch):
    gates = {"T": "and M S", "M": "or G1 G2", "G1": "2 a b c", "G2": "2 b c d", "S": "or x y"}
    pathcut.analyze(models.tree(gates))
    calls = spy(monkeypatch, building, "solved")
    pathcut.analyze(models.tree(gates | {"S": "or x y z"}))
    assert [sum(gate.kind == "variable" for gate in call[0]) for call in calls] == [3]


def test_no_room_for_a_temporary_file_only_slows_it(monkeypatch):
    monkeypatch.setattr(extraction, "_MAX_WALKED", 2)
    monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")
    assert_agrees(tangled_tree(1, 8, 11))


def test_an_attempt_that_never_ends_gives_up_its_place_and_then_the_wait():
    release = threading.Event()

    def stuck(_check):
        release.wait()

    def full(_check):
        raise DDMemoryError

    try:
        attempts = [Attempt(stuck, 0.05), Attempt(stuck, 0.05), Attempt(full), Attempt(lambda _check: "found")]
        assert first_success(attempts, time.monotonic() + 60) == "found"
        assert first_success([Attempt(full)] * 3, time.monotonic() + 60) is None
        with pytest.raises(TooLargeError, match="was not built in"):
            first_success([Attempt(stuck)], time.monotonic() + 0.05)
    finally:
        release.set()
