import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from pathcut.model.components import Fixed
from pathcut.model.items import Item
from support import models
from support.user import CTRL, LEFT, SHIFT, Button


@pytest.fixture
def chain(user):
    return user.open(models.typed("1 * 2 * 3"))


def links(text):
    return set(text.split())


def test_a_block_dropped_on_a_link_goes_in_series_and_the_rest_makes_room(chain):
    before = chain.origin("2")
    chain.drop("block", "1>2")
    assert chain.links == links("in>1 1>4 4>2 2>3 3>out")
    assert chain.origin("4") == before
    assert chain.origin("2")[0] > before[0]


def test_a_block_dropped_on_a_block_goes_in_parallel(chain):
    chain.drop("block", "2")
    assert chain.links == links("in>1 1>2 1>4 2>3 4>3 3>out")


def test_the_first_block_goes_between_the_ends(user):
    user.press("Ctrl+N")
    user.drop("block", (200, 0))
    assert user.links == links("in>1 1>out")


def test_a_loose_block_can_be_dragged_into_a_link(chain):
    chain.drop("block", (100, 100))
    chain.drag("4", "2>3")
    assert chain.links == links("in>1 1>2 2>4 4>3 3>out")


@pytest.mark.parametrize(
    ("piece", "p"),
    [("series", "0.81"), ("parallel", "0.99"), ("m_of_n", "0.972"), ("bridge", "0.97848"), ("double", "0.98739")],
)
def test_ready_structures(user, piece, p):
    user.press("Ctrl+N")
    user.pick(piece)
    assert user.read() == f"P = {p}"


def test_a_voter_dropped_after_parallel_branches_gathers_them(user):
    user.open(models.typed("1 + 2 + 3")).drop("voter", "1>out")
    assert user.links == links("in>1 in>2 in>3 1>v1 2>v1 3>v1 v1>out")
    user.type("3\n")
    assert user.read() == "P = 0.729"


def test_keys_and_the_context_menu_add_in_series_and_in_parallel(chain):
    chain.click("1")
    chain.press("S", "P")
    chain.context_menu("3", "Add in parallel")
    chain.context_menu("3", "Add in series")
    assert chain.links == links("in>1 1>4 1>5 4>2 5>2 2>3 2>6 3>7 7>out 6>out")


def test_deleting_a_series_block_closes_the_gap(chain):
    gap = chain.origin("2")
    chain.click("2")
    chain.press("Del")
    assert chain.links == links("in>1 1>3 3>out")
    assert chain.origin("3") == gap
    assert "2" not in chain.document.project.components


def test_deleting_a_parallel_block_leaves_no_wire(user):
    user.open(models.typed("1 + 2")).click("2")
    user.press("Del")
    assert user.links == links("in>1 1>out")


def test_deleting_the_middle_of_a_bridge_leaves_a_break(user):
    user.open(models.bridge()).click("3")
    user.press("Del")
    assert user.read() == "P = 0.9639"


def test_w_on_a_block_makes_its_links_two_way(user):
    user.open(models.scheme(models.BRIDGE_LINKS.replace("a=3 3=b", "3>a 3>b"))).wait()
    assert "Should they be two-way?" in user.workspace.problems.item(0).text()
    user.click("3")
    user.press("W")
    assert user.read() == "P = 0.97848"


def test_a_voting_group_in_the_middle_of_a_bridge_conducts_both_ways(user):
    user.open(models.bridge()).click("3")
    user.pick("m_of_n")
    user.wait()
    assert user.results.chance.p == pytest.approx(0.9639 + 0.9 * 0.972 * (0.9801 - 0.9639))


def test_a_link_is_selected_reversed_made_two_way_and_deleted(chain):
    chain.double_click("1>2")
    assert "1=2" in chain.links
    chain.press("W")
    chain.context_menu("1>2", "Reverse link")
    assert "2>1" in chain.links
    chain.press("Del")
    assert chain.links == links("in>1 2>3 3>out")


