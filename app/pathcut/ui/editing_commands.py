"""What the Edit and Diagram menus do to the selection."""

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtWidgets import QApplication

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing import arranging, clipboard, names, placing, scheme_building, trees
from pathcut.editing.edit import Edit
from pathcut.editing.pieces import Fragment, Piece
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.items import Item
from pathcut.model.parts import Part
from pathcut.model.project import BlockDiagram, Diagram, FaultTree, Project, Structure, as_structure, distinct_name
from pathcut.ui import dialogs
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.panels.structure_dialog import StructureDialog

_COPIED, _CUT = "application/x-pathcut", "application/x-pathcut-cut"


def add(canvas: Canvas, piece: Piece) -> None:
    canvas.document.edit_diagram(_("Add"), placing.add_to_selection, piece, canvas.document.selection)


def delete(canvas: Canvas) -> None:
    canvas.document.edit_diagram(_("Delete"), arranging.delete, set(canvas.document.selection))


def _selection_as_project(canvas: Canvas) -> Project:
    document = canvas.document
    return clipboard.copied(document.project, as_structure(document.diagram), set(document.selection))


def copy(canvas: Canvas, *, cut: bool = False) -> None:
    data = QMimeData()
    data.setData(_CUT if cut else _COPIED, QByteArray(project_bytes(_selection_as_project(canvas))))
    QApplication.clipboard().setMimeData(data)
    if cut:
        canvas.document.edit_diagram(
            _("Cut"),
            arranging.delete,
            clipboard.with_branches(as_structure(canvas.document.diagram), canvas.document.selection),
        )


def paste(canvas: Canvas, *, mirror: bool = False) -> None:
    """What was cut is moved, not copied, so it stays the same components."""
    data = QApplication.clipboard().mimeData()

    def change(project: Project, diagram: Structure) -> Edit:
        kind = next((kind for kind in (_COPIED, _CUT) if data is not None and data.hasFormat(kind)), None)
        if kind is None:
            raise PathcutError(
                _("Nothing of a diagram has been copied. Numbers can be pasted into the Elements table.")
            )
        clip = parse_project(bytes(data.data(kind).data()))
        return clipboard.paste(project, diagram, clip, canvas.pointer, mirror=mirror, moved=kind == _CUT)

    canvas.document.edit_diagram(_("Paste"), change)


def duplicate(canvas: Canvas) -> None:
    canvas.document.edit_diagram(_("Duplicate"), clipboard.paste, _selection_as_project(canvas), None, mirror=False)


def type_structure(canvas: Canvas) -> None:
    def change(project: Project, diagram: Diagram, part: Part) -> Edit:
        selection = canvas.document.selection
        if not isinstance(diagram, BlockDiagram):
            name, selection = distinct_name(_("Scheme"), project.diagram_names), ()
            project = names.add_diagram(project, BlockDiagram(name)).project
            diagram = project.diagram(name)
        assert isinstance(diagram, BlockDiagram)
        edit = scheme_building.add_in_series(project, diagram, Fragment.of(part, project), selection)
        return Edit(edit.project, (), diagram.name)

    dialog = StructureDialog(canvas, canvas.document.project)
    if dialog.exec() and dialog.part is not None:
        canvas.document.edit_diagram(_("Type a structure"), change, dialog.part)
    dialog.deleteLater()
    canvas.setFocus()


def tidy(canvas: Canvas) -> None:
    canvas.document.edit_diagram(_("Tidy"), arranging.tidy)
    canvas.fit()


def collapse_all(canvas: Canvas, collapsed: bool) -> None:
    tree = canvas.document.diagram
    assert isinstance(tree, FaultTree)
    gates = tree.gates.keys() - {tree.top} if collapsed else tree.gates.keys()
    canvas.document.edit_diagram(_("Collapse") if collapsed else _("Expand"), trees.set_collapsed, gates, collapsed)
    canvas.fit()


def selected_gate(canvas: Canvas) -> Item | None:
    selection = canvas.document.selection
    return (
        selection[0]
        if len(selection) == 1 and selection[0].kind == "gate" and selection[0] in canvas.scene.symbols
        else None
    )


def rename_diagram(canvas: Canvas) -> None:
    old = canvas.document.diagram.name
    if (new := dialogs.ask_text(canvas, _("Rename diagram"), _("Name"), old)) is not None:
        canvas.document.edit(_("Rename"), names.rename_diagram, old, new)
