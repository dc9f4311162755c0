import math

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.editing import clipboard, law_data, names
from pathcut.editing.arranging import delete, prepared
from pathcut.editing.redundancy import Reserve, add_redundancy
from pathcut.editing.state_conversion import to_state_model
from pathcut.engine.analysis import Analysis
from pathcut.model.items import Item, items_of
from support import brute_force, models
from support.random_models import random_project


def reserved(project, selection, *reserve):
    diagram = project.diagram()
    return add_redundancy(project, diagram, items_of(diagram, selection), Reserve(*reserve)).project


@pytest.mark.parametrize("seed", [seed for seed in range(30) if seed != 7])  # that one has only house events
def test_hot_spares_on_any_system(seed):
    data = random_project(seed)
    project = prepared(pathcut.build(data))
    assert Analysis(reserved(project, "", "general", 2)).chance.q == pytest.approx(brute_force.solve(data)["Q"] ** 3)
    doubled = {
        name: {"q": chance.q**2} for name, chance in project.chances(project.components).items() if 0 < chance.q < 1
    }
    expected = brute_force.solve(data | {"components": data["components"] | doubled})["Q"]
    assert Analysis(reserved(project, "", "separate", 1)).chance.q == pytest.approx(expected)


@pytest.mark.parametrize(
    ("selection", "reserve", "p"),
    [
        ("1", ("separate", 1), 0.729 * (2 - 0.9)),
        ("12", ("general", 1), (1 - 0.19**2) * 0.9),
        ("12", ("separate", 1), 0.99**2 * 0.9),
        ("3", ("general", 1, 1.0, 2), 0.81 * 0.972),
        ("", ("general", 1, 0.0), 0.729 * (1 - math.log(0.729))),
    ],
)
def test_spares_on_a_selection(selection, reserve, p):
    assert Analysis(reserved(models.typed("1 * 2 * 3"), selection, *reserve)).chance.p == pytest.approx(p)


def test_a_part_that_shares_an_element_with_the_rest_is_not_copied_as_a_unit():
    project = models.typed("1 * 2 * (1 + 3)")
    with pytest.raises(PathcutError, match="shares “1”"):
        add_redundancy(project, project.diagram(), [Item("node", "1"), Item("node", "2")], Reserve("general"))


def test_other_groups_of_the_same_unit_stay_as_they_were():
    project = prepared(models.scheme("in>1 1>2 2>out", {"1": {"p": 0.9}, "2": {"units": ["1", "1"]}}))
    assert Analysis(reserved(project, "1", "separate", 1)).chance.p == pytest.approx(0.99**2)


def test_units_follow_their_group_through_rename_paste_and_delete():
    project = reserved(models.typed("1 * 2"), "1", "separate", 1)
    project = names.rename_components(project, {"1′": "Pump"}).project
    clip = clipboard.copied(project, project.diagram(), [Item("node", "1")])
    pasted = clipboard.paste(project, project.diagram(), clip, None, mirror=False).project
    assert (pasted.units_of("1"), pasted.units_of("3")) == (("Pump",) * 2, ("Pump 2",) * 2)
    assert list(delete(project, project.diagram(), [Item("node", "1")]).project.components) == ["2"]


def test_a_common_cause_follows_its_members():
    project = law_data.set_beta(models.typed("1 + 2 + 3"), ["1", "2"], "5 %").project
    project = names.rename_components(project, {"1": "A"}).project
    assert [(cause.members, cause.beta) for cause in project.common_causes.values()] == [(("A", "2"), 0.05)]
    assert not delete(project, project.diagram(), [Item("node", "2")]).project.common_causes


@pytest.mark.parametrize("scope", ["separate", "general"])
def test_a_state_model_gets_spares_as_any_element_does(scope):
    components = {"G": {"units": ["u", "u"], "dormancy": 0}, "u": {"rate": 1e-3}, "1": {"p": 0.9}}
    data = models.project_data(components, models.scheme_data("in>G G>1 1>out", components), time=1000)
    project = prepared(pathcut.build(data))
    project = to_state_model(project, project.diagram(), [Item("node", "G")]).project
    assert project.state_model_of("G")
    q = 1 - 2 / math.e
    assert Analysis(reserved(project, "G", scope)).chance.p == pytest.approx(0.9 * (1 - q**2))
