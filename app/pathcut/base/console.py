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
    **{"№": "No.", "°": " deg", "✓": "+", "✗": "x", "ø": "o"},
    **{"∑": "sum", "Σ": "sum", "∏": "product", "Π": "product", "λ": "lambda", "Λ": "Lambda", "µ": "mu", "∈": "in"},
    # An overline negates, so it must not vanish.
    **dict.fromkeys("\u0304\u0305", "'"),
    **{"⌈": "ceil(", "⌊": "floor(", "⌉": ")", "⌋": ")", "⊕": "xor"},
}
_SOUNDS = "a b v g g d e yo ye zh z i i yi y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_LATIN = dict(zip("абвгґдеёєжзиіїйклмнопрстуфхцчшщъыьэюя", _SOUNDS.split(), strict=True))


class _Narrow(io.TextIOWrapper):
    def write(self, text: str, /) -> int:
        super().write(_spelt_out(text, self.encoding))
        return len(text)


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program on Windows has none
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper) and _is_unicode(stream.encoding):
            stream.reconfigure(errors=_HANDLER)
        elif type(stream) is io.TextIOWrapper:
            stream.flush()
            setattr(sys, name, _Narrow(stream.buffer, stream.encoding, line_buffering=stream.line_buffering))


def as_printed(text: str) -> str:
    """What standard output will make of the text, for lining up columns."""
    return _spelt_out(text, sys.stdout.encoding) if isinstance(sys.stdout, _Narrow) else text


def _is_unicode(encoding: str) -> bool:
    return codecs.lookup(encoding).name.startswith("utf")


def _spelt_out(text: str, encoding: str) -> str:
    # Every power alike: some code pages have a ² and no ⁵, and would split p²⁵.
    text = _RAISED.sub(lambda power: "^" + lowered(power[0]).replace("−", "-"), text)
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
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _replace)
