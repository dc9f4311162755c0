from PySide6.QtTest import QTest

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
