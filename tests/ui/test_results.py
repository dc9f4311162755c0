import pytest
from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest

from pathcut.model.items import Item, component_at
from support import models
from support.user import LEFT


@pytest.fixture
def bridge(user):
    user.open(models.bridge()).wait()
    return user


def marked(user, look):
    names = (component_at(user.diagram, item) for item, each in user.canvas.emphasis.items() if each == look)
    return "".join(sorted(filter(None, names)))


def rows(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def test_cuts_are_listed_and_one_lights_up(bridge):
    cuts = bridge.workspace.cuts
    bridge.turn_page(cuts)
    assert rows(cuts.table) == [
        ["2", "0.01", "1, 2"],
        ["2", "0.01", "4, 5"],
        ["3", "0.001", "1, 3, 5"],
        ["3", "0.001", "2, 3, 4"],
    ]
    plain = bridge.canvas.grab().toImage()
    bridge.click_cell(cuts.table, 2)
    assert (marked(bridge, "lit"), marked(bridge, "faded")) == ("135", "24")
    assert bridge.canvas.grab().toImage() != plain
    bridge.click((0, 100))
    assert not bridge.canvas.emphasis


def test_a_path_lights_its_links_too(bridge):
    bridge.click_cell(bridge.workspace.paths.table, 0)
    lit = {
        f"{item.name}>{item.other}" for item, look in bridge.canvas.emphasis.items() if item.is_line and look == "lit"
    }
    assert lit == {"in>1", "1>a", "a>4", "4>out"}


def test_the_solution_follows_the_key_that_is_picked(bridge):
    panel = bridge.workspace.solution
    bridge.turn_page(panel)
    bridge.wait()
    assert "Element 3 is taken as the key" in panel.page.toPlainText()
    QTest.keyClicks(panel.key, "1")
    bridge.wait()
    assert "0.9891" in panel.page.toPlainText()
    bridge.context_menu("5", "Use as the key element")
    bridge.wait()
    assert (panel.key.currentText(), panel.page.toHtml().count("<img")) == ("5", 2)
    assert bridge.diagram.key == "5"
    bridge.press("Ctrl+Z", "Ctrl+Z")
    bridge.wait()
    assert (panel.key.currentIndex(), "Element 3 is taken" in panel.page.toPlainText()) == (0, True)


def test_a_problem_points_at_its_place(bridge):
    bridge.drop("block", (0, 120))
    bridge.press("Esc")
    bridge.wait()
    QTest.mouseClick(bridge.workspace.headline.problems, LEFT)
    problems = bridge.workspace.problems
    assert problems.item(0).text() == "Block “6” is not reached from the input."
    bridge.click_cell(problems, 0)
    assert bridge.document.selection == (Item("node", "6"),)


def test_an_invalid_diagram_shows_no_old_numbers(user):
    user.open(models.tree({"T": "or A B"})).wait()
    user.pick("and")
    assert user.read("q") == "Q = —"
    assert rows(user.workspace.cuts.table) == []


def test_what_if(bridge):
    bridge.press("F5")
    bridge.click("1")
    bridge.wait()
    assert (
        bridge.workspace.what_if.label.text() == "✓ The system works. Given these failures, P = 0.8829 and Q = 0.1171."
    )
    bridge.click("3")
    assert (marked(bridge, "failed"), marked(bridge, "dead"), marked(bridge, "live")) == ("13", "4", "25")
    bridge.click("5")
    bridge.wait()
    assert bridge.workspace.what_if.label.text() == "✗ The system has failed. Given these failures, P = 0 and Q = 1."
    bridge.press("Esc")
    assert not bridge.canvas.emphasis
    assert not bridge.document.is_modified


def test_only_the_last_of_many_quick_edits_is_answered(bridge):
    bridge.click("3")
    for digit in "123456789":
        bridge.type(f"0.{digit}\n")
    assert bridge.read() == "P = 0.97848"


def test_moving_a_block_solves_nothing_again(bridge):
    bridge.click("3")
    bridge.press("Right")
    assert not bridge.results.is_busy


def test_a_long_calculation_leaves_the_window_working_and_can_be_cancelled(user):
    user.open(models.grid(12))
    user.qtbot.waitUntil(user.workspace.headline.cancel.isVisible, timeout=60_000)
    QTest.mouseClick(user.workspace.headline.cancel, LEFT)
    assert user.read() == "P = —"
    assert "cancelled" in user.workspace.paths.summary.text()
    assert user.open(models.bridge()).read() == "P = 0.97848"


def test_a_worker_that_dies_is_reported_and_replaced(user):
    user.open(models.grid(12))
    user.qtbot.waitUntil(lambda: user.results.worker._is_working, timeout=60_000)
    user.results.worker._running[0].kill()
    user.wait()
    assert "stopped unexpectedly" in user.workspace.problems.item(0).text()
    assert user.open(models.bridge()).read() == "P = 0.97848"


@pytest.mark.parametrize(("kind", "start"), [("SVG", b"<svg"), ("PNG", b"\x89PNG"), ("PDF", b"%PDF")])
def test_picture_export(bridge, tmp_path, kind, start):
    bridge.answers = [tmp_path / "picture"]
    with bridge.qtbot.waitSignal(bridge.window.exports.written, timeout=60_000):
        bridge.menu("File", "Export picture", f"{kind}…")
    assert (tmp_path / f"picture.{kind.lower()}").read_bytes().startswith(start)


def test_printing(bridge, tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    bridge.window.exports.print_on(printer)
    (page,) = PdfReader(tmp_path / "printed.pdf").pages
    assert page.extract_text().count("0.9") == 5


def test_a_diagram_is_renamed_and_added_in_what_if_mode(bridge):
    bridge.wait()
    bridge.press("F5")
    bridge.click("1")
    bridge.fill(bridge.workspace.properties.form.name, "Other")
    bridge.menu("Diagram", "Add a fault tree")
    bridge.wait()
    bridge.press("Ctrl+Z")
    bridge.wait()
    assert (bridge.diagram.name, bridge.canvas.supposed_state().works) == ("Other", True)
