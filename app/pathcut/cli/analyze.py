"""`pathcut analyze`."""

import argparse
from typing import Any

from pathcut._api import DEFAULT_SET_LIMIT, PARTS, analyze
from pathcut.base.i18n import N_, _
from pathcut.base.numbers import format_count, format_number
from pathcut.cli.options import add_model_options, opened_project, print_json, print_warnings
from pathcut.model.components import Chance

SUMMARY = N_("P, Q, minimal paths and minimal cuts")

# More would scroll P and Q off the screen.
_SETS_FOR_PEOPLE = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--only", metavar="PART,...", help=_("some of: {parts}", parts=", ".join(PARTS)))
    parser.add_argument("--sets", type=int, metavar="N", help=_("list at most this many paths and cuts"))


def run(options: argparse.Namespace) -> int:
    only = None if options.only is None else [part.strip() for part in options.only.split(",")]
    default_limit = DEFAULT_SET_LIMIT if options.json else _SETS_FOR_PEOPLE
    with opened_project(options) as project:
        sets = default_limit if options.sets is None else options.sets
        result = analyze(project, diagram=options.diagram, only=only, sets=sets)
    if options.json:
        print_json(result)
        return 0
    chance = Chance(result["P"], result["Q"])
    print(f"{result['diagram']}\nP = {chance.text('p')}\nQ = {chance.text('q')}")
    print_warnings(result["warnings"])
    for kind, title in (("paths", _("Minimal paths")), ("cuts", _("Minimal cuts"))):
        if kind in result:
            _print_sets(title, result[kind])
    return 0


def _print_sets(title: str, part: dict[str, Any]) -> None:
    print(f"\n{title}: {format_count(part['count'])}")
    for names, probability in zip(part["sets"], part["probabilities"], strict=True):
        # Enough digits that 0.9999999 is not shown as 1.
        digits = 6 if probability < 0.9999 else 15
        print(f"  {format_number(probability, digits):<14} {{{', '.join(names)}}}")
    if part["truncated"]:
        print("  " + _("Only the first {count} are listed; --sets N lists more.", count=len(part["sets"])))
