"""Minimal paths or cuts as CSV, written a page at a time."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from pathcut.base.i18n import _
from pathcut.model.descriptions import set_probability_title
from pathcut.model.sets import MinimalSet, SetKind

# A spreadsheet set to another separator would start a cell here, and take it for a formula.
_BEFORE_FORMULA = re.compile(r'(?<=[,;\t\r\n])(?=["=+\-@])')


def _lines(rows: Iterable[Sequence[object]], *, decimal_comma: bool) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";" if decimal_comma else ",").writerows(rows)
    return text.getvalue().encode(errors="replace")


def csv_parts(
    pages: Iterable[Sequence[MinimalSet]], kind: SetKind, whole: float | None, *, decimal_comma: bool, first: int = 1
) -> Iterator[tuple[bytes, int]]:
    """The file in pieces, each with the number of sets written so far. `whole` is the Q that cuts have a share of.

    The braces keep a set text: without them Excel would read the name 1.2 as a date and =A1 as a formula.
    """

    def number(value: float) -> str:
        return f"{value:.15G}".replace(".", "," if decimal_comma else ".")

    def row(place: int, found: MinimalSet) -> list[object]:
        share = [number(found.probability / whole)] if whole else []
        names = _BEFORE_FORMULA.sub(" ", ", ".join(found.names))
        return [place, len(found.names), number(found.probability), *share, f"{{{names}}}"]

    titles = [_("No."), _("Order"), set_probability_title(kind), *([_("Share of Q")] if whole else []), _("Elements")]
    # Without the mark, Excel reads the file in the system's code page.
    yield codecs.BOM_UTF8 + _lines([titles], decimal_comma=decimal_comma), 0
    written = 0
    for page in pages:
        rows = [row(place, found) for place, found in enumerate(page, first + written)]
        written += len(page)
        yield _lines(rows, decimal_comma=decimal_comma), written
