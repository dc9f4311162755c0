"""The textbook picture of a tree: each gate centred over its inputs, subtrees as close as they fit."""

from dataclasses import dataclass

from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import GRID, snapped
from pathcut.drawing.symbols import BLOCK_HEIGHT
from pathcut.model.items import Item
from pathcut.model.project import FaultTree, Point, Project

# From a gate down to its inputs, when neither has a label.
ROW_PITCH = 130
_GAP, _ROW_GAP = GRID, 4 * GRID


@dataclass
class _Contour:
    """How far left and right a subtree reaches on each row, the deepest first, before `shift`."""

    rows: list[tuple[float, float]]
    shift: float = 0

    def join(self, right: "_Contour") -> float:
        """Set `right` beside this one, take it in, and return where its origin went."""
        shared = range(-1, -min(len(self.rows), len(right.rows)) - 1, -1)
        clash = (self.rows[row][1] + self.shift - right.rows[row][0] - right.shift + _GAP for row in shared)
        offset = max(clash, default=0)
        spans = [(self.rows[row][0] + self.shift, right.rows[row][1] + right.shift + offset) for row in shared]
        if len(right.rows) > len(self.rows):
            self.rows, self.shift = right.rows, right.shift + offset
        for row, (low, high) in zip(shared, spans, strict=True):
            self.rows[row] = (low - self.shift, high - self.shift)
        return offset


def tree_positions(tree: FaultTree, project: Project) -> dict[Item, Point]:
    outline = TreeOutline.of(tree)
    items = outline.visible()
    bodies = {item: outline.body(item, project) for item in items}
    contours: dict[Item, _Contour] = {}
    offsets: dict[Item, float] = {}

    def side_by_side(row: list[Item]) -> _Contour:
        contour = _Contour([])
        places = [contour.join(contours.pop(item)) for item in row]
        middle = snapped((places[0] + places[-1]) / 2) if row else 0
        # A line that just misses an input looks like a mistake, so it is drawn to meet it.
        middle = next((place for place in places if abs(place - middle) <= 3 * GRID), middle)
        offsets.update({item: place - middle for item, place in zip(row, places, strict=True)})
        contour.shift -= middle
        return contour

    for item in items:
        contour = contours[item] = side_by_side(outline.children(item))
        contour.rows.append((bodies[item].left - contour.shift, bodies[item].right - contour.shift))
    side_by_side(outline.roots)

    found: dict[Item, Point] = {}
    row, y = [(item, offsets[item]) for item in outline.roots], 0.0
    while row:
        y += max(-bodies[item].top for item, _x in row) - BLOCK_HEIGHT / 2
        found.update({item: (x, y) for item, x in row})
        y += max(bodies[item].bottom for item, _x in row) + _ROW_GAP + BLOCK_HEIGHT / 2
        row = [(child, x + offsets[child]) for item, x in row for child in outline.children(item)]
    return found
