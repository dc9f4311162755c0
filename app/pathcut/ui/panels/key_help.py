"""The gestures that no menu shows."""

from html import escape

from PySide6.QtWidgets import QMessageBox, QWidget

from pathcut.base.i18n import _


def show_key_help(parent: QWidget) -> None:
    rows = (
        (_("Click a piece in the palette"), _("Add it after the selection; with Shift, in parallel")),
        (_("Drop a piece on a link"), _("Add in series")),
        (_("Drop a piece on a block"), _("Add in parallel")),
        (_("Drag a dot of a symbol"), _("Draw a link; with Shift, a two-way one")),
        ("S, P", _("Add a block in series, in parallel")),
        ("E, O, A", _("Add an event, an OR, an AND under the gate")),
        (_("Digits, or q and digits"), _("Type the probability of the selection; Tab goes on")),
        ("L, T", _("Type a failure rate, a mean time to failure")),
        ("F2", _("Rename")),
        (_("Arrow keys"), _("Move the selection; with Shift, further")),
        (_("Ctrl and the wheel"), _("Zoom")),
        (_("Middle button, or Space and drag"), _("Pan")),
    )
    table = "".join(
        f"<tr><td><b><nobr>{escape(how)}</nobr></b></td><td><nobr>{escape(what)}</nobr></td></tr>" for how, what in rows
    )
    box = QMessageBox(
        QMessageBox.Icon.NoIcon, _("Mouse and keys"), f'<table cellspacing="8">{table}</table>', parent=parent
    )
    box.exec()
    box.deleteLater()
