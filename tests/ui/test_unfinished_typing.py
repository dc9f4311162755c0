import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolBar

from support import models
from support.user import LEFT, NONE


def half_typed(user):
    user.open(models.typed("1 * 2")).wait()
    user.click("1")
    user.type(".5")


def test_a_click_on_a_results_tab_enters_the_value(user):
    half_typed(user)
    bar = user.workspace.pages.tabBar()
    QTest.mouseClick(bar, LEFT, NONE, bar.tabRect(1).center())
    assert user.workspace.typing.editor is None
    assert user.document.project.chances("1")["1"].p == 0.5


def test_the_report_opens_with_the_value_entered(user):
    half_typed(user)
    user.answers = [lambda dialog: dialog.reject()]
    user.press("Ctrl+E")
    assert not user.answers
    assert user.document.project.chances("1")["1"].p == 0.5


def test_with_all_selected_the_field_opens_over_a_block(user):
    user.open(models.typed("1 * 2")).wait()
    user.click("1")
    user.press("Ctrl+A")
    user.type("l")
    assert any(user.workspace.typing.editor.geometry().contains(user.pixel(name)) for name in "12")


def click_tool(user, name):
    bar = user.workspace.findChild(QToolBar, "toolbar")
    QTest.mouseClick(bar.widgetForAction(user.window.commands[name]), LEFT)


COMMANDS = {
    "button": lambda user: click_tool(user, "renumber"),
    "menu": lambda user: user.menu("Diagram", "Number elements in order"),
    "key": lambda user: user.press("Ctrl+L"),
    "palette": lambda user: user.pick("block"),
    "tab": lambda user: QTest.mouseClick(user.workspace.tabs, LEFT, NONE, user.workspace.tabs.tabRect(0).center()),
    "tool": lambda user: user.menu("Design", "Parameter sweep…"),
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("place", ["canvas", "properties", "table"])
def test_whatever_comes_next_enters_the_value(user, place, command):
    user.open(models.typed("2 * 1")).click("1")
    if place == "table":
        user.turn_page(user.workspace.components)
        user.click_cell(user.workspace.components, 0, 1)
    elif place == "properties":
        QTest.mouseClick(user.workspace.properties.law.p, LEFT)
        user.press("Ctrl+A")
    user.type("0,5")
    COMMANDS[command](user)
    project = user.document.project
    assert [chance.p for chance in project.chances(project.components).values()].count(0.5) == 1


def test_the_keys_go_back_to_where_they_were(user):
    half_typed(user)
    click_tool(user, "zoom_out")
    assert user.canvas.hasFocus()
    user.turn_page(table := user.workspace.components)
    user.click_cell(table, 0, 1)
    user.type("0.4")
    click_tool(user, "zoom_in")
    assert table.hasFocus()


def test_a_refusal_outlasts_the_command_that_ended_the_typing(user):
    user.open(models.typed("2 * 1")).click("1")
    user.type("7")
    click_tool(user, "renumber")
    assert (user.document.undo_stack.undoText(), user.refusal is None) == ("Rename", False)
    user.press("S")
    assert user.refusal is None


def test_another_window_enters_a_whole_value_and_leaves_half_of_one(user, editor):
    half_typed(user)
    other = editor.new_window()
    other.activateWindow()
    user.qtbot.waitUntil(other.isActiveWindow)
    assert user.document.project.chances("1")["1"].p == 0.5
    user.focus_window()
    user.type("q")
    other.activateWindow()
    user.qtbot.waitUntil(other.isActiveWindow)
    user.focus_window()
    user.type("0.25\n")
    assert user.document.project.chances("1")["1"].p == 0.75


def test_a_half_typed_value_never_lands_in_the_next_project(user):
    half_typed(user)
    user.document.open(models.typed("1 + 2"))
    assert user.workspace.typing.editor is None
    assert user.document.project.chances("1")["1"].p == 0.9
    assert not user.document.is_modified
