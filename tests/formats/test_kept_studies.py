import json
from dataclasses import replace

import pytest

import pathcut
from pathcut.editing import names
from pathcut.editing.named_numbers import Entry, set_parameters
from pathcut.editing.studies import take_offer
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.components import Chance
from pathcut.model.dependencies import without_components
from pathcut.model.studies.improve import Improvement, Spares
from pathcut.model.studies.kept import studies_of
from pathcut.model.studies.optimize import Allocation
from pathcut.model.studies.sweep import Sweep
from pathcut.model.studies.tolerance import NewGroup, Tolerance
from support import models

IMPROVE = Improvement(diagram="Scheme", elements=("1", "2"), target=0.99)
TOLERANCE = Tolerance(allowed=33.3, required=0.95, criterion="relative")
SWEEP = Sweep(diagram="Scheme", vary={"spare": "1..5"}, measure="Q")
STUDIES = (IMPROVE, TOLERANCE, SWEEP, Allocation(diagram="Other", limits={"cost": 2.5}, mixing=True, max_units=3))


@pytest.fixture
def project():
    bridge = models.typed("bridge(1, 2, 3, 4, 5)")
    return replace(
        bridge.with_diagram(replace(bridge.diagram(), name="Other")), studies=STUDIES, parameters={"spare": 1}
    )


def with_entry(entry):
    return pathcut.build(models.project_data({}, models.scheme_data("in>out", {}), studies=[entry]))


def test_studies_come_back_from_the_file_and_defaults_are_not_written(project):
    data = project_bytes(project)
    assert parse_project(data).studies == STUDIES
    assert json.loads(data)["studies"][1] == {
        "tool": "tolerance",
        "allowed": 33.3,
        "required": 0.95,
        "criterion": "relative",
    }


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"tool": "tolerance", "unist": 3}, "study 1: The key “unist” is unknown. Did you mean “units”?"),
        ({"tool": "guess"}, "must be one of: improve"),
        ({"units": 3}, "“tool” is missing"),
        ("tolerance", "curly brackets"),
        ({"tool": "tolerance", "units": 3.5, "need": 2}, "“units” must be a whole number"),
        ({"tool": "tolerance", "units": True, "need": 2}, "must be a number"),
        ({"tool": "tolerance", "units": 3, "need": 4}, "from 1 to 3"),
        ({"tool": "improve", "target": 0.9, "elements": "1"}, "must be a list"),
        ({"tool": "optimize", "limits": {"cost": "lots"}}, "cost"),
        ({"tool": "optimize", "limits": {"cost": 1}, "mixing": 1}, "true or false"),
    ],
)
def test_a_bad_entry_is_refused_by_name(entry, words):
    with pytest.raises(pathcut.PathcutError) as refusal:
        with_entry(entry)
    assert words in str(refusal.value)


def test_a_study_of_what_is_not_there_still_opens():
    project = with_entry({"tool": "improve", "diagram": "Gone", "elements": ["X"], "target": "0,9"})
    assert studies_of(project, "Scheme") == [Improvement(diagram="Gone", elements=("X",), target=0.9)]


def test_a_study_that_names_no_diagram_belongs_to_the_first(project):
    project = replace(project, studies=(bare := Improvement(target=0.9), TOLERANCE))
    assert (studies_of(project, "Scheme"), studies_of(project, "Other")) == ([bare, TOLERANCE], [TOLERANCE])


def test_studies_follow_new_names(project):
    project = names.rename_components(project, {"1": "2", "2": "Pump"}).project
    project = names.rename_diagram(project, "Scheme", "Main").project
    project = set_parameters(project, [Entry("spare", "extra", 1.0)]).project
    assert studies_of(project, "Main") == [
        replace(IMPROVE, diagram="Main", elements=("2", "Pump")),
        TOLERANCE,
        replace(SWEEP, diagram="Main", vary={"extra": "1..5"}),
    ]


def test_a_study_goes_with_the_last_of_its_subject(project):
    assert without_components(project, {"1"}).studies[0].elements == ("2",)
    assert without_components(project, {"1", "2"}).studies == STUDIES[1:]
    assert names.delete_diagram(project, "Other").project.studies == STUDIES[:3]
    assert SWEEP not in set_parameters(project, []).project.studies


def test_taking_an_offer_drops_only_a_study_that_it_would_make_another_question(project):
    assert take_offer(project, IMPROVE, Spares(("1",))).project.studies == STUDIES[1:]
    assert take_offer(project, TOLERANCE, NewGroup(3, 2, Chance(0.9, 0.1))).project.studies == STUDIES
