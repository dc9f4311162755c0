"""A drawing as SVG. Text stays text."""

from html import escape

from pathcut.base.resources import DRAWING_FONT
from pathcut.drawing.shapes import PRINT_INKS, Box, Drawing, Ink, Shape, Text

LINE_WIDTH = 1.4


def svg_of(drawing: Drawing, window: Box | None = None) -> str:
    """`window` is the part to show; by default all of it."""
    box = window or drawing.bounds
    size = f'width="{_n(box.width)}" height="{_n(box.height)}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
        f'viewBox="{_n(box.left)} {_n(box.top)} {_n(box.width)} {_n(box.height)}" '
        f'font-family="{DRAWING_FONT}, Verdana, sans-serif" stroke-width="{LINE_WIDTH}" stroke-linejoin="round">',
        f'<rect x="{_n(box.left)}" y="{_n(box.top)}" {size} fill="{PRINT_INKS["paper"]}"/>',
    ]
    for figure in drawing.figures:
        if window is None or figure.extent.grown(1).overlaps(window):
            shapes = "".join(map(_element, figure.shapes))
            lines.append(f'<g transform="translate({_n(figure.origin[0])} {_n(figure.origin[1])})">{shapes}</g>')
    return "\n".join([*lines, "</svg>\n"])


def _n(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _colour(ink: Ink | None) -> str:
    return PRINT_INKS[ink] if ink else "none"


def _element(shape: Shape) -> str:
    if isinstance(shape, Text):
        return (
            f'<text x="{_n(shape.x)}" y="{_n(shape.y)}" font-size="{_n(shape.size)}" '
            f'text-anchor="{shape.anchor}" fill="{_colour(shape.ink)}">{escape(shape.text)}</text>'
        )
    path = "".join(command + " ".join(f"{_n(x)} {_n(y)}" for x, y in points) for command, points in shape.strokes)
    dashes = ' stroke-dasharray="5 4"' if shape.dashed else ""
    return f'<path d="{path}" fill="{_colour(shape.fill)}" stroke="{_colour(shape.ink)}"{dashes}/>'
