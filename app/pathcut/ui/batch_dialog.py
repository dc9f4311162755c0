"""The teacher's dialog: choose a table and its schemes, and watch the set being written."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.model.report_setup import REPORT_SUFFIXES, STYLES, style_title
from pathcut.model.state_model import StateModel
from pathcut.report.batch.order import KEY_WORKBOOK, SAMPLE_SCHEMES, SAMPLE_TABLE, Order, Outcome, Progress
from pathcut.ui import dialogs
from pathcut.ui.document import Document
from pathcut.ui.settings import setting, settings, working_folder
from pathcut.ui.worker import Worker

# Between the paths in the field of schemes; Windows allows it in no file name.
_BETWEEN = " | "


def ask_for_batch(parent: QWidget, document: Document) -> None:
    dialog = BatchDialog(parent)
    if document.path is not None and not isinstance(document.diagram, StateModel):
        dialog.offer_scheme(document.path, is_modified=document.is_modified)
    dialog.exec()
    dialog.deleteLater()


def _button(title: str, run: Callable[[], object]) -> QPushButton:
    button = QPushButton(title, autoDefault=False)
    button.clicked.connect(lambda: run())
    return button


def _row(*widgets: QWidget | None) -> QHBoxLayout:
    """None is a gap that stretches."""
    row = QHBoxLayout()
    for widget in widgets:
        row.addStretch() if widget is None else row.addWidget(widget)
    return row


def _path(text: str) -> Path:
    # "Copy as path" in Windows adds the quotes.
    return Path(os.path.expanduser(text.strip().strip('"')))  # noqa: PTH111 - Path's own raises for an unknown user


class BatchDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Variants for a class"))
        self.is_running = False
        self._written_to = Path()
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._end)
        self._inputs = QWidget()
        self._build_form()
        self.progress = QProgressBar(format="%v / %m", textVisible=False)
        self.log = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.log.setAccessibleName(_("Messages"))
        self.log.setPlaceholderText(
            _("The table needs a column “Variant” and columns such as q1 or p2. It may add a scheme and methods.")
        )
        self.open_button = _button(_("Open the folder"), self._open_folder)
        self.start_button = _button(_("Write the files"), self._start)
        self.close_button = _button(_("Close"), self.reject)
        self.open_button.setEnabled(False)
        self.start_button.setDefault(True)
        column = QVBoxLayout(self)
        about = _("Writes an answer key for all variants and a task sheet for each.")
        for widget in (dialogs.plain_label(about, wraps=True), self._inputs, self.progress, self.log):
            column.addWidget(widget)
        column.addLayout(_row(self.open_button, None, self.start_button, self.close_button))
        self.resize(680, 460)
        self._refresh()

    def _build_form(self) -> None:
        form = QFormLayout(self._inputs)
        form.setContentsMargins(0, 6, 0, 6)

        def field(title: str, text: str, browse: Callable[[], object]) -> QLineEdit:
            line = QLineEdit(text, maxLength=1 << 20)
            line.setAccessibleName(title)
            line.textChanged.connect(self._refresh)
            form.addRow(title, _row(line, _button(_("Browse…"), browse)))
            return line

        self.table = field(_("Table of variants"), setting("batch/table"), self._ask_for_table)
        self.schemes = field(_("Schemes"), setting("batch/schemes"), self._ask_for_schemes)
        self.sample_button = _button(_("Use the built-in set: 12 schemes, 24 variants"), self._use_sample)
        form.addRow("", _row(self.sample_button, None))
        folder = setting("batch/folder", str(working_folder() / _("Variants")))
        self.folder = field(_("Output folder"), folder, self._ask_for_folder)
        self.solutions = QCheckBox(_("Worked solutions too"))
        self.solutions.toggled.connect(self._refresh)
        self.styles, self.formats = QComboBox(), QComboBox()
        self.styles.setAccessibleName(_("Style"))
        self.formats.setAccessibleName(_("Format"))
        for name in STYLES:
            self.styles.addItem(style_title(name), name)
        self.styles.setCurrentIndex(self.styles.findData("coursework"))
        for suffix in REPORT_SUFFIXES:
            self.formats.addItem(suffix[1:].upper(), suffix)
        form.addRow("", _row(self.solutions, self.styles, self.formats, None))

    def _refresh(self) -> None:
        is_complete = all(line.text().strip() for line in (self.table, self.schemes, self.folder))
        self._inputs.setEnabled(not self.is_running)
        self.start_button.setEnabled(is_complete and not self.is_running)
        self.close_button.setText(_("Cancel") if self.is_running else _("Close"))
        for box in (self.styles, self.formats):
            box.setEnabled(self.solutions.isChecked())

    def _near(self) -> str:
        return str(_path(self.table.text()).parent if self.table.text() else working_folder())

    def _ask_for_table(self) -> None:
        kinds = "CSV, XLSX (*.csv *.tsv *.txt *.xlsx)"
        if name := dialogs.ask_file_to_read(self, _("Table of variants"), self._near(), kinds):
            self.table.setText(name)

    def _ask_for_schemes(self) -> None:
        if paths := dialogs.ask_files_to_open(self, Path(self._near())):
            self._set_schemes(sorted(paths, key=lambda path: natural_key(path.name)))

    def _set_schemes(self, paths: Sequence[Path]) -> None:
        self.schemes.setText(_BETWEEN.join(map(str, paths)))

    def offer_scheme(self, path: Path, *, is_modified: bool) -> None:
        """The last set of schemes stays if this is one of them."""
        if str(path) not in self.schemes.text().split(_BETWEEN):
            self._set_schemes([path])
        if is_modified:
            self.log.setPlainText(
                _("“{name}” is read as it was last saved, without your latest changes.", name=path.name)
            )

    def _ask_for_folder(self) -> None:
        if name := dialogs.ask_folder(self, _("Output folder"), self.folder.text()):
            self.folder.setText(name)

    def _use_sample(self) -> None:
        self.table.setText(str(SAMPLE_TABLE))
        self._set_schemes([SAMPLE_SCHEMES])

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._written_to))

    def _start(self) -> None:
        folder = working_folder() / _path(self.folder.text())
        question = _("“{path}” holds a set already. Replace its files?", path=folder)
        if os.path.exists(folder / KEY_WORKBOOK) and not dialogs.confirm(self, question):  # noqa: PTH110 - never raises
            return
        for name, line in (("table", self.table), ("schemes", self.schemes), ("folder", self.folder)):
            settings().setValue(f"batch/{name}", line.text())
        schemes = tuple(_path(text) for text in self.schemes.text().split(_BETWEEN.strip()) if text.strip())
        choices = self.solutions.isChecked(), self.styles.currentData(), self.formats.currentData()
        self.is_running, self._written_to = True, folder
        self.open_button.setEnabled(False)
        self.log.setPlainText(_("Calculating…"))
        self.progress.setRange(0, 0)
        self._refresh()
        self.worker.submit("batch_job:make_batch", Order(_path(self.table.text()), schemes, folder, *choices))

    def _take(self, _part: str, news: Progress | Outcome) -> None:
        if isinstance(news, Progress):
            self.progress.setRange(0, news.total)
            self.progress.setValue(news.done)
            self.progress.setTextVisible(True)
            self.open_button.setEnabled(True)
            return
        self.progress.setValue(self.progress.maximum())
        summary = _("Variants solved: {count}. Files written: {files}.", count=len(news.answers), files=len(news.files))
        omissions = [_("Left out: {reason}", reason=error) for error in news.errors]
        self._end("\n".join([summary, *omissions, *(_("Note: {text}", text=text) for text in news.warnings)]))

    def _end(self, text: str) -> None:
        self.worker.stop()
        self.is_running = False
        if not self.progress.maximum():
            self.progress.setRange(0, 1)
            self.progress.reset()
        self.log.setPlainText(text)
        self._refresh()

    def reject(self) -> None:
        """While the files are being written, this stops the work and leaves the dialog open."""
        if self.is_running:
            self._end(_("Cancelled. The set in the folder is incomplete."))
        else:
            super().reject()
