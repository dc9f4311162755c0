"""The Linux libraries that Qt needs and its wheels do not bring.

The launcher runs this file before anything is installed, so it imports only the standard library.
"""

import ctypes
import shutil
import sys
from collections.abc import Sequence
from typing import NamedTuple


class Library(NamedTuple):
    file: str
    debian: str
    fedora: str
    arch: str


ALWAYS = (
    Library("libGL.so.1", "libgl1", "mesa-libGL", "libglvnd"),
    Library("libEGL.so.1", "libegl1", "mesa-libEGL", "libglvnd"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
)
FOR_X11 = (
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
)


def _loads(library: Library) -> bool:
    try:
        ctypes.CDLL(library.file)
    except OSError:
        return False
    return True


def missing_libraries(*, x11: bool) -> list[Library]:
    wanted = (ALWAYS + FOR_X11 if x11 else ALWAYS) if sys.platform == "linux" else ()
    return [library for library in wanted if not _loads(library)]


def install_line(libraries: Sequence[Library]) -> str:
    if shutil.which("dnf"):
        command, packages = "dnf install", [library.fedora for library in libraries]
    elif shutil.which("pacman"):
        command, packages = "pacman -S", [library.arch for library in libraries]
    else:
        command, packages = "apt-get install", [library.debian for library in libraries]
    return f"sudo {command} {' '.join(dict.fromkeys(packages))}"
