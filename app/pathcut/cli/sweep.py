"""`pathcut sweep`."""

import argparse
from typing import get_args

from pathcut.base.errors import located
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project
from pathcut.cli.studies import add_part_option, add_study_options, run_study
from pathcut.model.expressions import exact_value
from pathcut.model.studies.sweep import PROBABILITIES, Measure, Sweep, varied
from pathcut.model.units import parse_time

SUMMARY = N_("vary parameters, rank them by their effect, or solve for a target")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add, subject = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    subject(
        "--vary",
        action="append",
        default=[],
        metavar="PARAMETER=VALUES",
        help=_("a parameter, time or ELEMENT.KEY, with V1,V2,... or FROM..TO[:COUNT][:log]; may be repeated"),
    )
    add_part_option(subject)
    add("--measure", choices=get_args(Measure), default="P", help=_("what to plot, rank by and solve for (default: P)"))
    add("--target", metavar="VALUE", help=_("find the value of each parameter at which the measure reaches this"))
    add_study_options(parser)


def run(options: argparse.Namespace) -> int:
    with opened_project(options) as project:
        vary = varied(project, (text.rpartition("=")[::2] if "=" in text else (text, "") for text in options.vary))
        target = options.target
        if target is not None:
            typed = target if options.measure in PROBABILITIES else parse_time(target, project.time_unit)
            with located("--target"):
                target = float(exact_value(typed, {}))
        name, elements = project.diagram(options.diagram).name, tuple(options.part)
        study = Sweep(diagram=name, elements=elements, vary=vary, measure=options.measure, target=target)
        return run_study(project, study, options)
