import os

import pytest

from pathcut.base.i18n import set_language

# Set QT_QPA_PLATFORM yourself to watch the editor's tests in a real window.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LANGUAGE"] = "en"


@pytest.fixture(autouse=True)
def english():
    yield
    set_language("en")
