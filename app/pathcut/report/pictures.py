"""A diagram as an SVG, PNG or PDF picture."""

import math

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.drawing.draw import draw
from pathcut.drawing.shapes import Drawing
from pathcut.drawing.state_graph import is_readable, state_drawing
from pathcut.drawing.svg import svg_of
from pathcut.model.components import Values
from pathcut.model.problems import find_problems
from pathcut.model.project import Project
from pathcut.model.state_model import StateModel
from pathcut.report.typesetting import typeset

PICTURE_SUFFIXES = (".svg", ".png", ".pdf")

_PNG_SCALE, _MIN_PNG_SCALE = 3.0, 0.75
_MAX_PNG_PIXELS, _MAX_PNG_SIDE = 60e6, 32_000


def png_scale(drawing: Drawing) -> float:
    """Pixels for each unit: sharp in print, but within what viewers can open."""
    box = drawing.bounds
    scale = min(
        _PNG_SCALE, math.sqrt(_MAX_PNG_PIXELS / (box.width * box.height)), _MAX_PNG_SIDE / max(box.width, box.height)
    )
    if scale < _MIN_PNG_SCALE:
        raise TooLargeError(_("The diagram is too large for a readable PNG. Export it as SVG or PDF."))
    return scale


def picture(drawing: Drawing, suffix: str) -> bytes:
    svg, box = svg_of(drawing), drawing.bounds
    if suffix == ".svg":
        return svg.encode()
    data = {"svg": svg, "width": box.width, "height": box.height}
    if suffix == ".pdf":
        return typeset("picture.typ", data, "pdf")
    return typeset("picture.typ", data, "png", ppi=96 * png_scale(drawing))


def diagram_picture(project: Project, name: str, suffix: str) -> tuple[bytes, list[str]]:
    """The picture, and what to say about it. An invalid scheme or tree is still drawn, without results."""
    from pathcut.engine.analysis import Analysis

    if isinstance(project.diagram(name), StateModel):
        graph = Analysis(project, name).state_graph(probabilities=False)
        if not is_readable(graph):
            raise TooLargeError(
                f"{_('The state graph is too large to draw; a report gives it as a table.')} {graph.summary()}"
            )
        return picture(state_drawing(graph, project.time_unit), suffix), list(graph.remarks)
    errors = [str(problem) for problem in find_problems(project, name) if problem.severity == "error"]
    analysis = None if errors else Analysis(project, name)
    values = analysis.values() if analysis else Values()
    warnings = [*(analysis.notes if analysis else errors), *([] if values.complete else [Values.incomplete_warning()])]
    return picture(draw(project.diagram(name), project, values), suffix), warnings
