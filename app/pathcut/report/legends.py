"""Explains each letter once, under the first formula that has it."""

from collections.abc import Iterable, Iterator

from pathcut.base.i18n import _
from pathcut.report.document import Block, Legend
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import tokens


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
    }


def with_legends(blocks: Iterable[Block]) -> Iterator[Block]:
    unexplained = _meanings()
    for block in blocks:
        yield block
        if isinstance(block, Equation) and block.expression is not None:
            letters = dict.fromkeys(token.text for token in tokens(block) if token.kind == "letter")
            if entries := tuple((letter, unexplained.pop(letter)) for letter in letters if letter in unexplained):
                yield Legend(entries)
