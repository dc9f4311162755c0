"""A structure typed as text: `1 * (2 + 3) * 2of(4, 5, 6)`."""

import re

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_BRACKETS
from pathcut.editing.names import cleaned_name
from pathcut.model.parts import Bridge, Leaf, Part, in_parallel, in_series

_SERIES, _PARALLEL, _COMMAS = set("*·×&"), set("+|"), set(",;")
_SIGNS = "()" + "".join(_SERIES | _PARALLEL | _COMMAS)
_TOKEN = re.compile(rf'"[^"]*"|[^\s"{re.escape(_SIGNS)}][^"{re.escape(_SIGNS)}]*|\S')
_VOTE = re.compile(r"([0-9]{1,6})\s*(?:of|из|із|з)", re.IGNORECASE)
_BRIDGE = ("bridge", "мост", "мостик", "міст", "місток")


def parse_structure(text: str) -> Part:
    """`*` is series and binds tighter than `+`, which is parallel. A name with signs in it goes in quotes."""
    parser = _Parser(text)
    whole = parser.parallel(0)
    if parser.token:
        raise parser.error(_("“*” or “+” is expected."))
    return whole


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [
            ("", len(text)),
            *((found[0].strip(), found.start()) for found in list(_TOKEN.finditer(text))[::-1]),
        ]

    @property
    def token(self) -> str:
        return self._tokens[-1][0]

    def _take(self) -> str:
        return self._tokens.pop()[0]

    def error(self, message: str) -> PathcutError:
        return PathcutError(_("At character {number}: {message}", number=self._tokens[-1][1] + 1, message=message))

    def parallel(self, depth: int) -> Part:
        if depth > MAX_BRACKETS:
            raise self.error(_("Elements are nested more than {limit} deep.", limit=MAX_BRACKETS))
        branches = [self._series(depth)]
        while self.token in _PARALLEL:
            self._take()
            branches.append(self._series(depth))
        return in_parallel(branches)

    def _series(self, depth: int) -> Part:
        parts = [self._operand(depth)]
        while self.token in _SERIES:
            self._take()
            parts.append(self._operand(depth))
        return in_series(parts)

    def _operand(self, depth: int) -> Part:
        if self.token == "(":
            self._take()
            return self._closed(self.parallel(depth + 1))
        if self.token in _SIGNS or not self.token.strip('" '):
            raise self.error(_("The name of an element or “(” is expected."))
        word = self._take()
        if self.token != "(":
            # With the sign left out, "1 2" would silently be one element.
            if re.fullmatch(r"[0-9]+(\s+[0-9]+)+", word):
                raise self.error(_("“*” or “+” is expected between the numbers in “{text}”.", text=word))
            return Leaf(cleaned_name(word.strip('"')))
        vote = _VOTE.fullmatch(word)
        if vote is None and word.lower() not in _BRIDGE:
            raise self.error(_("“*” or “+” is expected."))
        members: list[Part] = []
        while not members or self.token in _COMMAS:
            self._take()
            members.append(self.parallel(depth + 1))
        if vote is None and len(members) != 5:
            raise self.error(_("A bridge has five parts, not {count}.", count=len(members)))
        if vote is not None and not 1 <= int(vote[1]) <= len(members):
            raise self.error(_("A group of {count} cannot need {need}.", count=len(members), need=vote[1]))
        return self._closed(Bridge(tuple(members)) if vote is None else in_parallel(members, int(vote[1])))

    def _closed(self, part: Part) -> Part:
        if self.token != ")":
            raise self.error(_("“)” is expected."))
        self._take()
        return part
