"""`pathcut improve`."""

import argparse

from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project
from pathcut.cli.studies import add_part_option, add_study_options, add_target_options, run_study
from pathcut.model.studies.improve import Improvement

SUMMARY = N_("reach a required P or a longer life, by better elements or by spares")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    add_target_options(goal)
    goal("--life-factor", type=float, metavar="X", help=_("how many times longer the γ-percent life must be"))
    add_part_option(parser.add_argument)
    add_study_options(parser)


def run(options: argparse.Namespace) -> int:
    with opened_project(options) as project:
        study = Improvement(
            diagram=project.diagram(options.diagram).name,
            elements=tuple(options.part),
            target=options.target,
            target_q=options.target_q,
            life_factor=options.life_factor,
        )
        return run_study(project, study, options)
