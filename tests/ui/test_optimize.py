import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pathcut.engine.analysis import Analysis
from pathcut.model.studies.blocks import offered
from pathcut.ui.examples import load_example
from pathcut.ui.panels.properties import PropertiesForm
from pathcut.ui.studies.menu import design_tools
from support import models

LEFT = Qt.MouseButton.LeftButton


def in_front(user):
    tool = design_tools(user.window).open("optimize")
    user.qtbot.waitUntil(tool.isActiveWindow)
    return tool


def facts(user, tool):
    user.qtbot.waitUntil(lambda: not tool.is_busy, timeout=60_000)
    return tool.findings.answer.facts if tool.findings else tool.message.text()


def test_from_a_plain_scheme_to_an_applied_design(user):
    user.open(models.typed("1 * 2"))
    tool = in_front(user)
    form = tool.form
    assert facts(user, tool).startswith("Fill in the table")
    assert form.table.hasFocus()
    QApplication.clipboard().setText("0,8\t2\n0,7\t1,5\n")
    user.click_cell(form.table, 0, 2)
    user.press("Ctrl+V")
    user.click_cell(form.table, 1, 2)
    QTest.mouseClick(form.add_type, LEFT)
    user.type("2\n")
    assert "between 0 and 1" in form.refusal.text()
    user.type("0,95\t3\n")
    assert form.refusal.isHidden()
    user.fill(form.limits["cost"], "7")
    assert facts(user, tool)["design"] == {"1": {"1": 2}, "2": {"2b": 1}}

    before = user.document.project
    QTest.mouseClick(tool.apply, LEFT)
    assert Analysis(user.document.project).chance.p == pytest.approx(0.96 * 0.95)
    assert facts(user, tool)["design"] == {"1": {"1′": 2}, "2": {"2b": 1}}
    user.document.undo_stack.undo()
    assert user.document.project == before

    QTest.keyClick(form.goal, Qt.Key.Key_Down)
    user.fill(form.targets["target"], "0,99")
    assert facts(user, tool)["reached"] is False
    user.click_cell(form.table, 2, 1)
    QTest.mouseClick(form.remove_type, LEFT)
    assert user.document.project.components.keys() == {"1", "2"}


def test_the_example_opens_on_its_question_and_resources_can_be_renamed_and_added(user):
    user.open(load_example("best-spares"))
    tool = in_front(user)
    form, best = tool.form, facts(user, tool)
    assert best["design"]["Drive"] == {"Drive A": 1, "Drive B": 1}
    header = form.table.horizontalHeader()
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(3) + 15)
    user.answers += [
        lambda dialog, name=name: (dialog.setTextValue(name), dialog.accept()) for name in ("price", "size")
    ]
    QTest.mouseClick(header.viewport(), LEFT, pos=at)
    QTest.mouseDClick(header.viewport(), LEFT, pos=at)
    assert facts(user, tool)["resources"] == {"price": 27, "weight": 15}
    assert tool.keep.isChecked()
    QTest.mouseClick(form.add_resource, LEFT)
    assert {name: line.text() for name, line in form.limits.items()} == {"price": "28", "weight": "19", "size": ""}


def test_resources_and_types_in_the_properties_and_through_the_clipboard(user):
    user.open(models.typed("1 * 2")).click("1")
    form = user.window.findChild(PropertiesForm)
    user.fill(form.resources, "cost = 2,5")
    user.fill(form.options, "1; Better")
    assert user.document.project.components["Better"].resources == {"cost": 2.5}
    user.click("1")
    user.press("Ctrl+C", "Ctrl+V")
    assert offered(user.document.project) == {"1": ("1", "Better"), "3": ("3", "Better 2")}
    user.press("Del")
    assert user.document.project.components.keys() == {"1", "2", "Better"}


def test_a_cell_being_typed_in_does_not_outlive_its_project(user):
    user.open(models.typed("1 * 2"))
    table = in_front(user).form.table
    user.click_cell(table, 0, 2)
    user.type("0,5")
    user.document.open(models.typed("1 + 2"))
    assert not design_tools(user.window).windows
    assert user.document.project.chances("1")["1"].p == 0.9
