"""Choose how a new state model starts."""

from typing import get_args

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.edit import Edit
from pathcut.editing.state_templates import SETTINGS, Template, add_state_model, setting_titles, template_title
from pathcut.model.descriptions import number_text
from pathcut.model.project import Project
from pathcut.model.units import unit_text
from pathcut.ui.dialogs import plain_label

_TEMPLATES: tuple[Template, ...] = get_args(Template)
_Button = QDialogButtonBox.StandardButton


def _about(template: Template) -> str:
    return {
        "duplicated": _("Two like units run, and one is enough. A failed unit is repaired while the other works."),
        "m_of_n": _("All the units run, and some number of them must work. Each crew repairs one unit at a time."),
        "standby": _("One unit runs and the others wait. If a change-over fails, the system is down until a repair."),
        "empty": _("Write the variables, the rules and the failure criterion yourself."),
    }[template]


class TemplateDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self._project = project
        self.edit: Edit | None = None
        self.setWindowTitle(_("New state model"))
        self.templates = QListWidget()
        self.templates.setSpacing(3)
        self.templates.setAccessibleName(_("Template"))
        self.templates.addItems(list(map(template_title, _TEMPLATES)))
        self.templates.setFixedWidth(self.templates.sizeHintForColumn(0) + 30)
        self._about, self.message = plain_label(wraps=True), plain_label(wraps=True)
        self._form, self.fields = QFormLayout(), dict[str, QLineEdit]()
        for key, title in setting_titles().items():
            line = self.fields[key] = QLineEdit()
            line.setAccessibleName(title)
            line.textEdited.connect(self._try)
            self._form.addRow(f"{title}, 1/{unit_text(project.time_unit)}" if key.endswith("rate") else title, line)
        self._buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self._lay_out()
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.templates.itemDoubleClicked.connect(lambda: self._buttons.button(_Button.Ok).click())
        self.templates.currentRowChanged.connect(self._show_template)
        self.templates.setCurrentRow(0)

    def _lay_out(self) -> None:
        right = QVBoxLayout()
        right.addWidget(self._about)
        right.addLayout(self._form)
        right.addStretch()
        right.addWidget(self.message)
        row = QHBoxLayout()
        row.setSpacing(12)
        row.addWidget(self.templates)
        row.addLayout(right)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self._buttons)
        self.setMinimumSize(
            self.templates.width() + 56 * self.fontMetrics().averageCharWidth(), 22 * self.fontMetrics().height()
        )

    def _show_template(self) -> None:
        """What the user has typed stays from one template to the next."""
        settings = SETTINGS[template := _TEMPLATES[self.templates.currentRow()]]
        self._about.setText(_about(template))
        for key, line in self.fields.items():
            self._form.setRowVisible(line, key in settings)
            if key in settings and not line.isModified():
                line.setText(number_text(settings[key]))
        self._try()

    def _try(self) -> None:
        typed = {key: line.text() for key, line in self.fields.items()}
        try:
            self.edit = add_state_model(self._project, _TEMPLATES[self.templates.currentRow()], typed)
            self.message.clear()
        except PathcutError as error:
            self.edit = None
            self.message.setText(str(error))
        self._buttons.button(_Button.Ok).setEnabled(self.edit is not None)


def ask_for_state_model(parent: QWidget, project: Project) -> Edit | None:
    """The project with a new state model in it, unless the user cancels."""
    dialog = TemplateDialog(parent, project)
    edit = dialog.edit if dialog.exec() else None
    dialog.deleteLater()
    return edit
