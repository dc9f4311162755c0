"""The text of a file, however it was saved. A code page is taken only where the words bear it out."""

import codecs
import re
from contextlib import suppress

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 16
_CYRILLIC = "А-яЁёЄєІіЇїҐґ"
# Whatever is neither ASCII nor a sign that is at home in Russian and Ukrainian text, with the letters around it.
_WORD = re.compile(r"[^\0-@\[-`{-\x7f\xa0«»„“”‘’–—…•№°±·µ‰]+")
_CYRILLIC_LETTER = re.compile(f"[{_CYRILLIC}]")
_LETTERS = re.compile(f"[A-Za-z{_CYRILLIC}]+")


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, gives away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    # Digits, spaces and line ends have a zero byte in any language; a stray zero in other text does not count.
    if 20 * abs(even - odd) <= len(head) // 2:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def decode(data: bytes, encoding: str | None = None) -> str:
    """In the given encoding; else in the marked one, UTF-8 or Windows-1251."""
    encoding = encoding or marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeError as error:
        start = getattr(error, "start", 0)
    except LookupError:
        raise PathcutError(_("The encoding “{name}” is unknown.", name=encoding)) from None
    if encoding is None and _is_windows_1251(data[max(0, start - 100) : start + _SAMPLE]):
        with suppress(UnicodeError):
            return data.decode("windows-1251")
    line = data.count(b"\n", 0, start) + 1
    if encoding is None:
        raise PathcutError(_("Line {line} is neither UTF-8 nor Windows-1251 text. Save the file as UTF-8.", line=line))
    raise PathcutError(_("Line {line} is not {encoding} text. Save the file as UTF-8.", line=line, encoding=encoding))


def _is_windows_1251(sample: bytes) -> bool:
    """Other code pages, and UTF-8 with a damaged byte, give stray signs, mixed alphabets or inverted case."""
    as_utf8 = [letter for letter in sample.decode(errors="replace") if not letter.isascii()]
    if 2 * as_utf8.count("\ufffd") <= len(as_utf8):
        return False
    words = [word for word in _WORD.findall(sample.decode("windows-1251", errors="replace")) if not word.isascii()]
    return 4 * sum(len(word) for word in words if not _is_cyrillic_word(word)) <= sum(map(len, words))


def _is_cyrillic_word(word: str) -> bool:
    # A few Latin letters are usual, above all i for і. KOI8 reads as this code page with the case inverted.
    is_inverted = len(word) > 3 and word.swapcase().istitle()
    return bool(_LETTERS.fullmatch(word)) and 2 * len(_CYRILLIC_LETTER.findall(word)) > len(word) and not is_inverted
