import math

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton
from shiboken6 import isValid

import pathcut
from pathcut.model.items import Item
from pathcut.ui import opening
from support import models
from support.large_trees import plant_xml
from support.user import LEFT, Button


def vote(size, need):
    """e0 fails most often."""
    components = {f"e{number}": {"q": 0.1 if number else 0.3} for number in range(size)}
    gates = {"top": {"type": "vote", "at_least": need, "inputs": list(components)}}
    tree = {"name": "Main", "kind": "fault_tree", "top": "top", "gates": gates}
    return pathcut.build(models.project_data(components, tree))


def plant_file(folder, size, top_inputs=4):
    (path := folder / "plant.xml").write_text(plant_xml(size, top_inputs))
    return path


def cuts_of(user, project):
    user.open(project).turn_page(user.workspace.cuts)
    user.wait()
    return user.workspace.cuts


def column(user, panel, number=-1):
    user.wait()
    model = panel.table.model()
    return [model.index(row, number % model.columnCount()).data() for row in range(model.rowCount())]


def cancel_progress_dialog():
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, QProgressDialog)
    QTest.mouseClick(dialog.findChild(QPushButton), LEFT)


def test_paging_sorting_and_filtering_billions_of_cuts(user):
    cuts, total = cuts_of(user, vote(48, 24)), math.comb(48, 24)
    first = column(user, cuts)
    QTest.mouseClick(cuts.pager.next, LEFT)
    assert len({*first, *column(user, cuts)}) == 2000
    user.fill(cuts.pager.number, "9" * 15)
    assert (len(column(user, cuts)), cuts.pager.number.text()) == (total % 1000, str(total // 1000 + 1))
    assert not cuts.pager.next.isEnabled()

    QTest.mouseClick(cuts.filter_button, LEFT)
    user.fill(cuts.filters.containing, "E7, e9")
    user.fill(cuts.filters.probability, "2e-24")
    assert all({"e0", "e7", "e9"} <= set(text.split(", ")) for text in column(user, cuts))
    assert f"Matching sets: {math.comb(45, 21)}." in cuts.summary.text().replace("\u00a0", "")
    user.fill(cuts.filters.lacking, "e77")
    assert (column(user, cuts), "“e77” is not among" in cuts.summary.text()) == ([], True)
    user.fill(cuts.filters.order, "many")
    assert "such as 2 or 1-3" in cuts.summary.text()
    QTest.mouseClick(cuts.filter_button, LEFT)
    assert column(user, cuts) == first

    user.open(models.bridge())
    assert len(column(user, cuts)) == 4
    assert not any(each.isVisible() for each in (cuts.pager, cuts.filter_button, cuts.export_button, cuts.orders))


def test_the_order_chosen_and_the_sort_outlast_an_edit(user, tmp_path):
    cuts = cuts_of(user, pathcut.load(plant_file(tmp_path, 45)))
    header = cuts.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(1) + 20, 5))
    user.wait()
    listed = user.results.part("cuts").listed
    assert [each.probability for each in listed] == sorted((each.probability for each in listed), reverse=True)
    assert column(user, cuts, 2)[0] == f"{100 * listed[0].probability / user.results.chance.q:.3g} %"
    user.click_cell(cuts.orders, 1)
    order, count = (cuts.orders.model().index(1, each).data() for each in (0, 1))
    assert column(user, cuts, 0) == [order] * int(count)
    weakest = column(user, cuts)[-1].split(", ")[0]
    user.fill(user.window.finder, weakest)
    user.press("Esc")
    user.type("0.999\n")
    assert column(user, cuts, 0) == [order] * int(count)
    assert weakest in column(user, cuts)[0].split(", ")


def test_export_writes_what_matches_and_cancel_leaves_the_old_file(user, tmp_path):
    cuts, path = cuts_of(user, vote(30, 10)), tmp_path / "out" / "cuts.csv"
    path.parent.mkdir()
    path.write_text("old")
    said = []
    user.answers = [lambda dialog: (said.append(dialog.text.text()), dialog.accept()), path.with_suffix(""), Button.Yes]
    QTest.mouseClick(cuts.export_button, LEFT)
    assert "at most the first 1\u00a0000\u00a0000" in said[0]
    user.qtbot.waitUntil(lambda: QApplication.activeModalWidget().value() > 0, timeout=60_000)
    cancel_progress_dialog()
    assert ([each.name for each in path.parent.iterdir()], path.read_text()) == (["cuts.csv"], "old")

    user.focus_window()
    QTest.mouseClick(cuts.filter_button, LEFT)
    user.fill(cuts.filters.containing, ", ".join(f"e{number}" for number in range(7)))
    shown = column(user, cuts)
    user.answers = [lambda dialog: (dialog.marks.setCurrentIndex(1), dialog.accept()), tmp_path / "some.csv"]
    with user.qtbot.waitSignal(cuts.export.written, timeout=60_000):
        QTest.mouseClick(cuts.export_button, LEFT)
    rows = [line.split(";") for line in (tmp_path / "some.csv").read_text("utf-8-sig").splitlines()[1:]]
    assert (len(rows), rows[0][2]) == (math.comb(23, 3), "3E-10")
    assert [row[4].strip("{}") for row in rows[:1000]] == shown


