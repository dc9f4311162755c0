import json
import math

import pytest

import pathcut
from pathcut.base.errors import TooLargeError
from pathcut.cli.main import main
from pathcut.engine import beyond, bounding, building
from pathcut.engine.analysis import Analysis
from pathcut.engine.construction import frontier
from pathcut.engine.contraction import multiplying, planning
from pathcut.model.bounds import Bounds
from pathcut.model.components import Chance
from pathcut.report.contents import report_of
from pathcut.report.document import Paragraph
from support import models
from support.random_models import random_network, tangled_tree

pytestmark = pytest.mark.usefixtures("forgetful")


@pytest.fixture
def no_diagrams(monkeypatch):
    """Once called, no module of more than one gate gets a decision diagram."""
    real = building.solved

    def solved(gates, deadline):
        if sum(bool(gate.inputs) for gate in gates) > 2 or gates[-2].mesh:
            raise TooLargeError("Too large.")
        return real(gates, deadline)

    def refuse(*, multiplies=False, sizes=(6,)):
        building._diagrams._entries.clear()
        building._modules._entries.clear()
        monkeypatch.setattr(building, "solved", solved)
        monkeypatch.setattr(bounding, "SIZES", sizes)
        monkeypatch.setattr(multiplying, "_SWEEPS", 30)
        if not multiplies:
            monkeypatch.setattr(beyond, "contracted", lambda *_arguments: None)

    return refuse


def exact(project):
    return pathcut.analyze(project, only="probability")


def assert_encloses(result, expected):
    for key in "PQ":
        low, high = result["bounds"][key] if "bounds" in result else [result[key]] * 2
        assert low <= expected[key] * (1 + 1e-13)
        assert high >= expected[key] * (1 - 1e-13)


@pytest.mark.parametrize("seed", range(30))
def test_multiplying_out_is_exact(seed, no_diagrams, monkeypatch):
    project = pathcut.build(tangled_tree(seed, 24, 40, negation=seed % 3 == 0))
    expected = exact(project)
    no_diagrams(multiplies=True)
    fit = planning.Plan.fit

    def with_fixed_wires(plan, *arguments):
        for _wire in range(seed % 4 if max(map(int.bit_count, plan.wires)) > 4 else 0):
            plan._fix_a_wire()
        return fit(plan, *arguments)

    monkeypatch.setattr(planning.Plan, "fit", with_fixed_wires)
    result = exact(project)
    assert (result["P"], result["Q"]) == pytest.approx((expected["P"], expected["Q"]), rel=1e-11, abs=0)


def test_bounds_enclose_the_answer(no_diagrams):
    projects = [pathcut.build(tangled_tree(seed, 24, 30, negation=seed % 3 == 0)) for seed in range(24)]
    answers = list(map(exact, projects))
    no_diagrams()
    results = list(map(exact, projects))
    for result, expected in zip(results, answers, strict=True):
        assert_encloses(result, expected)
    gaps = [result["bounds"]["Q"][1] - result["bounds"]["Q"][0] for result in results if "bounds" in result]
    assert sum(1e-6 < gap < 0.9 for gap in gaps) > 5


@pytest.mark.parametrize("top", ["or", "not"])
def test_bounds_close_in_as_more_is_kept(top, no_diagrams):
    gates = {f"g{n}": f"2 e{n} e{(3 * n + 1) % 13} e{(5 * n + 7) % 13} x{n}" for n in range(13)}
    gates = {name: " ".join(dict.fromkeys(text.split())) for name, text in gates.items()}
    expected = exact(project := models.tree({"T": f"{top} V", "V": f"3 {' '.join(gates)}"} | gates))
    gaps = []
    for size in (8, 64, 1 << 13):
        no_diagrams(sizes=(size,))
        assert_encloses(result := exact(project), expected)
        gaps.append(result["bounds"]["Q"][1] - result["bounds"]["Q"][0])
    assert gaps[0] > gaps[1] > 1e-9 > gaps[2]


@pytest.mark.parametrize(("least_nodes", "size"), [(0, 2), (1000, 30)])
def test_bounds_on_networks(least_nodes, size, no_diagrams, monkeypatch):
    projects = [pathcut.build(random_network(seed, 12)) for seed in range(10)]
    answers = list(map(exact, projects))
    no_diagrams(sizes=(size,))
    monkeypatch.setattr(frontier, "_LEAST_NODES", least_nodes)
    for project, expected in zip(projects, answers, strict=True):
        assert_encloses(pathcut.analyze(project, time_limit=2), expected)


def test_bounds_are_called_bounds_everywhere(no_diagrams, tmp_path, capsys):
    pathcut.save(project := models.grid(6), path := tmp_path / "grid.pathcut")
    no_diagrams(sizes=(20,))
    assert main(["analyze", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert sorted(result) == ["bounds", "diagram", "warnings"]
    assert 0.9 < result["bounds"]["P"][0] < 0.9756449952851639 < result["bounds"]["P"][1] < 1
    assert main(["analyze", str(path)]) == 0
    report = " ".join(block.text for block in report_of(Analysis(project)).blocks if isinstance(block, Paragraph))
    for text in (capsys.readouterr().out, report):
        assert " ≤ Q ≤ " in text
        assert "not exact: these are proved lower and upper bounds" in text


def test_the_time_limit_ends_the_work():
    result = pathcut.analyze(models.grid(9), time_limit=1e-9)
    assert result["bounds"] == {"P": [0, 1], "Q": [0, 1]}
    assert "was not built in" in result["warnings"][0]
    for limit in (0, -1, math.nan):
        with pytest.raises(pathcut.PathcutError, match="positive number of seconds"):
            pathcut.analyze(models.bridge(), time_limit=limit)


def test_bounds_are_rounded_outwards():
    bounds = Bounds(Chance(1 - 1.23456e-4, 1.23456e-4), Chance(1 - 0.123412, 0.123412))
    assert (bounds.text("q"), bounds.text("p")) == ("0.0001234 ≤ Q ≤ 0.1235", "0.8765 ≤ P ≤ 0.9998766")
