import subprocess
import sys
from typing import get_args

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pathcut.model.descriptions import method_title
from pathcut.model.items import component_at
from pathcut.model.project import Method
from pathcut.ui.examples import load_example
from support.user import LEFT, NONE


def solving(user, example):
    user.open(load_example(example)).turn_page(user.workspace.solution)
    user.wait()
    return user.workspace.solution


@pytest.fixture
def panel(user):
    return solving(user, "coursework")


def lit(user):
    return {component_at(user.diagram, item) for item, look in user.canvas.emphasis.items() if look == "lit"}


def pick(user, box, method):
    box.setFocus()
    steps = box.findData(method) - box.currentIndex()
    user.press(*["Down" if steps > 0 else "Up"] * abs(steps))
    user.wait()


def copied(user, panel, title):
    QTest.mouseClick(panel.copy, LEFT)
    user.choose(title)
    return QApplication.clipboard().text()


def test_buttons_and_keys_walk_through_the_steps(user, panel):
    count = len(panel.page.steps)
    assert (panel.position.text(), lit(user), panel.previous.isEnabled()) == (f"Steps: {count}", set(), False)
    QTest.mouseClick(panel.next, LEFT)
    assert (panel.position.text(), lit(user)) == (f"Step 1 of {count}", {"2", "3"})
    user.press("Right", "Right")
    assert lit(user) == {"6", "7"}
    QTest.mouseClick(panel.previous, LEFT)
    assert lit(user) == {"4", "5"}
    user.press("End", "Right")
    assert (panel.position.text(), panel.next.isEnabled()) == (f"Step {count} of {count}", False)
    for number in reversed(range(count)):
        assert 0 <= panel.page.area_of(number).top() < panel.page.viewport().height()
        user.press("Left")
    user.press("Esc")
    assert (panel.page.current, lit(user)) == (None, set())


def test_a_clicked_step_is_lit_until_the_panel_or_the_solution_goes(user, panel):
    QTest.mouseClick(panel.page.viewport(), LEFT, NONE, panel.page.area_of(1).center())
    assert lit(user) == {"4", "5"}
    user.turn_page(user.workspace.cuts)
    assert not user.canvas.emphasis
    user.turn_page(panel)
    user.wait()
    assert lit(user) == {"4", "5"}
    pick(user, panel.method, "cuts")
    assert not user.canvas.emphasis


@pytest.mark.parametrize("example", ["coursework", "tank-overflow", "standby-pair"])
def test_every_method_can_be_picked_and_walked_to_its_end(user, example):
    panel = solving(user, example)
    for method in get_args(Method):
        pick(user, panel.method, method)
        text = panel.page.toPlainText()
        assert method_title(method) in text
        assert "gives the same P and Q" in text
        panel.page.setFocus()
        user.press("End")
        assert panel.page.viewport().rect().intersects(panel.page.area_of(len(panel.page.steps) - 1))


def test_a_part_has_a_method_of_its_own(user, panel):
    majority, bridge = panel.parts.boxes
    pick(user, bridge, "enumeration")
    assert user.diagram.part_methods == {"2": "enumeration"}
    assert "The direct enumeration is applied." in panel.page.toPlainText()
    user.canvas.setFocus()
    user.press("Ctrl+Z")
    user.wait()
    assert (user.diagram.part_methods, bridge.currentIndex()) == ({}, 0)
    assert "enumeration" not in panel.page.toPlainText()
    pick(user, majority, "paths")
    pick(user, panel.method, "cuts")
    assert user.diagram.part_methods == {"12": "paths"}
    assert all(f"The minimal {kind} are" in panel.page.toPlainText() for kind in ("paths", "cuts"))
    pick(user, majority, None)
    assert user.diagram.part_methods == {}


def test_a_refused_method_says_why_and_can_be_changed(user):
    panel = solving(user, "diode-quad")
    pick(user, panel.method, "combinatorial")
    assert panel.page.toPlainText() == "Three-state elements are worked by reduction or by enumeration."
    assert not panel.next.isEnabled()
    pick(user, panel.method, "enumeration")
    assert "81 states" in panel.page.toPlainText()


def test_formulas_are_copied(user, panel):
    QTest.mouseClick(panel.next, LEFT)
    assert copied(user, panel, "This step's formulas as text") == "p[A] = 1 − q[2]·q[3] = 1 − 0.06·0.06 = 0.9964"
    assert copied(user, panel, "This step's formulas as LaTeX").startswith(r"p_{A} = 1 - q_{2} \cdot q_{3}")
    assert copied(user, panel, "The formula for P as LaTeX").startswith(r"P = p_{1} \cdot (")
    assert copied(user, panel, "The formula for P as text").startswith("P = p[1]·(")


def test_the_window_leaves_the_heavy_libraries_to_the_worker(tmp_path, monkeypatch):
    monkeypatch.setenv("PATHCUT_HOME", str(tmp_path))
    script = """
import sys
from pathcut.ui.application import Editor, qt_application
from pathcut.ui.examples import load_example

application = qt_application()
editor = Editor("en")
window = editor.new_window()
window.document.open(load_example("coursework"))
application.processEvents()
print(sorted({"numpy", "oxidd"} & sys.modules.keys()))
window.results.shut_down()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=False)
    assert done.stdout.strip() == "[]", done.stderr
