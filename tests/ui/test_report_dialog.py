import docx
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from pathcut.ui.examples import load_example
from support import models

LEFT = Qt.MouseButton.LeftButton


def previewed(user, dialog):
    user.qtbot.waitUntil(lambda: dialog.pages.count() > 0, timeout=60_000)
    return dialog.pages.count()


def test_the_choices_reach_the_file_and_are_remembered(user, tmp_path):
    user.open(models.bridge())
    seen = {}

    def fill_in(dialog):
        form = dialog.form
        QTest.keyClick(form.look, Qt.Key.Key_Down)
        QTest.mouseClick(form.sections["importance"], LEFT, pos=QPoint(8, 8))
        QTest.mouseClick(form.tabBar(), LEFT, pos=form.tabBar().tabRect(1).center())
        QTest.mouseClick(form.methods["cuts"], LEFT, pos=QPoint(8, 8))
        QTest.keyClicks(form.details["author"], "The Author, Jr")
        QTest.keyClick(dialog.format, Qt.Key.Key_Down)
        seen["pages"] = previewed(user, dialog)
        QTest.mouseClick(dialog.export, LEFT)

    def look(dialog):
        seen["setup"], seen["suffix"] = dialog.form.setup(), dialog.suffix
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    user.answers = [fill_in, tmp_path / "work"]
    with user.qtbot.waitSignal(user.window.exports.written, timeout=60_000):
        user.press("Ctrl+E")
    text = " ".join(docx.Document(tmp_path / "work.docx").element.xpath("//w:t/text()"))
    assert seen["pages"] > 1
    assert all(each in text for each in ("The Author, Jr", "Key-element decomposition", "Method of minimal cuts"))
    assert "Importance" not in text

    user.answers = [look]
    user.press("Ctrl+E")
    setup = seen["setup"]
    assert (setup.details.author, setup.style.indent, seen["suffix"]) == ("The Author, Jr", 15, ".docx")
    assert setup.has("title")
    assert not setup.has("importance")


def test_a_method_that_does_not_apply_says_why_and_holds_the_export(user):
    user.window.files.open_example("diode-quad")
    seen = []

    def look(dialog):
        dialog.form.methods["cuts"].click()
        user.qtbot.waitUntil(lambda: not dialog.export.isEnabled(), timeout=60_000)
        seen.extend([dialog.pages.count(), dialog.status.text()])
        dialog.reject()

    user.answers = [look]
    user.press("Ctrl+E")
    assert seen == [0, "Three-state elements are worked by reduction or by enumeration."]


def test_a_state_model_is_offered_no_methods_sets_or_importance(user):
    seen = []

    def look(dialog):
        seen.extend(name for name, box in dialog.form.sections.items() if box.isHidden())
        seen.append(dialog.form.isTabVisible(1))
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    user.open(load_example("two-pumps")).answers = [look]
    user.press("Ctrl+E")
    assert seen == ["sets", "importance", False]
