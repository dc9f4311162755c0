import ast
import string

import polib
import pytest

from pathcut.base.i18n import system_language
from update_translations import CATALOGUES, ROOT, messages


def placeholders(text):
    return sorted(name for _, name, _, _ in string.Formatter().parse(text) if name is not None)


@pytest.mark.parametrize("code", CATALOGUES)
def test_every_message_is_translated_with_its_placeholders(code):
    """If this fails, run packaging/update_translations.py and fill in what it adds."""
    translated = {entry.msgid: entry.msgstr for entry in polib.pofile(str(CATALOGUES[code])).translated_entries()}
    assert set(translated) == set(messages())
    assert [text for text in translated if placeholders(text) != placeholders(translated[text])] == []


def test_no_error_is_raised_with_words_that_bypass_the_catalogue():
    def is_worded(node):
        pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
        return any(isinstance(piece, ast.Constant) and any(map(str.isalpha, str(piece.value))) for piece in pieces)

    bare = [
        f"{path.name}:{node.lineno}"
        for path in ROOT.glob("app/**/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("PathcutError", "TooLargeError", "Paragraph", "Step")
        if is_worded(node.args[0])
    ]
    assert bare == []


@pytest.mark.parametrize(("value", "code"), [("uk_UA.UTF-8", "uk"), ("ru:en", "ru"), ("de_DE", "en")])
def test_the_language_follows_the_system(monkeypatch, value, code):
    monkeypatch.setenv("LANGUAGE", value)
    assert system_language() == code
