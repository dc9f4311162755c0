import json
import random
from pathlib import Path

import pytest

import pathcut
from pathcut.formats.project_writer import project_bytes
from support import models
from support.random_models import random_project

SAMPLE = Path(__file__).parent / "samples" / "format-1.pathcut"
TEXT = SAMPLE.read_text(encoding="utf-8")


def test_the_sample_of_format_1_opens_whole_and_is_written_back_the_same():
    project = pathcut.load(SAMPLE)
    assert pathcut.analyze(project)["P"] == pytest.approx(0.9 * 0.9 + 2 * 0.9 * 0.1 * 0.94)
    assert pathcut.analyze(project, diagram="Dual")["P"] == pytest.approx(0.81)
    assert project_bytes(project).decode() == TEXT


@pytest.mark.parametrize("seed", range(30))
def test_any_project_survives_a_save(seed, tmp_path):
    pathcut.save(project := pathcut.build(random_project(seed)), tmp_path / "saved")
    assert pathcut.load(tmp_path / "saved") == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_that_a_file_gives_away(tmp_path, encoding):
    (tmp_path / "saved").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert pathcut.load(tmp_path / "saved") == pathcut.load(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 999', "format 999"),
        ('"format": 1,', "", "“format” is missing"),
        ('"title"', '"titel"', "“titel” is unknown. Did you mean “title”"),
        ('"p": 0.9', '"p": 80085', "element “Насос”: p must be between 0 and 1"),
        ('"p": 0.9', '"p": NaN', "component “Насос”: “p” must be a number"),
        ('"p": 0.9', '"p": true', "“p” must be a number"),
        ('"p": 0.9', '"p": 1e-400', "beyond the limit"),
        ('"p": 0.9', '"p": 0.9, "q": 0.1', "exactly one of"),
        ('"p": 0.9', '"p": 0.9, "p": 0.1', "“p” is given twice"),
        ('"p": 0.9', '"rate": 0.1, "repair_rat": 1', "“repair_rat” is unknown. Did you mean “repair_rate”"),
        ('"trials": 200', '"trials": 100', "element “C”: 188 successes in 100 trials"),
        ('"q": "doubled"', '"q": "dobled"', "element “B”: There is no parameter “dobled”"),
        ('"diagram": "Tree"', '"diagram": "Tre"', "element “S”: There is no diagram “Tre”"),
        ('"component": "C"', '"component": "Z"', "diagram “Scheme”: node “c”: There is no component “Z”"),
        ('"from": "v"', '"from": "w"', "link 7: There is no node “w”"),
        ('{"need": 2', '{"need": 1.5', "node “v”: “need” must be a whole number"),
        ('["H", "B"]', '["H", "Ghost"]', "gate “G”: The input “Ghost”"),
        ('"at_least": 2, ', "", "gate “G”: The key “at_least” is missing"),
        ('"top": "T"', '"top": "B"', "“B”, is not a gate"),
        ('"name": "Dual"', '"name": "Tree"', "Two diagrams are named “Tree”"),
        ("[400, 0]", "[400]", "two coordinates"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(tmp_path, old, new, message):
    (tmp_path / "bad.pathcut").write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(pathcut.PathcutError, match=rf"bad\.pathcut: .*{message}"):
        pathcut.load(tmp_path / "bad.pathcut")


def test_no_mangled_file_gets_past_as_anything_but_a_message():
    junk = [None, True, -1, 0, 2.5, 1e308, 10**400, "", "in", "B", "T", "\ud800", [], [[]], {}, {"p": 1}, ["T", 1]]
    outcomes = set()
    for seed in range(600):
        rng, data = random.Random(seed), json.loads(TEXT)
        holder, key = data, rng.choice(["diagrams", "diagrams", "components", *data])
        while isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.85:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = rng.choice(junk)
        try:
            pathcut.analyze(project := pathcut.build(data))
            outcomes.add(bool(project_bytes(project)))
        except pathcut.PathcutError:
            outcomes.add(False)
    assert outcomes == {True, False}


def test_odd_names_are_ordinary():
    components = models.equal(["0", "True", "in", "lambda"])
    nodes = {f"n{index}": {"component": name} for index, name in enumerate(components)}
    diagram = models.scheme_data("in>n0 n0>n1 n1>n2 n2>n3 n3>out", {}) | {"nodes": nodes}
    assert pathcut.analyze(pathcut.build(models.project_data(components, diagram)))["P"] == pytest.approx(0.6561)


def test_a_parameter_keeps_its_label_and_a_fault_in_it_is_placed():
    data = {
        "format": 1,
        "components": {},
        "diagrams": [{"name": "S", "kind": "rbd"}],
        "parameters": {"a": 1, "b": {"value": "2 * a", "label": "λ"}},
    }
    project = pathcut.build(data)
    assert (project.parameters, project.parameter_labels) == ({"a": 1, "b": "2 * a"}, {"b": "λ"})
    assert json.loads(project_bytes(project))["parameters"] == data["parameters"]
    with pytest.raises(pathcut.PathcutError, match=r"parameter “b”.*“value”"):
        pathcut.build(data | {"parameters": {"b": {"label": "λ"}}})
