"""`pathcut solve`."""

import argparse
from dataclasses import asdict
from typing import get_args

from pathcut.base.i18n import N_, _
from pathcut.cli.options import (
    add_model_options,
    add_solution_options,
    opened_project,
    part_methods,
    print_json,
    print_warnings,
)
from pathcut.model.project import Method

SUMMARY = N_("work the solution step by step")
METHODS = get_args(Method)


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--method", required=True, choices=METHODS, help=_("how to work it"))
    add_solution_options(parser)


def run(options: argparse.Namespace) -> int:
    from pathcut.cli.steps import print_steps, step_facts
    from pathcut.engine.analysis import Analysis
    from pathcut.solutions.methods import solve

    with opened_project(options) as project:
        analysis = Analysis(project, options.diagram)
        solution = solve(analysis, options.method, options.key, part_methods(options, project))
    if options.json:
        p, q = solution.chance
        print_json(
            {
                "method": options.method,
                "P": p,
                "Q": q,
                **solution.facts,
                "parts": list(map(asdict, solution.parts)),
                "steps": step_facts(solution.steps),
                "warnings": analysis.warnings,
            }
        )
    else:
        print_steps(solution.steps)
        print_warnings(analysis.warnings)
    return 0
