"""`pathcut batch`."""

import argparse
import sys
from pathlib import Path

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_json_option, print_json, print_table, print_warnings
from pathcut.model.report_setup import STYLES
from pathcut.report.batch.order import SAMPLE_SCHEMES, SAMPLE_TABLE, Order, Outcome

SUMMARY = N_("write an answer key, task sheets and solutions for a table of variants")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", nargs="?", type=Path, metavar="TABLE", help=_("the table of variants, CSV or XLSX"))
    add("schemes", nargs="*", type=Path, metavar="SCHEME", help=_("the projects with the schemes"))
    add("-o", "--output", required=True, type=Path, metavar="DIR", help=_("the folder to write into"))
    add("--sample", action="store_true", help=_("use the 12 built-in schemes and, without TABLE, their 24 variants"))
    add("--solutions", action="store_true", help=_("also write a worked solution of each variant"))
    add("--style", choices=STYLES, default="coursework", help=_("the look of the solutions (default: coursework)"))
    add("--format", choices=("pdf", "docx"), default="pdf", help=_("the format of the solutions (default: pdf)"))
    add_json_option(parser)


def _order(options: argparse.Namespace) -> Order:
    if options.sample == bool(options.schemes):
        raise PathcutError(_("Give either a table and its schemes, or --sample."))
    table, schemes = options.table or SAMPLE_TABLE, tuple(options.schemes or [SAMPLE_SCHEMES])
    return Order(table, schemes, options.output, options.solutions, options.style, f".{options.format}")


def run(options: argparse.Namespace) -> int:
    from pathcut.report.batch.writing import write_batch

    order = _order(options)
    for news in write_batch(order):
        if isinstance(news, Outcome):
            outcome = news
        elif sys.stderr.isatty():
            print(f"{news.done}/{news.total}", end="\r", file=sys.stderr, flush=True)
    _print(options, order, outcome)
    for error in outcome.errors:
        print(f"pathcut: {_('Left out: {reason}', reason=error)}", file=sys.stderr)
    return 2 if outcome.errors else 0


def _print(options: argparse.Namespace, order: Order, outcome: Outcome) -> None:
    from pathcut.report.batch.answer_key import key_rows

    if options.json:
        variants = [{"variant": name, "scheme": scheme, "P": p, "Q": q} for name, scheme, (p, q) in outcome.answers]
        files = [str(path) for path in outcome.files]
        print_json({"variants": variants, "errors": outcome.errors, "warnings": outcome.warnings, "files": files})
        return
    print_table(key_rows(outcome))
    if options.sample:
        print(_("The built-in set is in {path}", path=SAMPLE_TABLE.parent))
    if outcome.files:
        print(_("Written: {path}", path=order.folder))
    print_warnings(outcome.warnings)
