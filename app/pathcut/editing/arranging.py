"""Moving, aligning and tidying; and notes."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal, TypeAlias

from pathcut.drawing import symbols
from pathcut.drawing.layout import boxes, placed, positions, tidied, with_positions
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import Box, snapped
from pathcut.drawing.tree_parts import collapsed_to_fit
from pathcut.editing.edit import Edit, changed
from pathcut.editing.scheme_links import delete_from_scheme
from pathcut.editing.trees import delete_from_tree
from pathcut.formats.json_fields import checked_text
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, Diagram, FaultTree, Note, Point, Project, Structure

Alignment: TypeAlias = Literal["left", "centre", "right", "top", "middle", "bottom"]

# A tree with more symbols than this, and no positions, opens with only its top showing.
_MAX_OPEN_SYMBOLS = 40
_TOP_WIDTH, _TOP_ROWS, _MAX_TOP_ROWS = 1000, 3, 5


def prepared(project: Project) -> Project:
    """A project as the editor opens it: with a place for everything."""

    def prepare(diagram: Diagram) -> Diagram:
        if isinstance(diagram, FaultTree) and diagram.top and not positions(diagram):
            has_chosen = any(gate.collapsed for gate in diagram.gates.values())
            if not has_chosen and len(TreeOutline.of(diagram).visible()) > _MAX_OPEN_SYMBOLS:
                diagram = collapsed_to_fit(diagram, project, _TOP_WIDTH, _top_rows(diagram, diagram.top))
        return placed(diagram, project)

    return replace(project, diagrams=tuple(map(prepare, project.diagrams)))


def _top_rows(tree: FaultTree, top: str) -> int:
    """Generated trees often begin with gates of one input, which alone would show nothing."""
    gate, rows = top, 2
    while len(inputs := tree.inputs_of(gate)) == 1 and rows < _MAX_TOP_ROWS:
        gate, rows = inputs[0], rows + 1
    return max(rows, _TOP_ROWS)


def origins(diagram: Diagram, items: Collection[Item]) -> dict[Item, Point]:
    """The positions of those of the items that have one."""
    notes = {Item("note", str(number)): note.position for number, note in enumerate(diagram.notes)}
    return {item: at for item, at in (positions(diagram) | notes).items() if item in items}


def shifted(diagram: Diagram, items: Collection[Item], dx: float, dy: float) -> Diagram:
    moving = set(items)
    where = origins(diagram, moving)
    if isinstance(diagram, FaultTree):
        where |= _hidden_under(diagram, moving)
    return with_positions(diagram, {item: (x + dx, y + dy) for item, (x, y) in where.items()})


def _hidden_under(tree: FaultTree, items: set[Item]) -> dict[Item, Point]:
    outline = TreeOutline.of(tree)
    waiting = [item for item in items if item.kind == "gate" and tree.gates[item.name].collapsed]
    hidden = {}
    while waiting:
        for child in outline.all_children(waiting.pop()):
            waiting.append(child)
            if (at := outline.position(child)) is not None:
                hidden[child] = at
    return hidden


def move(project: Project, diagram: Diagram, items: Collection[Item], dx: float, dy: float) -> Edit:
    return changed(project, shifted(diagram, items, dx, dy))


def align(project: Project, diagram: Diagram, items: Collection[Item], how: Alignment) -> Edit:
    where = origins(diagram, items)
    notes = {Item("note", str(n)): symbols.note(note.text)[1].at(note.position) for n, note in enumerate(diagram.notes)}
    room = boxes(diagram, project) | notes
    axis = 0 if how in ("left", "centre", "right") else 1
    if how in ("centre", "middle"):
        lines = {item: at[axis] for item, at in where.items()}
        goal = snapped((min(lines.values()) + max(lines.values())) / 2)
    else:
        side = Box._fields.index(how)
        lines = {item: room[item][side] for item in where}
        goal = min(lines.values()) if side < 2 else max(lines.values())
    return _moved_along(project, diagram, where, axis, {item: goal - line for item, line in lines.items()})


def distribute(project: Project, diagram: Diagram, items: Collection[Item], axis: int) -> Edit:
    where = origins(diagram, items)
    order = sorted(where, key=lambda item: where[item][axis])
    first, last = where[order[0]][axis], where[order[-1]][axis]
    goals = (snapped(first + (last - first) * index / max(len(order) - 1, 1)) for index in range(len(order)))
    steps = {item: goal - where[item][axis] for item, goal in zip(order, goals, strict=True)}
    return _moved_along(project, diagram, where, axis, steps)


def _moved_along(
    project: Project, diagram: Diagram, where: dict[Item, Point], axis: int, steps: dict[Item, float]
) -> Edit:
    new = {item: (x + steps[item] * (1 - axis), y + steps[item] * axis) for item, (x, y) in where.items()}
    return changed(project, with_positions(diagram, new))


def tidy(project: Project, diagram: Diagram) -> Edit:
    if isinstance(diagram, FaultTree):
        outline = TreeOutline.of(diagram)

        def left_to_right(parent: str) -> tuple[str, ...]:
            inputs = outline.tree.gates[parent].inputs
            return tuple(
                sorted(inputs, key=lambda name: (outline.position(outline.item_for(name, parent)) or (0, 0))[0])
            )

        gates = {name: replace(gate, inputs=left_to_right(name)) for name, gate in diagram.gates.items()}
        diagram = replace(diagram, gates=gates)
    return changed(project, tidied(diagram, project))


def add_note(project: Project, diagram: Structure, text: str, at: Point) -> Edit:
    note = Note(text, (snapped(at[0]), snapped(at[1])))
    return changed(project, replace(diagram, notes=(*diagram.notes, note)), [Item("note", str(len(diagram.notes)))])


def rewrite_note(project: Project, diagram: Structure, item: Item, text: str) -> Edit:
    if not text.strip():
        return delete(project, diagram, [item])
    checked_text(text, "text")
    notes = tuple(replace(note, text=text) if str(n) == item.name else note for n, note in enumerate(diagram.notes))
    return changed(project, replace(diagram, notes=notes))


def delete(project: Project, diagram: Structure, items: Collection[Item]) -> Edit:
    notes = tuple(note for number, note in enumerate(diagram.notes) if Item("note", str(number)) not in items)
    diagram = replace(diagram, notes=notes)
    if isinstance(diagram, BlockDiagram):
        return delete_from_scheme(project, diagram, items)
    return delete_from_tree(project, diagram, items)
