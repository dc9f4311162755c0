"""What the commands of the design tools share."""

import argparse
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically
from pathcut.base.i18n import _
from pathcut.cli.options import print_json, print_table, print_warnings, require_suffix
from pathcut.formats.loading import PROJECT_SUFFIX, save_project
from pathcut.model.expressions import exact_value, parameter_values
from pathcut.model.project import Project
from pathcut.model.report_setup import REPORT_SUFFIXES, STYLES
from pathcut.model.studies.answers import Offer, Progress
from pathcut.model.studies.study import Study

if TYPE_CHECKING:
    from pathcut.studies.findings import Findings

_MAX_LISTED_OFFERS = 12
_INTERRUPTED = 130


def add_target_options(add: Callable[..., object]) -> None:
    """`add` is that of a group whose options exclude each other."""
    add("--target", type=float, metavar="P", help=_("the required P at the mission time"))
    add("--target-q", type=float, metavar="Q", help=_("the allowed Q at the mission time"))


def add_part_option(add: Callable[..., object]) -> None:
    add("--part", action="append", default=[], metavar="COMPONENT", help=_("only this element; may be repeated"))


def add_study_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--working", action="store_true", help=_("print the working too"))
    add("-o", "--output", type=Path, metavar="OUT.pdf|.docx", help=_("write a report with the working and the plots"))
    add("--style", choices=tuple(STYLES), default="plain", help=_("the look of the report"))
    add("--save", type=Path, metavar="OUT.pathcut", help=_("write the project with a proposed change applied"))
    add("--take", type=int, metavar="N", help=_("the number of the change that --save applies (default: 1)"))


def run_study(project: Project, study: Study, options: argparse.Namespace) -> int:
    from pathcut.cli.steps import step_facts

    if options.output:
        require_suffix(options.output, REPORT_SUFFIXES)
    if options.save:
        require_suffix(options.save, [PROJECT_SUFFIX])
    elif options.take is not None:
        raise PathcutError(_("--take needs --save, to say where the changed project goes."))
    findings, is_whole = _worked(project, study)
    answer = findings.answer
    taken = _chosen_offer(findings, options.take) if options.save else None
    if options.output:
        _write_report(project, study, findings, options)
    if taken:
        from pathcut.editing.arranging import prepared
        from pathcut.editing.studies import take_offer

        save_project(take_offer(prepared(project), study, taken.change).project, options.save)
    if options.json:
        offers = [offer.title for offer in answer.offers]
        shared = {"offers": offers, "steps": step_facts(findings.steps), "warnings": answer.notes}
        print_json({**_subject(project, study), **answer.facts, **shared})
    else:
        _print(findings, options, taken)
    return 0 if is_whole else _INTERRUPTED


def _subject(project: Project, study: Study) -> dict[str, object]:
    """Under the keys that `analyze` has."""
    if not study.is_about_a_diagram:
        return {}
    subject: dict[str, object] = {"diagram": project.diagram(study.diagram).name, "time_unit": project.time_unit}
    if project.time is not None:
        subject["time"] = float(exact_value(project.time, parameter_values(project.parameters)))
    return subject


def _worked(project: Project, study: Study) -> tuple["Findings", bool]:
    """The findings, and whether the work came to its end: Ctrl+C leaves the best so far."""
    from pathcut.studies.running import work_of

    found, shown = None, ""
    try:
        for result in work_of(project, study):
            if not isinstance(result, Progress):
                found = result
            elif sys.stderr.isatty():
                share = "" if result.share is None else f"{result.share:4.0%} "
                shown = _overwrite(shown, share + result.text)
    except KeyboardInterrupt:
        if found is None:
            raise
        return found.stopped_early(), False
    finally:
        if shown:
            _overwrite(f"{shown}^C", "")
    assert found is not None
    return found, True


def _overwrite(old: str, new: str) -> str:
    """With spaces, since an old Windows console knows no escape codes."""
    new = new[: shutil.get_terminal_size().columns - 3]
    print(f"\r{' ' * len(old)}\r{new}", end="", file=sys.stderr, flush=True)
    return new


def _chosen_offer(findings: "Findings", number: int | None) -> Offer:
    offers = findings.answer.offers
    if not offers:
        raise PathcutError(" ".join([_("There is no change to apply."), *findings.answer.summary[:1]]))
    if number is not None and not 1 <= number <= len(offers):
        raise PathcutError(_("--take must be from 1 to {count}.", count=len(offers)))
    return offers[(number or 1) - 1]


def _write_report(project: Project, study: Study, findings: "Findings", options: argparse.Namespace) -> None:
    from pathcut.report.contents import study_report
    from pathcut.report.files import report_file
    from pathcut.report.studies import Answered

    report = study_report(project, Answered(study, findings), STYLES[options.style])
    write_atomically(options.output, report_file(report, options.output.suffix.lower()))


def _print(findings: "Findings", options: argparse.Namespace, taken: Offer | None) -> None:
    from pathcut.cli.steps import print_steps, table_rows

    answer = findings.answer
    if options.working:
        print_steps(findings.steps)
        print(f"\n{_('Answer')}\n{'-' * len(_('Answer'))}")
    print(*answer.summary, sep="\n")
    for table in findings.tables:
        print(f"\n{table.caption}")
        print_table(table_rows(table))
    if taken:
        print(f"\n{_('Applied: {change}', change=taken.title)}")
    elif answer.offers:
        print(f"\n{_('Changes that --save OUT.pathcut --take N can apply:')}")
        listed = [(str(number), offer.title) for number, offer in enumerate(answer.offers, 1)]
        if len(listed) > _MAX_LISTED_OFFERS:
            listed[_MAX_LISTED_OFFERS - 2 : -1] = [("…", "")]
        print_table(listed)
    for path in filter(None, (options.output, options.save)):
        print(_("Written: {path}", path=path))
    print_warnings(list(answer.notes))
