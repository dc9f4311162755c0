"""`pathcut optimize`."""

import argparse

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project
from pathcut.cli.studies import add_part_option, add_study_options, add_target_options, run_study
from pathcut.model.expressions import exact_value, parameter_values
from pathcut.model.project import Project
from pathcut.model.studies.optimize import DEFAULT_MAX_UNITS, DEFAULT_TIME_LIMIT, Allocation

SUMMARY = N_("find the best spares within limits, or the cheapest that reach a required P")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add, goal = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add("--limit", action="append", default=[], metavar="NAME=V", help=_("a limit on a resource; may be repeated"))
    add_target_options(goal)
    add("--minimize", metavar="NAME", help=_("the resource of which the target must take the least"))
    add("--mixing", action="store_true", help=_("let a block hold units of different types"))
    add(
        "--max-units",
        type=int,
        default=DEFAULT_MAX_UNITS,
        metavar="N",
        help=_("the most units in a block (default: {value})", value=DEFAULT_MAX_UNITS),
    )
    add_part_option(add)
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help=_("then answer with the best so far and its bound (default: {value})", value=f"{DEFAULT_TIME_LIMIT:g}"),
    )
    add_study_options(parser)


def _limits(assignments: list[str], project: Project) -> dict[str, float]:
    limits = {}
    for assignment in assignments:
        name, _equals, value = (piece.strip() for piece in assignment.rpartition("="))
        if not name or not value:
            raise PathcutError(_("--limit takes NAME=VALUE, not “{text}”.", text=assignment))
        if name in limits:
            raise PathcutError(_("“{name}” is given twice.", name=name))
        with located(f"--limit {name}"):
            limits[name] = float(exact_value(value, parameter_values(project.parameters)))
    return limits


def run(options: argparse.Namespace) -> int:
    with opened_project(options) as project:
        study = Allocation(
            diagram=project.diagram(options.diagram).name,
            elements=tuple(options.part),
            limits=_limits(options.limit, project),
            target=options.target,
            target_q=options.target_q,
            minimize=options.minimize,
            mixing=options.mixing,
            max_units=options.max_units,
            time_limit=options.time_limit,
        )
        return run_study(project, study, options)
