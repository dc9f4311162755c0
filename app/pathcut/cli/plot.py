"""`pathcut plot`."""

import argparse
from pathlib import Path
from typing import get_args

from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically
from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_model_options, opened_project, print_written, require_suffix
from pathcut.formats.component_fields import measured
from pathcut.model.charts import ChartRequest
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import amount
from pathcut.model.measures import CurveKind

SUMMARY = N_("draw curves over time, or write their values as CSV")

_MAX_POINTS = 100_000
# Under the names that they have in JSON.
_MEASURES: dict[str, CurveKind] = {"failure_rate" if kind == "rate" else kind: kind for kind in get_args(CurveKind)}


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, type=Path, metavar="OUT", help=_("the file to write"))
    add("--measure", choices=list(_MEASURES), default="P", help=_("what to draw (default: P)"))
    add("--part", action="append", default=[], metavar="COMPONENT", help=_("draw this element too; may be repeated"))
    add(
        "--compare",
        dest="others",
        action="append",
        default=[],
        metavar="DIAGRAM",
        help=_("draw this diagram too; may be repeated"),
    )
    add("--until", metavar="T", help=_("the end of the time axis"))
    add("--points", type=int, default=ChartRequest().points, metavar="N", help=_("the number of points"))
    add("--log-time", action="store_true", help=_("Logarithmic time"))
    add("--log-value", action="store_true", help=_("Logarithmic values"))


def run(options: argparse.Namespace) -> int:
    from pathcut.engine.analysis import Analysis
    from pathcut.engine.charts import chart_of
    from pathcut.report.plots import CHART_SUFFIXES, chart_file

    suffix = require_suffix(options.output, CHART_SUFFIXES)
    if not 3 <= options.points <= _MAX_POINTS:
        raise PathcutError(_("The number of points must be from 3 to {limit}.", limit=_MAX_POINTS))
    with opened_project(options) as project:
        until = options.until and amount(
            "--until", measured(options.until, "time", project.time_unit), parameter_values(project.parameters)
        )
        request = ChartRequest(
            _MEASURES[options.measure],
            tuple(options.others),
            tuple(options.part),
            until,
            options.log_time,
            options.log_value,
            options.points,
        )
        chart = chart_of(Analysis(project, options.diagram), request)
    write_atomically(options.output, chart_file(chart, suffix))
    print_written(options, list(chart.notes))
    return 0
