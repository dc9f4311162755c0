from dataclasses import replace

import pytest

import pathcut
from pathcut.editing.folding import fold_selection
from pathcut.engine.analysis import Analysis
from pathcut.model.items import Item
from pathcut.solutions.methods import solve
from support import models


def words(analysis, *choices):
    return [step.text for step in solve(analysis, *choices).steps]


@pytest.mark.parametrize("method", ["reduction", "cuts"])
def test_sub_diagrams_are_said_to_be_drawn_out_though_a_key_is_saved(method):
    project = models.typed("1 * (2 + 3)")
    project = fold_selection(project, project.diagram(), [Item("node", "2"), Item("node", "3")]).project
    project = project.with_diagram(replace(project.diagram(), key="1"))
    assert " ".join(words(Analysis(project), method)).count("drawn out in full") == 1


def test_the_key_of_a_majority_group_lowers_its_threshold_by_working():
    works, failed = (
        text
        for text in words(Analysis(models.typed("3of(1, 2, 3, 4, 5)")), "decomposition", "1")
        if "threshold" in text
    )
    assert "a wire. The threshold drops: 3 of 5 becomes 2 of 4." in works
    assert "a break. The threshold stays: 3 of 5 becomes 3 of 4." in failed


def test_the_key_of_a_voting_gate_lowers_its_threshold_by_occurring():
    project = models.tree({"T": "or a b c d"})
    tree = project.diagram()
    vote = replace(tree, gates={"T": replace(tree.gates["T"], type="vote", at_least=2)})
    text = " ".join(words(Analysis(project.with_diagram(vote)), "decomposition", "a"))
    assert "is certain. The threshold drops: 2 of 4 becomes 1 of 3." in text
    assert "is impossible. The threshold stays: 2 of 4 becomes 2 of 3." in text


def test_each_solution_of_one_analysis_letters_its_groups_afresh():
    analysis = Analysis(models.typed("(1 + 2) * (3 + 4)"))
    assert words(analysis) == words(analysis)
    assert "quasi-element A" in " ".join(words(analysis))


def test_elements_that_are_worked_together_are_not_given_the_cost_of_the_first():
    components = {name: {"rate": 1e-3, "resources": {"cost": int(name)}} for name in "12"}
    data = models.project_data(components, models.scheme_data("in>1 1>2 2>out", components), time=10)
    first = words(Analysis(pathcut.build(data)))[0]
    assert first.startswith("Elements 1, 2: λ")
    assert "cost" not in first
