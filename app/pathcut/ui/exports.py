"""Reports, pictures, printing and conversions: slow work done out of the window's way."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QPageLayout, QPainter
from PySide6.QtWidgets import QApplication, QProgressDialog

from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically
from pathcut.base.i18n import _
from pathcut.drawing.shapes import PRINT_INKS
from pathcut.editing.arranging import prepared
from pathcut.editing.edit import Edit
from pathcut.model.project import Diagram, Project
from pathcut.model.report_setup import STYLES, ReportSetup
from pathcut.model.state_model import StateModel
from pathcut.report import fitting
from pathcut.report.document import Block, Picture
from pathcut.report.fitting import MAX_PICTURES, diagram_pictures
from pathcut.report.pictures import png_scale
from pathcut.report.plots import chart_file
from pathcut.ui import dialogs
from pathcut.ui.files import Files
from pathcut.ui.painting import image_of, paint_figures, rect_of
from pathcut.ui.report_dialog import ReportDialog
from pathcut.ui.results import Results
from pathcut.ui.worker import Worker
from pathcut.ui.worker_process import Job
from pathcut.ui.workspace import Workspace

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter


class Exports(QObject):
    written = Signal(Path)

    def __init__(self, workspace: Workspace, results: Results, files: Files) -> None:
        super().__init__(workspace)
        self._workspace, self._results, self._files = workspace, results, files
        self._document = workspace.canvas.document
        self._use: Callable[[Any], None] | None = None
        self._progress: QProgressDialog | None = None
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._fail)
        workspace.time.export_requested.connect(self.ask_for_chart)
        for panel in (workspace.paths, workspace.cuts):
            panel.export.written.connect(self._announce)

    def _run(self, job: Job, use: Callable[[Any], None], *arguments: object) -> None:
        self._use = use
        self._progress = QProgressDialog(_("Calculating…"), _("Cancel"), 0, 0, self._workspace)
        self._progress.setWindowTitle("Pathcut")
        self._progress.setWindowModality(Qt.WindowModality.WindowModal)
        self._progress.canceled.connect(self._end)
        self._progress.show()
        self.worker.submit(job, self._document.project, self._document.diagram.name, *arguments)

    def _end(self) -> None:
        self.worker.stop()
        if (progress := self._progress) is not None:
            self._progress = None
            progress.reset()
            progress.deleteLater()

    def _take(self, part: str, value: object) -> None:
        if part == "answers":
            return
        self._end()
        if self._use is not None:
            self._use(value)

    def _fail(self, message: str) -> None:
        self._end()
        dialogs.complain(self._workspace, message)

    def _write(self, path: Path, data: bytes, warnings: list[str]) -> None:
        try:
            write_atomically(path, data)
        except PathcutError as error:
            dialogs.complain(self._workspace, str(error))
            return
        self._announce(path, warnings)

    def _announce(self, path: Path, warnings: list[str]) -> None:
        text = " ".join([_("Written: {path}", path=path), *warnings])
        self._workspace.notice.say(
            text, _("Open"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)), seconds=20
        )
        self.written.emit(path)

    def ask_for_report(self) -> None:
        document = self._document
        chart, beyond = self._results.chart_request, self._results.beyond
        dialog = ReportDialog(self._workspace, document.project, document.diagram.name, chart, beyond)
        is_accepted, setup, suffix, answers = dialog.exec(), dialog.form.setup(), dialog.suffix, dialog.answers
        document.edit(_("Rename"), lambda _project: Edit(dialog.project))
        dialog.deleteLater()
        suggested = self._files.suggestion(suffix)
        if is_accepted and (
            path := dialogs.ask_file_to_write(self._workspace, _("Export report"), suggested, suffix[1:].upper())
        ):
            self.write_report(path, setup, answers)

    def write_report(self, path: Path, setup: ReportSetup | None = None, answers: object = None) -> None:
        arguments = (
            self._results.chart_request,
            setup or ReportSetup(),
            path.suffix.lower(),
            answers,
            self._results.beyond,
        )
        self._run("make_report", lambda result: self._write(path, *result), *arguments)

    def ask_for_picture(self, suffix: str) -> None:
        # Named apart from the report, which a PDF picture would otherwise replace.
        suggested = self._files.suggestion(f" ({_('diagram')}){suffix}")
        if path := dialogs.ask_file_to_write(self._workspace, _("Export picture"), suggested, suffix[1:].upper()):
            known = self._results.values if self._results.beyond else None
            self._run("make_picture", lambda result: self._write(path, *result), suffix, known)

    def ask_for_open_psa(self) -> None:
        # Named apart from the file that the project may have been imported from.
        suggested = self._files.suggestion(f" ({_('export')}).xml")
        if path := dialogs.ask_file_to_write(self._workspace, _("Export"), suggested, "Open-PSA"):
            self._run("open_psa_job:make_file", lambda result: self._write(path, *result))

    def ask_for_chart(self, suffix: str) -> None:
        chart = self._results.part("chart")
        suggested = self._files.suggestion(f" ({chart.request.kind}){suffix}")
        if path := dialogs.ask_file_to_write(self._workspace, _("Export"), suggested, suffix[1:].upper()):
            self._write(path, chart_file(chart, suffix), list(chart.notes))

    def convert(self, target: str) -> None:
        def add(project: Project, diagram: Diagram) -> Edit:
            return Edit(prepared(project.with_diagram(diagram)), (), diagram.name)

        def use(diagram: Diagram) -> None:
            self._document.edit(_("Convert"), add, diagram)

        self._run("convert", use, target)

    def copy_picture(self) -> None:
        if (drawing := self._workspace.drawing) is None:
            return
        try:
            QApplication.clipboard().setImage(image_of(drawing, PRINT_INKS, png_scale(drawing)))
        except PathcutError as error:
            self._document.refused.emit(str(error))

    def ask_and_print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if QPrintDialog(printer, self._workspace).exec():
            self.print_on(printer)

    def _printed_blocks(self) -> list[Block]:
        diagram = self._document.diagram
        if not isinstance(diagram, StateModel):
            return diagram_pictures(diagram, self._document.project, self._results.values)
        graph = self._workspace.drawing
        return [] if graph is None else fitting.pictures(graph, diagram.name, STYLES["plain"])

    def print_on(self, printer: "QPrinter") -> None:
        """In the same pieces as the report, one to a page."""
        pictures = [block for block in self._printed_blocks() if isinstance(block, Picture)]
        if any(picture.turned for picture in pictures):
            printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        painter = QPainter()
        if not painter.begin(printer):
            dialogs.complain(self._workspace, _("The printer cannot be used."))
            return
        for number, picture in enumerate(pictures):
            if number:
                printer.newPage()
            box, margin = picture.window, printer.resolution() // 2
            page = painter.viewport().adjusted(margin, margin, -margin, -margin)
            scale = min(page.width() / box.width, (page.height() - margin) / box.height, printer.resolution() / 72)
            painter.save()
            painter.drawText(page, Qt.AlignmentFlag.AlignHCenter, picture.caption)
            painter.translate(page.center().x(), page.top() + margin)
            painter.scale(scale, scale)
            painter.translate(-box.middle[0], -box.top)
            painter.setClipRect(rect_of(box))
            paint_figures(painter, (f for f in picture.drawing.figures if f.extent.grown(1).overlaps(box)), PRINT_INKS)
            painter.restore()
        painter.end()
        if len(pictures) >= MAX_PICTURES:
            dialogs.inform(
                self._workspace, _("Only the first {count} parts of the diagram are shown.", count=MAX_PICTURES)
            )
