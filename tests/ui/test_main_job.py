import pytest
from pypdf import PdfReader
from PySide6.QtTest import QTest

from support import models
from support.user import LEFT, SHIFT


def test_draw_the_bridge_save_reopen_and_export(user, tmp_path):
    QTest.mouseClick(user.window.start_page.buttons[0], LEFT)
    assert user.read() == "P = —"
    for at in [(110, -70), (110, 70), (210, 0), (310, -70), (310, 70)]:
        user.drop("block", at)
    user.drop("junction", (210, -70))
    user.drop("junction", (210, 70))
    for source, target in [
        ("in", "1"),
        ("in", "2"),
        ("1", "j1"),
        ("2", "j2"),
        ("j1", "4"),
        ("j2", "5"),
        ("4", "out"),
        ("5", "out"),
    ]:
        user.link(source, target)
    user.link("3", "j1", SHIFT, handle=2)
    user.link("3", "j2", SHIFT, handle=3)
    assert (user.read("p"), user.read("q")) == ("P = 0.97848", "Q = 0.02152")

    path, drawn = tmp_path / "мост 1.pathcut", user.document.project
    user.answers = [path]
    user.press("Ctrl+S")
    user.menu("File", "Close project")
    assert user.window.start_page.isVisible()
    user.answers = [path]
    user.press("Ctrl+O")
    assert user.document.project == drawn
    assert user.read() == "P = 0.97848"

    user.answers = [lambda dialog: dialog.export.click(), tmp_path / "report"]
    with user.qtbot.waitSignal(user.window.exports.written, timeout=60_000):
        user.menu("File", "Export report…")
    assert "0.97848" in "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)


def test_the_fifteen_element_scheme_by_palette_and_keys(user):
    user.press("Ctrl+N")
    for piece in ("block", "bridge", "m_of_n"):
        user.pick(piece)
    user.press("P")
    for name, key in zip("23456", "PPSPP", strict=True):
        user.click(name)
        user.press(key)
    user.menu("Diagram", "Number elements in order")
    user.click("1")
    user.type("\t".join(str(p).replace(".", ",") for p in models.FIFTEEN_DATA) + "\n")
    user.wait()
    assert user.results.chance.p == pytest.approx(models.FIFTEEN_P, rel=1e-12)


def test_a_fault_tree_by_keys(user):
    user.press("Ctrl+Shift+N")
    user.pick("or")
    user.press("E", "A", "E", "E")
    user.type("0,5\n")
    assert {name: (gate.type, gate.inputs) for name, gate in user.diagram.gates.items()} == {
        "G1": ("or", ("1", "G2")),
        "G2": ("and", ("2", "3")),
    }
    assert user.read("q") == "Q = 0.01495"
