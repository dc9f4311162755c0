"""What a report says of paths or cuts that are too many to list: their counts by order, and the most probable."""

from collections.abc import Iterator

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_probability
from pathcut.engine.sets.catalogue import SetCatalogue
from pathcut.model.descriptions import set_probability_title
from pathcut.model.sets import MinimalSet, SetKind, SetQuery, order_rows, share_meaning, share_text
from pathcut.report.document import Block, Paragraph, note
from pathcut.solutions.steps import Column, Table

_MAX_SETS = 50
# About two pages of names: a large tree's path can hold hundreds.
_MAX_NAMES = 500


def many_sets(catalogue: SetCatalogue, kind: SetKind) -> Iterator[Block]:
    try:
        title = _("Minimal paths by order") if kind == "paths" else _("Minimal cuts by order")
        yield Table(title, (Column(_("Order"), "right"), Column(_("Count"), "right")), order_rows(catalogue.orders()))
    except TooLargeError:
        yield note(_("There are too many sets to count them by order."))
    if not (listed := _most_probable(catalogue)):
        return
    whole = catalogue.whole
    sentences = [_("Only the most probable are listed: {count}.", count=len(listed)), share_meaning() if whole else ""]
    yield Paragraph(" ".join(sentences).strip(), leads_in=True)
    columns = (
        Column(_("No."), "right"),
        Column(_("Elements"), stretches=True),
        Column(_("Order"), "right"),
        Column(set_probability_title(kind)),
        Column(_("Share of Q"), "right"),
    )
    rows = [
        (str(place), ", ".join(names), str(len(names)), format_probability(chance, rest), share_text(chance, whole))
        for place, (names, chance, rest) in enumerate(listed, 1)
    ]
    title, width = (_("The most probable paths") if kind == "paths" else _("The most probable cuts")), 5 if whole else 4
    yield Table(title, columns[:width], tuple(row[:width] for row in rows))


def _most_probable(catalogue: SetCatalogue) -> list[MinimalSet]:
    listed, names = [], 0
    for found in catalogue.listed(SetQuery("probability"), 0, _MAX_SETS):
        if (names := names + len(found.names)) > _MAX_NAMES:
            break
        listed.append(found)
    return listed
