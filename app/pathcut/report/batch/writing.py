"""Writing a whole set into its folder, file by file."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from pathcut.base.errors import PathcutError, located
from pathcut.base.files import failure_cause, write_atomically
from pathcut.base.i18n import _
from pathcut.formats.variant_table import load_variants
from pathcut.model.project import free_name
from pathcut.model.report_setup import STYLES, Details, ReportSetup
from pathcut.report.batch.answer_key import key_report, key_workbook
from pathcut.report.batch.assignments import Assignment, assign
from pathcut.report.batch.order import KEY_WORKBOOK, Order, Outcome, Progress
from pathcut.report.batch.schemes import load_schemes
from pathcut.report.batch.task_sheet import task_sheet
from pathcut.report.contents import report_of
from pathcut.report.document import first_few
from pathcut.report.files import report_file
from pathcut.report.pdf import report_pdf

_MAX_STEM = 50


def file_stems(variants: Iterable[str]) -> list[str]:
    """Safe on any system, and distinct even where case is ignored."""
    stems: dict[str, str] = {}
    for name in variants:
        safe = re.sub(r"\W+", "-", unicodedata.normalize("NFKC", name)).strip("-")[:_MAX_STEM]
        stem = f"variant-{safe.zfill(2) if safe.isdecimal() else safe}"
        if stem.casefold() in stems:
            stem += free_name(f"{stem.casefold()}~", stems, start=2).removeprefix(stem.casefold())
        stems[stem.casefold()] = stem
    return list(stems.values())


def write_batch(order: Order) -> Iterator[Progress | Outcome]:
    """The progress after each file, and last the outcome. Raises PathcutError if no variant can be solved."""
    table, schemes = load_variants(order.table), load_schemes(order.schemes)
    with located(order.table):
        assignments, outcome = assign(table, schemes)
        if not assignments:
            raise PathcutError("\n".join(outcome.errors[:10]))
    outcome.errors = [f"{order.table.name}: {error}" for error in outcome.errors]
    makers = _makers(order, assignments, outcome)
    if any(path.exists() and path.samefile(order.table) for path in makers):
        raise PathcutError(
            _("The answer key would replace the table “{path}”. Choose another folder.", path=order.table)
        )
    for folder in dict.fromkeys(path.parent for path in makers):
        _make_folder(folder)
    outcome.warnings += _leftovers(order.folder, makers)
    for done, (path, make) in enumerate(makers.items()):
        yield Progress(done, len(makers))
        try:
            with located(path):
                data = make()
            write_atomically(path, data)
            outcome.files.append(path)
        except PathcutError as error:
            outcome.errors.append(str(error))
    yield outcome


def _makers(order: Order, assignments: list[Assignment], outcome: Outcome) -> dict[Path, Callable[[], bytes]]:
    # The key comes first, so that a cancelled run never leaves new tasks beside an old key.
    makers: dict[Path, Callable[[], bytes]] = {
        order.folder / KEY_WORKBOOK: lambda: key_workbook(outcome),
        order.folder / "answer-key.pdf": lambda: report_pdf(key_report(outcome)),
    }
    named = dict(zip(file_stems(each.answer.variant for each in assignments), assignments, strict=True))
    for stem, assignment in named.items():
        makers[order.folder / "tasks" / f"{stem}.pdf"] = partial(_task, assignment)
    for stem, assignment in named.items() if order.solutions else ():
        makers[order.folder / "solutions" / f"{stem}{order.suffix}"] = partial(_solution, assignment, order)
    return makers


def _task(assignment: Assignment) -> bytes:
    return report_pdf(task_sheet(assignment))


def _solution(assignment: Assignment, order: Order) -> bytes:
    setup = ReportSetup(STYLES[order.style], details=Details(variant=assignment.answer.variant), has_short_task=True)
    return report_file(report_of(assignment.analysis, setup=setup), order.suffix)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PathcutError(
            _("The folder “{path}” cannot be made ({cause}).", path=folder, cause=failure_cause(error))
        ) from None


def _leftovers(folder: Path, fresh: Iterable[Path]) -> list[str]:
    old = sorted({path for part in ("tasks", "solutions") for path in (folder / part).glob("variant-*")} - {*fresh})
    names = first_few([path.relative_to(folder).as_posix() for path in old], 5)
    return [_("Files of an earlier run remain and may not match this key: {names}.", names=names)] if old else []
