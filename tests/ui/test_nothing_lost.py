import errno
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QFileOpenEvent

import pathcut
from support import chains, models
from support.odd_names import ODD_NAMES, names_taken_for_markup, odd_project
from support.user import Button


@pytest.fixture
def edited(user):
    user.open(models.bridge()).click("3")
    user.type("0.5\n")
    return user


def refusal(code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    return refuse


def test_a_save_into_a_read_only_folder_can_be_made_elsewhere(edited, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", refusal(errno.EACCES))
        edited.answers = [tmp_path / "locked", Button.Ok]
        edited.press("Ctrl+S")
    assert "permission is denied" in edited.messages[0]
    assert edited.window.isWindowModified()
    edited.answers = [tmp_path / "Мій проєкт"]
    edited.press("Ctrl+S")
    assert pathcut.load(tmp_path / "Мій проєкт.pathcut") == edited.document.project
    assert not (tmp_path / "locked.pathcut").exists()


def test_a_full_disk_is_announced_before_a_crash_could_cost_work(edited, monkeypatch):
    monkeypatch.setattr(os, "fsync", refusal(errno.ENOSPC))
    edited.type("0.4\n")
    edited.qtbot.waitUntil(lambda: "the disk is full" in edited.workspace.notice.label.text())


def test_a_report_survives_a_dead_worker_and_a_target_that_cannot_be_written(edited, tmp_path):
    exports, project = edited.window.exports, edited.document.project
    edited.answers = [Button.Ok, Button.Ok]
    exports.write_report(tmp_path / "report.pdf")
    exports.worker._running[0].kill()
    edited.qtbot.waitUntil(lambda: bool(edited.messages), timeout=60_000)
    exports.write_report(tmp_path / "gone" / "report.pdf")
    edited.qtbot.waitUntil(lambda: len(edited.messages) == 2, timeout=60_000)
    assert "stopped unexpectedly" in edited.messages[0]
    assert "report.pdf” cannot be written (there is no such folder)" in edited.messages[1]
    assert (edited.document.project, list(tmp_path.rglob("*.pdf"))) == (project, [])


def test_a_worker_that_cannot_start_is_reported_and_tried_again(user, monkeypatch):
    user.results.worker.stop()
    with monkeypatch.context() as patch:
        patch.setattr(multiprocessing.get_context("spawn").Process, "start", refusal(errno.ENOMEM))
        user.open(models.bridge()).wait()
    assert "lack of memory" in user.results.failure
    assert user.open(models.typed("1 + 2")).read() == "P = 0.99"


def test_a_file_handed_over_as_on_macos_never_replaces_open_work(edited, editor, tmp_path):
    pathcut.save(models.typed("1 + 2"), path := tmp_path / "pair.pathcut")
    for _ in range(2):
        assert editor.eventFilter(editor, QFileOpenEvent(str(path)))
    assert [window.document.path for window in editor.windows] == [None, path]


def test_names_stay_text_on_every_page(user):
    user.open(odd_project())
    for name in user.document.project.diagram_names:
        user.document.show(name)
        user.press("Ctrl+A")
        pages = user.workspace.pages
        for index in filter(pages.isTabVisible, range(pages.count())):
            pages.setCurrentIndex(index)
            user.wait()
            assert names_taken_for_markup() == []
    assert sorted(user.document.project.components) == sorted(ODD_NAMES)


def test_a_monkey_breaks_nothing():
    script = Path(__file__).parents[1] / "benchmarks" / "monkey.py"
    ended = subprocess.run([sys.executable, script, "--actions", "100"], capture_output=True, text=True, timeout=600)
    assert ended.returncode == 0, ended.stderr
    assert "100 actions" in ended.stdout


def test_a_long_chain_of_sub_diagrams_gets_few_tabs_and_a_shallow_tree(user):
    user.open(pathcut.build(chains.sub_diagrams(120))).document.show("D119")
    tabs, row, levels = user.workspace.tabs, user.workspace.project_tree.currentItem(), 1
    assert (tabs.count(), tabs.tabText(tabs.currentIndex()), row.text(0)) == (101, "D119", "D119")
    while row := row.parent():
        levels += 1
    assert levels == 8
