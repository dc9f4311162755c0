"""What the menus do about state models."""

from typing import TYPE_CHECKING

from pathcut.base.i18n import _
from pathcut.editing.state_conversion import to_state_model
from pathcut.model.project import Project
from pathcut.ui.states.template_dialog import ask_for_state_model

if TYPE_CHECKING:
    from pathcut.ui.window import Window


def new_state_model(window: "Window") -> None:
    if (edit := ask_for_state_model(window, Project())) is not None:
        window.files.new_project(edit.project)


def add_state_model(window: "Window") -> None:
    if (edit := ask_for_state_model(window, window.document.project)) is not None:
        window.document.edit(_("Add"), lambda _project: edit)


def convert_selection(window: "Window") -> None:
    document, old = window.document, window.document.project
    if document.edit_diagram(_("Turn into a state model"), to_state_model, document.selection):
        added = {name: value for name, value in document.project.parameters.items() if name not in old.parameters}
        repairs = [name for name in added if name.startswith("repair_rate")]
        if repairs and not any(added[name] for name in repairs):
            text = _(
                "There is no repair yet, so the scheme has the same P. To add repair, give “{name}” a value.",
                name=repairs[0],
            )
        else:
            text = _("The units keep their repair rates. P now counts repairs that end before the system fails.")
        converted = document.project
        window.workspace.notice.say_while(text, lambda: document.project is converted)
