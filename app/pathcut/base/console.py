"""Output that stays readable in a legacy code page, which is what Windows gives a pipe or a redirected file."""

import codecs
import io
import os
import re
import sys
import unicodedata

from pathcut.base.numbers import lowered

_HANDLER = "pathcut-readable"
_RAISED = re.compile("[⁰¹²³⁴-⁹⁻]+")
_SIGNS = {
    **dict.fromkeys("“”„«»", '"'),
    **dict.fromkeys("‘’ʼ′", "'"),
    **dict.fromkeys("−–—‑─", "-"),
    **dict.fromkeys("·×⋅∙•", "*"),
    **{"→": "->", "←": "<-", "↔": "<->", "⇄": "<->", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "±": "+-"},
    **{"∞": "inf", "√": "sqrt", "¬": "!", "∧": "&", "∨": "|", "∪": "U", "∩": "&", "∫": "integral ", "∂": "d"},
    **{"№": "No.", "°": " deg"},
    **{"∑": "sum", "Σ": "sum", "∏": "product", "Π": "product", "λ": "lambda", "Λ": "Lambda", "µ": "mu", "∈": "in"},
    # An overline negates, so it must not vanish.
    **dict.fromkeys("\u0304\u0305", "'"),
    **{"⌈": "ceil(", "⌊": "floor(", "⌉": ")", "⌋": ")", "⊕": "xor"},
}
_SOUNDS = "a b v g g d e yo ye zh z i i yi y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_LATIN = dict(zip("абвгґдеёєжзиіїйклмнопрстуфхцчшщъыьэюя", _SOUNDS.split(), strict=True))


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program on Windows has none
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def as_printed(text: str) -> str:
    """What standard output will make of the text, for lining up columns."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)


def _stand_in(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if (latin := _LATIN.get(character.lower())) is not None:
        return latin.capitalize() if character.isupper() else latin
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        word = name.partition(" LETTER ")[2].split()[0]
        return word.capitalize() if character.isupper() else word.lower()
    plain = "".join(each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each))
    return plain if plain and plain.isascii() else character.encode("ascii", "backslashreplace").decode()


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, start = error.object, error.start
    if power := _RAISED.match(text, start):
        return "^" + lowered(power[0]).replace("−", "-"), power.end()
    return _stand_in(text[start]), start + 1


codecs.register_error(_HANDLER, _replace)
