from dataclasses import replace

import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Component, Fixed
from support import models


def warnings(project):
    return [text for text in Analysis(project).warnings if "critical" in text]


def typed(text, p):
    project = models.typed(text)
    return project.with_components(dict.fromkeys(project.components, Component(Fixed("p", p))))


@pytest.mark.parametrize(
    ("text", "weak", "sound"),
    [
        ("2of(1, 2, 3)", 0.4999, 0.5),
        ("5 * 3of(1, 2, 3, 4) + 6", 0.76, 0.77),
        ("2of(1 * 2, 3 * 4, 5 * 6)", 0.70, 0.71),
        ("2of(1 + 2, 3 + 4, 5 + 6)", 0.29, 0.30),
    ],
)
def test_a_voter_is_warned_of_only_below_the_critical_probability(text, weak, sound):
    assert (len(warnings(typed(text, weak))), warnings(typed(text, sound))) == (1, [])


def test_the_warning_names_the_group_and_both_probabilities():
    (text,) = warnings(typed("3of(1, 2, 3, 4)", 0.7))
    assert text.startswith(
        "The group of 1, 2, 3, 4 needs 3 of 4 working. Its elements have p = 0.7, below the critical"
    )
    assert "0.768" in text


def test_series_and_parallel_groups_are_not_warned_of():
    assert warnings(typed("3of(1, 2, 3) * (4 + 5)", 0.01)) == []


def test_voters_that_share_their_inputs_are_warned_of_once():
    links = "in>1 in>2 in>3 1>u 2>u 3>u 1>v 2>v 3>v u>4 v>5 4>out 5>out"
    assert len(warnings(models.scheme(links, models.equal("12345", p=0.4), {"u": 2, "v": 2}))) == 1


def test_a_vote_gate_counts_failures_and_a_success_tree_successes():
    tree = models.tree({"T": "2 a b c d"}, models.equal("abcd", p=0.7))
    assert "Gate “T” needs 3 of 4" in warnings(tree)[0]
    assert warnings(tree.with_diagram(replace(tree.diagram(), success=True))) == []


def test_unlike_inputs_count_by_their_mean():
    tree = models.tree({"T": "2 a b G", "G": "or c d"}, models.equal("abcd", p=0.5))
    assert "a mean p = 0.417" in warnings(tree)[0]


def test_an_input_that_repeats_an_event_is_not_judged_as_if_it_did_not():
    assert (
        warnings(models.tree({"T": "2 a b G", "G": "or H H2", "H": "or c", "H2": "or H"}, models.equal("abc", p=0.55)))
        == []
    )


def test_a_group_component_is_judged_at_its_own_time_and_by_its_own_spares():
    def group(time=1000, **more):
        return models.single({"U": {"rate": 1e-3}, "G": {"units": ["U"] * 3, "need": 2, **more}}, time)

    assert "Group “G” needs 2 of 3" in warnings(group(750))[0]
    assert warnings(group(600)) == warnings(group(exposure=600)) == warnings(group(750, dormancy=0)) == []


def test_a_large_tree_gets_a_few_warnings_and_a_count():
    gates = {"T": "or " + " ".join(f"G{n}" for n in range(300))} | {f"G{n}": "2 a b c" for n in range(300)}
    found = pathcut.analyze(models.tree(gates, models.equal("abc", p=0.3)))["warnings"]
    assert len(found) == 4
    assert found[-1].endswith(": 297.")
