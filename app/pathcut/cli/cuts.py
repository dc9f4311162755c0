"""`pathcut cuts`."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from pathcut._api import DEFAULT_SET_LIMIT
from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.files import write_atomically
from pathcut.base.i18n import N_, _, language
from pathcut.base.numbers import format_count, format_probability
from pathcut.cli.options import (
    add_model_options,
    opened_project,
    print_json,
    print_table,
    print_warnings,
    print_written,
    require_suffix,
)
from pathcut.formats.set_table import csv_parts
from pathcut.model.descriptions import set_probability_title
from pathcut.model.sets import (
    FEW_SETS,
    MAX_EXPORTED,
    MinimalSet,
    SetKind,
    SetQuery,
    SetSort,
    Tally,
    order_rows,
    parse_least_probability,
    parse_orders,
    share_text,
    stretch_text,
)

if TYPE_CHECKING:
    from pathcut.engine.sets.catalogue import SetCatalogue

SUMMARY = N_("count, filter and list minimal cuts or paths, or write them as CSV")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add = parser.add_argument
    add("--paths", action="store_true", help=_("minimal paths instead of cuts"))
    add("--sort", choices=get_args(SetSort), default="order", help=_("shortest first (default), or most probable"))
    add("--order", default="", metavar="N[-M]", help=_("only sets with this many elements, such as 2 or 1-3"))
    add("--min-probability", default="", metavar="X", help=_("only sets at least this probable"))
    for flag, meaning in (("with", _("only sets with this element")), ("without", _("only sets without this element"))):
        add(f"--{flag}", dest=f"{flag}_names", action="append", default=[], metavar="COMPONENT", help=meaning)
    add("--sets", type=int, metavar="N", help=_("list at most this many"))
    add("--skip", type=int, default=0, metavar="N", help=_("start after this many"))
    add("-o", "--output", type=Path, metavar="OUT.csv", help=_("write the list to a CSV file"))


def run(options: argparse.Namespace) -> int:
    from pathcut.engine.analysis import Analysis

    kind: SetKind = "paths" if options.paths else "cuts"
    query, start, stop = _question(options)
    with opened_project(options) as project:
        analysis = Analysis(project, options.diagram)
        catalogue = analysis.set_catalogue(kind)
        matching = catalogue.matching(query)
        warnings = [*analysis.warnings, *filter(None, [analysis.sets_warning])]
        if options.output:
            written = _write(options.output, catalogue, kind, query, start, stop)
            if _is_truncated(matching, start, stop, written):
                warnings.append(stretch_text(start, written, matching) + " " + _("--sets and --skip list others."))
            print_written(options, warnings)
            return 0
        listed = catalogue.listed(query, start, stop)
    try:
        orders = catalogue.orders()
    except TooLargeError:
        orders = {}
        warnings.append(_("There are too many sets to count them by order."))
    is_truncated = _is_truncated(matching, start, stop, len(listed))
    chance = analysis.chance
    if options.json:
        counts = {"count": catalogue.count, "matching": matching.number, "matching_is_exact": matching.is_exact}
        facts = {"diagram": analysis.diagram.name, "P": chance.p, "Q": chance.q, **counts, "by_order": orders}
        print_json({**facts, **_as_json(listed, catalogue.whole), "truncated": is_truncated, "warnings": warnings})
        return 0
    print(f"{analysis.diagram.name}\nP = {chance.text('p')}\nQ = {chance.text('q')}")
    print_warnings(warnings)
    print(f"\n{_('Minimal paths') if options.paths else _('Minimal cuts')}: {format_count(catalogue.count)}")
    if orders:
        print_table([(_("Order"), _("Count")), *order_rows(orders)])
    print(f"\n{stretch_text(start, len(listed), matching)}")
    _print_sets(listed, kind, catalogue.whole)
    if is_truncated:
        print("  " + _("--sets and --skip list others."))
    return 0


def _question(options: argparse.Namespace) -> tuple[SetQuery, int, int]:
    if options.output:
        require_suffix(options.output, [".csv"])
    usual = MAX_EXPORTED if options.output else DEFAULT_SET_LIMIT if options.json else FEW_SETS
    limit = usual if options.sets is None else options.sets
    if not 0 <= limit <= MAX_EXPORTED:
        raise PathcutError(_("--sets takes a number from 0 to {limit}.", limit=format_count(MAX_EXPORTED)))
    if options.skip < 0:
        raise PathcutError(_("--skip cannot be negative."))
    query = SetQuery(
        options.sort,
        *parse_orders(options.order),
        parse_least_probability(options.min_probability),
        frozenset(options.with_names),
        frozenset(options.without_names),
    )
    return query, options.skip, options.skip + limit


def _is_truncated(matching: Tally, start: int, stop: int, listed: int) -> bool:
    return matching.number > listed if matching.is_exact else start > 0 or listed == stop - start


def _write(path: Path, catalogue: "SetCatalogue", kind: SetKind, query: SetQuery, start: int, stop: int) -> int:
    pages, written = catalogue.pages(query, start, stop), 0

    def pieces() -> Iterator[bytes]:
        nonlocal written
        for piece, count in csv_parts(pages, kind, catalogue.whole, decimal_comma=language() != "en", first=start + 1):
            written = count
            yield piece

    write_atomically(path, pieces())
    return written


def _as_json(listed: tuple[MinimalSet, ...], whole: float | None) -> dict[str, Any]:
    probabilities = [found.probability for found in listed]
    shares = {"shares": [probability / whole for probability in probabilities]} if whole else {}
    return {"sets": [list(found.names) for found in listed], "probabilities": probabilities, **shares}


def _print_sets(listed: tuple[MinimalSet, ...], kind: SetKind, whole: float | None) -> None:
    titles = (set_probability_title(kind), _("Share of Q"), _("Elements"))
    rows = [
        (format_probability(probability, complement), share_text(probability, whole), f"{{{', '.join(names)}}}")
        for names, probability, complement in listed
    ]
    if rows:
        print_table([row if whole else row[::2] for row in (titles, *rows)])
