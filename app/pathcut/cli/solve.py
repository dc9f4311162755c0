"""`pathcut solve`."""

import argparse

from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_key_option, add_model_options, opened_project, print_json, print_warnings

SUMMARY = N_("work the solution step by step")
METHODS = ("decomposition",)


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--method", required=True, choices=METHODS, help=_("how to work it"))
    add_key_option(parser)


def run(options: argparse.Namespace) -> int:
    from pathcut.engine.analysis import Analysis
    from pathcut.solutions.decomposition import decompose
    from pathcut.solutions.formulas import plain_text

    with opened_project(options) as project:
        analysis = Analysis(project, options.diagram)
        solution = decompose(analysis, options.key)
    steps = [
        {"title": step.title, "text": step.text, "formulas": [plain_text(line) for line in step.equations]}
        for step in solution.steps
    ]
    if options.json:
        print_json(
            {
                "method": options.method,
                "P": solution.chance.p,
                "Q": solution.chance.q,
                "key": solution.key,
                "P_if_working": solution.if_working.p,
                "P_if_failed": solution.if_failed.p,
                "steps": steps,
                "warnings": analysis.warnings,
            }
        )
        return 0
    for step in solution.steps:
        if step.title:
            print(f"\n{step.title}\n{'-' * len(step.title)}")
        print(step.text)
        for equation in step.equations:
            print(f"    {plain_text(equation)}")
    print_warnings(analysis.warnings)
    return 0
