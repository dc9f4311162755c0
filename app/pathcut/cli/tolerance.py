"""`pathcut tolerance`."""

import argparse
from dataclasses import fields
from typing import get_args

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import N_, _
from pathcut.base.numbers import parse_number
from pathcut.cli.options import add_json_option
from pathcut.cli.studies import add_study_options, run_study
from pathcut.model.project import BlockDiagram, Project
from pathcut.model.studies.tolerance import Criterion, Tolerance

SUMMARY = N_("size a group of like units by the drop of output that is allowed")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("A given group")).add_argument
    add("--units", type=int, metavar="N", help=_("the number of units"))
    add("--need", type=int, metavar="M", help=_("the number of units that must work"))
    add("--p", type=float, metavar="P", help=_("the probability that one unit works"))
    add = parser.add_argument_group(_("Synthesis")).add_argument
    add("--allowed", metavar="PERCENT", help=_("the drop of output that is allowed, in per cent"))
    add("--required", type=float, metavar="P", help=_("the P that the group must have"))
    add("--criterion", choices=get_args(Criterion), help=_("how the p of a unit is chosen (default: linear)"))
    add = parser.add_argument
    add("--levels", type=int, metavar="N", help=_("the levels of the tolerance grid (default: 2)"))
    add("--rungs", type=int, metavar="N", help=_("the rungs of a ladder that the tables show (default: 10)"))
    add_json_option(parser)
    add_study_options(parser)


def run(options: argparse.Namespace) -> int:
    given = {each.name: value for each in fields(Tolerance) if (value := getattr(options, each.name, None)) is not None}
    if options.allowed is not None:
        if (allowed := parse_number(options.allowed.rstrip("% "))) is None:
            raise PathcutError(_("{name}: “{text}” is not a number.", name="--allowed", text=options.allowed))
        given["allowed"] = float(allowed)
    # --save writes a new project, with the group as its only block.
    return run_study(Project(diagrams=(BlockDiagram(_("Scheme")),)), Tolerance(**given), options)
