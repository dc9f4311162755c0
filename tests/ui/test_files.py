import os
import subprocess
import sys

import pytest

import pathcut
from pathcut.model.components import Fixed
from pathcut.ui.recovery import abandoned_work
from support import models
from support.user import Button


@pytest.fixture
def path(tmp_path):
    pathcut.save(models.bridge(), tmp_path / "bridge.pathcut")
    return tmp_path / "bridge.pathcut"


@pytest.fixture
def edited(user, path):
    user.answers = [path]
    user.press("Ctrl+O")
    user.focus_window()
    user.click("3")
    user.type("0.5\n")
    return user


def law_on_disk(path):
    return pathcut.load(path).components["3"].law


def test_cancel_keeps_unsaved_work(edited):
    edited.answers = [Button.Cancel, Button.Cancel]
    edited.press("Ctrl+N")
    assert not edited.window.close()
    assert edited.messages == ["Save the changes to “bridge”?"] * 2
    assert edited.window.isWindowModified()


@pytest.mark.parametrize(("answer", "p"), [(Button.Save, 0.5), (Button.Discard, 0.9)])
def test_save_or_discard(edited, path, answer, p):
    edited.answers = [answer]
    edited.press("Ctrl+N")
    assert (law_on_disk(path), edited.document.project.components) == (Fixed("p", p), {})


def test_a_value_still_being_typed_is_saved(edited, path):
    edited.type("0.25")
    edited.press("Ctrl+S")
    assert law_on_disk(path) == Fixed("p", 0.25)
    assert not edited.window.isWindowModified()


def test_a_failed_save_says_so_and_loses_nothing(edited, path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    edited.answers = [Button.Save, Button.Ok]
    edited.press("Ctrl+N")
    assert "the disk is full" in edited.messages[1]
    assert law_on_disk(path) == Fixed("p", 0.9)
    assert edited.document.project.components["3"].law == Fixed("p", 0.5)


def test_a_bad_file_leaves_the_open_project_untouched(edited, tmp_path):
    (bad := tmp_path / "bad.pathcut").write_text('{"format": 1,\n oops')
    before, edited.answers = edited.document.project, [bad, Button.Ok]
    edited.press("Ctrl+O")
    assert "bad.pathcut: Line 2" in edited.messages[0]
    assert edited.document.project is before
    assert edited.document.undo_stack.canUndo()


def test_recent_files(edited, path):
    edited.answers = [Button.Discard]
    edited.press("Ctrl+N")
    edited.menu("File", "Recent files", str(path))
    assert edited.document.path == path
    edited.menu("File", "Close project")
    edited.click_cell(edited.window.start_page.recent, 0)
    assert edited.document.path == path


def test_an_open_psa_file_is_never_saved_over(user, tmp_path):
    (xml := tmp_path / "plant.xml").write_text(text := models.OPEN_PSA)
    user.answers = [xml]
    user.press("Ctrl+O")
    assert user.read("q") == "Q = 0.154"
    user.answers = [tmp_path / "plant.pathcut"]
    user.press("Ctrl+S")
    assert xml.read_text() == text
    assert pathcut.load(tmp_path / "plant.pathcut") == user.document.project


def test_a_change_on_disk_is_noticed_and_reloading_can_be_undone(edited, path):
    pathcut.save(models.typed("1 + 2"), path)
    edited.qtbot.waitUntil(edited.workspace.notice.isVisible)
    edited.workspace.notice.button.click()
    assert edited.read() == "P = 0.99"
    edited.press("Ctrl+Z")
    assert edited.document.project.components["3"].law == Fixed("p", 0.5)


def test_saving_over_another_program_s_change_asks_first(edited, path):
    path.write_text("theirs")
    edited.answers = [Button.Cancel]
    edited.press("Ctrl+S")
    assert path.read_text() == "theirs"


_EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from pathcut.ui.application import Editor, qt_application

application, editor = qt_application(), Editor()
editor.start([Path(sys.argv[1])])
(window,) = editor.windows
window.activateWindow()
QTest.qWaitForWindowActive(window)
QTest.keyClicks(window.workspace.canvas, "ss")
application.exec()
"""


def test_unsaved_edits_come_back_after_a_kill(qtbot, editor, path, tmp_path):
    victim = subprocess.Popen([sys.executable, "-c", _EDIT_AND_WAIT, str(path)])
    try:
        qtbot.waitUntil(lambda: any((tmp_path / "home" / "recovery").glob("*.json")), timeout=60_000)
        assert not list(abandoned_work()), "a living editor's work is not for the taking"
    finally:
        victim.kill()
        victim.wait()
    editor.start([])
    (window,) = editor.windows
    assert sorted(window.document.project.components) == list("1234567")
    assert (window.document.path, window.isWindowModified()) == (path, True)
    assert "recovered" in window.workspace.notice.label.text()
    window.files.save()
    assert len(pathcut.load(path).components) == 7
    qtbot.waitUntil(lambda: not any((tmp_path / "home" / "recovery").iterdir()))


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_shows_a_message_and_keeps_the_project(edited, editor, monkeypatch, path):
    monkeypatch.setattr(sys, "excepthook", editor.apologise)
    monkeypatch.setattr("pathcut.editing.arranging.tidy", lambda *_: 1 / 0)
    edited.answers = [Button.Ok]
    edited.press("Ctrl+L")
    edited.qtbot.waitUntil(lambda: bool(edited.messages))
    assert "Your project is still open" in edited.messages[0]
    edited.press("Ctrl+S")
    assert law_on_disk(path) == Fixed("p", 0.5)
