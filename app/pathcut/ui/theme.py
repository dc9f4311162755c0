"""Light and dark colours, and icons in the colour of the text."""

from collections.abc import Mapping
from dataclasses import dataclass

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from pathcut.base.resources import RESOURCES
from pathcut.drawing.shapes import PRINT_INKS, Ink
from pathcut.ui.settings import setting


@dataclass(frozen=True)
class Theme:
    inks: Mapping[Ink, str]
    window: str
    border: str
    grid: str
    accent: str
    lit: str
    good: str
    caution: str
    bad: str
    hot: str


LIGHT = Theme(
    PRINT_INKS, "#f3f4f6", "#c9ced6", "#d5dae1", "#1a66d6", "#ffe08a", "#15803d", "#a85b00", "#c62828", "#ff8a65"
)
DARK = Theme(
    {"line": "#e3e7ee", "muted": "#b0b9c7", "paper": "#1c1f25", "body": "#2b323d", "note": "#403b26"},
    *("#282c34", "#4a515e", "#383e49", "#6ca8ff", "#6e5712", "#5fd38a", "#f0b34e", "#ff7b72", "#a8321a"),
)

_DISABLED = "#7f8793"

_current = LIGHT


def theme() -> Theme:
    return _current


def apply_theme() -> None:
    """The theme that the user chose, or else the system's."""
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = {"light": LIGHT, "dark": DARK}.get(setting("theme"), DARK if system_is_dark else LIGHT)
    role, inks = QPalette.ColorRole, _current.inks
    palette = QPalette(QColor(_current.window), QColor(_current.window))
    colours = {
        inks["line"]: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        inks["paper"]: (role.Base, role.ToolTipBase, role.HighlightedText),
        inks["body"]: (role.AlternateBase,),
        inks["muted"]: (role.PlaceholderText,),
        _current.accent: (role.Highlight, role.Link, role.LinkVisited, role.Accent),
        _current.border: (role.Mid,),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(_DISABLED))
    QApplication.setPalette(palette)
    # The style outlines a box with a darker shade of the window, which cannot be seen in the dark.
    boxes = "QCheckBox::indicator:unchecked, QMenu::indicator:non-exclusive:unchecked"
    sheet = f"{boxes} {{ border: 1px solid {_DISABLED}; width: 12px; height: 12px }}" if _current is DARK else ""
    if isinstance(application := QApplication.instance(), QApplication) and application.styleSheet() != sheet:
        application.setStyleSheet(sheet)


def tab_style() -> str:
    """The style's own current tab can hardly be told from the others in the dark."""
    return (
        f"QTabBar::tab {{ padding: 5px 12px; border-bottom: 3px solid transparent; color: {_current.inks['muted']} }}"
        f"QTabBar::tab:selected {{ border-color: {_current.accent}; color: {_current.inks['line']} }}"
        f"QTabBar::tab:selected, QTabBar::tab:hover {{ background: {_current.inks['paper']} }}"
    )


def icon(name: str, colour: str | None = None) -> QIcon:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    inks = {
        QIcon.Mode.Normal: colour or _current.inks["line"],
        QIcon.Mode.Selected: _current.inks["paper"],
        QIcon.Mode.Disabled: _DISABLED,
    }
    result = QIcon()
    is_large = name == "pathcut" or any(screen.devicePixelRatio() > 2 for screen in QGuiApplication.screens())
    for mode, ink in inks.items():
        renderer = QSvgRenderer(QByteArray(source.replace("currentColor", ink).encode()))
        for size in (20, 40, 80) if is_large else (20, 40):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter, QRectF(0, 0, size, size))
            result.addPixmap(pixmap, mode)
    return result
