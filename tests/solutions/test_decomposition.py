import random

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.engine.analysis import Analysis
from pathcut.solutions import decomposition
from pathcut.solutions.decomposition import decompose, key_choices
from pathcut.solutions.notation import plain_text
from support import brute_force, models
from support.random_models import random_project


def equations(solution):
    return [equation for step in solution.steps for equation in step.equations]


def test_the_bridge_is_split_on_its_middle_as_a_textbook_does():
    solution = decompose(Analysis(models.bridge()))
    assert (solution.facts["key"], solution.facts["P_if_working"], solution.facts["P_if_failed"]) == (
        "3",
        pytest.approx(0.9801),
        pytest.approx(0.9639),
    )
    assert "P = p[3]·P(1) + q[3]·P(2) = 0.9·0.9801 + 0.1·0.9639 = 0.97848" in map(plain_text, equations(solution))
    assert [step.title for step in solution.steps if step.drawing] == ["Case 1: 3 works", "Case 2: 3 has failed"]


@pytest.mark.parametrize("key", "1245")
def test_any_other_key_of_the_bridge_needs_one_split_too(key):
    solution = decompose(Analysis(models.bridge()), key)
    assert (solution.facts["P_if_working"], solution.facts["P_if_failed"]) == pytest.approx((0.9891, 0.8829))
    assert sum(step.drawing is not None for step in solution.steps) == 2


@pytest.mark.parametrize(
    "links", ["in>1 in>2 in>3 1>4 3>4 2>5 3>5 4>out 5>out", "in>1 in>2 1>4 2>5 1>3 2>3 3>4 3>5 4>out 5>out"]
)
def test_the_crossing_element_is_proposed_where_nothing_is_two_way(links):
    assert decompose(Analysis(models.scheme(links))).facts["key"] == "3"


@pytest.mark.parametrize("key", ["2", "9", "11"])
def test_a_block_shorted_by_the_key_is_left_out_and_is_not_split_on(key):
    project = models.typed(models.FIFTEEN)
    drawings = [step.drawing for step in decompose(Analysis(project), key).steps if step.drawing]
    twin = {"2": "3", "9": "8", "11": "10"}[key]
    assert twin not in {getattr(shape, "text", "") for figure in drawings[0].figures for shape in figure.shapes}
    assert len(drawings) <= 6


def test_a_branch_that_is_still_a_bridge_is_split_again():
    titles = [step.title for step in decompose(Analysis(models.typed(models.FIFTEEN))).steps if step.drawing]
    assert titles == [
        "Case 1: 6 works",
        "Case 1.1: 6 works, 7 works",
        "Case 1.2: 6 works, 7 has failed",
        "Case 2: 6 has failed",
    ]


@pytest.mark.parametrize("seed", range(250))
def test_its_own_arithmetic_agrees_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(decomposition, "MAX_SPLITS", 1000)
    monkeypatch.setattr(decomposition, "MAX_DRAWN_SYMBOLS", 60 if seed % 10 == 0 else -1)
    data = random_project(seed)
    project = pathcut.build(data)
    key = random.Random(seed).choice([None, *key_choices(Analysis(project))])
    solution, expected = decompose(Analysis(project), key), brute_force.solve(data)
    assert solution.chance == pytest.approx((expected["P"], expected["Q"]), rel=1e-10, abs=0)


def test_a_tiny_q_keeps_its_digits_and_p_is_not_shown_as_one():
    solution = decompose(Analysis(models.scheme(models.BRIDGE_LINKS, models.equal("12345", q=1e-100))))
    assert solution.chance.q == pytest.approx(2e-200, rel=1e-12, abs=0)
    assert plain_text(equations(solution)[-2]).endswith("= 1 − 2·10⁻²⁰⁰")


@pytest.mark.parametrize("size", [3, 5, 9])
def test_unequal_voting_groups_of_any_size(size):
    names = [f"e{number}" for number in range(size)]
    components = {name: {"q": 0.05 * (1 + number)} for number, name in enumerate([*names, "k"])}
    project = models.tree({"T": "or k V", "V": f"{size // 2 + 1} {' '.join(names)}"}, components)
    assert decompose(Analysis(project), "k").chance == pytest.approx(Analysis(project).chance)


def test_working_that_is_left_out_says_so(monkeypatch):
    monkeypatch.setattr(decomposition, "MAX_SPLITS", 1)
    analysis = Analysis(models.typed(models.FIFTEEN))
    solution = decompose(analysis)
    assert solution.chance == pytest.approx(analysis.chance)
    assert sum("they are left out" in step.text for step in solution.steps) == 1


def test_an_unknown_key_is_refused_by_name():
    with pytest.raises(PathcutError, match="“33” is not an element"):
        decompose(Analysis(models.bridge()), "33")
