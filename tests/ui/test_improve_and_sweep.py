import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from pathcut.engine.analysis import Analysis
from pathcut.ui.examples import load_example
from pathcut.ui.studies.menu import design_tools
from support import models


def opened(user, name):
    tool = design_tools(user.window).open(name)
    user.qtbot.waitUntil(tool.isVisible)
    return tool


def answer(user, tool):
    user.qtbot.waitUntil(lambda: not tool.is_busy, timeout=60_000)
    assert tool.findings, tool.message.text()
    return tool.findings.answer


def click(button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def retype(line, text):
    QTest.keyClick(line, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(line, text)


def test_the_example_opens_on_its_question_and_spares_are_one_undo_step(user):
    original = user.open(load_example("longer-life")).document.project
    tool = opened(user, "improve")
    promised = answer(user, tool).facts["spares"]["gamma_life"]
    QTest.keyClick(tool.offers, Qt.Key.Key_Down)
    click(tool.apply)
    assert {"16", "17", "18"} == set(user.document.selected_components)
    assert Analysis(user.document.project).measures.life.gamma_life == pytest.approx(promised)
    user.document.undo_stack.undo()
    assert user.document.project == original

    retype(tool.form.gamma, "90\r")
    assert user.document.project.gamma == 90
    assert answer(user, tool).facts["target"]["P"] == 0.9


def test_the_selection_can_be_the_part_to_improve(user):
    user.open(models.typed("1 * 2 * 3")).select("3")
    tool = opened(user, "improve")
    retype(tool.form.values["target"], "0,8")
    assert answer(user, tool).facts["elements"] == ["1"]
    click(tool.form.part.take)
    assert answer(user, tool).facts["elements"] == ["3"]
    click(tool.apply)
    assert user.document.project.chances(["3"])["3"].p == pytest.approx(0.8 / 0.81, rel=1e-5)


def test_a_sweep_starts_on_the_selected_element_and_applies_the_solution(user):
    user.open(models.typed("1 * 2")).select("2")
    tool = opened(user, "sweep")
    (row,) = tool.form.rows
    assert (row.name.currentText(), row.present.text()) == ("2.p", "= 0.9")
    assert len(answer(user, tool).facts["sweeps"][0]["rows"]) == len(row.values.placeholderText().split(", "))

    retype(row.values, "0,9,0,99")
    user.qtbot.waitUntil(lambda: "semicolons" in tool.message.text())
    retype(row.values, "0,9; 0,99")
    retype(tool.form.target, "0,855")
    click(tool.form.more)
    assert [each["solution"]["value"] for each in answer(user, tool).facts["sweeps"]] == pytest.approx(
        [0.95, 0.855**0.5], rel=1e-6
    )
    click(tool.apply)
    assert user.read() == "P = 0.855"

    retype(tool.form.target, "\b")
    for row in list(tool.form.rows):
        click(row.remove)
    assert [each["parameter"] for each in answer(user, tool).facts["ranking"]] == ["1.p", "2.p"]