def test_the_toolbar_switch_draws_two_way_links(chain):
    chain.menu("Diagram", "Draw two-way links")
    chain.link("1", "3")
    assert "1=3" in chain.links


def test_valid_targets_light_up_and_escape_cancels(chain):
    def look_and_cancel():
        assert {item.name for item in chain.canvas.gesture.valid} == {"3", "out"}
        chain.press("Esc")

    chain.drag(chain.handle("1"), "3", midway=look_and_cancel)
    assert not chain.document.is_modified


def test_a_link_let_go_over_nothing_offers_a_list(chain):
    chain.link("1", (260, 100))
    chain.choose("Block")
    assert "1>4" in chain.links
    assert chain.origin("4") == (260, 100)


def test_a_link_let_go_on_a_link_makes_a_junction(chain):
    chain.link("1", "2>3", handle=2)
    assert chain.links == links("in>1 1>2 2>j1 j1>3 1>j1 3>out")


@pytest.mark.parametrize(("end", "onto", "new"), [(-1, "out", "2>out"), (0, "1", "1>3")])
def test_either_end_of_a_link_can_be_dragged_elsewhere(chain, end, onto, new):
    chain.click("2>3")
    chain.drag(chain.canvas.scene.lines[Item("link", "2", "3")].route[end], onto)
    assert chain.links == links(f"in>1 1>2 3>out {new}")


def test_a_move_snaps_to_the_grid_and_is_one_undo_step(chain):
    x, y = chain.origin("2")
    chain.drag("2", (x + 23, y + 78))
    assert chain.origin("2") == (x + 20, y + 80)
    chain.press("Ctrl+Z")
    assert not chain.document.is_modified
    chain.press("Ctrl+Y")
    assert chain.origin("2") == (x + 20, y + 80)


def test_a_guide_pulls_a_block_into_line_with_one_that_is_off_the_grid(user):
    data = models.project_data(models.equal("12"), models.scheme_data("in>1 1>2 2>out", "12"))
    data["diagrams"][0]["nodes"]["1"]["position"] = [100, 43]
    data["diagrams"][0]["nodes"]["2"]["position"] = [300, 140]
    user.open(models.pathcut.build(data)).drag("2", (300, 46))
    assert user.origin("2") == (300, 43)


def test_rubber_band_then_nudge(chain):
    (x, y), third = chain.origin("1"), chain.origin("3")
    chain.drag((x - 20, y - 70), chain.origin("2"))
    chain.press("Down", "Shift+Down")
    assert (chain.origin("1")[1], chain.origin("2")[1], chain.origin("3")) == (y + 60, y + 60, third)


def test_align_distribute_and_tidy(chain):
    neat = chain.document.project
    x, y = chain.origin("2")
    chain.drag("2", (x + 30, y + 90))
    chain.select("1", "2", "3")
    chain.context_menu("2", "Align", "Distribute across")
    assert chain.origin("2") == (x, y + 90)
    chain.context_menu("2", "Align", "Bottom edges")
    assert {chain.origin(name)[1] for name in "123"} == {y + 90}
    chain.press("Ctrl+L")
    assert chain.document.project == neat
    chain.press("Ctrl+Z")
    assert chain.origin("1")[1] == y + 90


def test_zoom_keeps_the_point_under_the_pointer_and_pan_and_fit_work(chain):
    zoom, pixel = chain.canvas.zoom, chain.pixel("3")
    chain.wheel("3", 2, CTRL)
    assert chain.canvas.zoom == pytest.approx(zoom * 1.25**2)
    assert (chain.pixel("3") - pixel).manhattanLength() <= 2
    x, y = chain.origin("3")
    chain.drag("3", (x - 50, y), button=Qt.MouseButton.MiddleButton)
    assert chain.pixel("3").x() == pytest.approx(pixel.x() - 50 * chain.canvas.zoom, abs=3)
    QTest.keyPress(chain.canvas, Qt.Key.Key_Space)
    chain.drag("3", (x + 50, y))
    QTest.keyRelease(chain.canvas, Qt.Key.Key_Space)
    assert chain.pixel("3").x() == pytest.approx(pixel.x(), abs=4)
    chain.press("Ctrl+0")
    assert (chain.canvas.zoom, chain.pixel("3")) == (zoom, pixel)
    assert not chain.document.is_modified


