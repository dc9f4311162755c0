import pytest

from pathcut.base.errors import PathcutError
from pathcut.editing.component_data import set_fields
from pathcut.editing.pasted_table import pasted_cells
from pathcut.model.components import Fixed
from support import models


def laws(text, fields=("p", "q", "rate", "label")):
    project = models.typed("1 * 2")
    changed = set_fields(project, pasted_cells(text, ["1", "2"], fields)).project
    assert changed.diagram().component_uses() == project.diagram().component_uses()
    return [changed.components[name].law for name in "12"]


@pytest.mark.parametrize(
    "text",
    [
        "\t0.05\n\t0,1",
        "\ufeffQ\r\n0,05\r\n0,1\r\n",
        " q(t)\u00a0\t\r5\u00a0%\t\r10%\t\r\t\r \r",
        "q, %\n5\n10 %",
        "Q\tP\n0,05\t0,95\n0,1\t0,9",
        "Елемент\tq\n2\t0,1\n1\u00a0\t0,05",
    ],
)
def test_cells_as_they_are_copied(text):
    assert laws(text) == [Fixed("q", 0.05), Fixed("q", 0.1)]


def test_a_column_with_no_heading_is_not_dropped():
    with pytest.raises(PathcutError, match="no heading"):
        laws("q\t\n0,05\t7\n0,1\t8")


def test_a_column_of_names_has_no_heading():
    assert pasted_cells("p\nq", "12", ["name", "p"]) == {("1", "name"): "p", ("2", "name"): "q"}


def test_nothing_is_pasted_that_a_saved_file_could_not_hold():
    assert pasted_cells("main\0pump", "1", ["label"]) == {("1", "label"): "main pump"}
    with pytest.raises(PathcutError, match="longer than"):
        pasted_cells("x" * 100_001, "1", ["label"])
