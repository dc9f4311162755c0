"""Explains each letter once, under the first formula that has it."""

from collections.abc import Iterable, Iterator

from pathcut.base.i18n import _
from pathcut.report.document import Block, Legend
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import Token, tokens


def _meanings() -> dict[str, str]:
    """The letters whose meaning never changes. A step's own sentence explains the others."""
    return {
        "P": _("the probability of failure-free operation of the system"),
        "Q": _("the probability of failure of the system"),
        "p": _("the probability of failure-free operation of the element in the index"),
        "q": _("the probability of failure of the element in the index"),
        "λ": _("the failure rate"),
        "t": _("the time in operation"),
        "T": _("the mean life"),
        "β": _("the shape parameter"),
        "η": _("the scale parameter"),
        "φ": _("the structure function"),
        "s": _("the probability that the switch works"),
        "d": _("the failure rate of a waiting spare over that of a working unit"),
        "τ": _("the element's own time in operation"),
        _("open"): _("the index of an open circuit"),
        _("short"): _("the index of a short circuit"),
    }


def _letters(token: Token) -> Iterator[str]:
    mode = token.below.partition(" ")[0]
    has_mode = token.text in ("q", "Q") and mode in (_("open"), _("short"))
    # With a mode of failure, Q is not the system's whole probability of failure.
    if token.kind == "letter" and not (has_mode and token.text == "Q"):
        yield token.text
    if has_mode:
        yield mode
    yield token.above


def with_legends(blocks: Iterable[Block]) -> Iterator[Block]:
    unexplained = _meanings()
    for block in blocks:
        yield block
        if isinstance(block, Equation) and block.expression is not None and block.left is None:
            letters = dict.fromkeys(letter for token in tokens(block) for letter in _letters(token))
            if entries := tuple((letter, unexplained.pop(letter)) for letter in letters if letter in unexplained):
                yield Legend(entries)
