"""Where the commands are: the menu bar, the toolbar and the context menus."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from pathcut.base.i18n import LANGUAGES, _
from pathcut.editing.names import stand_for
from pathcut.ui.actions import Actions
from pathcut.ui.dialogs import popup_menu, without_mnemonic
from pathcut.ui.examples import EXAMPLES, example_title
from pathcut.ui.settings import recent_files, setting
from pathcut.ui.studies.menu import fill_design_menu
from pathcut.ui.unfinished_typing import commit_typing

if TYPE_CHECKING:
    from pathcut.ui.window import Window

_ALIGN = "align_left align_centre align_right - align_top align_middle align_bottom - distribute_0 distribute_1"
_BUILD = "series parallel add_event add_or add_and"
_DIAGRAMS = "add_scheme add_tree add_states rename_diagram delete_diagram"


def _fill(menu: QMenu | QToolBar, actions: Actions, names: str, *, only_enabled: bool = False) -> None:
    """`names` are those of actions, with - for a separator."""
    for name in names.split():
        if name == "-":
            menu.addSeparator()
        elif actions[name].isEnabled() or not only_enabled:
            menu.addAction(actions[name])


def _submenu(parent: QMenu, title: str) -> QMenu:
    menu = QMenu(title, parent)
    parent.addMenu(menu)
    return menu


def build_menu_bar(window: "Window") -> None:
    actions = window.commands
    titles = (_("&File"), _("&Edit"), _("&Diagram"), _("De&sign"), _("&View"), _("&Help"))
    file, edit, diagram, design, view, about = menus = [QMenu(title, window) for title in titles]
    for menu in menus:
        window.menuBar().addMenu(menu)
        menu.aboutToShow.connect(commit_typing)
    _fill(file, actions, "new_scheme new_tree new_states new_window - open")
    for title, fill in ((_("Recent files"), _list_recent), (_("Examples"), _list_examples)):
        menu = _submenu(file, title)
        menu.aboutToShow.connect(partial(fill, menu, window))
    _fill(file, actions, "- save save_as - report")
    _fill(_submenu(file, _("Export picture")), actions, ".svg .png .pdf")
    _fill(file, actions, "open_psa print - batch - close quit")
    _fill(edit, actions, "undo redo - cut copy copy_picture paste paste_mirror duplicate delete - rename value")
    _fill(edit, actions, "- select_all next previous find")
    _fill(diagram, actions, f"{_BUILD} structure reserve to_states - two_way reverse draw_two_way - tidy renumber")
    _fill(_submenu(diagram, _("Align")), actions, _ALIGN)
    _fill(diagram, actions, "fold")
    _add_stand_for(diagram, window)
    _fill(diagram, actions, "make_top - what_if key")
    _fill(_submenu(diagram, _("Convert to")), actions, "to_fault_tree to_success_tree to_scheme")
    _fill(diagram, actions, f"- {_DIAGRAMS} remove_unused")
    fill_design_menu(design, window)
    _fill(
        view,
        actions,
        "zoom_in zoom_out actual_size fit grid - toggle_branch expand_all collapse_all go_to_gate next_use -",
    )
    view.addActions([dock.toggleViewAction() for dock in (window.workspace.names_dock, *window.workspace.docks)])
    view.addSeparator()
    themes = {"": _("As the system"), "light": _("Light"), "dark": _("Dark")}
    _add_preference(_submenu(view, _("Theme")), window, "theme", themes)
    _add_preference(_submenu(view, _("Language")), window, "language", {"": _("As the system"), **LANGUAGES})
    _fill(about, actions, "tutorial keys - about")


def _list_recent(menu: QMenu, window: "Window") -> None:
    menu.clear()
    for path in recent_files():
        menu.addAction(without_mnemonic(str(path))).triggered.connect(
            lambda _=False, path=path: window.files.open([path])
        )
    if menu.isEmpty():
        menu.addAction(_("None yet")).setEnabled(False)


def _list_examples(menu: QMenu, window: "Window") -> None:
    menu.clear()
    for name in EXAMPLES:
        menu.addAction(example_title(name)).triggered.connect(
            lambda _=False, name=name: window.files.open_example(name)
        )


def _can_stand_for(window: "Window") -> bool:
    document = window.document
    return document.is_open and len(document.selected_components) == 1 and len(document.project.diagrams) > 1


def _add_stand_for(parent: QMenu, window: "Window") -> None:
    menu, document = _submenu(parent, _("Stand for a diagram")), window.document

    def list_diagrams() -> None:
        menu.clear()
        component = document.selected_components[0]
        for name in document.project.diagram_names:
            if name != document.diagram.name:
                action = menu.addAction(without_mnemonic(name))
                action.setCheckable(True)
                action.setChecked(document.project.sub_diagram_of(component) == name)
                action.triggered.connect(
                    lambda _on=False, name=name: document.edit(_("Change data"), stand_for, component, name)
                )

    parent.aboutToShow.connect(lambda: menu.setEnabled(_can_stand_for(window)))
    menu.aboutToShow.connect(list_diagrams)


def _add_preference(menu: QMenu, window: "Window", name: str, choices: Mapping[str, str]) -> None:
    group = QActionGroup(menu)
    for value, title in choices.items():
        action = group.addAction(title)
        action.setCheckable(True)
        action.setChecked(setting(name) == value)
        action.triggered.connect(lambda _=False, value=value: window.preference_chosen.emit(name, value))
    menu.addActions(group.actions())


def build_toolbar(window: "Window") -> QToolBar:
    bar = QToolBar(_("Toolbar"), movable=False, iconSize=QSize(20, 20))
    bar.setObjectName("toolbar")
    bar.toggleViewAction().setVisible(False)
    _fill(
        bar,
        window.commands,
        "open save report - undo redo delete - series parallel draw_two_way structure reserve tidy renumber",
    )
    _fill(bar, window.commands, "- zoom_out zoom_in fit - what_if")
    for name in ("report", "structure", "tidy", "what_if"):
        button = bar.widgetForAction(window.commands[name])
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    spacer = QWidget()
    spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(spacer)
    bar.addWidget(window.finder)
    return bar


def show_canvas_menu(window: "Window", at: QPoint) -> None:
    actions, menu = window.commands, popup_menu(window)
    if window.document.selection:
        names = f"{_BUILD} - two_way reverse value rename key toggle_branch go_to_gate next_use make_top"
        names += " - cut copy duplicate delete - fold reserve to_states"
    else:
        names = f"{_BUILD} structure reserve - paste paste_mirror select_all - tidy renumber fit copy_picture"
    _fill(menu, actions, names, only_enabled=True)
    if _can_stand_for(window):
        _add_stand_for(menu, window)
    if actions["align_left"].isEnabled():
        _fill(_submenu(menu, _("Align")), actions, _ALIGN)
    menu.popup(at)


def show_diagram_menu(window: "Window", at: QPoint) -> None:
    menu = popup_menu(window)
    _fill(menu, window.commands, _DIAGRAMS)
    menu.popup(at)
