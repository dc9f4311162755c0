"""A small picture of a state model that needs no calculation: the start of its table of rules."""

from pathcut.drawing.shapes import Box, Drawing, Figure, Shape, Text, polyline, rectangle
from pathcut.drawing.text import text_width
from pathcut.model.descriptions import number_text
from pathcut.model.state_model import StateModel

_ROWS, _ROW_HEIGHT, _SIZE = 5, 24, 11
_EDGES = (0, 170, 290)


def _cut(text: str, room: float) -> str:
    while len(text) > 1 and text_width(text, _SIZE) > room:
        text = text[:-2] + "…"
    return text


def rules_sketch(model: StateModel) -> Drawing:
    shapes: list[Shape] = []
    rules = model.rules[:: max(len(model.rules) // _ROWS, 1)][:_ROWS]
    for row, rule in enumerate(rules):
        top = row * _ROW_HEIGHT
        shapes.append(rectangle(Box(0, top, _EDGES[-1], top + _ROW_HEIGHT), "paper" if row % 2 else "body", "muted"))
        for left, right, text in zip(_EDGES, _EDGES[1:], (rule.event, number_text(rule.rate)), strict=False):
            shapes.append(Text(left + 5, top + 16, _cut(text, right - left - 10), _SIZE, anchor="start"))
    shapes.append(polyline([(_EDGES[1], 0), (_EDGES[1], len(rules) * _ROW_HEIGHT)])._replace(ink="muted"))
    return Drawing((Figure(None, (0, 0), tuple(shapes)),))
