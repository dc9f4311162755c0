"""Type a structure and watch its diagram take shape."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QLineEdit, QVBoxLayout, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.drawing.draw import draw
from pathcut.editing.pieces import Fragment
from pathcut.editing.typed_structure import parse_structure
from pathcut.model.parts import Part
from pathcut.model.project import Project
from pathcut.ui.dialogs import plain_label
from pathcut.ui.painting import thumbnail
from pathcut.ui.theme import theme

_PREVIEW = QSize(620, 260)


class StructureDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self._project = project
        self.part: Part | None = None
        self.setWindowTitle(_("Type a structure"))
        help_text = _(
            "* joins in series and + in parallel. 2of(a, b, c) is a voting group. In bridge(1, 2, 3, 4, 5) the "
            "middle is 3. A name that the project has already means that same element."
        )
        self.line = QLineEdit()
        self.line.setPlaceholderText("1 * (2 + 3) * 2of(4, 5, 6)")
        self.line.setAccessibleName(_("Structure"))
        self.message = plain_label(wraps=True)
        self._preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._preview.setMinimumSize(_PREVIEW + QSize(8, 8))
        self._preview.setStyleSheet(f"background: {theme().inks['paper']}; border: 1px solid {theme().border}")
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        column = QVBoxLayout(self)
        for widget in (plain_label(help_text, wraps=True), self.line, self.message, self._preview, self._buttons):
            column.addWidget(widget)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.line.textChanged.connect(self._follow)
        self._follow("")

    def _follow(self, text: str) -> None:
        try:
            self.part = parse_structure(text)
        except PathcutError as error:
            self.part = None
            self.message.setText(str(error) if text.strip() else "")
        else:
            self.message.setText("")
            fragment = Fragment.of(self.part, self._project)
            drawing = draw(fragment.scheme, self._project.with_components(fragment.components))
            self._preview.setPixmap(thumbnail(drawing, theme().inks, _PREVIEW, self.devicePixelRatioF()))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.part is not None)
