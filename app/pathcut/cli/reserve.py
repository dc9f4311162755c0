"""`pathcut reserve`."""

import argparse
from pathlib import Path

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import N_, _
from pathcut.cli.options import (
    add_model_options,
    opened_project,
    print_json,
    print_table,
    print_warnings,
    require_suffix,
)
from pathcut.formats.loading import PROJECT_SUFFIX, save_project
from pathcut.model.expressions import exact_value
from pathcut.model.items import items_of
from pathcut.model.measures import gain, gain_rows

SUMMARY = N_("add redundancy and see what it gains")


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add = parser.add_argument
    add("--scope", required=True, choices=("general", "separate"), help=_("spares for the whole, or for each element"))
    add("--spares", required=True, type=int, metavar="K", help=_("the number of spares"))
    add("--need", type=int, default=1, metavar="M", help=_("the number of units that must work (default: 1)"))
    add("--dormancy", default="1", metavar="D", help=_("how fast a spare ages: 1 hot (the default), 0 cold"))
    add("--switch", default="1", metavar="S", help=_("the probability that a change-over succeeds (default: 1)"))
    add("--part", action="append", default=[], metavar="COMPONENT", help=_("only this element; may be repeated"))
    add("--save", type=Path, metavar="OUT.pathcut", help=_("the file to write"))


def run(options: argparse.Namespace) -> int:
    from pathcut.design.gains import readings
    from pathcut.editing.arranging import prepared
    from pathcut.editing.redundancy import Reserve, add_redundancy
    from pathcut.engine.analysis import Analysis

    if options.save:
        require_suffix(options.save, [PROJECT_SUFFIX])
    with opened_project(options) as project:
        before = readings(Analysis(project, project.structure(options.diagram).name))
        project = prepared(project) if options.part or options.save else project
        diagram = project.structure(options.diagram)
        for name in set(options.part) - set(diagram.component_uses()):
            raise PathcutError(
                with_suggestion(_("There is no component “{name}”.", name=name), name, diagram.component_uses())
            )
        dormancy, switch = (float(exact_value(text, {})) for text in (options.dormancy, options.switch))
        reserve = Reserve(options.scope, options.spares, dormancy, options.need, switch)
        changed = add_redundancy(project, diagram, items_of(diagram, options.part), reserve).project
        analysis = Analysis(changed, diagram.name)
        after = readings(analysis)
    if options.save:
        save_project(changed, options.save)
    if options.json:
        gains = {key: gain(before[key], after[key]) for key in before if key in after}
        values, old = ({key: reading.value for key, reading in each.items()} for each in (after, before))
        print_json({**values, "before": old, "gain": gains, "warnings": analysis.warnings})
    else:
        print(_("Multiplicity, as spares : needed, is {spares}:{need}.", spares=reserve.spares, need=reserve.need))
        print_table([(_("Measure"), _("Before"), _("After"), _("Gain")), *gain_rows(before, after)])
        print_warnings(analysis.warnings)
    return 0
