import pytest

import pathcut
from pathcut.editing.arranging import prepared
from pathcut.editing.tolerance import apply
from pathcut.model.components import Chance
from pathcut.model.items import items_of
from pathcut.model.studies.tolerance import NewGroup, Tolerance
from support import models

TWO_OF_THREE = {0.8: 0.896, 0.9: 0.972}


def p_after(project, selected, placing):
    project = prepared(project)
    group = NewGroup(3, 2, Chance(0.8, 0.2), None, tuple(items_of(project.diagram(), selected)), placing)
    return pathcut.analyze(apply(project, Tolerance(units=3, need=2), group).project)["P"]


@pytest.mark.parametrize("project", [models.typed("a + b"), models.tree({"T": "and a b"})])
def test_the_selected_element_becomes_the_group(project):
    assert p_after(project, ["a"], "replace") == pytest.approx(1 - 0.1 * (1 - TWO_OF_THREE[0.8]))
    assert p_after(project, ["a"], "multiply") == pytest.approx(1 - 0.1 * (1 - TWO_OF_THREE[0.9]))
    for selected in ([], ["a", "b"]):
        with pytest.raises(pathcut.PathcutError, match="Select the one element"):
            p_after(project, selected, "replace")


def test_a_new_group_goes_after_the_selection_or_under_its_gate():
    assert p_after(models.typed("a + b"), [], "insert") == pytest.approx(0.99 * TWO_OF_THREE[0.8])
    assert p_after(models.typed("a + b"), ["a"], "insert") == pytest.approx(1 - 0.1 * (1 - 0.9 * TWO_OF_THREE[0.8]))
    assert p_after(models.tree({"T": "or a"}), [], "insert") == pytest.approx(0.9 * TWO_OF_THREE[0.8])
