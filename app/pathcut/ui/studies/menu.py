"""The Design menu."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

if TYPE_CHECKING:
    from pathcut.ui.window import Window


def fill_design_menu(menu: QMenu, window: "Window") -> None:
    menu.setEnabled(window.document.is_open)
