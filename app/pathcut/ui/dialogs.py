"""Questions and messages. Users' text in them is plain text, never HTML."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QLabel, QMenu, QMessageBox, QWidget

from pathcut.base.i18n import _

Button = QMessageBox.StandardButton


def plain_label(text: str = "", *, wraps: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wraps)
    return label


def without_mnemonic(text: str) -> str:
    """For a menu or a tab, where & would underline the next letter."""
    return text.replace("&", "&&")


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


def _message(parent: QWidget | None, icon: QMessageBox.Icon, text: str, buttons: Button, details: str = "") -> Button:
    box = QMessageBox(icon, "Pathcut", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def inform(parent: QWidget | None, text: str) -> None:
    _message(parent, QMessageBox.Icon.Information, text, Button.Ok)


def complain(parent: QWidget | None, text: str, details: str = "") -> None:
    _message(parent, QMessageBox.Icon.Warning, text, Button.Ok, details)


def confirm(parent: QWidget, question: str) -> bool:
    return _message(parent, QMessageBox.Icon.Question, question, Button.Yes | Button.Cancel) == Button.Yes


def ask_to_save(parent: QWidget, title: str) -> Button:
    question = _("Save the changes to “{name}”?", name=title)
    return _message(parent, QMessageBox.Icon.Warning, question, Button.Save | Button.Discard | Button.Cancel)


def ask_text(parent: QWidget, title: str, label: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, title, label, text=text)
    return answer if accepted else None


def _chosen_files(dialog: QFileDialog) -> list[str]:
    # Qt's own catalogues lack these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("Folder:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, _("File type:"))
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return names


def ask_files_to_open(parent: QWidget, folder: Path) -> list[Path]:
    kinds = f"{_('Projects and Open-PSA files')} (*.pathcut *.xml);;{_('All files')} (*)"
    dialog = QFileDialog(parent, _("Open"), str(folder), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return [Path(name) for name in _chosen_files(dialog)]


def ask_file_to_read(parent: QWidget, title: str, folder: str, kinds: str) -> str | None:
    dialog = QFileDialog(parent, title, folder, f"{kinds};;{_('All files')} (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return next(iter(_chosen_files(dialog)), None)


def ask_folder(parent: QWidget, title: str, folder: str) -> str | None:
    dialog = QFileDialog(parent, title, folder)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return next(iter(_chosen_files(dialog)), None)


def ask_file_to_write(parent: QWidget, title: str, suggested: Path, kind: str) -> Path | None:
    """The path always ends in the suffix of the suggested one."""
    dialog = QFileDialog(parent, title, str(suggested), f"{kind} (*{suggested.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    name = next(iter(_chosen_files(dialog)), "")
    if not name or name.lower().endswith(suggested.suffix):
        return Path(name) if name else None
    # The dialog asked about the name as typed, not about the one with the suffix added.
    path = Path(name + suggested.suffix)
    return path if not path.exists() or confirm(parent, _("“{name}” exists. Replace it?", name=path.name)) else None
