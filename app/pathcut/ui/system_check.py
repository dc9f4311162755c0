"""Qt aborts the process if it cannot open a window, so the reason is found before Qt is imported."""

import os
import sys

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.system_libraries import install_line, missing_libraries


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")))


def require_display() -> None:
    if not has_display():
        raise PathcutError(_("There is no display for the editor. The commands in “pathcut --help” need none."))
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    if missing := missing_libraries(x11=platform == "xcb"):
        names = ", ".join(library.file for library in missing)
        raise PathcutError(_("The editor needs {names}. Install with: {line}", names=names, line=install_line(missing)))
