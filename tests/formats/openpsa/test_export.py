import random
from dataclasses import replace

import pytest

import pathcut
from pathcut.base.resources import RESOURCES
from pathcut.cli.main import main
from pathcut.formats.openpsa.writer import openpsa_file
from support import models
from support.open_psa import needs_scram, random_model, scram
from support.random_models import random_project

EXAMPLES = sorted((RESOURCES / "examples").glob("*.pathcut"))
LAWS = [
    *[
        {"p": "1 - k / 4"},
        {"successes": 7, "trials": 9},
        {"mttf": "900 * k", "mttr": 5},
        {"rate": 1e-3, "exposure": 50},
    ],
    *[{"law": "weibull", "shape": 2, "scale": 900, "shift": 80}, {"law": "rayleigh", "scale": 500}],
    *[{"law": "normal", "mean": 600, "sd": 200}, {"law": "glm", "rate": 1e-3, "repair_rate": 2e-3, "q_demand": 0.1}],
    {"law": "periodic_test", "rate": 1e-3, "interval": 300},
    {"law": "periodic_test", "rate": 1e-3, "interval": 300, "coverage": 0.8},
    {"law": "periodic_test", "rate": 1e-3, "interval": 300, "duration": 9, "repair_rate": 0.1},
    {"law": "formula", "q": "min(t / (1000 * k), 1)"},
]


def varied(seed):
    """A random project with laws, a group and a common cause; or, for some schemes, with three-state elements."""
    rng, data = random.Random(seed), random_project(seed)
    components = data["components"]
    if seed % 2 and all(diagram["kind"] == "rbd" for diagram in data["diagrams"]):
        components |= {name: {"q_open": rng.random() / 2, "q_short": rng.random() / 2} for name in ("c0", "c1")}
        components |= {"c2": {"units": ["c0", "c0", "c1"], "need": 2}}
    elif seed % 3:
        components |= {name: rng.choice(LAWS) for name in components if name != "sub"}
        components |= {"c1": components["c0"], "u": {"rate": 1e-3}, "c2": {"units": ["u", "u"], "dormancy": 0}}
        split = rng.choice(
            [{"beta": "k / 10"}, {"model": "beta", "factors": [0.2]}, {"model": "alpha", "factors": [0.9, 0.1]}]
        )
        data |= {"common_causes": {"cc": {"members": ["c0", "c1"], **split}}, "time": "350 * k", "parameters": {"k": 2}}
    return pathcut.build(data)


def valid(seeds):
    for seed in seeds:
        project = varied(seed)
        yield project, pathcut.analyze(project, only="probability")["Q"]


@pytest.fixture
def export(tmp_path):
    def export(project, name=None):
        data, export.notes = openpsa_file(project, name)
        (path := tmp_path / "out.xml").write_bytes(data)
        return path

    return export


def test_random_projects_come_back_with_the_same_q(export, q_of):
    for project, q in valid(range(120)):
        back = pathcut.load(export(project))
        assert (q_of(back), len(back.diagrams)) == (pytest.approx(q, rel=1e-9), 1)


@needs_scram
def test_scram_gives_the_same_q_for_random_projects(export):
    for project, q in valid(range(200, 240)):
        assert q == scram(export(project))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("reader", ["own", pytest.param("scram", marks=needs_scram)])
def test_every_diagram_of_the_examples(export, q_of, path, reader):
    project = pathcut.load(path)
    for name in project.diagram_names:
        written = export(project, name)
        found = scram(written) if reader == "scram" else pytest.approx(q_of(pathcut.load(written)), rel=1e-9)
        assert pathcut.analyze(project, diagram=name, only="probability")["Q"] == found


def test_an_imported_model_still_follows_the_time_after_a_round_trip(load, export, q_of):
    for seed in range(25):
        project = load(random_model(seed))
        back = pathcut.load(export(replace(project, time=500.0)))
        assert back.time in (500, 8760)
        assert q_of(replace(back, time=3333.0)) == pytest.approx(q_of(replace(project, time=3333.0)))


NAMES = ["1", "e1", "Насос № 1", "Насос №1", "a.b", "a--b", ' <&"> ', "5%41", "a\nb\x01", "泵", "Ґанок-2", "Tree"]


def oddly_named():
    components = {name: {"rate": "_λ", "label": f"{name}!"} for name in NAMES}
    gates = {"Нет тока": {"type": "xor", "inputs": [*NAMES, "1", "1", "2 of 3"]}}
    gates["2 of 3"] = {"type": "vote", "at_least": 2, "inputs": ["1", "1", "e1"], "label": "Most"}
    tree = {"name": "Дерево 1", "kind": "fault_tree", "top": "Нет тока", "gates": gates}
    return pathcut.build(
        models.project_data(components, tree, time=2, time_unit="y", parameters={"_λ": 0.02}, title="A & B")
    )


def test_any_names_are_restored(export, q_of):
    back = pathcut.load(export(project := oddly_named()))
    assert {name: each.law for name, each in back.components.items()} == {
        name: each.law for name, each in project.components.items()
    }
    assert (back.title, back.time, back.time_unit, back.parameters, back.remarks) == ("A & B", 2, "y", {"_λ": 0.02}, ())
    tree = back.diagram("Дерево 1")
    assert (tree.top, tree.gates["2 of 3"].label, q_of(back)) == ("Нет тока", "Most", pytest.approx(q_of(project)))


@needs_scram
def test_scram_takes_any_names(export, q_of):
    assert q_of(project := oddly_named()) == scram(export(project))


@needs_scram
def test_a_vote_whose_inputs_turn_out_the_same(export, q_of):
    components = models.equal("abc", q=0.3) | {"h": {"state": "working"}}
    project = models.tree({"T": "2 F G H", "F": "or a b", "G": "or h F", "H": "or c G"}, components)
    assert q_of(project) == scram(export(project))


def test_a_mesh_is_written_without_listing_its_cuts(export, q_of):
    assert q_of(pathcut.load(export(models.grid(4)))) == pytest.approx(q_of(models.grid(4)))
    assert export(models.grid(10)).read_text().count("<define-gate") < 12_000


def test_voters_that_feed_each_other_in_a_loop(export, q_of):
    links = "in>1 in>2 in>3 in>4 1>c 2>c c>5 5>b 3>b b>6 6>a 4>a a>7 7>c 7>b 7>out"
    project = models.scheme(links, needs={"a": 2, "b": 2, "c": 2})
    assert q_of(pathcut.load(export(project))) == pytest.approx(q_of(project))


def test_the_command_says_what_is_fixed_and_takes_the_time(tmp_path, capsys, q_of):
    source, out = RESOURCES / "examples" / "standby-pair.pathcut", tmp_path / "out.xml"
    assert main(["convert", str(source), "-o", str(out), "--time", "77"]) == 0
    assert "written as a fixed q" in capsys.readouterr().out
    assert q_of(pathcut.load(out)) == pytest.approx(q_of(replace(pathcut.load(source), time=77.0)))
