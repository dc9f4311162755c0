from dataclasses import replace

import pytest

import pathcut
from pathcut.drawing.draw import draw
from pathcut.editing import arranging, clipboard
from pathcut.editing.arranging import prepared
from pathcut.editing.names import add_diagram
from pathcut.engine.analysis import Analysis
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, Project
from support import models

CAUSES = [{"beta": "k"}, {"model": "mgl", "factors": ["k", 0.3]}, {"model": "alpha", "factors": [0.9, 0.07, 0.03]}]
STATES = {
    "name": "States",
    "kind": "state_model",
    "variables": {"up": 2},
    "rules": [{"when": "up > 0", "rate": "up * rate", "outcomes": [{"probability": 1, "set": {"up": "up - 1"}}]}],
    "failed": "up == 0",
}


def plant(cause=CAUSES[0]):
    components = {**models.equal("123", rate="rate"), "4": {"diagram": "States"}}
    scheme = models.scheme_data("in>1 in>2 in>3 1>4 2>4 3>4 4>out", components)
    parameters = {"k": 0.1, "rate": "k / 1000", "idle": 5}
    causes = {"Flood": {"members": list("123"), **cause}}
    data = models.project_data(
        components, scheme, STATES, time="10000 * k", parameters=parameters, common_causes=causes
    )
    return prepared(pathcut.build(data))


def blocks(names):
    return [Item("node", name) for name in names]


def clip_of(project, items=None):
    diagram = project.diagram()
    items = items or [figure.item for figure in draw(diagram, project).figures if figure.item]
    return parse_project(project_bytes(clipboard.copied(project, diagram, items)))


def pasted(project, clip, **how):
    project = add_diagram(project, BlockDiagram("New")).project
    return clipboard.paste(project, project.diagram("New"), clip, None, **{"mirror": False, **how}).project


@pytest.mark.parametrize("cause", CAUSES)
@pytest.mark.parametrize("parameters", [None, {}, {"k": 0.5, "rate": 1.0, "up": 7.0}])
def test_a_pasted_scheme_has_the_same_q_in_any_project(cause, parameters):
    source = plant(cause)
    target = source if parameters is None else Project(parameters=parameters)
    result = pasted(target, clip_of(source))
    assert Analysis(result, "New").chance.q == pytest.approx(Analysis(source).chance.q, rel=1e-9)
    assert result.parameters.items() >= target.parameters.items()


def test_only_the_parameters_in_use_come_along_and_equal_ones_are_shared():
    clip = clip_of(plant(), blocks("1"))
    assert pasted(Project(parameters={"k": 0.1}), clip).parameters == {"k": 0.1, "rate": "k / 1000"}
    assert pasted(Project(parameters={"k": 1.0}), clip).parameters == {"k": 1, "k_2": 0.1, "rate": "k_2 / 1000"}


def test_a_copy_of_one_member_or_a_mirror_makes_no_common_cause():
    source = plant()
    assert pasted(source, clip_of(source, blocks("2"))).components.keys() == set("12345")
    for clip, how in [(clip_of(source, blocks("2")), {}), (clip_of(source), {"mirror": True})]:
        assert pasted(source, clip, **how).common_causes == source.common_causes


@pytest.mark.parametrize(("cause", "members"), [(CAUSES[0], "12"), (CAUSES[1], "123")])
def test_factors_that_count_the_members_bring_all_of_them(cause, members):
    source = plant(cause)
    result = pasted(Project(), clip_of(source, blocks("12")))
    assert result.common_causes == {"Flood": replace(source.common_causes["Flood"], members=tuple(members))}


@pytest.mark.parametrize("cause", CAUSES)
@pytest.mark.parametrize("moved", ["2", "13", "123"])
def test_what_is_cut_and_pasted_keeps_its_common_cause(cause, moved):
    source = plant(cause)
    clip, rest = clip_of(source, blocks(moved)), arranging.delete(source, source.diagram(), blocks(moved)).project
    result = pasted(rest, clip, moved=True)
    assert (result.components, result.common_causes) == (source.components, source.common_causes)
