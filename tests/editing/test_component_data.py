import pytest

from pathcut.base.errors import PathcutError
from pathcut.editing.component_data import parse_law, set_fields, spreadsheet_cell
from pathcut.editing.pasted_table import pasted_cells
from pathcut.model.components import Fixed, Observed
from support import models


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("0,95", Fixed("p", 0.95)),
        ("Q = 5%", Fixed("q", 0.05)),
        ("q0.1", Fixed("q", 0.1)),
        ("188/200", Observed(188, 200)),
        ("q_pump", Fixed("p", "q_pump")),
    ],
)
def test_typed_probabilities(text, law):
    assert parse_law(text, "p") == law


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("0,9\r\n\r\n0,7\r\n", {("1", "p"): "0,9", ("3", "p"): "0,7"}),
        ("\r\n0,8\r\n", {("2", "p"): "0,8"}),
        ("q\n0,1\n0,2", {("1", "q"): "0,1", ("2", "q"): "0,2"}),
        ("0,9\t0,8\t0,7", {("1", "p"): "0,9", ("2", "p"): "0,8", ("3", "p"): "0,7"}),
        ("0,9\t0,1\tpump", {("1", "q"): "0,1", ("1", "label"): "pump"}),
    ],
)
def test_pasted_cells(text, cells):
    assert pasted_cells(text, "123", ["p", "q", "label"]) == cells


@pytest.mark.parametrize(("text", "message"), [("1\n1\n1\n1", "do not fit"), ("0,9\t0,9\n0,9\t0,1", "do not add up")])
def test_pasted_cells_that_cannot_be_right(text, message):
    with pytest.raises(PathcutError, match=message):
        pasted_cells(text, "123", ["p", "q", "label"])


def test_two_elements_swap_their_names_but_cannot_share_one():
    project = models.scheme("in>1 1>2 2>out", {"1": {"p": 0.1}, "2": {"p": 0.2}})
    assert set_fields(project, {("1", "name"): "2", ("2", "name"): "1"}).project.components["1"].law == Fixed("p", 0.2)
    with pytest.raises(PathcutError, match="“2” is taken"):
        set_fields(project, {("1", "name"): "2"})


def test_a_copied_name_is_never_a_formula():
    assert spreadsheet_cell("=1+1") == " =1+1"
