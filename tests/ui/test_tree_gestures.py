import pytest
from PySide6.QtTest import QTest

from pathcut.model.components import House
from pathcut.model.items import Item
from support import models
from support.pictures import faults
from support.user import CTRL, LEFT


@pytest.fixture
def tree(user):
    return user.open(models.tree({"T": "or A G", "G": "and B C"}))


def gates(user):
    return {name: " ".join([gate.type, *gate.inputs]) for name, gate in user.diagram.gates.items()}


def test_gates_and_events_are_dropped_and_linked_from_either_end(user):
    user.press("Ctrl+Shift+N")
    user.drop("and", (0, -100))
    user.drop("event", (-100, 60))
    user.drop("event", (100, 60))
    user.link("1", "G1")
    user.link("G1", "2", handle=1)
    assert gates(user) == {"G1": "and 1 2"}
    assert user.origin("2") == (100, 60)
    assert user.read("q") == "Q = 0.0001"


def test_a_drop_on_a_gate_adds_an_input_and_on_a_branch_a_gate_between(tree):
    tree.drop("house", "G")
    tree.drop("not", Item("branch", "A", "T"))
    tree.context_menu("G", "Add an event as input")
    assert gates(tree) == {"T": "or G1 G", "G": "and B C 1 2", "G1": "not A"}
    assert tree.document.project.components["1"].law == House(failed=True)


def test_an_event_linked_to_a_second_gate_is_repeated(tree):
    tree.link("B", "T")
    assert [item.other for item in tree.canvas.scene.symbols if item.name == "B"] == ["G", "T"]
    assert tree.read("q") == "Q = 0.19"


def test_a_gate_linked_to_a_second_gate_is_a_transfer_that_leads_to_it(tree):
    tree.drop("or", "T")
    tree.link("G", "G1")
    transfer = Item("input", "G", "G1")
    tree.press("Ctrl+0")
    tree.double_click(transfer)
    assert tree.document.selection == (Item("gate", "G"),)


def test_a_loop_is_refused(tree):
    tree.link("T", "G")
    assert "would make a loop" in tree.refusal
    assert not tree.document.is_modified


def test_the_quick_list_under_a_gate_and_over_the_top(tree):
    x, y = tree.origin("A")
    tree.link("G", (x - 60, y + 130), handle=1)
    tree.choose("Undeveloped")
    assert tree.document.project.components["1"].undeveloped
    tree.link("T", (x - 120, tree.origin("T")[1]))
    tree.choose("NOT")
    assert gates(tree)[tree.diagram.top] == "not T"


def test_the_upper_end_of_a_branch_moves_to_another_gate(tree):
    branch = Item("branch", "A", "T")
    tree.click(branch)
    tree.drag(tree.canvas.scene.lines[branch].route[0], "G")
    assert gates(tree) == {"T": "or G", "G": "and B C A"}
    assert not tree.diagram.loose_events


def test_a_loose_event_dragged_onto_a_gate_becomes_its_input(tree):
    tree.click(Item("branch", "A", "T"))
    tree.press("Del")
    assert list(tree.diagram.loose_events) == ["A"]
    tree.drag("A", "G")
    assert gates(tree) == {"T": "or G", "G": "and B C A"}
    assert not tree.canvas.scene.symbols[tree.item("A")].box.overlaps(tree.canvas.scene.symbols[tree.item("G")].box)


def test_a_branch_collapses_and_find_opens_it_again(tree):
    tree.click(tree.canvas.scene.fold_button(Item("gate", "G")).middle)
    assert "B" not in {item.name for item in tree.canvas.scene.symbols}
    tree.press("Ctrl+F")
    tree.type("b\n")
    assert tree.document.selection == (Item("input", "B", "G"),)
    assert tree.canvas.visible_box().holds(tree.origin("B"))


def test_a_long_description_pushes_the_neighbours_away(tree):
    tree.click("A")
    tree.press("Left")
    tree.click("B")
    tree.fill(tree.workspace.properties.form.label, "The pump fails to start on demand after a long standstill")
    assert faults(tree.canvas.scene.drawing) == []


def test_a_gate_changes_its_type_and_its_vote(tree):
    panel = tree.workspace.properties.form
    tree.click("G")
    QTest.keyClicks(panel.gate_type, "V")
    tree.type("1\n")
    assert (tree.diagram.gates["G"].type, tree.diagram.gates["G"].at_least) == ("vote", 1)
    assert tree.read("q") == "Q = 0.271"


def test_every_gate_shows_its_probability(tree):
    tree.wait()
    texts = {getattr(shape, "text", "") for figure in tree.canvas.scene.symbols.values() for shape in figure.shapes}
    assert {"Q = 0.109", "Q = 0.01", "q = 0.1"} <= texts


def test_a_branch_folds_into_a_tree_of_its_own(tree):
    tree.context_menu("G", "Fold into a sub-diagram")
    assert gates(tree) == {"G": "and B C"}
    row = tree.workspace.project_tree
    QTest.mouseClick(row.viewport(), LEFT, pos=row.visualItemRect(row.topLevelItem(0)).center())
    assert (gates(tree), tree.read("q")) == ({"T": "or A S1"}, "Q = 0.109")


@pytest.mark.parametrize("kind", ["Reliability block diagram", "Success tree"])
def test_conversion_adds_a_diagram_with_the_same_p(tree, kind):
    tree.wheel("A", 8, CTRL)
    tree.menu("Diagram", "Convert to", kind)
    tree.qtbot.waitUntil(lambda: len(tree.document.project.diagrams) == 2, timeout=60_000)
    assert (tree.diagram.name != "Tree", tree.read("q")) == (True, "Q = 0.109")
    assert tree.canvas.visible_box().contains(tree.canvas.content)
    assert tree.workspace.project_tree.topLevelItem(0).text(0) == "Tree"
