"""Any diagram as a drawing."""

from pathcut.drawing import symbols
from pathcut.drawing.captions import Captions
from pathcut.drawing.layout import placed
from pathcut.drawing.scheme import scheme_figures
from pathcut.drawing.shapes import Drawing, Figure
from pathcut.drawing.tree import tree_figures
from pathcut.model.components import Values
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, Diagram, FaultTree, Project
from pathcut.model.state_model import StateModel


def draw(diagram: Diagram, project: Project, values: Values | None = None, whole: FaultTree | None = None) -> Drawing:
    """Whatever has no position is laid out first. `whole` is the tree that `diagram` is a part of.

    A state model has nothing to draw until its states are generated.
    """
    if isinstance(diagram, StateModel):
        return Drawing(())
    diagram = placed(diagram, project)
    captions = Captions(project, diagram, values or Values())
    if isinstance(diagram, BlockDiagram):
        figures = scheme_figures(diagram, captions)
    else:
        figures = tree_figures(diagram, captions, whole or diagram)
    for number, note in enumerate(diagram.notes):
        shapes, body = symbols.note(note.text)
        figures.append(Figure(Item("note", str(number)), note.position, tuple(shapes), body))
    return Drawing(tuple(figures))
