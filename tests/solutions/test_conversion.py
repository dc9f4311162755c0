import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.engine.analysis import Analysis
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.network import pruned_network, reached
from pathcut.solutions.conversion import converted
from support import models
from support.random_models import random_project


def is_constant(scheme):
    network = pruned_network(scheme)
    return not network.number_of_edges() or "out" in reached(network, lambda _: False)


@pytest.mark.parametrize("target", ["rbd", "fault-tree", "success-tree"])
@pytest.mark.parametrize("seed", range(80))
def test_p_is_the_same_afterwards(seed, target):
    data = random_project(seed, negation=target != "rbd")
    project = pathcut.build(data)
    if target != "rbd" and data["diagrams"][0]["kind"] == "rbd" and is_constant(project.diagram()):
        with pytest.raises(PathcutError, match="has no tree"):
            converted(project, "Main", target)
        return
    diagram = converted(project, "Main", target)
    reopened = parse_project(project_bytes(project.with_diagram(diagram)))
    assert Analysis(reopened, diagram.name).chance == pytest.approx(Analysis(project).chance, rel=1e-11, abs=0)


def test_the_tree_of_a_bridge_is_an_or_over_its_cuts():
    tree = converted(models.bridge(), "Scheme", "fault-tree")
    cuts = [tree.gates[name] for name in tree.gates[tree.top].inputs]
    assert tree.gates[tree.top].type == "or"
    assert [(gate.type, "".join(gate.inputs)) for gate in cuts] == [("and", cut) for cut in ("12", "45", "135", "234")]


def test_a_tree_with_negation_has_no_block_diagram():
    with pytest.raises(PathcutError, match="“N” negates"):
        converted(models.tree({"T": "or A N", "N": "not B"}), "Tree", "rbd")
