# The PyInstaller recipe for all three systems. build.py runs it, after making the icons.

import re
import sys
import tomllib
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

ROOT = Path(SPECPATH).parent
APP = ROOT / "app"
ICON = {"win32": ROOT / "build" / "pathcut.ico", "darwin": ROOT / "build" / "pathcut.icns"}.get(sys.platform)

sys.path.insert(0, str(APP))
from pathcut import __version__

# Commands, jobs and design tools are imported by name, where PyInstaller cannot follow.
OWN_MODULES = [
    ".".join(path.relative_to(APP).with_suffix("").parts).removesuffix(".__init__")
    for path in (APP / "pathcut").rglob("*.py")
    if path.stem != "__main__"
]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
LIBRARIES = [re.match(r"[\w-]+", requirement)[0] for requirement in PROJECT["dependencies"]]
# GTK's, which only a plugin that is left out needs; and those that must match the user's graphics driver.
LEFT_TO_LINUX = re.compile(r"lib(gtk|gdk|atk|atspi|cairo|pango|epoxy|pixman|thai|datrie|gio|gbm|stdc\+\+|gcc_s)[-_.\w]*")
UNUSED_QT = ("Qml", "Quick", "WebEngine", "Pdf", "VirtualKeyboard", "Network", "Test", "Sql", "Designer", "EglFS")
UNUSED_MODULES = ["tkinter", "pandas", "IPython", "pytest", "setuptools", "PIL._avif", "PIL.AvifImagePlugin"]
UNUSED_PLUGINS = ("egldeviceintegrations", "generic", "networkinformation", "tls", "libqvnc", "libqeglfs", "libqgtk3")

analysis = Analysis(
    [str(ROOT / "packaging" / "frozen_main.py")],
    pathex=[str(APP)],
    datas=[
        (str(ROOT / "resources"), "pathcut/resources"),
        (str(ROOT / "docs" / "tutorial"), "pathcut/resources/tutorial"),
        # python-docx finds its templates by a path that leads through the folder of its modules.
        *collect_data_files("docx", include_py_files=True),
        # Some read their own version from these, and the licences are in them.
        *(entry for name in LIBRARIES for entry in copy_metadata(name, recursive=True)),
    ],
    hiddenimports=OWN_MODULES,
    excludes=[*UNUSED_MODULES, *(f"PySide6.Qt{name}" for name in UNUSED_QT)],
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg", "PDF", "SVG"]}},
)


def is_needed(name):
    path = Path(name)
    if path.suffix == ".qm":
        return path.stem in ("qtbase_ru", "qtbase_uk")
    if sys.platform == "linux" and LEFT_TO_LINUX.fullmatch(name):
        return False
    is_plugin = "plugins" in path.parts and (path.parent.name in UNUSED_PLUGINS or path.stem in UNUSED_PLUGINS)
    return not is_plugin and not any(f"Qt6{word}" in name for word in UNUSED_QT if word != "Network")


def program(name, *, console):
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=ICON and str(ICON))


archive = PYZ(analysis.pure)
if sys.platform == "win32":
    # A program on Windows has either a console or none, so the editor and the command are two.
    programs = [program("pathcut", console=True), program("pathcut-editor", console=False)]
else:
    programs = [program("pathcut", console=sys.platform != "darwin")]
files = [entry for entry in (*analysis.binaries, *analysis.datas) if is_needed(entry[0])]
folder = COLLECT(*programs, files, name="pathcut")

if sys.platform == "darwin":
    KIND = {"CFBundleTypeName": "Pathcut project", "CFBundleTypeExtensions": ["pathcut"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Pathcut.app",
        icon=str(ICON),
        bundle_identifier="pathcut",
        version=__version__,
        info_plist={"CFBundleDocumentTypes": [KIND], "NSHighResolutionCapable": True},
    )
