"""What a newcomer must be able to see, and not be misled by."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pathcut.base.i18n import set_language
from pathcut.ui.examples import load_example
from pathcut.ui.panels.tutorial import Tutorial
from pathcut.ui.studies.menu import design_tools
from support import models
from support.user import LEFT


@pytest.fixture
def in_ukrainian(user, editor):
    set_language("uk")
    window = editor.new_window()
    window.showNormal()
    window.resize(1366, 700)
    user.turn_to(window)
    yield user
    set_language("en")


def settle():
    for _ in range(5):
        QApplication.processEvents()


def test_the_tutorial_and_the_examples_both_have_room(in_ukrainian):
    window, page = in_ukrainian.window, in_ukrainian.window.start_page
    QTest.mouseClick(page.buttons[-1], LEFT)
    settle()
    assert (window.width(), window.findChild(Tutorial).width()) == (1366, 330)
    assert max(card.geometry().right() for card in page.examples.values()) < page.viewport().width()
    in_ukrainian.open(models.bridge())
    assert window.findChild(Tutorial).width() == 330


def test_hints_are_whole(in_ukrainian):
    user = in_ukrainian.open(models.typed("1 * 2of(2, 3, 4)"))
    hint = user.workspace.properties.form.hint
    voter = next(key for key, node in user.diagram.nodes.items() if node.need > 1)
    for target in ("1", voter, "in>1", "2", voter):
        user.click(target)
        settle()
        text = hint.fontMetrics().boundingRect(hint.contentsRect(), Qt.TextFlag.TextWordWrap, hint.text())
        assert 0 < text.height() <= hint.contentsRect().height()
        assert hint.parentWidget().rect().contains(hint.geometry())


@pytest.mark.parametrize(("example", "tool"), [("best-spares", "optimize"), ("power-supply", "sweep")])
def test_an_example_leads_to_its_question(user, example, tool):
    QTest.mouseClick(user.window.start_page.examples[example], LEFT)
    banner = user.workspace.questions
    assert [name for name, button in banner.buttons.items() if button.isVisible()] == [tool]
    QTest.mouseClick(banner.buttons[tool], LEFT)
    assert design_tools(user.window).windows[tool].inquiry.study in user.document.project.studies
    assert not user.open(models.bridge()).workspace.questions.isVisible()


def test_a_state_model_says_what_its_numbers_are(user):
    space = user.open(load_example("two-pumps")).workspace
    user.qtbot.waitUntil(lambda: "That is not Q" in space.graph.summary.text(), timeout=60_000)
    assert space.state_page.rules.cells._titles[2] == "Rate, 1/h"


def test_a_block_names_the_diagram_that_it_stands_for(user):
    user.open(models.typed("1 * 2"))
    user.menu("Diagram", "Add a fault tree")
    user.document.show(user.document.project.diagram_names[0])
    user.click("1")
    user.menu("Diagram", "Stand for a diagram", "Tree")
    assert user.workspace.properties.form.hint.text().startswith("Stands for: Tree.")


def test_a_parameter_keeps_its_description_under_a_new_name(user):
    table = user.open(models.bridge()).workspace.parameters
    user.turn_page(table)
    user.click_cell(table, 0, 0)
    user.type("k\t2\tLoad factor\n")
    user.click_cell(table, 0, 0)
    user.type("load\n")
    assert user.document.project.parameter_labels == {"load": "Load factor"}
    user.click_cell(table, 0, 0)
    user.press("Del")
    assert not user.document.project.parameter_labels


def test_the_report_dialog_takes_a_title_and_either_decimal_mark(in_ukrainian):
    seen = []

    def fill_in(dialog):
        spacing, indent = dialog.form.measures["line_spacing"], dialog.form.measures["indent"]
        QTest.keyClicks(dialog.form.title, "Pumps")
        seen.append(spacing.text())
        for spin, text in ((spacing, "1.25"), (indent, "12,5")):
            spin.selectAll()
            QTest.keyClicks(spin, text)
            seen.append((spin.text(), spin.value()))
        dialog.reject()

    in_ukrainian.open(models.bridge()).answers = [fill_in]
    in_ukrainian.press("Ctrl+E")
    assert seen == ["1,1", ("1,25", 1.25), ("12,5", 12.5)]
    assert in_ukrainian.document.project.title == "Pumps"


def test_variants_start_from_the_open_file(user, tmp_path):
    seen = []

    def look(dialog):
        seen.append((dialog.schemes.text(), "last saved" in dialog.log.toPlainText()))
        dialog.reject()

    user.open(models.bridge()).answers = [tmp_path / "mine", look, look]
    user.press("Ctrl+S")
    for _ in range(2):
        user.menu("File", "Variants for a class…")
        user.focus_window()
        user.click("1")
        user.type("0.5\n")
    assert seen == [(str(tmp_path / "mine.pathcut"), is_modified) for is_modified in (False, True)]
