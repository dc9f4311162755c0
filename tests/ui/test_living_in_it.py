import re

import pytest
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QLabel, QLineEdit, QSpinBox, QTabBar

from pathcut.base.i18n import LANGUAGES, set_language
from pathcut.drawing.draw import draw
from pathcut.engine.analysis import Analysis
from pathcut.model.problems import find_problems
from pathcut.ui.examples import EXAMPLES, load_example
from pathcut.ui.panels.cell_table import CellTable
from support import models
from support.pictures import crossings, faults
from support.user import LEFT


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_valid_and_clean_in_every_language(name, code):
    set_language(code)
    project = load_example(name)
    for diagram in project.diagrams:
        analysis = Analysis(project, diagram.name)
        drawing = draw(diagram, project, analysis.values())
        assert (find_problems(project, diagram.name), faults(drawing), crossings(drawing)) == ([], [], 0)


def choose_preference(user, editor, *titles):
    old = user.window
    user.menu("View", *titles)
    user.qtbot.waitUntil(lambda: editor.windows[0] is not old)
    user.turn_to(editor.windows[0])


def test_an_example_opens_from_the_start_page(user):
    QTest.mouseClick(user.window.start_page.examples["coursework"], LEFT)
    assert user.read() == "P = 0.949641"


@pytest.mark.parametrize("code", ["ru", "uk"])
def test_switching_the_language_keeps_the_work_and_leaves_no_english(user, editor, code):
    user.open(models.bridge()).click("3")
    user.type("0.5\n")
    choose_preference(user, editor, "Language", LANGUAGES[code])
    assert (user.read(), user.window.isWindowModified()) == ("P = 0,972", True)
    user.press("Ctrl+Z")
    assert user.read() == "P = 0,97848"
    texts = [each.text() for kind in (QAction, QLabel, QAbstractButton) for each in user.window.findChildren(kind)]
    texts += [bar.tabText(index) for bar in user.window.findChildren(QTabBar) for index in range(bar.count())]
    words = {word for text in texts for word in re.findall("[A-Za-z][a-z]{2,}", text.replace("Open-PSA", ""))}
    # "Scheme" is the user's own name for the diagram, and the undo step was named before the switch.
    assert words <= {"Pathcut", "English", "Language", "Tab", "Scheme", "Change", "probability"}


def test_the_dark_theme_reaches_the_canvas_and_is_remembered(user, editor):
    user.open(models.bridge())
    assert user.canvas.grab().toImage().pixelColor(3, 3).lightness() > 200
    choose_preference(user, editor, "Theme", "Dark")
    assert user.canvas.grab().toImage().pixelColor(3, 3).lightness() < 60
    assert user.window.palette().window().color().lightness() < 60


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("name", ["coursework", "tank-overflow"])
def test_the_window_fits_a_small_screen(editor, code, name):
    set_language(code)
    window = editor.new_window()
    window.files.open_example(name)
    QTest.qWait(1)
    least = window.minimumSizeHint()
    assert (least.width() <= 1280, least.height() <= 660) == (True, True)


def test_the_layout_of_the_panels_is_remembered(user, editor):
    user.open(models.bridge()).menu("View", "Properties")
    user.window.close()
    user.turn_to(editor.new_window())
    user.open(models.bridge())
    assert [dock.isVisible() for dock in user.workspace.docks] == [True, True, False, True]


def test_every_control_has_a_name_for_a_screen_reader(user):
    user.open(models.bridge())
    kinds = (QAbstractButton, QLineEdit, QComboBox, QSpinBox, QAbstractItemView, QTabBar)
    controls = [
        each for kind in kinds for each in user.window.findChildren(kind) if each.isVisible() and each.focusPolicy()
    ]
    named = [each for each in controls if each.accessibleName() or (isinstance(each, QAbstractButton) and each.text())]
    assert len(named) > 15
    assert [each.objectName() or type(each) for each in controls if each not in named] == []


def test_no_two_commands_share_a_key(user):
    """A table's own keys may be the canvas's too, but not the window's."""
    tables = user.window.findChildren(CellTable)
    in_tables = {action for table in tables for action in table.actions()}
    others = [action for action in user.window.findChildren(QAction) if action not in in_tables]
    everywhere = [action for action in others if action not in user.canvas.actions()]
    for actions in (others, *([*everywhere, *table.actions()] for table in tables)):
        keys = [key.toString() for action in actions for key in action.shortcuts()]
        assert {"Ctrl+S", "Ctrl+Z", "Ctrl+C"} <= set(keys)
        assert sorted(keys) == sorted(set(keys))
