"""Getting a drawing onto A4 pages without shrinking it past reading."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise, product

from pathcut.base.i18n import _
from pathcut.drawing.draw import draw
from pathcut.drawing.shapes import GRID, Box, Drawing, Figure, Text
from pathcut.drawing.tree_parts import tree_parts
from pathcut.model.components import Values
from pathcut.model.project import Diagram, FaultTree, Project
from pathcut.model.report_setup import STYLES, Style
from pathcut.report.document import Block, Paragraph, Picture

# At the smallest scale a value prints at 6 pt and a name at 7.5 pt.
_BEST_SCALE, _LEAST_SCALE = 0.7, 0.54
# A little smaller still reads better than a turned page, or a sliver cut off onto a page of its own.
_SQUEEZED_SCALE = 0.9 * _LEAST_SCALE
MAX_PICTURES = 80
_TREE_PART_WIDTH, _TREE_PART_ROWS, _TREE_PART_SCALE = 840, 4, 0.57


def _room(style: Style, *, turned: bool = False) -> tuple[float, float]:
    """In points: the text area, less a heading, a sentence and a caption."""
    width, height = style.text_area(turned=turned)
    return width, height - 5 * style.font_size * style.line_spacing * 1.15 - 40


def _scale_on(page: tuple[float, float], box: Box) -> float:
    return min(_BEST_SCALE, page[0] / box.width, page[1] / box.height)


def best_fitting(drawings: list[Drawing], style: Style) -> Drawing:
    """The first of those that can be printed largest on an upright page."""
    return max(drawings, key=lambda drawing: _scale_on(_room(style), drawing.bounds))


def diagram_pictures(diagram: Diagram, project: Project, values: Values, style: Style = STYLES["plain"]) -> list[Block]:
    """The diagram as it is drawn; a tree that would not fit a page, or hides branches, comes in parts."""
    is_tree = isinstance(diagram, FaultTree)
    if not isinstance(diagram, FaultTree) or not any(gate.collapsed for gate in diagram.gates.values()):
        drawing = draw(diagram, project, values)
        fits = _scale_on(_room(style), drawing.bounds) >= _SQUEEZED_SCALE
        if not fits and (scale := _scale_on(_room(style, turned=True), drawing.bounds)) >= _LEAST_SCALE:
            return [Picture(diagram.name, drawing, drawing.bounds, scale, turned=True)]
        if fits or not is_tree:
            return pictures(drawing, diagram.name, style)
    assert isinstance(diagram, FaultTree)
    blocks = _capped(_tree_pictures(diagram, project, values, style))
    if len(blocks) > 1:
        blocks.insert(
            0,
            Paragraph(
                _(
                    "“{name}” is drawn in parts. The number in a triangle is the part in which that gate goes on.",
                    name=diagram.name,
                )
            ),
        )
    return blocks


def _tree_pictures(tree: FaultTree, project: Project, values: Values, style: Style) -> Iterator[Block]:
    parts = list(islice(tree_parts(tree, project, _TREE_PART_WIDTH, _TREE_PART_ROWS), MAX_PICTURES + 1))
    homes: dict[str, int] = {}
    for number, part in enumerate(parts[:MAX_PICTURES], 1):
        homes = {name: number for name, gate in part.tree.gates.items() if not gate.collapsed} | homes
    for number, part in enumerate(parts, 1):
        caption = _("Part {number}: gate {gate}", number=number, gate=part.tree.top) if parts[1:] else tree.name
        if part.inputs is not None:
            caption += ", " + _("inputs {first} to {last}", first=part.inputs.start + 1, last=part.inputs.stop)
        figures = draw(part.tree, project, values, whole=tree).figures
        drawing = Drawing(
            tuple(_with_reference(figure, part.tree, homes) for figure in figures) if parts[1:] else figures
        )
        yield from pictures(drawing, caption, style, _TREE_PART_SCALE)


def _with_reference(figure: Figure, tree: FaultTree, homes: dict[str, int]) -> Figure:
    """A triangle gets the number of the part in which its gate goes on."""
    item = figure.item
    if (
        item is None
        or item.is_line
        or item.name not in homes
        or (item.kind == "gate" and not tree.gates[item.name].collapsed)
    ):
        return figure
    return replace(figure, shapes=(*figure.shapes, Text(0, figure.body.bottom - 2.5, str(homes[item.name]), 11)))


def _capped(blocks: Iterator[Block]) -> list[Block]:
    shown = list(islice(blocks, MAX_PICTURES + 1))
    if len(shown) > MAX_PICTURES:
        shown[-1] = Paragraph(_("Only the first {count} parts of the diagram are shown.", count=MAX_PICTURES))
    return shown


def pictures(drawing: Drawing, caption: str, style: Style, best_scale: float = _BEST_SCALE) -> list[Block]:
    """One upright picture, or several pieces cut between the symbols."""
    box = drawing.bounds
    if (scale := _scale_on(_room(style), box)) >= _SQUEEZED_SCALE:
        return [Picture(caption, drawing, box, min(scale, best_scale))]
    xs, ys = (_cuts(drawing, axis, _room(style)[axis] / _LEAST_SCALE) for axis in (0, 1))
    windows = [Box(left, top, right, bottom) for (top, bottom), (left, right) in product(pairwise(ys), pairwise(xs))]
    extents = [figure.extent.grown(1) for figure in drawing.figures]
    scale = min(_scale_on(_room(style), window) for window in windows)

    def pieces() -> Iterator[Block]:
        for index, window in enumerate(windows):
            inside = Box.around(extent for extent in extents if extent.overlaps(window)).grown(GRID)
            if inside.width > 2 * GRID:
                row, column = divmod(index, len(xs) - 1)
                where = _("part {number} of {count}", number=index + 1, count=len(windows))
                if len(xs) > 2 and len(ys) > 2:
                    where = _("row {row}, column {column}", row=row + 1, column=column + 1)
                trimmed = window._replace(top=max(window.top, inside.top), bottom=min(window.bottom, inside.bottom))
                yield Picture(f"{caption} ({where})", drawing, trimmed, scale)

    return _capped(pieces())


def _cuts(drawing: Drawing, axis: int, room: float) -> list[float]:
    """Where to cut along an axis: into pieces of like size, through as little as can be."""
    bounds = drawing.bounds
    spans = [(figure.extent, 1 if figure.route else 100) for figure in drawing.figures]
    cuts, end = [bounds[axis]], bounds[axis + 2]
    while end - cuts[-1] > room:
        start = cuts[-1]
        even = start + (end - start) / math.ceil((end - start) / room)
        near = [
            (box[axis], box[axis + 2], cost)
            for box, cost in spans
            if box[axis + 2] > start and box[axis] < start + room
        ]
        places = [GRID * n + GRID / 2 for n in range(math.ceil((start + room / 3) / GRID), int((start + room) / GRID))]
        cuts.append(
            min(places, key=lambda at: sum(cost for low, high, cost in near if low < at < high) + abs(at - even) / 30)
        )
    return [*cuts, end]
