"""`pathcut improve`."""

import argparse

from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project
from pathcut.cli.studies import add_study_options, run_study
from pathcut.model.expressions import exact_value
from pathcut.model.studies.improve import Improvement

SUMMARY = N_("reach a required P or a longer life, by better elements or by spares")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--target", metavar="P", help=_("the required P at the mission time"))
    goal("--target-q", metavar="Q", help=_("the allowed Q at the mission time"))
    goal("--life-factor", metavar="X", help=_("how many times longer the γ-percent life must be"))
    parser.add_argument(
        "--part", action="append", default=[], metavar="COMPONENT", help=_("only this element; may be repeated")
    )
    add_study_options(parser)


def run(options: argparse.Namespace) -> int:
    goals = (options.target, options.target_q, options.life_factor)
    target, target_q, life_factor = (None if text is None else float(exact_value(text, {})) for text in goals)
    with opened_project(options) as project:
        study = Improvement(
            diagram=project.diagram(options.diagram).name,
            elements=tuple(options.part),
            target=target,
            target_q=target_q,
            life_factor=life_factor,
        )
        return run_study(project, study, options)
