import json
import random
from contextlib import suppress
from pathlib import Path
from typing import get_args

import pytest
from jsonschema import Draft202012Validator

import pathcut
from pathcut.base.resources import RESOURCES
from pathcut.editing.arranging import prepared
from pathcut.formats.component_fields import read_component
from pathcut.formats.json_fields import Fields
from pathcut.formats.project_writer import project_bytes
from pathcut.model.components import DistributionName
from support.random_edits import random_edit

SCHEMA = json.loads((RESOURCES / "pathcut.schema.json").read_text(encoding="utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
COMPONENT = SCHEMA["$defs"]["component"]
FILES = sorted([*RESOURCES.rglob("*.pathcut"), *(Path(__file__).parent / "samples").glob("*.pathcut")])
# One object of every kind that a file can hold.
EVERYTHING = {
    "format": 1,
    "time": 10,
    "parameters": {"bare": 1, "labelled": {"value": "2 * bare", "label": "Twice as much"}},
    "components": {"A": {"law": "rayleigh", "scale": 9}, "B": {"q": 0.1}, "C": {"q": 0.1}, "H": {"state": "failed"}},
    "common_causes": {"Fire": {"members": ["B", "C"], "model": "mgl", "factors": [0.1]}},
    "diagrams": [
        {"name": "S", "kind": "rbd", "nodes": {"a": {"component": "A"}}, "links": [{"from": "in", "to": "a"}]},
        {
            "name": "T",
            "kind": "fault_tree",
            "method": "cuts",
            "gates": {"G": {"type": "or"}},
            "notes": [{"position": [0, 0]}],
        },
        {"name": "M", "kind": "state_model", "rules": [{"outcomes": [{}]}]},
    ],
    "studies": [
        {"tool": "improve", "target": 0.9},
        {"tool": "optimize", "target": 0.9},
        {"tool": "tolerance", "units": 3, "need": 2, "criterion": "linear"},
        {"tool": "sweep", "measure": "Q"},
    ],
}


def faults(data):
    return [f"{error.json_path}: {error.message}" for error in VALIDATOR.iter_errors(data)]


def parts(value):
    if isinstance(value, dict):
        yield value
    for entry in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from parts(entry)


def test_it_is_a_schema():
    Draft202012Validator.check_schema(SCHEMA)
    assert faults(EVERYTHING) == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_shipped_files_fit_as_they_are_and_after_random_edits(path):
    assert faults(json.loads(path.read_text(encoding="utf-8"))) == []
    rng, project = random.Random(path.stem), pathcut.load(path)
    if len(project.diagrams) < 10:
        project = prepared(project)
        for _edit in range(15):
            with suppress(pathcut.PathcutError):
                project = random_edit(rng, project).project
    assert faults(json.loads(project_bytes(project))) == []


def test_it_lists_exactly_the_keys_and_words_that_the_reader_knows(monkeypatch):
    keys, words, start, word = set(), set(), Fields.__init__, Fields.word

    def note_keys(self, value, known):
        if not isinstance(known, dict) and len(known) > 1:  # the others are made up from what is being read
            keys.add(frozenset(known))
        start(self, value, known)

    def note_words(self, key, allowed):
        words.add(frozenset(allowed))
        return word(self, key, allowed)

    monkeypatch.setattr(Fields, "__init__", note_keys)
    monkeypatch.setattr(Fields, "word", note_words)
    pathcut.build(EVERYTHING)
    closed = {frozenset(each["properties"]) for each in parts(SCHEMA) if each.get("additionalProperties") is False}
    of_components = frozenset(key for each in (COMPONENT, *COMPONENT["oneOf"]) for key in each["properties"])
    of_diagrams = frozenset().union(*(each for each in closed if "kind" in each))
    assert keys | {of_diagrams} == closed | {of_components, of_diagrams}
    laws = {form["properties"]["law"]["const"] for form in COMPONENT["oneOf"] if "law" in form.get("required", ())}
    assert laws == set(get_args(DistributionName))
    assert words == {frozenset(laws), *(frozenset(each["enum"]) for each in parts(SCHEMA) if "enum" in each)}


@pytest.mark.parametrize("form", COMPONENT["oneOf"], ids=lambda form: form["description"])
def test_the_reader_takes_the_same_keys_together_in_a_component(form):
    unusual = {"units": ["A"], "load": [1], "state": "failed", "diagram": "S", "switch_once": True}
    values = {key: unusual.get(key, 1) for each in COMPONENT["oneOf"] for key in each["properties"] if key != "law"}
    least = {key: values.get(key) or form["properties"][key]["const"] for key in form.get("required", ["q_open"])}
    validator = Draft202012Validator({"$defs": SCHEMA["$defs"], "$ref": "#/$defs/component"})

    def is_read(component):
        with suppress(pathcut.PathcutError):
            return bool(read_component(component, "h"))
        return False

    assert is_read(least)
    fewer = [{key: value for key, value in least.items() if key != gone} for gone in least]
    for component in [*fewer, *(least | {key: value} for key, value in values.items())]:
        assert validator.is_valid(component) == is_read(component), component


@pytest.mark.parametrize(
    "change",
    [
        {"format": 2},
        {"colour": "red"},
        {"parameters": {"a": {"label": "No value"}}},
        {"parameters": {"a": {"value": 1, "unit": "h"}}},
        {"components": {"A": {"p": 1.5}}},
        {"components": {"A": {"rate": 1, "mttr": 1, "repair_rate": 1}}},
        {"components": {"A": {"law": "cauchy"}}},
        {"common_causes": {"Fire": {"members": ["B", "C"], "beta": 0.1, "model": "mgl"}}},
        {"diagrams": [{"name": "S", "kind": "rbd", "gates": {}}]},
        {"diagrams": [{"name": "S", "kind": "rbd", "links": [{"from": "in"}]}]},
        {"diagrams": [{"name": "S", "kind": "rbd", "nodes": {"a": {"position": [1]}}}]},
        {"diagrams": [{"name": "T", "kind": "fault_tree", "gates": {"G": {"type": "vote"}}}]},
        {"diagrams": [{"name": "T", "kind": "fault_tree", "gates": {"G": {"type": "or", "at_least": 1}}}]},
        {"diagrams": [{"name": "M", "kind": "state_model", "rules": [{"speed": 1}]}]},
        {"studies": [{"tool": "sweep", "limits": {}}]},
    ],
)
def test_it_refuses_what_the_reader_refuses(change):
    if "components" in change:
        change = {"components": EVERYTHING["components"] | change["components"]}
    assert faults(EVERYTHING | change)
    with pytest.raises(pathcut.PathcutError):
        pathcut.build(EVERYTHING | change)