def test_a_wide_tree_opens_readable_and_its_paths_wait_to_be_looked_at(user, tmp_path):
    user.window.files.open([plant_file(tmp_path, 200, top_inputs=100)])
    canvas = user.canvas
    assert canvas.zoom >= 0.7
    assert canvas.visible_box().contains(canvas.scene.symbols[Item("gate", "top")].box)
    user.wait()
    assert (user.workspace.pages.currentWidget(), user.workspace.paths.title) == (user.workspace.cuts, "Paths")
    assert not column(user, user.workspace.paths)
    user.turn_page(user.workspace.paths)
    assert len(column(user, user.workspace.paths)) == 1000


def test_search_steps_through_hidden_matches_and_leaves_no_trail(user, tmp_path):
    user.window.files.open([plant_file(tmp_path, 300)])
    finder, canvas = user.window.finder, user.canvas
    user.press("Ctrl+F")
    user.type("TRAIN g27\n")
    assert (user.document.selection, finder.counter.text()) == ((Item("gate", "g27"),), "1/11")
    at_first = set(canvas.scene.symbols)
    user.press("Shift+Return")
    assert (user.document.selection, finder.counter.text()) == ((Item("gate", "g279"),), "11/11")
    assert canvas.centre == pytest.approx(canvas.scene.symbols[Item("gate", "g279")].box.middle)
    user.press("Return")
    assert set(canvas.scene.symbols) == at_first
    assert not user.document.is_modified


def test_a_shared_gate_is_followed_to_its_uses_and_back(user, tmp_path):
    user.window.files.open([plant_file(tmp_path, 300)])
    users = {name for name, gate in user.diagram.gates.items() if "supply1" in gate.inputs}
    user.fill(user.window.finder, "supply1")
    user.press("Esc")
    visited = []
    for _use in users:
        user.press("N")
        visited.append(user.document.selection[0])
    assert len(set(visited)) == len(users) > 2
    assert visited[-1] == Item("gate", "supply1")
    user.press("N")
    user.context_menu(visited[0], "Go to where it is drawn")
    assert user.document.selection == (Item("gate", "supply1"),)


def test_slow_opening_can_be_cancelled_and_reports_a_bad_file(user, tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "QUICK_BYTES", 0)
    path, files = plant_file(tmp_path, 60), user.open(models.bridge()).window.files
    QTimer.singleShot(0, cancel_progress_dialog)
    files.open([path])
    assert "5" in user.document.project.components
    files.open([path])
    assert user.diagram.top == "top"
    path.write_text("<opsa-mef>")
    user.answers = [Button.Ok]
    files.open([path])
    assert "plant.xml" in user.messages[0]


def test_after_cancel_branches_open_in_peace_and_a_click_or_an_edit_goes_on(user, tmp_path):
    progress = user.workspace.headline.progress
    user.window.files.open([plant_file(tmp_path, 60)])
    user.results.cancel()
    user.fill(user.window.finder, "e50")
    assert not user.results.is_busy
    assert progress.label.text() == "Cancelled"
    assert not any(problem.severity == "error" for problem in user.results.problems)
    QTest.mouseClick(progress.resume, LEFT)
    before = user.read("q")
    assert (before != "Q = —", progress.isVisible()) == (True, False)
    user.results.cancel()
    user.press("Esc")
    user.type("0.5\n")
    assert user.read("q") not in (before, "Q = —")


def test_the_tables_of_a_replaced_window_no_longer_follow_the_document(user, editor):
    old = user.open(models.bridge()).window
    old.preference_chosen.emit("theme", "light")
    user.qtbot.waitUntil(lambda: not isValid(old))
    user.turn_to(editor.windows[0])
    assert column(user, cuts_of(user, models.tree({"T": "and A B"}))) == ["A, B"]
