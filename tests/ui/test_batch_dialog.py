import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import pathcut
from support import models
from support.user import LEFT


@pytest.fixture
def in_dialog(user, qtbot):
    """Runs steps in the dialog; what they raise is raised here, once it has closed."""

    def in_dialog(steps):
        failures = []

        def act(dialog):
            try:
                dialog.activateWindow()
                qtbot.waitUntil(dialog.isActiveWindow)
                steps(dialog)
            except Exception as error:
                failures.append(error)
            for _ in range(1 + dialog.is_running):
                click(dialog.close_button)

        user.answers.append(act)
        user.menu("File", "Variants for a class…")
        if failures:
            raise failures[0]

    return in_dialog


def click(button):
    QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))


def fill(line, text):
    click(line)
    QTest.keyClick(line, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(line, str(text))


def write(qtbot, dialog):
    click(dialog.start_button)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=120_000)
    return dialog.log.toPlainText()


def test_the_built_in_set_is_written(in_dialog, qtbot, tmp_path):
    def steps(dialog):
        assert not dialog.start_button.isEnabled()
        click(dialog.sample_button)
        fill(dialog.folder, tmp_path / "set")
        assert write(qtbot, dialog) == "Variants solved: 24. Files written: 26."
        assert dialog.progress.text() == "26 / 26"

    in_dialog(steps)
    assert len(list(tmp_path.glob("set/tasks/*.pdf"))) == 24


def test_cancel_stops_the_work_and_keeps_the_dialog(in_dialog, qtbot, tmp_path):
    def steps(dialog):
        click(dialog.sample_button)
        click(dialog.solutions)
        fill(dialog.folder, tmp_path / "set")
        click(dialog.start_button)
        qtbot.waitUntil(lambda: dialog.progress.value() > 0, timeout=60_000)
        assert (dialog.close_button.text(), dialog.progress.maximum()) == ("Cancel", 50)
        click(dialog.close_button)
        assert dialog.isVisible()
        assert not dialog.worker.is_busy
        assert dialog.log.toPlainText().startswith("Cancelled")

    in_dialog(steps)
    assert len(list(tmp_path.glob("set/solutions/*.pdf"))) < 24


def test_a_teachers_own_files_with_mistakes(in_dialog, qtbot, tmp_path):
    pathcut.save(models.typed("1 * 2"), tmp_path / "pair.pathcut")
    (tmp_path / "table.csv").write_text("Variant,p1,p2\n1,0.9,0.9\n2,0.9,nine")

    def steps(dialog):
        fill(dialog.table, tmp_path / "missing.csv")
        fill(dialog.schemes, tmp_path / "pair.pathcut")
        fill(dialog.folder, tmp_path / "set")
        assert "no such file" in write(qtbot, dialog)
        fill(dialog.table, tmp_path / "table.csv")
        assert "row 3, column C" in write(qtbot, dialog)

    in_dialog(steps)
    assert [path.name for path in tmp_path.glob("set/tasks/*")] == ["variant-01.pdf"]
