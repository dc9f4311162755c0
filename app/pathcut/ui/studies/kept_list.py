"""The studies of one tool that the report of the diagram shown will have."""

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QListWidget, QToolButton, QWidget

from pathcut.base.i18n import _
from pathcut.editing.studies import drop_study, keep_study
from pathcut.model.studies.kept import studies_of
from pathcut.model.studies.study import Study, Tool
from pathcut.ui.document import Document
from pathcut.ui.theme import icon

_MAX_ROWS = 4


class KeptList(QWidget):
    chosen = Signal(object)

    def __init__(self, document: Document, tool: Tool) -> None:
        super().__init__()
        self._document, self._tool = document, tool
        self._current: Study | None = None
        self.keep, self.list, self.remove = QCheckBox(_("Include in the report")), QListWidget(), QToolButton()
        self.keep.setToolTip(_("The question is saved with the project, and the report works it anew each time."))
        self.list.setAccessibleName(_("In the report"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remove.setIcon(icon("delete"))
        self.remove.setAutoRaise(True)
        self.remove.setAccessibleName(_("Leave out of the report"))
        self.remove.setToolTip(self.remove.accessibleName())
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 6, 0)
        grid.addWidget(self.keep, 1, 0)
        grid.addWidget(self.remove, 1, 1)
        grid.addWidget(self.list, 0, 0, 1, 2)
        self.keep.clicked.connect(self._set_kept)
        self.remove.clicked.connect(lambda: self._set_kept(False))
        self.list.currentRowChanged.connect(lambda row: self.chosen.emit(self.studies[row]) if row >= 0 else None)

    @property
    def studies(self) -> list[Study]:
        document = self._document
        return [each for each in studies_of(document.project, document.diagram.name) if each.tool == self._tool]

    def show_current(self, study: Study | None) -> None:
        self._current, studies = study, self.studies
        self.keep.setEnabled(study is not None)
        self.keep.setChecked(study in studies)
        self.remove.setEnabled(study in studies)
        self.list.blockSignals(True)
        captions = [each.caption for each in studies]
        if captions != [self.list.item(row).text() for row in range(self.list.count())]:
            self.list.clear()
            self.list.addItems(captions)
            for row, caption in enumerate(captions):
                self.list.item(row).setToolTip(f"<p>{escape(caption)}</p>")
        self.list.setCurrentRow(studies.index(study) if study in studies else -1)
        self.list.blockSignals(False)
        self.list.setFixedHeight(min(len(studies), _MAX_ROWS) * self.list.sizeHintForRow(0) + 6 if studies else 0)
        for widget in (self.list, self.remove):
            widget.setVisible(bool(studies))

    def _set_kept(self, is_kept: bool) -> None:
        if self._current is not None:
            title = self.keep.text() if is_kept else self.remove.accessibleName()
            self._document.edit(title, keep_study if is_kept else drop_study, self._current)
