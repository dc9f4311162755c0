"""One gettext catalogue for the editor, the command line and reports."""

import locale
import os
import sys
from functools import cache

from pathcut.base.resources import RESOURCES

LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}

_language = "en"


def language() -> str:
    return _language


def set_language(code: str) -> None:
    global _language
    _language = code if code in LANGUAGES else "en"


def system_language() -> str:
    """The user's language if we speak it, else English."""
    names = [os.environ.get(variable, "") for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    code = locale.normalize(next(filter(None, names), "en"))[:2].lower()
    return code if code in LANGUAGES else "en"


@cache
def _catalogue(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    import polib

    entries = polib.pofile(str(RESOURCES / "translations" / f"{code}.po")).translated_entries()
    return {entry.msgid: entry.msgstr for entry in entries}


def _(message: str, /, **values: object) -> str:
    """Translate `message` and fill in its {placeholders}."""
    translated = _catalogue(_language).get(message, message)
    return translated.format(**values) if values else translated


def N_(message: str) -> str:
    """Mark a message for the catalogue where it is defined; `_` translates it where it is shown."""
    return message
