import pytest

import pathcut
from pathcut.base.errors import TooLargeError
from pathcut.engine.building import build
from pathcut.engine.construction import budget
from pathcut.engine.logic import compile_logic
from support import models


def test_q_keeps_its_digits_down_to_1e_300():
    result = pathcut.analyze(models.scheme("in>1 in>2 in>3 1>out 2>out 3>out", models.equal("123", q=1.1e-100)))
    assert (result["Q"], result["warnings"]) == (pytest.approx(1.331e-300, rel=1e-14, abs=0), [])


def test_an_underflow_is_not_passed_off_as_zero():
    assert "below 1e-300" in pathcut.analyze(models.tree({"T": "and 1 2"}, models.equal("12", q=1e-200)))["warnings"][0]
    assert pathcut.analyze(models.tree({"T": "and 1 2"}, models.equal("12", q=0)))["warnings"] == []


@pytest.mark.parametrize(("p", "q"), [(0.9999999999, 1e-10), ("0.99999999999999999999", 1e-20)])
def test_q_from_a_given_p_is_exact(p, q):
    assert pathcut.analyze(models.scheme("in>1 1>out", {"1": {"p": p}}))["Q"] == q


def test_counts_beyond_any_list():
    chains = " + ".join("*".join(f"e{row}_{column}" for column in range(10)) for row in range(20))
    cuts = pathcut.analyze(models.typed(chains), sets=3)["cuts"]
    assert (cuts["count"], cuts["truncated"], [len(names) for names in cuts["sets"]]) == (10**20, True, [20] * 3)


def test_self_avoiding_walks_in_a_grid():
    # The counts of corner-to-corner routes are OEIS A007764.
    assert [pathcut.analyze(models.grid(n), only=["paths"], sets=0)["paths"]["count"] for n in (3, 4, 5)] == [
        12,
        184,
        8512,
    ]


def test_negation_is_said_beside_the_cuts():
    result = pathcut.analyze(models.tree({"T": "and A N", "N": "not B"}))
    assert result["cuts"]["sets"] == [["A"]]
    assert "negated events" in result["warnings"][0]


def test_depth_meets_no_recursion_limit():
    gates = {f"g{n}": f"{'or' if n % 2 else 'and'} e{n} g{n + 1}" for n in range(3000)} | {"g3000": "or last"}
    result = pathcut.analyze(models.tree(gates), sets=1)
    assert (result["Q"], result["cuts"]["count"]) == (pytest.approx(1 / 91), 1501)


def test_a_model_past_the_budget_gets_no_decision_diagram(monkeypatch, forgetful):
    monkeypatch.setattr(budget, "NODE_BUDGETS", (1024,) * 4)
    logic = compile_logic(models.grid(7), "Grid")
    with pytest.raises(TooLargeError, match="more than 1024 nodes"):
        build(logic, [logic.diagrams["Grid"]])


def test_p_and_q_do_not_wait_for_sets_that_are_too_large(monkeypatch, forgetful):
    pathcut.analyze(models.grid(5), only="probability")
    monkeypatch.setattr(budget, "NODE_BUDGETS", (8, 64))
    result = pathcut.analyze(models.grid(5))
    assert ("cuts" in result, result["P"] > 0.97) == (False, True)
    assert result["warnings"][1].startswith("cuts: ")
