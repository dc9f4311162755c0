"""What typed text does to the selection; the same on the canvas and in the properties panel."""

from collections.abc import Collection

from PySide6.QtWidgets import QWidget

from pathcut.base.i18n import _
from pathcut.editing import component_data, law_data, names, scheme_links, trees
from pathcut.editing.edit import Edit
from pathcut.model.components import Side
from pathcut.model.items import Item, component_at
from pathcut.model.project import TERMINALS, BlockDiagram, Diagram, FaultTree, Link, Project
from pathcut.ui import dialogs
from pathcut.ui.document import Document

MAX_NEED = 9999


def set_probability(document: Document, components: Collection[str], side: Side, text: str) -> bool:
    def change(project: Project) -> Edit:
        own_data = [name for name in components if project.sub_diagram_of(name) is None]
        for name in own_data:
            law_data.require_own_data(project, name)
        old = project.components[own_data[0]].law if own_data else None
        return law_data.set_law(project, own_data, component_data.parse_law(text, side, project.time_unit, old))

    return document.edit(_("Change probability"), change)


def rename(parent: QWidget, document: Document, item: Item, text: str) -> bool:
    old, new = component_at(document.diagram, item), " ".join(text.split())
    if old is None:
        return document.edit_diagram(_("Rename"), names.rename_gate, item.name, text)
    if new != old and new in document.project.components and item.kind != "component":
        question = _(
            "There is an element “{name}” already. Make this one the same element, with the same data?", name=new
        )
        return dialogs.confirm(parent, question) and document.edit_diagram(_("Mirror"), names.use_component, item, new)

    def change(project: Project) -> Edit:
        renamed = item._replace(name=names.cleaned_name(text)) if item.kind in ("input", "component") else item
        return Edit(names.rename_components(project, {old: text}).project, (renamed,))

    return document.edit(_("Rename"), change)


def need_of(diagram: Diagram, item: Item) -> int | None:
    """The m of a voter or a vote gate; a junction is a voter that needs 1."""
    if isinstance(diagram, BlockDiagram):
        node = diagram.nodes[item.name] if item.kind == "node" else None
        has_need = node is not None and (node.need > 1 or (node.component is None and item.name not in TERMINALS))
        return node.need if node and has_need else None
    return diagram.gates[item.name].at_least if item.kind == "gate" and isinstance(diagram, FaultTree) else None


def set_need(document: Document, item: Item, need: int) -> bool:
    if item.kind == "gate":
        return document.edit_diagram(_("Change gate"), trees.change_gate, item.name, "vote", need)
    return document.edit_diagram(_("Change voter"), scheme_links.set_need, item.name, need)


def set_need_text(document: Document, item: Item, text: str) -> bool:
    if not (text.strip().isdecimal() and len(text) < 9 and 1 <= int(text) <= MAX_NEED):
        document.refused.emit(_("Type how many inputs are needed, such as 2."))
        return False
    return set_need(document, item, int(text))


def selected_links(document: Document) -> list[Link]:
    """The selected links; with none, those of the selected blocks."""
    diagram, selection = document.diagram, set(document.selection)
    links = diagram.links if isinstance(diagram, BlockDiagram) else ()
    blocks = {item.name for item in selection if item.kind == "node" and component_at(diagram, item)}
    chosen = [link for link in links if Item("link", link.source, link.target) in selection]
    return chosen or [link for link in links if not blocks.isdisjoint(link.arcs[0])]


def selected_links_are_two_way(document: Document) -> bool:
    return {link.two_way for link in selected_links(document)} == {True}


def toggle_two_way(document: Document) -> None:
    items = {Item("link", link.source, link.target) for link in selected_links(document)}
    document.edit_diagram(_("Change link"), scheme_links.set_two_way, items, not selected_links_are_two_way(document))
