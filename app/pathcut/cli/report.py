"""`pathcut report`."""

import argparse
from pathlib import Path

from pathcut.base.files import write_atomically
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, add_solution_options, opened_project, print_written, require_suffix
from pathcut.cli.solve import METHODS

SUMMARY = N_("write a PDF report")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.pdf", help=_("the file to write"))
    parser.add_argument("--style", choices=("plain",), default="plain", help=_("the look of the report"))
    parser.add_argument("--method", action="append", choices=METHODS, help=_("how to work it"))
    add_solution_options(parser)


def run(options: argparse.Namespace) -> int:
    from pathcut.engine.analysis import Analysis
    from pathcut.report.contents import report_of
    from pathcut.report.pdf import report_pdf

    require_suffix(options.output, [".pdf"])
    with opened_project(options) as project:
        analysis = Analysis(project, options.diagram)
        data = report_pdf(report_of(analysis, options.key, options.method or ()))
    write_atomically(options.output, data)
    print_written(options, analysis.warnings)
    return 0
