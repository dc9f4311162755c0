"""The findings of the question in a tool's window, kept in step with each edit."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from pathcut.base.i18n import _
from pathcut.model.project import Project
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.study import Study
from pathcut.studies.findings import Findings
from pathcut.ui.requests import logic_only
from pathcut.ui.worker import Worker


class Inquiry(QObject):
    # The findings, the trouble, or whether it is busy.
    changed = Signal()
    progressed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.study: Study | None = None
        self.findings: Findings | None = None
        # Why there are no findings.
        self.trouble = ""
        self.was_cancelled = False
        self._asked: tuple[Study, Project | None] | None = None
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._fail)
        self.worker.finished.connect(self.changed)

    @property
    def is_busy(self) -> bool:
        return self.worker.is_busy

    def ask(self, project: Project, study: Study) -> None:
        """Nothing is worked again after an edit that cannot change the answer, such as moving a block."""
        model = replace(logic_only(project, project.diagram_names), studies=()) if study.is_about_a_diagram else None
        if (study, model) != self._asked or self.was_cancelled:
            self._start_over(study)
            self._asked = (study, model)
            self.worker.submit("studies.job:work", project, study)
        self.changed.emit()

    def refuse(self, trouble: str) -> None:
        """There is no question to ask."""
        if self.is_busy:
            self.worker.stop()
        self._start_over(None)
        self.trouble = trouble
        self.changed.emit()

    def cancel(self) -> None:
        self.worker.stop()
        self.was_cancelled = True
        self.findings = self.findings and self.findings.stopped_early()
        self.trouble = "" if self.findings else _("The work was stopped before anything was found.")
        self.changed.emit()

    def _start_over(self, study: Study | None) -> None:
        self.study, self.findings, self.trouble, self.was_cancelled, self._asked = study, None, "", False, None

    def _take(self, _part: str, value: Progress | Findings) -> None:
        if isinstance(value, Progress):
            self.progressed.emit(value)
        else:
            self.findings = value
            self.changed.emit()

    def _fail(self, message: str) -> None:
        self.findings, self.trouble = None, message
