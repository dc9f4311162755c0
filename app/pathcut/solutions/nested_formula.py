"""P of a scheme as one formula that follows its structure, for when multiplying out would be too long."""

from collections.abc import Callable
from dataclasses import replace

from pathcut.engine.analysis import Analysis
from pathcut.model.network import network_of
from pathcut.model.project import BlockDiagram
from pathcut.solutions.formulas import Expression, OneMinus, Product
from pathcut.solutions.set_methods import Multilinear, written_out
from pathcut.solutions.simplifying import diagram_of, simplify
from pathcut.solutions.stages import ready_pieces, replace_piece, scheme_of_piece
from pathcut.solutions.subject import Subject

MAX_SYMBOLS = 250


def nested_formula(subject: Subject, multiplied_out: Callable[[Analysis], Multilinear | None]) -> Expression | None:
    """Only majority and bridge parts are multiplied out. None for a tree, or if it is still too long."""
    if not isinstance(subject.diagram, BlockDiagram):
        return None
    network = network_of(subject.diagram)
    # A part that has been folded goes by the name of its first element.
    formulas: dict[str, Expression] = {name: subject.p(name) for name in subject.names}
    sizes = dict.fromkeys(subject.names, 1)

    def expanded(scheme: BlockDiagram) -> tuple[Expression, int] | None:
        scheme = replace(scheme, name=subject.diagram.name)
        if not (terms := multiplied_out(Analysis(subject.project.with_diagram(scheme), scheme.name))):
            return None
        return written_out(terms, formulas.__getitem__), sum(sizes[name] for names in terms for name in names)

    simplify(network)
    while pieces := ready_pieces(network):
        for piece in pieces:
            inner, size = tuple(map(formulas.__getitem__, piece.members)), sum(map(sizes.__getitem__, piece.members))
            found: tuple[Expression, int] | None
            if piece.kind == "series":
                found = Product(inner), size
            elif piece.kind == "parallel":
                found = OneMinus(Product(tuple(map(OneMinus, inner)))), size
            elif (found := expanded(scheme_of_piece(network, piece))) is None:
                return None
            formulas[piece.members[0]], sizes[piece.members[0]] = found
            replace_piece(network, piece, piece.members[0])
        simplify(network)
    whole = expanded(diagram_of(network))
    return whole[0] if whole is not None and whole[1] <= MAX_SYMBOLS else None
