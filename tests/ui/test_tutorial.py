import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDockWidget, QLabel, QTabBar

from pathcut.base.i18n import LANGUAGES, _
from pathcut.model.items import component_at
from pathcut.ui.panels.tutorial import TUTORIALS, Tutorial
from pathcut.ui.report_dialog import ReportDialog
from support import models
from support.user import LEFT


def page(language):
    return " ".join((TUTORIALS / f"{language}.md").read_text(encoding="utf-8").split())


def numbers(text):
    return re.findall(r"\d+[.,]\d+", text)


def speak(user, editor, language):
    if language != "en":
        old = user.window
        user.menu("View", "Language", LANGUAGES[language])
        user.qtbot.waitUntil(lambda: old not in editor.windows)
        user.turn_to(editor.windows[0])


def menu(user, first, *titles):
    user.menu(_(first).replace("&", ""), *map(_, titles))


def lit(user):
    return {component_at(user.diagram, item) for item, look in user.canvas.emphasis.items() if look == "lit"}


def cell(table, column):
    return table.model().index(0, column).data()


def export_as_coursework(dialog):
    form = dialog.form
    QTest.keyClick(form.look, Qt.Key.Key_Down)
    assert form.look.currentText() == _("Coursework")
    QTest.mouseClick(form.tabBar(), LEFT, pos=form.tabBar().tabRect(2).center())
    assert form.details["author"].isVisible()
    QTest.keyClicks(form.details["author"], "The Author")
    QTest.mouseClick(dialog.export, LEFT)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_its_steps_give_the_numbers_that_it_prints(user, editor, tmp_path, language):
    speak(user, editor, language)
    menu(user, "&Help", "Tutorial")
    space, shown = user.workspace, user.window.findChild(Tutorial).page.toPlainText()
    typed = re.findall(r"`([\d.,]+)`", page(language))
    printed = iter(numbers(re.sub("`.*?`", "", page(language))))
    assert numbers(shown) == numbers(page(language))

    def read_next(text):
        assert next(printed) in numbers(text)

    menu(user, "&File", "New block diagram")
    for piece in ("block", "bridge", "m_of_n"):
        user.pick(piece)
    read_next(user.read())
    assert float(next(printed).replace(",", ".")) == user.document.project.components["1"].law.value

    user.click("1")
    user.type("\t".join(typed[:5]) + "\n")
    read_next(user.read())

    user.turn_page(space.cuts)
    user.wait()
    assert space.cuts.table.model().rowCount() == 8
    user.click_cell(space.cuts.table, 0)
    assert lit(user) == {"1"}
    user.turn_page(space.importance)
    user.wait()
    assert cell(space.importance.table, 0) == "1"
    read_next(cell(space.importance.table, 2))

    user.click("1")
    user.press("P")
    assert list(user.document.selected_components) == ["10"]
    user.type(typed[5] + "\n")
    read_next(answer := user.read())
    menu(user, "&Diagram", "Number elements in order")
    assert {"in>1", "in>2"} <= user.links

    user.turn_page(space.solution)
    user.wait()
    assert space.solution.method.currentText() == _("Reduction by quasi-elements")
    QTest.mouseClick(space.solution.next, LEFT)
    assert lit(user) == {"1", "2"}
    space.solution.method.setFocus()
    user.press(*["Down"] * 4)
    assert (user.read(), space.solution.method.currentText()) == (answer, _("Method of minimal cuts"))

    user.answers = [tmp_path / "first.pathcut", export_as_coursework, tmp_path / "first.pdf"]
    menu(user, "&File", "Save")
    with user.qtbot.waitSignal(user.window.exports.written, timeout=60_000):
        menu(user, "&File", "Export report…")
    report = " ".join(" ".join(each.extract_text() for each in PdfReader(tmp_path / "first.pdf").pages).split())
    assert all(each in report for each in ("The Author", _("Method of minimal cuts"), *numbers(answer)))

    QTest.mouseClick(user.canvas.viewport(), LEFT, pos=QPoint(4, 4))
    user.press("Ctrl+A")
    user.type(f"l{typed[6]}\n")
    read_next(user.read())
    assert user.document.project.time == 1000
    user.turn_page(space.time)
    user.wait()
    read_next(space.time.measures.toPlainText())
    assert list(printed) == []


def menu_paths(menu, before=()):
    for action in menu.actions():
        yield " > ".join(path := (*before, action.text().replace("&", "")))
        if action.menu():
            yield from menu_paths(action.menu(), path)


def words_in(window):
    yield from (each.text() for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind))
    yield from (dock.windowTitle() for dock in window.findChildren(QDockWidget))
    yield from (box.itemText(index) for box in window.findChildren(QComboBox) for index in range(box.count()))
    for bar in window.findChildren(QTabBar):
        yield from (bar.tabText(index).split(" (")[0] for index in range(bar.count()))


@pytest.mark.parametrize("language", LANGUAGES)
def test_it_quotes_the_words_of_the_interface(user, editor, language):
    speak(user, editor, language)
    user.open(project := models.bridge())
    dialog = ReportDialog(user.window, project, project.diagram().name, None)
    known = {*menu_paths(user.window.menuBar()), *words_in(user.window)}
    dialog.reject()
    quoted = re.findall(r"\*\*(.+?)\*\*", page(language))
    assert len(quoted) == page("en").count("**") / 2 > 20
    assert set(quoted) - known == set()
    assert [each.replace(",", ".") for each in numbers(page(language))] == numbers(page("en"))


def test_it_opens_from_the_start_page_beside_the_editor_and_leaves_it_the_keys(user):
    button = next(button for button in user.window.start_page.buttons if "Tutorial" in button.text())
    QTest.mouseClick(button, LEFT)
    user.press("Ctrl+N")
    (tutorial,) = user.window.findChildren(Tutorial)
    assert not tutorial.geometry().intersects(user.window.centralWidget().geometry())
    QTest.mouseClick(tutorial.page.viewport(), LEFT)
    assert QApplication.focusWidget() is user.canvas
    tutorial.close()
    user.menu("Help", "Tutorial")
    assert [each.isVisible() for each in user.window.findChildren(Tutorial)] == [True]
