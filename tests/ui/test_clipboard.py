import pytest
from PySide6.QtWidgets import QApplication

from pathcut.model.components import Fixed
from support import models
from support.user import SHIFT


@pytest.fixture
def chain(user):
    return user.open(models.scheme("in>1 1>2 2>3 3>out", {"1": {"p": 0.5}, "2": {"p": 0.6}, "3": {"p": 0.7}}))


def uses(user):
    return sorted(user.diagram.component_uses())


def test_paste_makes_new_components_with_the_same_data(chain):
    chain.select("1", "2")
    chain.press("Ctrl+C")
    chain.hover((100, 100))
    chain.press("Ctrl+V")
    assert "4>5" in chain.links
    assert chain.origin("4") == (100, 100)
    assert chain.document.project.components["5"].law == Fixed("p", 0.6)


def test_paste_as_mirrors_and_undo(chain):
    before = chain.document.project
    chain.click("2")
    chain.press("Ctrl+C", "Ctrl+Shift+V")
    assert uses(chain) == ["1", "2", "2", "3"]
    chain.press("Ctrl+Z")
    assert chain.document.project == before


def test_cut_and_paste_keeps_the_component(chain):
    chain.click("2")
    chain.press("Ctrl+X")
    assert uses(chain) == ["1", "3"]
    chain.press("Ctrl+V")
    assert chain.document.project.components["2"].law == Fixed("p", 0.6)


def test_duplicate_lands_on_free_ground(chain):
    chain.click("2")
    chain.press("Ctrl+D")
    original, copy = (chain.canvas.scene.symbols[chain.item(name)].box for name in "24")
    assert not original.overlaps(copy)


def test_a_whole_scheme_goes_to_another_window(chain, editor):
    chain.press("Ctrl+A", "Ctrl+C")
    chain.menu("File", "New window")
    chain.turn_to(editor.windows[1])
    chain.press("Ctrl+N", "Ctrl+V")
    assert chain.read() == "P = 0.21"


def test_diagrams_share_components(chain):
    chain.click("2")
    chain.press("Ctrl+C")
    chain.menu("Diagram", "Add a fault tree")
    chain.pick("or")
    chain.press("Ctrl+Shift+V", "Ctrl+0")
    chain.link("2", "G1")
    chain.click("2")
    chain.type("0,1\n")
    chain.document.show("Scheme")
    assert chain.read() == "P = 0.315"


def test_the_table_edits_many_cells_at_once(chain):
    table = chain.workspace.components
    chain.turn_page(table)
    chain.click_cell(table, 0, 2)
    chain.click_cell(table, 2, 2, SHIFT)
    chain.type("0,2\n")
    assert chain.read() == "P = 0.512"
    assert chain.document.undo_stack.count() == 1


def test_a_column_is_pasted_from_a_spreadsheet_and_copied_back(chain):
    table = chain.workspace.components
    chain.turn_page(table)
    chain.click_cell(table, 0, 2)
    QApplication.clipboard().setText("0,1\r\n20%\r\n1E-09\r\n")
    chain.press("Ctrl+V")
    assert chain.read() == "P = 0.72"
    chain.click_cell(table, 2, 2, SHIFT)
    chain.press("Ctrl+C")
    assert QApplication.clipboard().text() == "0.1\n0.2\n1E-9\n"


def test_one_bad_pasted_cell_changes_nothing_and_is_named(chain):
    chain.turn_page(chain.workspace.components)
    chain.click_cell(chain.workspace.components, 0, 1)
    QApplication.clipboard().setText("0,9\n9\n0,9\n")
    chain.press("Ctrl+V")
    assert "Element “2”" in chain.refusal
    assert not chain.document.is_modified


def test_copy_as_picture(chain):
    chain.press("Ctrl+Shift+C")
    image = QApplication.clipboard().image()
    assert image.width() == pytest.approx(3 * chain.canvas.scene.drawing.bounds.width, abs=1)
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 2
