"""The symbols of block diagrams and fault trees (after IEC 61078 and IEC 61025), each about its origin."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from pathcut.base.i18n import _
from pathcut.drawing.shapes import GRID, Box, Outline, Shape, Stroke, Text, circle, polygon, polyline, rectangle
from pathcut.drawing.text import shrunk_size, text_width, wrapped
from pathcut.model.project import IN, TERMINALS, Gate, Node, Point
from pathcut.model.states import NEGATING

EventSign: TypeAlias = Literal["basic", "undeveloped", "house", "transfer"]

BLOCK_HEIGHT = 40
NAME_SIZE, VALUE_SIZE, LABEL_SIZE, NOTE_SIZE = 14.0, 11.0, 11.0, 12.0
_MIN_WIDTH, _MAX_WIDTH, _LABELLED_WIDTH, _NOTE_WIDTH = 80, 200, 160, 260
_PADDING = 4
_LABEL_LINES, _LABEL_LEADING = 5, 13
# Heights below a tree symbol's origin, which is the middle of its name box.
_SIGN_TOP, _EVENT_BOTTOM, _GATE_BOTTOM, _COLLAPSED_BOTTOM = 30, 60, 70, 100


def _even_steps(length: float) -> int:
    """Rounded up so that half of it is still on the grid."""
    return math.ceil(length / (2 * GRID)) * 2 * GRID


@lru_cache(maxsize=1 << 14)
def name_box(name: str, label: str = "") -> Box:
    """The box of a block, gate or event. A label makes it grow upwards."""
    width = min(max(_even_steps(text_width(name, NAME_SIZE) + 4 * _PADDING), _MIN_WIDTH), _MAX_WIDTH)
    if not label.strip():
        return Box.centred(width, BLOCK_HEIGHT)
    box = Box.centred(max(width, _LABELLED_WIDTH), BLOCK_HEIGHT)
    return box._replace(top=box.top - GRID * math.ceil(len(_label_lines(label, box)) * _LABEL_LEADING / GRID))


def _label_lines(label: str, box: Box) -> list[str]:
    return wrapped(label, LABEL_SIZE, box.width - 2 * _PADDING, _LABEL_LINES)


class Marks(NamedTuple):
    """What a box shows of its component besides the name and the probability."""

    data: str = ""
    common_cause: str = ""
    is_sub_diagram: bool = False
    is_group: bool = False
    is_repeated: bool = False


def captioned_box(name: str, value: str, label: str = "", marks: Marks = Marks()) -> list[Shape]:  # noqa: B008 (a tuple)
    box = name_box(name, label)
    room = box.width - 2 * _PADDING - (6 if marks.is_sub_diagram else 0)
    shapes: list[Shape] = [rectangle(box.at((3.5, -3.5)), "body")] if marks.is_group else []
    shapes.append(rectangle(box, "body"))
    if marks.is_sub_diagram:
        shapes += [polyline([(x, box.top), (x, box.bottom)]) for x in (box.left + 4, box.right - 4)]
    if marks.is_repeated:
        shapes.append(polygon([(box.right - 9, box.top), (box.right, box.top), (box.right, box.top + 9)], "line", None))
    if marks.common_cause:
        tag = "".join(wrapped(marks.common_cause, 9, box.width / 2 - 6, 1))
        shapes.append(Text(box.left, box.top - 3, tag, 9, anchor="start"))
    # Each row: its text, its baseline and its size. Three rows share the room of two.
    rows = [(name, -2.0 if value else 5.0, NAME_SIZE), (value, 13.0, VALUE_SIZE)]
    if marks.data:
        rows = [(name, -7.5, 12), (marks.data, 4.2, 10), (value, 15.2, 10)]
    for index, (text, baseline, most) in enumerate(rows):
        size = max(shrunk_size(text, most, room), 5.0 if index else 9.0)
        shapes += [
            Text(0, baseline, line, size, "muted" if index else "line") for line in wrapped(text, size, room + 0.01, 1)
        ]
    lowest = -20.5 if marks.data else -19
    return shapes + [
        Text(0, lowest - _LABEL_LEADING * up, line, LABEL_SIZE)
        for up, line in enumerate(_label_lines(label, box)[::-1])
    ]


def node_body(key: str, node: Node) -> Box:
    if node.component is not None:
        return name_box(node.component)
    if node.need > 1:
        return Box.centred(BLOCK_HEIGHT, BLOCK_HEIGHT)
    return Box.centred(GRID, GRID) if key in TERMINALS else Box(0, 0, 0, 0)


def junction(centre: Point = (0, 0), radius: float = 4) -> Outline:
    return circle(centre, radius, "line", None)


def voter(need: int, inputs: int) -> list[Shape]:
    text = f"{need}/{inputs}" if inputs >= need else f"{need}/n"
    return [circle((0, 0), BLOCK_HEIGHT / 2, "body"), Text(0, 4.5, text, shrunk_size(text, 13, 34))]


def terminal_name(key: str, body: Box) -> Text:
    if key == IN:
        return Text(body.left - 6, 4, _("Input"), NOTE_SIZE, "muted", "end")
    return Text(body.right + 6, 4, _("Output"), NOTE_SIZE, "muted", "start")


def arrowhead(tail: Point, tip: Point) -> Outline:
    length = math.dist(tail, tip) or 1
    dx, dy = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
    x, y = tip[0] - 8 * dx, tip[1] - 8 * dy
    return polygon([tip, (x - 3.2 * dy, y + 3.2 * dx), (x + 3.2 * dy, y - 3.2 * dx)], "line", None)


def note(text: str) -> tuple[list[Shape], Box]:
    """A note's origin is its top left corner."""
    lines = [line for part in text.splitlines() for line in wrapped(part, NOTE_SIZE, _NOTE_WIDTH, 100) or [""]]
    width = max((text_width(line, NOTE_SIZE) for line in lines), default=0)
    box = Box(0, 0, max(_even_steps(width + 16), 40), 16 * max(len(lines), 1) + 12)
    texts = [Text(8, 18 + 16 * row, line, NOTE_SIZE, anchor="start") for row, line in enumerate(lines) if line]
    return [rectangle(box, "note", "muted"), *texts], box


