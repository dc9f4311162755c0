"""What the editor remembers between runs, and where."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

MAX_RECENT_FILES = 8


def data_folder() -> Path:
    """PATHCUT_HOME moves it, for a portable copy or a shared classroom account."""
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("PATHCUT_HOME") or Path(standard, "pathcut"))


def settings() -> QSettings:
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)


def setting(name: str, default: str = "") -> str:
    return str(settings().value(name, default))


def recent_files() -> list[Path]:
    return [Path(line) for line in setting("recent").splitlines()]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    settings().setValue("recent", "\n".join(map(str, list(paths)[:MAX_RECENT_FILES])))


def working_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    candidates = [*(path.parent for path in recent_files()[:1]), Path(documents)]
    return next((folder for folder in candidates if folder.is_dir()), Path.home())
