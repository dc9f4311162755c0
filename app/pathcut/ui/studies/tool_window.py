"""The window of a design tool: its form at the left, and findings that follow each edit at the right."""

from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit
from pathcut.editing.studies import take_offer
from pathcut.model.project import Project
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.kept import after_renaming, study_class
from pathcut.model.studies.study import Study, Tool, tool_title
from pathcut.report.graphs import graph_file
from pathcut.studies.findings import Findings
from pathcut.ui import dialogs
from pathcut.ui.panels.banner import Banner
from pathcut.ui.panels.step_page import StepPage
from pathcut.ui.studies.answer_page import AnswerPage
from pathcut.ui.studies.form import StudyForm
from pathcut.ui.studies.inquiry import Inquiry
from pathcut.ui.studies.kept_list import KeptList
from pathcut.ui.studies.menu import misfit
from pathcut.ui.theme import tab_style, theme
from pathcut.ui.unfinished_typing import commit_typing

if TYPE_CHECKING:
    from pathcut.ui.window import Window

_RESULTS_SIZE = QSize(720, 640)
# A pause in the typing.
_DELAY_MS = 180
# Old findings stay in view this long, so that quick answers do not flicker.
_STALE_MS = 400
_BAR_STEPS = 1000


class ToolWindow(QWidget):
    closed = Signal()

    def __init__(self, window: "Window", tool: Tool, last: Study | None = None) -> None:
        """It has no parent, so that on a small screen a click brings the diagram in front of it."""
        super().__init__()
        self.setWindowIcon(window.windowIcon())
        self.setScreen(window.screen())
        self._tool, self._document, self._files = tool, window.document, window.files
        # A kept study that was picked from the list stands for the form until that is edited.
        self._recalled: Study | None = None
        self._shown: Findings | None = None
        self._shown_for: Study | None = None
        self._project = window.document.project
        module = import_module(f"pathcut.ui.studies.{tool}")
        self.form: StudyForm = getattr(module, f"{tool.capitalize()}Form")(window.document)
        self.inquiry, self.kept = Inquiry(self), KeptList(window.document, tool)
        self.keep, self.notice, self.message = self.kept.keep, Banner(), dialogs.plain_label(wraps=True)
        self.pages, self.answer, self.working = QTabWidget(), AnswerPage(), StepPage()
        self.bar, self.status, self.cancel = QProgressBar(textVisible=False), dialogs.plain_label(), QPushButton()
        self.offers, self.apply = QComboBox(), QPushButton(_("Apply"))
        self.caution = dialogs.plain_label(
            _(
                "Apply takes this question out of the report, as it is about the diagram before the change. "
                "Export the report first: it shows the result of both ways."
            ),
            wraps=True,
        )
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._stale = QTimer(self, singleShot=True, interval=_STALE_MS)
        self._lay_out()
        self.move(window.geometry().center() - self.rect().center())
        self.addActions([window.commands[name] for name in ("undo", "redo", "save")])
        self.form.follow_project()
        self._connect()
        self.inquiry.worker.start()
        if last is not None and last.diagram in (None, window.document.diagram.name):
            self.form.show_study(last)
        elif self.kept.studies:
            self._recall(self.kept.studies[-1])
        self._ask()

    @property
    def findings(self) -> Findings | None:
        """Never those of an earlier question."""
        return None if self._delay.isActive() else self.inquiry.findings

    @property
    def is_busy(self) -> bool:
        return self._delay.isActive() or self.inquiry.is_busy

    @property
    def _would_leave_the_report(self) -> bool:
        study = self.inquiry.study
        return study is not None and not study.survives_apply and study in self._document.project.studies

    def _lay_out(self) -> None:
        area, left, right = QScrollArea(widgetResizable=True), QWidget(), QWidget()
        area.setWidget(self.form)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        self.pages.addTab(self.answer, _("Answer"))
        self.pages.addTab(self.working, _("Workings"))
        self.pages.setDocumentMode(True)
        self.pages.tabBar().setStyleSheet(tab_style())
        self.message.setStyleSheet(f"color: {theme().caution}; padding: 6px")
        self.caution.setStyleSheet(f"color: {theme().caution}")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar.setFixedWidth(120)
        self.offers.setEnabled(False)
        self.offers.setAccessibleName(_("Change to apply"))
        self.offers.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        progress, change = QHBoxLayout(), QHBoxLayout()
        for row, widgets in ((progress, (self.status, self.bar, self.cancel)), (change, (self.offers, self.apply))):
            for widget in widgets:
                row.addWidget(widget, widget is widgets[0])
        for side, parts in ((left, (area, self.kept)), (right, (self.notice, self.message, self.pages, self.caution))):
            column = QVBoxLayout(side)
            column.setContentsMargins(0, 0, 0, 0)
            for part in parts:
                column.addWidget(part, part in (area, self.pages))
        column.addLayout(progress)
        column.addLayout(change)
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(left)
        sides.addWidget(right)
        sides.setStretchFactor(1, 1)
        QVBoxLayout(self).addWidget(sides)
        size = (_RESULTS_SIZE + QSize(self.form.preferred_width, 0)).boundedTo(self.screen().availableSize() * 0.9)
        self.resize(size)
        sides.setSizes([self.form.preferred_width, size.width() - self.form.preferred_width - 30])

    def _connect(self) -> None:
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self.close)
        self._document.changed.connect(self._follow_project)
        self.form.changed.connect(self._follow_form)
        self.kept.chosen.connect(self._recall)
        self._delay.timeout.connect(self._ask)
        self._stale.timeout.connect(self._show_findings)
        self.inquiry.changed.connect(self._show_state)
        self.inquiry.progressed.connect(self._show_progress)
        self.cancel.clicked.connect(lambda: self.inquiry.cancel() if self.inquiry.is_busy else self._ask())
        self.pages.currentChanged.connect(self._show_working)
        self.offers.currentIndexChanged.connect(self.answer.show_offer)
        self.answer.offer_clicked.connect(self.offers.setCurrentIndex)
        self.answer.export_requested.connect(self._export)
        self.apply.clicked.connect(self._apply)

    def _follow_project(self) -> None:
        self.notice.hide()
        old, self._project = self._project, self._document.project
        self.form.follow_project()
        if (study := self.inquiry.study) and (renamed := after_renaming(study, old, self._project)) != study:
            self.form.show_study(renamed)
        if self._recalled not in self.kept.studies:
            self._recalled = None
        self._ask()

    def _follow_form(self) -> None:
        self._recalled = None
        self._delay.start()
        self._show_state()

    def _recall(self, study: Study) -> None:
        self.form.show_study(study)
        self._recalled = study
        self._ask()

    def _ask(self) -> None:
        self._delay.stop()
        project, diagram = self._document.project, self._document.diagram
        subject = diagram.name if study_class(self._tool).is_about_a_diagram else self._document.title
        self.setWindowTitle(f"{tool_title(self._tool)} — {subject}")
        try:
            if reason := misfit(self._tool, diagram):
                raise PathcutError(reason)
            self.inquiry.ask(project, self._recalled or self.form.study())
        except PathcutError as error:
            self.inquiry.refuse(str(error))

    def _show_state(self) -> None:
        self.kept.show_current(self.inquiry.study)
        self.apply.setEnabled(bool(self.findings and self.findings.answer.offers))
        self.caution.setVisible(self._would_leave_the_report)
        if self.findings is None and self.is_busy:
            if not self._stale.isActive():
                self._stale.start()
        else:
            self._show_findings()

    def _show_findings(self) -> None:
        self._stale.stop()
        findings, is_working = self.findings, self.inquiry.is_busy
        self.message.setText("" if self.is_busy else self.inquiry.trouble)
        self.message.setVisible(bool(self.message.text()))
        if is_working and self.bar.isHidden():
            self._show_progress(Progress(_("Calculating…")))
        self.bar.setVisible(is_working)
        self.status.setVisible(is_working or self.inquiry.was_cancelled)
        self.cancel.setVisible(is_working or self.inquiry.was_cancelled)
        self.cancel.setText(_("Cancel") if is_working else _("Start again"))
        if not is_working:
            self.status.clear()
        if findings is self._shown:
            return
        # A change that the user picked stays picked, but only while the question is the same.
        is_same = self._shown_for == self.inquiry.study and self.offers.currentIndex() > 0
        chosen = self.offers.currentText() if is_same else ""
        self._shown, self._shown_for = findings, self.inquiry.study
        self.offers.blockSignals(True)
        self.offers.clear()
        self.offers.addItems([offer.title for offer in findings.answer.offers] if findings else [])
        self.offers.setCurrentIndex(max(self.offers.findText(chosen), 0))
        self.offers.blockSignals(False)
        self.offers.setEnabled(self.offers.count() > 0)
        self.answer.show_findings(findings, self.offers.currentIndex())
        self._show_working()

    def _show_working(self) -> None:
        steps = self._shown.steps if self._shown else ()
        if self.pages.currentWidget() is self.working and steps is not self.working.steps:
            self.working.show_steps(steps, self.working.verticalScrollBar().value())

    def _show_progress(self, progress: Progress) -> None:
        self.status.setText(progress.text)
        self.bar.setRange(0, 0 if progress.share is None else _BAR_STEPS)
        self.bar.setValue(round(_BAR_STEPS * (progress.share or 0)))

    def _apply(self) -> None:
        if (findings := self.findings) is None or (study := self.inquiry.study) is None:
            return
        offer = findings.answer.offers[self.offers.currentIndex()]
        is_leaving = self._would_leave_the_report
        try:
            edit: Edit = take_offer(self._document.project, study, self.form.placed(offer.change))
        except PathcutError as error:
            self.notice.say(str(error))
            return

        def made(_project: Project) -> Edit:
            return edit

        if edit.project == self._document.project:
            self.notice.say(_("The project is already so."))
            return
        self._document.edit(tool_title(self._tool), made)
        news = [_("Applied: {change}", change=offer.title.rstrip(".")) + "."]
        if is_leaving:
            news.append(_("The question was about the diagram as it was, so it is no longer in the report."))
        self.notice.say(" ".join(news), _("Undo"), self._document.undo_stack.undo)

    def _export(self, suffix: str) -> None:
        graph, suggested = self.answer.graph, self._files.suggestion(f" ({tool_title(self._tool)}){suffix}")
        if graph and (path := dialogs.ask_file_to_write(self, _("Export"), suggested, suffix[1:].upper())):
            try:
                write_atomically(path, graph_file(graph, suffix))
            except PathcutError as error:
                dialogs.complain(self, str(error))
            else:
                self.notice.say(_("Written: {path}", path=path), seconds=20)

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()  # left to Qt, it would change the tables while they are being hidden
        self._document.changed.disconnect(self._follow_project)
        self.form.changed.disconnect(self._follow_form)
        self._delay.stop()
        self._stale.stop()
        self.inquiry.worker.stop()
        self.closed.emit()
