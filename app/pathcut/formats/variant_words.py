"""What the words in a table of variants mean, in English, Russian or Ukrainian."""

import re
import unicodedata
from typing import Literal, TypeAlias

from pathcut.model.components import Side
from pathcut.model.project import Method

MethodScope: TypeAlias = Literal["whole", "majority", "bridge"]

_NUMBER = r"(?:no|nr|n|#|number|номер)"
_VARIANT = re.compile(rf"(?:{_NUMBER} ?)?(?:variant|var|вариант|варіант|вар)[ауы]?(?: {_NUMBER}| задания| завдання)?")
_ELEMENT = r"(?:element|элемент|елемент|эл|ел)[аы]?\.?"
_SIDES: dict[str, Side] = {"p": "p", "р": "p", "q": "q"}
_SIDE_AND_NAME = re.compile(r"([pPрРqQ])(?:[ _]*\((.+)\)|[ _]+(.+)|([0-9].*)|(?<=[pрq])([A-ZА-Я].*))")
_WORKS = r"безотказн|безвідмовн|failure.free|success|surviv|working|\breliability|\bнадежност|\bнадійн|\b[pр]_?[iі]?\b"
_FAILS = r"отказ|відмов|fail|unreliability|ненадежност|ненадійн|\bq_?[iі]?\b"
_OTHER_MEASURE = r"интенсивн|інтенсивн|наработк|напрацюв|\brates?\b|mttf|mtbf|time to|λ|(?:lambda|л[яа]мбда)[ _]?\d"
_METHODS: dict[Method, str] = {
    "reduction": r"reduc|quasi|квази|квазі|св[её]рт|згорт|сведени|зведенн|преобразов|перетвор",
    "enumeration": r"enumerat|перебор|перебір",
    "combinatorial": r"combinator|комбинатор|комбінатор",
    "paths": r"\bpath|\bпут[еиь]|шлях",
    "cuts": r"\bcut|сечени|перер[іи]з|перетин",
    "decomposition": r"decompos|\bkey\b|разложен|особ|розклад|ключев|ключов",
    "fault-tree": r"\btree|дерев",
}


def _folded(text: str) -> str:
    # NFKC also spells № as No.
    return unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|#", _folded(text).replace("- ", "")))


def is_variant_title(text: str) -> bool:
    return bool(_VARIANT.fullmatch(_words(text)))


def is_number_title(text: str) -> bool:
    return bool(re.fullmatch(rf"{_NUMBER}(?: [пз] п)?", _words(text)))


def is_scheme_title(text: str) -> bool:
    return bool(re.search(r"scheme|diagram|схем", _folded(text)))


def method_scope(text: str) -> MethodScope | None:
    words = _folded(text)
    if re.search(r"majorit|voting|мажоритар", words):
        return "majority"
    if re.search(r"bridge|\bмост|\bміст", words):
        return "bridge"
    return "whole" if re.search(r"method|метод|способ|спосіб", words) else None


def method_named(text: str) -> Method | None:
    found = [method for method, pattern in _METHODS.items() if re.search(pattern, _folded(text))]
    return found[0] if len(found) == 1 else None


def sides_named(text: str) -> set[Side]:
    """Which of p and q a heading speaks of."""
    words = _folded(text)
    rest, works = re.subn(_WORKS, " ", words)
    found: dict[Side, object] = {"p": works, "q": re.search(_FAILS, rest)}
    return {side for side, is_named in found.items() if is_named}


def is_other_measure(text: str) -> bool:
    """A failure rate or a life, which must not be taken for a probability."""
    return bool(re.search(_OTHER_MEASURE, _folded(text)))


def has_factor(text: str) -> bool:
    """As in “q·10⁻³”, which some authors mean one way and some the other."""
    return bool(re.search(r"10 ?(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|[·×*] ?10|[xх,] ?10[-−–0]|\b1[eе]-[0-9]|‰|ppm", text))


def element_named(text: str) -> tuple[Side | None, str]:
    """“q1” gives q and 1; “Element 1” gives only the 1."""
    text = re.sub(r"\(t\)|[, (]*%\)?", "", unicodedata.normalize("NFKC", text)).strip()
    side = None
    if (found := _SIDE_AND_NAME.fullmatch(text)) and (name := next(filter(None, found.groups()[1:]))) not in "iі":
        side, text = _SIDES[found[1].lower()], name
    numbered = re.fullmatch(rf"(?:{_ELEMENT})? ?(?:no\.?)? ?([0-9]+)", text, re.IGNORECASE)
    return side, numbered[1] if numbered else text
