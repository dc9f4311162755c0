"""Pictures of the palette's pieces, made by the code that draws the diagrams."""

from dataclasses import replace
from functools import cache
from typing import cast

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon

from pathcut.drawing import symbols
from pathcut.drawing.draw import draw
from pathcut.drawing.shapes import Box, Drawing, Figure, Shape, Text, polyline, rectangle
from pathcut.editing.pieces import EVENTS, GATES, Piece, SchemePiece, fragment_for
from pathcut.model.items import Item
from pathcut.model.project import IN, OUT, Gate, Project
from pathcut.ui.painting import thumbnail
from pathcut.ui.theme import theme

ICON_SIZE = QSize(76, 42)
_OVERSAMPLING = 3


def _single(shapes: list[Shape]) -> Drawing:
    return Drawing((Figure(None, (0, 0), tuple(shapes)),))


def _tree_sign(piece: Piece) -> list[Shape] | None:
    if piece in GATES:
        return symbols.gate_sign(Gate(piece, at_least=2))
    if piece in EVENTS:
        return symbols.event_sign("basic" if piece == "event" else piece)
    return None


@cache
def piece_ghost(piece: Piece) -> Drawing:
    """What follows the pointer while the piece is dragged."""
    if (sign := _tree_sign(piece)) is not None:
        return _single([rectangle(symbols.name_box(""), "body"), *sign])
    if piece == "note":
        lines = [polyline([(8, y), (end, y)]) for y, end in ((10, 52), (19, 52), (28, 36))]
        return _single([rectangle(Box(0, 0, 60, 38), "note", "muted"), *lines])
    if piece == "voter":
        return _single(symbols.voter(2, 0))
    fragment = fragment_for(cast(SchemePiece, piece), Project())
    whole = draw(fragment.scheme, Project(fragment.components))
    x, y = whole.bounds.middle[0], next(f.origin[1] for f in whole.figures if f.item == Item("node", IN))
    figures = (f for f in whole.figures if f.item not in (Item("node", IN), Item("node", OUT)))
    return Drawing(
        tuple(
            replace(
                f,
                origin=(f.origin[0] - x, f.origin[1] - y),
                shapes=tuple(s for s in f.shapes if not isinstance(s, Text)),
            )
            for f in figures
        )
    )


def piece_icon(piece: Piece) -> QIcon:
    sign = _tree_sign(piece)
    if piece == "junction":
        sign = [polyline([(-30, 0), (30, 0)]), polyline([(0, 0), (0, 22)]), symbols.junction(radius=6)]
    return QIcon(
        thumbnail(piece_ghost(piece) if sign is None else _single(sign), theme().inks, ICON_SIZE, _OVERSAMPLING)
    )
