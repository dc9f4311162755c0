"""Editing fault trees."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import cast

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.drawing.layout import boxes, free_spot, positions, tidied, with_positions
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import snapped
from pathcut.drawing.tree_layout import ROW_PITCH
from pathcut.editing.edit import Edit, changed, kept_tidy
from pathcut.editing.pieces import GATES, NEW_EVENTS, EventPiece, TreePiece, free_numbers
from pathcut.model.items import Item
from pathcut.model.project import Diagram, FaultTree, Gate, GateType, Point, Project, free_name, taken_names


def with_gate(tree: FaultTree, name: str, gate: Gate) -> FaultTree:
    places = {source: at for source, at in gate.input_positions.items() if source in gate.inputs}
    return replace(tree, gates={**tree.gates, name: replace(gate, input_positions=places)})


def _created(project: Project, tree: FaultTree, piece: TreePiece) -> tuple[Project, FaultTree, str]:
    if piece in GATES:
        name = free_name("G", {*project.components, *tree.gates})
        gate = Gate(piece, at_least=2 if piece == "vote" else None)
        return project, replace(with_gate(tree, name, gate), top=tree.top or name), name
    name = next(free_numbers(taken_names(project)))
    return project.with_components({name: NEW_EVENTS[cast(EventPiece, piece)]}), tree, name


def add_loose(project: Project, tree: FaultTree, piece: TreePiece, at: Point) -> Edit:
    project, tree, name = _created(project, tree, piece)
    item = Item("gate" if name in tree.gates else "input", name)
    return changed(project, with_positions(tree, {item: (snapped(at[0]), snapped(at[1]))}), [item])


def gate_for(tree: FaultTree, items: Collection[Item]) -> str | None:
    """The gate that a new input should go to: the selected one, the one above the selection, or the top."""
    for item in items:
        if item.kind == "gate" or (item.kind in ("input", "branch") and item.other):
            return item.name if item.kind == "gate" else item.other
    return tree.top


def add_input(project: Project, tree: FaultTree, piece: TreePiece, parent: str | None, at: Point | None = None) -> Edit:
    """With no parent the tree is empty: a gate becomes its top, and an event gets an OR gate over it."""
    grown = project
    if parent is None:
        grown, tree, parent = _created(grown, tree, piece if piece in GATES else "or")
        if piece in GATES:
            return changed(grown, tree, [Item("gate", parent)])
    grown, tree, name = _created(grown, tree, piece)
    gate = tree.gates[parent]
    tree = with_gate(tree, parent, replace(gate, inputs=(*gate.inputs, name), collapsed=False))
    item = Item("gate", name) if name in tree.gates else Item("input", name, parent)
    if at is not None:
        return changed(grown, with_positions(tree, {item: (snapped(at[0]), snapped(at[1]))}), [item])
    edit = changed(grown, tree, [item])
    return kept_tidy(project, edit, tree.name, anyway=_is_out_of_reach(edit.project.diagram(tree.name), item, parent))


def _is_out_of_reach(tree: Diagram, item: Item, parent: str) -> bool:
    """Whether the inputs of other gates lie between a new input and its gate."""
    assert isinstance(tree, FaultTree)
    where, siblings = positions(tree), TreeOutline.of(tree).children(Item("gate", parent))
    (x, y), start = where[item], where[Item("gate", parent)][0]
    return any(
        start <= at[0] < x and abs(at[1] - y) < ROW_PITCH / 2 for each, at in where.items() if each not in siblings
    )


def insert_gate(project: Project, tree: FaultTree, piece: GateType, child: str, parent: str) -> Edit:
    """A new gate over `child`: between it and `parent`, or, with no parent, over a loose symbol."""
    outline = TreeOutline.of(tree)
    old = Item("gate", child) if not parent and child in tree.gates else outline.item_for(child, parent)
    where = positions(tree)
    lowered = {item: (x, y + ROW_PITCH) for item in children_first([old], outline.children) for x, y in [where[item]]}
    _project, grown, name = _created(project, with_positions(tree, lowered), piece)
    places = {} if old.kind == "gate" else {child: lowered[old]}
    grown = with_gate(
        grown, name, replace(grown.gates[name], inputs=(child,), position=where[old], input_positions=places)
    )
    if parent:
        above = grown.gates[parent]
        grown = with_gate(grown, parent, replace(above, inputs=tuple(name if n == child else n for n in above.inputs)))
    else:
        loose = {key: at for key, at in grown.loose_events.items() if key != child}
        grown = replace(grown, loose_events=loose, top=name if child == tree.top else grown.top)
    return kept_tidy(project, changed(project, grown, [Item("gate", name)]), tree.name)


def can_feed(tree: FaultTree, child: str, parent: str) -> bool:
    return (
        parent in tree.gates
        and child not in tree.gates[parent].inputs
        and parent not in children_first([child], tree.inputs_of)
    )


def _linked(project: Project, tree: FaultTree, child: Item, parent: str) -> FaultTree:
    if child.name in tree.inputs_of(parent):
        raise PathcutError(_("These two are linked already."))
    if not can_feed(tree, child.name, parent):
        raise PathcutError(_("That would make a loop: “{parent}” is under “{child}”.", child=child.name, parent=parent))
    outline, gate, name = TreeOutline.of(tree), tree.gates[parent], child.name
    places, loose = dict(gate.input_positions), dict(tree.loose_events)
    if child == Item("input", name):
        places[name] = loose.pop(name)
    elif child not in outline.roots:
        # It is drawn elsewhere already, so here it is a repeated event or a transfer symbol.
        x, y = gate.position or (0, 0)
        body = outline.body(Item("input", name), project)
        places[name] = free_spot((x, y + ROW_PITCH), body, list(boxes(tree, project).values()), (20, 0))
    top = parent if name == tree.top else tree.top
    while name == tree.top and top in outline.parents:
        top = outline.parents[top]
    gate = replace(gate, inputs=(*gate.inputs, name), input_positions=places, collapsed=False)
    return replace(with_gate(tree, parent, gate), loose_events=loose, top=top)


def connect(project: Project, tree: FaultTree, child: Item, parent: str) -> Edit:
    return changed(project, _linked(project, tree, child, parent), ())


def _unlinked(tree: FaultTree, child: str, parent: str, *, keep_event: bool) -> FaultTree:
    gate = tree.gates[parent]
    at = gate.input_positions.get(child)
    tree = with_gate(tree, parent, replace(gate, inputs=tuple(name for name in gate.inputs if name != child)))
    if keep_event and at is not None and child not in tree.gates:
        return replace(tree, loose_events={child: at, **tree.loose_events})
    return tree


def reconnect(project: Project, tree: FaultTree, branch: Item, child: Item, parent: str) -> Edit:
    """Move one end of a branch: `child` and `parent` are what it joins afterwards."""
    tree = _unlinked(tree, branch.name, branch.other, keep_event=True)
    if child == Item("input", branch.name, branch.other) and branch.name in tree.loose_events:
        child = Item("input", branch.name)
    return changed(project, _linked(project, tree, child, parent), [Item("branch", child.name, parent)])


def delete_from_tree(project: Project, tree: FaultTree, items: Collection[Item]) -> Edit:
    """A deleted gate takes with it what it hides, and leaves loose what it shows."""
    outline, chosen, left = TreeOutline.of(tree), set(items), tree
    gates = {item.name for item in chosen if item.kind == "gate"}
    collapsed = [Item("gate", name) for name in gates if tree.gates[name].collapsed]
    hidden = {item.name for item in children_first(collapsed, outline.all_children) if item.kind == "gate"}
    doomed = gates | hidden
    loose = {name: at for name, at in tree.loose_events.items() if Item("input", name) not in chosen}
    left = replace(left, loose_events=loose)
    for parent, gate in tree.gates.items():
        for name in dict.fromkeys(gate.inputs):
            goes = Item("input", name, parent) in chosen or name in doomed or parent in hidden
            if goes or parent in doomed or Item("branch", name, parent) in chosen:
                left = _unlinked(left, name, parent, keep_event=not goes)
    left = replace(left, gates={name: gate for name, gate in left.gates.items() if name not in doomed})
    if left.top in doomed:
        roots = TreeOutline.of(replace(left, top=None)).roots
        left = replace(left, top=next((item.name for item in roots if item.kind == "gate"), None))
    edit = changed(project, left, ())
    is_whole = len(TreeOutline.of(left).roots) == 1
    return kept_tidy(project, edit, tree.name) if is_whole else edit


def change_gate(project: Project, tree: FaultTree, name: str, gate_type: GateType, at_least: int | None = None) -> Edit:
    gate = tree.gates[name]
    need = (at_least or gate.at_least or min(2, len(gate.inputs)) or 2) if gate_type == "vote" else None
    return changed(project, with_gate(tree, name, replace(gate, type=gate_type, at_least=need)))


def label_gate(project: Project, tree: FaultTree, name: str, label: str) -> Edit:
    labelled = with_gate(tree, name, replace(tree.gates[name], label=label.strip()))
    return kept_tidy(project, changed(project, labelled), tree.name)


def make_top(project: Project, tree: FaultTree, name: str) -> Edit:
    return changed(project, replace(tree, top=name))


def set_collapsed(project: Project, tree: FaultTree, names: Collection[str], collapsed: bool) -> Edit:
    return _folded(project, tree, dict.fromkeys(names, collapsed))


def reveal(project: Project, tree: FaultTree, items: Collection[Item], closing: Collection[str] = ()) -> Edit:
    """Open the collapsed gates above these items, and close those of `closing` that they do not need."""
    wanted = dict.fromkeys(closing, True) | dict.fromkeys(TreeOutline.of(tree).above(items), False)
    changes = {name: collapsed for name, collapsed in wanted.items() if tree.gates[name].collapsed != collapsed}
    return _folded(project, tree, changes) if changes else Edit(project)


def _folded(project: Project, tree: FaultTree, collapsed: Mapping[str, bool]) -> Edit:
    gates = {
        name: replace(gate, collapsed=collapsed[name] and bool(gate.inputs)) if name in collapsed else gate
        for name, gate in tree.gates.items()
    }
    tree = replace(tree, gates=gates)
    outline = TreeOutline.of(tree)
    if any(outline.position(item) is None for item in outline.visible()):
        return Edit(project.with_diagram(tidied(tree, project)), is_view_only=True)
    return kept_tidy(project, Edit(project.with_diagram(tree), is_view_only=True), tree.name)