@pytest.mark.parametrize(
    ("keys", "law"),
    [
        ("0,95", Fixed("p", 0.95)),
        (".5", Fixed("p", 0.5)),
        ("p = 0,7", Fixed("p", 0.7)),
        ("q1e-9", Fixed("q", 1e-9)),
        ("й0,02", Fixed("q", 0.02)),
    ],
)
def test_typing_on_the_selection_sets_its_probability(chain, keys, law):
    chain.select("1", "3")
    chain.type(keys + "\n")
    assert [component.law for component in chain.document.project.components.values()] == [law, Fixed("p", 0.9), law]


def test_an_impossible_value_is_refused_and_can_be_retyped(chain):
    chain.double_click("2")
    chain.type("95\n")
    assert "between 0 and 1" in chain.refusal
    assert not chain.document.is_modified
    chain.type("95%\n")
    assert chain.refusal is None
    assert chain.read() == "P = 0.7695"


def test_a_click_elsewhere_accepts_what_was_typed(chain):
    chain.click("2")
    chain.type("0.5")
    chain.click("1")
    assert chain.document.project.components["2"].law == Fixed("p", 0.5)


def test_rename_and_mirror_by_name(chain):
    chain.click("2")
    chain.press("F2")
    chain.type("Насос s&p\n")
    assert "1>Насос s&p" in chain.links
    chain.click("3")
    chain.answers = [Button.Yes]
    chain.press("F2")
    chain.type("1\n")
    assert chain.read() == "P = 0.81"


def test_the_properties_panel_edits_the_selection(chain):
    panel = chain.workspace.properties.form
    chain.click("2")
    chain.fill(panel.law.q, "0,25")
    assert panel.law.p.text() == "0.75"
    chain.fill(panel.label, "Feed pump")
    chain.fill(panel.name, "Pump")
    assert chain.document.project.components["Pump"].label == "Feed pump"
    chain.click("1>Pump")
    QTest.mouseClick(panel.two_way, LEFT, pos=panel.two_way.rect().topLeft() + panel.two_way.rect().center() / 6)
    assert "1=Pump" in chain.links


def test_shift_and_a_palette_click_add_in_parallel(chain):
    chain.click("2")
    chain.pick("series", SHIFT)
    assert chain.links == links("in>1 1>2 2>3 1>4 4>5 5>3 3>out")


def test_a_note_is_written_moved_and_deleted(chain):
    chain.drop("note", (100, 60))
    chain.type("Variant 7")
    chain.press("Shift+Return")
    chain.type("sheet 2\n")
    chain.press("Right")
    assert [(note.text, note.position) for note in chain.diagram.notes] == [("Variant 7\nsheet 2", (110, 60))]
    chain.press("Del")
    assert not chain.diagram.notes


def test_a_typed_structure_becomes_the_diagram(user):
    def type_it(dialog):
        QTest.keyClicks(dialog.line, "1 * (2 + 3) * 2of(4, 5, 6")
        assert "“)” is expected" in dialog.message.text()
        QTest.keyClicks(dialog.line, ")")
        QTest.keyClick(dialog.line, Qt.Key.Key_Return)

    user.answers = [type_it]
    user.press("Ctrl+N", "Ctrl+T")
    assert user.read() == "P = 0.866052"


def test_folding_opens_a_tab_and_keeps_p(chain):
    chain.select("2", "3")
    chain.press("Ctrl+G")
    assert (chain.diagram.name, chain.read()) == ("S1", "P = 0.81")
    tabs = chain.workspace.tabs
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(0).center())
    assert (chain.links, chain.read()) == (links("in>1 1>S1 S1>out"), "P = 0.729")
    assert "P = 0.81" in [getattr(shape, "text", "") for shape in chain.canvas.scene.symbols[chain.item("S1")].shapes]
    chain.double_click("S1")
    assert chain.diagram.name == "S1"
