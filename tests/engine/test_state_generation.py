import pickle

import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.engine.states import generation
from pathcut.engine.states.errors import CellError
from pathcut.model.problems import find_problems
from pathcut.model.state_model import Cell, with_name_changed
from support import markov
from support.markov import model, rule

DOWN = {"up": "up - 1"}


@pytest.fixture(params=[1, 10**6], ids=["together", "singly"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(generation, "_FEW", request.param)
    monkeypatch.setattr("pathcut.engine.states.life._recent", {})


def edges(project):
    graph = Analysis(project).state_graph(probabilities=False)
    return {(graph.states[i], graph.states[j]): rate for (i, j), rate in graph.merged().items()}


def test_assignments_all_read_the_state_before_and_like_transitions_add_up(either_way):
    swap = {"a": "b", "b": "a"}
    rules = [rule("a < b", 2, (0.5, swap), (0.25, swap), (0.25, {})), rule("", "1 - a", swap), rule("a", 0, {"a": 9})]
    assert edges(model({"a": 0, "b": 1}, rules, "a > 5")) == {((0, 1), (1, 0)): 2.5}


def test_conditions_guard_what_follows_them(either_way):
    rules = [
        rule("up > 0 and 1 / up > 0", "1 / up", DOWN),
        rule(
            "up == 0 or 2 / up > 1",
            "if(up == 0, 7, mod(5, 2 / up))",
            ("up == 0", {"up": 2}),
            ("up != 0", {"up": "2 / up"}),
        ),
        rule("mttr > 0", "1 / mttr", {"up": 2}),
    ]
    assert edges(model({"up": 2}, rules, "up == 0", parameters={"mttr": 0})) == {
        ((2,), (1,)): 0.5,
        ((1,), (0,)): 1,
        ((1,), (2,)): 1,
        ((0,), (2,)): 7,
    }


def test_one_minus_a_parameter_keeps_its_digits():
    rules = [rule("up == 2", 1, ("s", DOWN), ("1 - s", {"up": 0}))]
    assert edges(model({"up": 2}, rules, "up == 0", parameters={"s": 0.9999999999999}))[(2,), (0,)] == 1e-13


@pytest.mark.parametrize(
    ("bad", "message", "cell"),
    [
        (rule("up > 0", 1, (0.5, DOWN), (0.4, {})), "probability: .*sum to 0.9", Cell("probability", 0)),
        (rule("up > 0", 1, ("up / 2", DOWN)), "sum to 0.5.*state up = 1", Cell("probability", 0)),
        (rule("up > 0", 1, ("up", DOWN), ("1 - up", {})), "outcome 1, probability: .*is 2", Cell("probability", 0, 0)),
        (rule("up > 0", -1, DOWN), "rate: A rate cannot be negative", Cell("rate", 0)),
        (rule("up > 0", "up - 1.5", DOWN), "negative.*state up = 1", Cell("rate", 0)),
        (rule("upp > 0", 1, DOWN), "condition: .*“upp”. Did you mean “up”", Cell("when", 0)),
        (rule("up > 0", 1, {"down": 1}), "no variable “down”", Cell("set", 0, 0, "down")),
        (rule("up > 0", "1 / (up - 1)", DOWN), "divides by zero. This happens in the state up = 1", Cell("rate", 0)),
        (rule("1 / up", 1, DOWN), "divides by zero.*up = 0", Cell("when", 0)),
        (rule("up > 0", 1, {"up": "up / 4"}), "whole number, but it is 0.5", Cell("set", 0, 0, "up")),
        (rule("up > 0", 1, {"up": "up * up"}), "“up” has grown past", Cell("set", 0, 0, "up")),
        (rule("up > 0", "9 ** 9 ** 9 ** up", DOWN), "no finite value", Cell("rate", 0)),
        (rule("up > 0", "1e9999", DOWN), "no finite value", Cell("rate", 0)),
        (rule("up > 0", "__import__('os').getpid()", DOWN), "__import__", Cell("rate", 0)),
        (rule("up > 0", "(" * 5000, DOWN), "at most", Cell("rate", 0)),
        (rule("up = 2", 1, DOWN), "“==” instead", Cell("when", 0)),
        (rule("up > 0", "", DOWN), "not filled in", Cell("rate", 0)),
        (rule("up > 0", 1), "no outcome", Cell("event", 0)),
    ],
)
def test_a_fault_is_refused_by_name_and_points_at_its_cell(bad, message, cell, either_way, tmp_path):
    project = model({"up": 2}, [bad | {"event": "Trip"}], "up == 0")
    pathcut.save(project, tmp_path / "unfinished.pathcut")
    assert pathcut.load(tmp_path / "unfinished.pathcut") == project
    with pytest.raises(pathcut.PathcutError, match=f"“Model”: rule 1 “Trip”.*{message}") as caught:
        pathcut.analyze(project)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.problem if isinstance(error, CellError) else find_problems(project, "Model")[0]).cell == cell


def test_faults_outside_the_rules():
    project = model({"a b": 0, "n": 1, "x": "n", "y": 0.5}, [], "", parameters={"n": 1})
    assert [problem.cell for problem in find_problems(project, "Model")] == [
        Cell("variable", variable="a b"),
        Cell("variable", variable="n"),
        Cell("start", variable="y"),
        Cell("failed"),
    ]


def test_endless_growth_names_the_variable_that_grows(either_way, monkeypatch):
    monkeypatch.setattr(generation, "MAX_STATES", 300)
    rules = [rule("", 1, {"wide": "5000 - wide"}), rule("", 1, {"count": "count + 1"})]
    with pytest.raises(CellError, match=r"limits are 300 states.*“count” keeps growing"):
        Analysis(model({"wide": 0, "count": 0}, rules, "count < 0"))
    result = pathcut.analyze(model({"wide": 0, "count": 0}, rules, "count >= 3"))
    assert (result["life"]["mttf"], "availability" in result) == (pytest.approx(3), False)
    assert "go on too far after failure" in result["warnings"][-1]


def test_states_are_numbered_alike_whichever_way_they_are_followed(monkeypatch):
    diagram, found = markov.lattice([6, 5, 4], [(1, 2)] * 3).diagram(), []
    for few in (1, 8, 10**6):
        monkeypatch.setattr(generation, "_FEW", few)
        chain = generation.generate(diagram, {}, past_failure=True)
        found.append([each.tolist() for each in (chain.values, chain.failed, chain.targets, chain.rules, chain.speeds)])
    assert len(found[0][0]) == 7 * 6 * 5
    assert found[0] == found[1] == found[2]


def test_renaming_touches_whole_names_only():
    old = model({"e": "min"}, [rule("e>1e3 and e2 +", "min(e, min)", {"e": "e - 1"})], "e == 0").diagram()
    new = model({"n": "low"}, [rule("n>1e3 and e2 +", "min(n, low)", {"n": "n - 1"})], "n == 0").diagram()
    assert with_name_changed(with_name_changed(old, "e", "n"), "min", "low") == new
