import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from pathcut.ui.application import Editor, qt_application
from support.user import User


@pytest.fixture(scope="session")
def application(qapp):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    return qt_application()


@pytest.fixture
def editor(application, tmp_path, monkeypatch):
    monkeypatch.setenv("PATHCUT_HOME", str(tmp_path / "home"))
    editor = Editor("en")
    yield editor
    for window in list(editor.windows):
        window.recovery.discard()
        window.hand_over()
    QApplication.clipboard().clear()
    editor.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def user(qtbot, editor):
    """At the start page, on a screen of 1366 by 768 less its taskbar and title bar."""
    window = editor.new_window()
    window.showNormal()
    window.resize(1366, 700)
    user = User(qtbot, window)
    yield user
    user.leave()
    assert not user.surprises
    assert not user.answers
