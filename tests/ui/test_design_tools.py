from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from pathcut.editing import names
from pathcut.model.studies.answers import Answer, Progress
from pathcut.model.studies.improve import Improvement
from pathcut.model.studies.tolerance import Tolerance
from pathcut.studies.findings import Findings
from pathcut.ui.studies.menu import design_tools
from support import models
from support.user import LEFT, NONE


def opened(user, tool, title):
    user.menu("Design", title)
    window = design_tools(user.window).windows[tool]
    user.qtbot.waitUntil(window.isActiveWindow)
    return window


def answer(user, tool):
    user.qtbot.waitUntil(lambda: not tool.is_busy, timeout=60_000)
    return tool.answer.text.toPlainText()


def tick(box):
    QTest.mouseClick(box, LEFT, NONE, QPoint(8, box.height() // 2))


def click_point(tool, x, y):
    canvas = tool.answer.chart.plot
    canvas.draw()
    across, up = canvas.figure.axes[0].transData.transform((x, y)) / canvas.devicePixelRatioF()
    QTest.mouseClick(canvas, LEFT, NONE, QPoint(round(across), canvas.height() - round(up)))


def test_from_a_question_to_a_group_in_the_diagram(user, tmp_path):
    tool = opened(user.open(models.typed("1 * 2")), "tolerance", "Tolerance synthesis…")
    assert "8 of 12" in answer(user, tool)
    assert tool.minimumSizeHint().width() < 1000
    assert tool.minimumSizeHint().height() < 600

    user.fill(tool.form.required, "nearly 1")
    assert not tool.apply.isEnabled()
    assert answer(user, tool) == ""
    assert tool.message.text() == "Required P: “nearly 1” is not a number."

    user.fill(tool.form.required, "0,95")
    user.fill(tool.form.allowed, "45 %")
    assert "9 of 15" in answer(user, tool)
    assert tool.message.isHidden()

    tool.answer.captions.setFocus()
    user.press("Down", "Down")
    ladder = tool.answer.graph.lines[0]
    click_point(tool, ladder.xs[4], ladder.ys[4])
    assert tool.offers.currentText().startswith("15 of 25")
    QTest.mouseClick(tool.apply, LEFT)
    assert float(user.read().split("=")[1]) == pytest.approx(0.81 * ladder.ys[4], abs=1e-4)
    assert user.document.undo_stack.count() == 1
    user.press("Ctrl+Z")
    assert list(user.document.project.components) == ["1", "2"]

    user.fill(tool.form.required, "0.93")
    assert "6 of 10" in answer(user, tool)
    assert tool.offers.currentText().startswith("6 of 10")

    user.answers.append(tmp_path / "ladder.csv")
    tool.answer.export.menu().actions()[-1].trigger()
    assert (tmp_path / "ladder.csv").read_text("utf-8-sig").startswith("Rung,P: linear criterion")

    bar = tool.pages.tabBar()
    QTest.mouseClick(bar, LEFT, NONE, bar.tabRect(1).center())
    assert "5/3, 10/6, 15/9" in tool.working.toPlainText()

    worker = tool.inquiry.worker
    tool.activateWindow()
    user.qtbot.waitUntil(tool.isActiveWindow)
    user.press("Esc")
    assert not design_tools(user.window).windows
    assert worker._running is None
    user.focus_window()
    assert opened(user, "tolerance", "Tolerance synthesis…").form.allowed.text() == "45"


def test_kept_studies_are_listed_recalled_and_undone(user):
    first = Tolerance(units=4, need=2)
    tool = opened(user.open(replace(models.bridge(), studies=(first,))), "tolerance", "Tolerance synthesis…")
    assert (tool.form.units.value(), tool.keep.isChecked()) == (4, True)
    user.fill(tool.form.p, "0.9")
    user.qtbot.waitUntil(lambda: not tool.keep.isChecked())
    tick(tool.keep)
    assert user.document.project.studies == (first, replace(first, p=0.9))
    user.click_cell(tool.kept.list, 0)
    assert (tool.form.p.text(), tool.keep.isChecked()) == ("", True)
    tick(tool.keep)
    assert user.document.project.studies == (replace(first, p=0.9),)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.document.project.studies == (first,)
    assert (tool.kept.list.count(), tool.keep.isChecked()) == (1, True)


def test_findings_follow_the_project_and_apply_takes_a_spent_study_out_of_the_report(user):
    study = Improvement(diagram="Scheme", elements=("1",), target=0.88)
    tool = opened(user.open(replace(models.typed("1 * 2"), studies=(study,))), "improve", "Improve to a target…")
    answer(user, tool)
    user.document.edit("Rename", names.rename_components, {"1": "Pump"})
    assert tool.findings is None
    assert "Pump" in answer(user, tool)
    assert tool.keep.isChecked()
    assert tool.caution.isVisible()
    QTest.mouseClick(tool.apply, LEFT)
    assert user.document.project.studies == ()
    assert not tool.caution.isVisible()
    assert "no longer in the report" in tool.notice.label.text()
    QTest.mouseClick(tool.notice.button, LEFT)
    assert user.document.project.studies == (replace(study, elements=("Pump",)),)
    assert user.read() == "P = 0.81"


def test_cancel_keeps_the_best_so_far_and_the_window_goes_with_its_project(user, monkeypatch):
    # Its process never answers, so the work lasts until it is cancelled.
    monkeypatch.setattr("pathcut.ui.worker.Worker.start", lambda _worker: None)
    tool = opened(user.open(models.bridge()), "tolerance", "Tolerance synthesis…")
    tool.inquiry.worker.produced.emit("findings", Findings(Answer("Search", ("So far",))))
    tool.inquiry.worker.produced.emit("progress", Progress("Halfway", 0.5))
    assert (tool.status.text(), tool.bar.value() / tool.bar.maximum()) == ("Halfway", 0.5)
    QTest.mouseClick(tool.cancel, LEFT)
    assert answer(user, tool).startswith("So far\nNote: The work was stopped")
    QTest.mouseClick(tool.cancel, LEFT)
    assert tool.is_busy
    user.document.close()
    assert not design_tools(user.window).windows
    assert not any(action.isEnabled() for action in design_tools(user.window).actions.values())
