"""`pathcut convert`."""

import argparse
from dataclasses import replace
from pathlib import Path

from pathcut.base.files import write_atomically
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project, print_written, require_suffix
from pathcut.formats.loading import PROJECT_SUFFIX
from pathcut.formats.project_writer import project_bytes

SUMMARY = N_("save as a project, an Open-PSA file or a picture, or turn a scheme into a tree and back")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=_("the file to write"))
    parser.add_argument(
        "--to", choices=("rbd", "fault-tree", "success-tree"), help=_("the kind of diagram to turn it into")
    )


def run(options: argparse.Namespace) -> int:
    from pathcut.drawing.layout import placed
    from pathcut.report.pictures import PICTURE_SUFFIXES, diagram_picture
    from pathcut.solutions.conversion import converted

    suffix = require_suffix(options.output, (PROJECT_SUFFIX, ".xml", *PICTURE_SUFFIXES))
    with opened_project(options) as project:
        diagram = project.diagram(options.diagram)
        if options.to:
            diagram = placed(converted(project, diagram.name, options.to), project)
            # First, so that other commands take it by default; the original stays.
            project = replace(project, diagrams=(diagram, *project.diagrams))
        if suffix == PROJECT_SUFFIX:
            data, warnings = project_bytes(project), list(project.remarks)
        elif suffix == ".xml":
            from pathcut.formats.openpsa.writer import openpsa_file

            data, warnings = openpsa_file(project, diagram.name)
        else:
            data, warnings = diagram_picture(project, diagram.name, suffix)
    write_atomically(options.output, data)
    print_written(options, warnings)
    return 0
