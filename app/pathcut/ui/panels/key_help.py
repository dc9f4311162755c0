"""The gestures that no menu shows."""

from html import escape

from PySide6.QtWidgets import QMessageBox, QWidget

from pathcut.base.i18n import _


def _in_tables() -> tuple[tuple[str, str], ...]:
    return (
        ("Enter, F2", _("Edit the cell; Tab goes on to the next")),
        ("Ctrl+Space", _("List the names; Tab or Enter takes one")),
        ("Ins, Ctrl+Enter", _("Add a rule")),
        ("Shift+Enter", _("Add an outcome")),
        ("Ctrl+D", _("Duplicate")),
        ("Alt+↑, Alt+↓", f"{_('Move up')}, {_('Move down').lower()}"),
        ("Ctrl+Del", _("Delete the rule or outcome")),
        (_("Ctrl and the wheel"), _("Zoom")),
        (_("Drag the graph"), _("Pan")),
    )


def _on_canvas() -> tuple[tuple[str, str], ...]:
    return (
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


def show_key_help(parent: QWidget, *, for_states: bool) -> None:
    rows = _in_tables() if for_states else _on_canvas()
    table = "".join(
        f"<tr><td><b><nobr>{escape(how)}</nobr></b></td><td><nobr>{escape(what)}</nobr></td></tr>" for how, what in rows
    )
    box = QMessageBox(
        QMessageBox.Icon.NoIcon, _("Mouse and keys"), f'<table cellspacing="8">{table}</table>', parent=parent
    )
    box.exec()
    box.deleteLater()
