"""The report's lists of minimal paths and cuts."""

from collections.abc import Iterator

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability
from pathcut.engine.analysis import Analysis
from pathcut.model.descriptions import set_probability_title
from pathcut.model.sets import SetKind
from pathcut.report.document import Block, Heading, Paragraph, note
from pathcut.report.many_sets import many_sets
from pathcut.solutions.steps import Column, Table

MAX_LISTED_SETS = 100


def minimal_sets(analysis: Analysis, kind: SetKind) -> Iterator[Block]:
    if analysis.state_life:
        return
    if kind == "paths":
        title = _("Minimal paths")
        meaning = _("A minimal path is a least set of elements whose working keeps the system working.")
    else:
        title = _("Minimal cuts")
        meaning = _("A minimal cut is a least set of elements whose failure stops the system.")
    yield Heading(title, 2)
    try:
        catalogue = analysis.set_catalogue(kind)
    except TooLargeError as error:
        yield note(str(error))
        return
    sentences = [meaning, _("Total: {count}.", count=format_count(catalogue.count))]
    yield Paragraph(" ".join(filter(None, [*sentences, analysis.sets_warning])), leads_in=bool(catalogue.count))
    if catalogue.count > MAX_LISTED_SETS:
        yield from many_sets(catalogue, kind)
        return
    columns = (
        Column(_("No."), "right"),
        Column(_("Elements"), stretches=True),
        Column(_("Order"), "right"),
        Column(set_probability_title(kind)),
    )
    rows = tuple(
        (
            str(number),
            ", ".join(each.names) or "∅",
            str(len(each.names)),
            format_probability(each.probability, each.complement),
        )
        for number, each in enumerate(catalogue.first(MAX_LISTED_SETS).listed, 1)
    )
    if rows:
        yield Table(title, columns, rows)
