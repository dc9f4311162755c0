"""`pathcut report`."""

import argparse
from dataclasses import replace
from pathlib import Path

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.files import write_atomically
from pathcut.base.i18n import N_, _
from pathcut.cli.options import (
    add_model_options,
    add_solution_options,
    opened_project,
    part_methods,
    print_written,
    require_suffix,
)
from pathcut.cli.solve import METHODS, refuse_needless_method
from pathcut.model.project import as_structure
from pathcut.model.report_setup import (
    REPORT_SUFFIXES,
    SECTIONS,
    STYLES,
    Details,
    Margins,
    ReportSetup,
    detail_titles,
    measure_titles,
)

SUMMARY = N_("write a report as PDF or DOCX")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="OUT.pdf|.docx", help=_("the file to write")
    )
    parser.add_argument("--style", choices=tuple(STYLES), default="plain", help=_("the look of the report"))
    parser.add_argument("--method", action="append", choices=METHODS, help=_("how to work it"))
    add_solution_options(parser)
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, metavar="NAME", help=", ".join(SECTIONS))
    parser.add_argument(
        "--detail",
        action="append",
        default=[],
        metavar="NAME=TEXT",
        help=_("a line of the title page: {names}", names=", ".join(detail_titles())),
    )
    parser.add_argument(
        "--margins", nargs=4, type=float, metavar=("LEFT", "RIGHT", "TOP", "BOTTOM"), help=_("Margins, mm")
    )
    parser.add_argument("--font", metavar="NAME", help=_("Font"))
    for name, title in measure_titles().items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=float, metavar="X", help=title)


def _setup(options: argparse.Namespace) -> ReportSetup:
    details = {name.strip(): text for name, _equals, text in (each.partition("=") for each in options.detail)}
    for name in details.keys() - detail_titles().keys():
        message = _("The title page has no line “{name}”.", name=name)
        raise PathcutError(with_suggestion(message, name, detail_titles()))
    changes = {name: value for name in ("font", *measure_titles()) if (value := getattr(options, name)) is not None}
    if options.margins:
        changes["margins"] = Margins(*options.margins)
    sections = frozenset(options.sections) if options.sections else None
    return ReportSetup(
        replace(STYLES[options.style], **changes), sections, tuple(options.method or ()), Details(**details)
    )


def run(options: argparse.Namespace) -> int:
    from pathcut.engine.analysis import Analysis
    from pathcut.report.contents import report_of
    from pathcut.report.files import report_file

    suffix, setup = require_suffix(options.output, REPORT_SUFFIXES), _setup(options)
    with opened_project(options) as project:
        refuse_needless_method(options, project)
        diagram = project.diagram(options.diagram)
        if parts := part_methods(options, project):
            diagram = replace(as_structure(diagram), part_methods={**diagram.part_methods, **parts})
        analysis = Analysis(project.with_diagram(diagram), diagram.name)
        data = report_file(report_of(analysis, options.key, setup=setup), suffix)
    write_atomically(options.output, data)
    print_written(options, analysis.warnings)
    return 0
