"""`pathcut solve`."""

import argparse
from dataclasses import asdict
from typing import get_args

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import N_, _
from pathcut.cli.options import (
    add_model_options,
    add_solution_options,
    opened_project,
    part_methods,
    print_json,
    print_warnings,
)
from pathcut.model.project import Method, Project
from pathcut.model.state_model import StateModel

SUMMARY = N_("work the solution step by step")
METHODS = get_args(Method)


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--method", choices=METHODS, help=_("how to work it"))
    add_solution_options(parser)


def refuse_needless_method(options: argparse.Namespace, project: Project) -> None:
    diagram = project.diagram(options.diagram)
    if isinstance(diagram, StateModel) and (options.method or options.key or part_methods(options, project)):
        message = _(
            "“{name}” is a state model, which is solved by Kolmogorov's equations. Name no method or key.",
            name=diagram.name,
        )
        raise PathcutError(message)


def run(options: argparse.Namespace) -> int:
    from pathcut.cli.steps import print_steps, step_facts
    from pathcut.engine.analysis import Analysis
    from pathcut.solutions.kolmogorov import METHOD
    from pathcut.solutions.methods import solve, usual_method

    with opened_project(options) as project:
        refuse_needless_method(options, project)
        analysis = Analysis(project, options.diagram)
        method = None if analysis.state_life else options.method or usual_method(analysis)
        solution = solve(analysis, method, options.key, part_methods(options, project))
    if options.json:
        p, q = solution.chance
        print_json(
            {
                "method": method or METHOD,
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
