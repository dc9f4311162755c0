import pytest

import pathcut
from pathcut.model.problems import find_problems
from support import models


def found(project):
    problems = find_problems(project, project.diagram().name)
    return [(problem.severity, [item.name for item in problem.items]) for problem in problems]


@pytest.mark.parametrize(
    ("links", "needs", "expected"),
    [
        (models.BRIDGE_LINKS, {}, []),
        ("in>1", {}, [("unfinished", ["in", "out"]), ("warning", ["1"])]),
        ("in>1 1>out 2>out 1>3", {}, [("warning", ["2"]), ("warning", ["3"])]),
        ("in>1 1>out 1=2", {}, [("warning", ["2"])]),
        ("in>1 in>2 1>v 2>v v=3 3>out", {"v": 2}, [("warning", ["v"])]),
        ("in>1 1>out in>out", {}, [("warning", ["in", "out"])]),
        ("in>1 1>v v>out in>2 2>out", {"v": 2}, [("error", ["v"]), ("warning", ["1"])]),
    ],
)
def test_schemes(links, needs, expected):
    assert found(models.scheme(links, needs=needs)) == expected


@pytest.mark.parametrize(
    ("gates", "expected"),
    [
        ({"T": "or A G", "G": "and"}, [("error", ["G"])]),
        ({"T": "not A B"}, [("error", ["T"])]),
        ({"T": "3 A B"}, [("error", ["T"])]),
        ({"T": "or A G", "G": "and B T"}, [("error", ["T", "G"])]),
        ({"T": "or A", "Spare": "and B"}, [("warning", ["Spare"])]),
    ],
)
def test_trees(gates, expected):
    assert found(models.tree(gates)) == expected


def test_a_diagram_that_contains_itself():
    components = {"S": {"diagram": "Scheme"}}
    with pytest.raises(pathcut.PathcutError, match="Scheme → S → Scheme"):
        pathcut.analyze(models.scheme("in>S S>out", components))
