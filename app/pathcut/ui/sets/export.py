"""Writing paths or cuts to a CSV file: the question, the progress and Cancel."""

from pathlib import Path

from PySide6.QtCore import QIODevice, QLocale, QObject, QSaveFile, Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QProgressDialog, QWidget

from pathcut.base.i18n import _, language
from pathcut.base.numbers import format_count
from pathcut.model.sets import MAX_EXPORTED, SetKind, SetPage, stretch_text
from pathcut.ui import dialogs
from pathcut.ui.document import Document
from pathcut.ui.settings import working_folder
from pathcut.ui.worker import Worker


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, page: SetPage) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Export as CSV"))
        sentences = [_("Matching sets: {count}.", count=page.matching.text)]
        if page.matching.number > MAX_EXPORTED or not page.matching.is_exact:
            cap = _(
                "A file takes at most the first {count}: a spreadsheet holds no more.", count=format_count(MAX_EXPORTED)
            )
            sentences.append(cap)
        sentences.append(
            _("The most probable come first.")
            if page.view.query.sort == "probability"
            else _("The shortest come first.")
        )
        self.text = dialogs.plain_label(" ".join(sentences), wraps=True)
        self.marks = QComboBox()
        self.marks.addItems([_("0.5 and commas (English Excel)"), _("0,5 and semicolons (Russian or Ukrainian Excel)")])
        # Excel goes by the system's settings, which may differ from the language of this window.
        self.marks.setCurrentIndex(int(language() != "en" or QLocale.system().decimalPoint() == ","))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(self.text)
        form.addRow(_("Numbers and columns"), self.marks)
        form.addRow(buttons)


class SetExport(QObject):
    """In a process of its own, so that Cancel costs the tables nothing. The file appears only when it is whole."""

    # With the file, and what to say about it.
    written = Signal(Path, list)

    def __init__(self, parent: QWidget, document: Document, kind: SetKind) -> None:
        super().__init__(parent)
        self._widget, self._document, self._kind = parent, document, kind
        self._under_way: tuple[QSaveFile, QProgressDialog, SetPage] | None = None
        self._count = 0
        self._warnings: list[str] = []
        self._worker = Worker(self)
        self._worker.produced.connect(self._take)
        self._worker.failed.connect(self._fail)
        self._worker.finished.connect(self._finish)

    def ask(self, page: SetPage, warnings: list[str]) -> None:
        dialog, document = ExportDialog(self._widget, page), self._document
        is_accepted, decimal_comma = dialog.exec(), dialog.marks.currentIndex() == 1
        dialog.deleteLater()
        known = document.path or document.suggested_path
        name = f"{document.title} ({(_('Paths') if self._kind == 'paths' else _('Cuts')).lower()}).csv"
        suggested = (known.parent if known.name else working_folder()) / name
        if is_accepted and (path := dialogs.ask_file_to_write(self._widget, _("Export as CSV"), suggested, "CSV")):
            self._count, self._warnings = 0, warnings
            self._start(path, page, decimal_comma)

    def _start(self, path: Path, page: SetPage, decimal_comma: bool) -> None:
        progress = QProgressDialog(_("Calculating…"), _("Cancel"), 0, 0, self._widget)
        progress.setWindowTitle(_("Export as CSV"))
        progress.setAutoReset(False)
        progress.setMinimumWidth(360)
        progress.canceled.connect(self._end)
        self._under_way = (file := QSaveFile(str(path), self)), progress, page
        if not file.open(QIODevice.OpenModeFlag.WriteOnly):
            self._refuse(file)
            return
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.show()
        model = (self._document.project, self._document.diagram.name)
        self._worker.submit("sets.jobs:export_sets", *model, self._kind, page.view.query, decimal_comma)

    def _take(self, _part: str, piece: tuple[bytes, int]) -> None:
        assert self._under_way is not None
        (file, progress, page), (data, self._count) = self._under_way, piece
        if file.write(data) != len(data):
            self._refuse(file)
        elif self._count:
            progress.setLabelText(_("Sets written: {count}", count=format_count(self._count)))
            progress.setMaximum(max(min(page.matching.number, MAX_EXPORTED), self._count))
            progress.setValue(self._count)

    def _finish(self) -> None:
        if self._under_way is None:
            return
        file, _progress, page = self._under_way
        if not file.commit():
            self._refuse(file)
            return
        is_cut_short = self._count == MAX_EXPORTED and page.matching != (MAX_EXPORTED, True)
        stretch = [stretch_text(0, self._count, page.matching)] if is_cut_short else []
        self.written.emit(Path(file.fileName()), [*stretch, *self._warnings])
        self._end()

    def _refuse(self, file: QSaveFile) -> None:
        path, cause = Path(file.fileName()), file.errorString()
        self._fail(_("“{path}” cannot be written ({cause}). Nothing on disk was changed.", path=path, cause=cause))

    def _fail(self, message: str) -> None:
        self._end()
        dialogs.complain(self._widget, message)

    def _end(self) -> None:
        self._worker.stop()
        if self._under_way is not None:
            (file, progress, _page), self._under_way = self._under_way, None
            if file.isOpen():
                file.cancelWriting()
                file.commit()  # which now removes the draft
            progress.hide()
            progress.deleteLater()
            file.deleteLater()
