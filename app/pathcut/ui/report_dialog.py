"""Setting up a report, beside a preview of its pages."""

from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.i18n import _
from pathcut.editing.names import retitle
from pathcut.model.bounds import Beyond
from pathcut.model.charts import ChartRequest
from pathcut.model.project import Project
from pathcut.model.state_model import StateModel
from pathcut.ui.dialogs import plain_label
from pathcut.ui.report_form import ReportForm
from pathcut.ui.settings import setting, settings
from pathcut.ui.worker import Worker

_TYPING_PAUSE_MS = 350
_MAX_SHOWN_PAGES = 60
_PAGE_WIDTH = 595


class ReportDialog(QDialog):
    def __init__(
        self, parent: QWidget, project: Project, diagram: str, chart: ChartRequest | None, beyond: Beyond | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Export report"))
        self._project, self._subject, self._beyond = project, (diagram, chart), beyond
        # To the design questions, once they have been worked.
        self.answers: object = None
        self.form, self.format, self.status = ReportForm(), QComboBox(), plain_label(wraps=True)
        self.form.title.setText(project.title)
        self.form.title.setPlaceholderText(diagram)
        if beyond or isinstance(project.diagram(diagram), StateModel):
            self.form.hide_structural_choices()
        self.format.addItem("PDF", ".pdf")
        self.format.addItem("Word (DOCX)", ".docx")
        self.format.setCurrentIndex(max(self.format.findData(setting("report/format")), 0))
        self.pages = QListWidget()
        self.pages.setIconSize(QSize(_PAGE_WIDTH, 842))
        self.pages.setSpacing(6)
        self.pages.setViewMode(QListWidget.ViewMode.IconMode)
        self.pages.setMovement(QListWidget.Movement.Static)
        self.pages.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.pages.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.pages.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.pages.setStyleSheet("QListWidget { background: #7d828a; }")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = self.buttons.addButton(_("Export…"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._lay_out()
        self._worker = Worker(self)
        self._worker.produced.connect(self._take)
        self._worker.failed.connect(self._show_failure)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._ask_for_pages)
        self._page_count = 0
        self.form.changed.connect(self._pause.start)
        self.format.currentIndexChanged.connect(self._describe)
        self._ask_for_pages()

    @property
    def suffix(self) -> str:
        return str(self.format.currentData())

    @property
    def project(self) -> Project:
        """With the title that has been typed."""
        line = self.form.title
        return retitle(self._project, line.text()).project if line.isModified() else self._project

    def _lay_out(self) -> None:
        top, bottom, whole = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.form.setFixedWidth(max(420, self.form.tabBar().sizeHint().width() + 8))
        top.addWidget(self.form)
        top.addWidget(self.pages, 1)
        bottom.addWidget(self.status, 1)
        bottom.addWidget(self.format)
        bottom.addWidget(self.buttons)
        whole.addLayout(top, 1)
        whole.addLayout(bottom)
        room = self.screen().availableSize()
        self.resize(min(self.form.width() + _PAGE_WIDTH + 85, room.width()), min(900, room.height() - 80))

    def _ask_for_pages(self) -> None:
        self._page_count = 0
        self.status.setText(_("Calculating…"))
        self._worker.submit(
            "make_report", self.project, *self._subject, self.form.setup(), ".png", self.answers, self._beyond
        )

    def _take(self, part: str, result: Any) -> None:
        if part == "answers":
            self.answers = result
        else:
            self._show_pages(result)

    def _show_pages(self, result: tuple[list[bytes], list[str]]) -> None:
        bar = self.pages.verticalScrollBar()
        place, self._page_count = bar.value(), len(result[0])
        self.pages.clear()
        for png in result[0][:_MAX_SHOWN_PAGES]:
            (picture := QPixmap()).loadFromData(png)
            if picture.width() > _PAGE_WIDTH:
                picture = picture.scaledToWidth(_PAGE_WIDTH, Qt.TransformationMode.SmoothTransformation)
            QListWidgetItem(QIcon(picture), "", self.pages).setSizeHint(picture.size())
        self.pages.doItemsLayout()
        bar.setValue(place)
        bar.setSingleStep(30)
        self.export.setEnabled(True)
        self._describe()

    def _describe(self) -> None:
        if self._page_count:
            sentences = [_("Pages: {count}.", count=self._page_count)]
            if self._page_count > _MAX_SHOWN_PAGES:
                sentences.append(_("The first {count} are shown.", count=_MAX_SHOWN_PAGES))
            if self._beyond:
                sentences.append(_("The model is so large that the report has only its data, P and Q."))
            if self.suffix == ".docx":
                sentences.append(_("Word may break the pages in other places."))
            self.status.setText(" ".join(sentences))

    def _show_failure(self, message: str) -> None:
        self.pages.clear()
        self.status.setText(message)
        self.export.setEnabled(False)

    def done(self, result: int) -> None:
        # What was typed is kept even on Cancel, for the user who goes back to mend the diagram.
        self._pause.stop()
        self._worker.stop()
        self.form.remember()
        settings().setValue("report/format", self.suffix)
        super().done(result)
