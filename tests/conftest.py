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


@pytest.fixture
def forgetful(monkeypatch):
    """The engine starts with no diagram kept from other tests, and leaves none."""
    from pathcut.engine import building, minimal_sets

    for memory in (building._diagrams, building._modules, minimal_sets._families):
        monkeypatch.setattr(memory, "_entries", {})
        monkeypatch.setattr(memory, "_total", 0)