def event_body(name: str, label: str) -> Box:
    return name_box(name, label)._replace(bottom=_EVENT_BOTTOM)


def gate_body(name: str, gate: Gate) -> Box:
    return name_box(name, gate.label)._replace(bottom=_COLLAPSED_BOTTOM if gate.collapsed else _GATE_BOTTOM)


def _stem(top: float, bottom: float) -> Outline:
    return polyline([(0, top), (0, bottom)])


def _triangle(top: float, height: float) -> Outline:
    return polygon([(0, top), (0.6 * height, top + height), (-0.6 * height, top + height)], "paper")


def event_sign(sign: EventSign) -> list[Shape]:
    top, middle, bottom = _SIGN_TOP, (_SIGN_TOP + _EVENT_BOTTOM) / 2, _EVENT_BOTTOM
    outlines = {
        "basic": circle((0, middle), middle - top, "paper"),
        "undeveloped": polygon([(0, top), (22, middle), (0, bottom), (-22, middle)], "paper"),
        "house": polygon([(0, top), (15, top + 12), (15, bottom), (-15, bottom), (-15, top + 12)], "paper"),
        "transfer": _triangle(top, bottom - top),
    }
    return [_stem(BLOCK_HEIGHT / 2, top), outlines[sign]]


def _gate_outline(gate: Gate, top: float, bottom: float) -> Outline:
    strokes: list[Stroke] = [("M", ((-20, bottom),))]
    if gate.type == "not":
        strokes += [("L", ((0, top),)), ("L", ((20, bottom),))]
    elif gate.type in ("and", "nand"):
        strokes += [("L", ((-20, top + 18),)), ("C", ((-20, top + 8), (-11, top), (0, top)))]
        strokes += [("C", ((11, top), (20, top + 8), (20, top + 18))), ("L", ((20, bottom),))]
    else:
        strokes += [("C", ((-21, top + 16), (-14, top + 6), (0, top)))]
        strokes += [("C", ((14, top + 6), (21, top + 16), (20, bottom))), _hollow(bottom)]
    return Outline((*strokes, ("Z", ())), "paper")


def _hollow(y: float) -> Stroke:
    return ("C", ((10, y - 8), (-10, y - 8), (-20, y)))


def gate_sign(gate: Gate, *, transferred: bool = False) -> list[Shape]:
    """`transferred` adds the transfer-out triangle of a gate that is also used elsewhere."""
    negated = gate.type in NEGATING
    top, bottom = _SIGN_TOP + (3 if negated else 0), _GATE_BOTTOM - (8 if gate.type == "xor" else 3)
    shapes: list[Shape] = [_stem(BLOCK_HEIGHT / 2, _GATE_BOTTOM), _gate_outline(gate, top, bottom)]
    if negated:
        shapes.append(circle((0, top - 4), 4, "paper"))
    if gate.type == "xor":
        shapes.append(Outline((("M", ((20, bottom + 5),)), _hollow(bottom + 5))))
    odd = "=1" if len(gate.inputs) <= 2 else "2k+1"
    text = {"and": "&", "nand": "&", "or": "≥1", "nor": "≥1", "xor": odd, "vote": f"≥{gate.at_least}"}.get(gate.type)
    if text:
        shapes.append(Text(0, top + (21 if gate.type == "xor" else 24), text, shrunk_size(text, 12, 28)))
    if transferred:
        shapes += [polyline([(-30, 20), (-30, 26)]), polygon([(-30, 26), (-22, 40), (-38, 40)], "paper")]
    if gate.collapsed:
        shapes += [_triangle(_GATE_BOTTOM + 3, 27), _stem(_GATE_BOTTOM, _GATE_BOTTOM + 3)]
    return shapes
