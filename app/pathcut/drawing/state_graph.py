"""A state graph as textbooks draw it: states in ranks by their distance from the start, and rates on the arrows."""

from statistics import mean

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.drawing.shapes import Box, Drawing, Figure, Ink, Outline, Shape, Text, circle, polyline
from pathcut.drawing.state_arrows import RATE_SIZE, Arrows, Ends, arrow_head
from pathcut.drawing.symbols import NAME_SIZE, VALUE_SIZE
from pathcut.drawing.text import text_width, wrapped
from pathcut.model.items import Item
from pathcut.model.state_graph import StateGraph, state_name
from pathcut.model.units import unit_text

MAX_STATES, MAX_ARROWS = 36, 110
_HEIGHT = 54
_ROOMIER = (1, 1.25, 1.6, 2.1)


def is_readable(graph: StateGraph) -> bool:
    count = graph.transition_count
    return graph.state_count <= MAX_STATES and count <= min(MAX_ARROWS, 4 * graph.state_count)


def _item(ends: Ends) -> Item:
    return Item("transition", str(ends[0]), str(ends[1]))


def items_of_rule(graph: StateGraph, rule: int) -> list[Item]:
    """The arrows that the rule gives, alone or with others."""
    return [_item((each.source, each.target)) for each in graph.transitions if each.rule == rule]


def _ranks(graph: StateGraph) -> list[list[int]]:
    """Within a rank, each state is moved towards its neighbours."""
    depths, neighbours = {0: 0}, [set[int]() for _state in graph.states]
    for source, target, _rule, _rate in graph.transitions:
        depths.setdefault(target, depths[source] + 1)
        if depths[target] != depths[source]:
            neighbours[source].add(target)
            neighbours[target].add(source)
    ranks = [[state for state in depths if depths[state] == depth] for depth in range(max(depths.values()) + 1)]
    rows = {state: row - (len(rank) - 1) / 2 for rank in ranks for row, state in enumerate(rank)}
    for rank in ranks[1:] * 4:
        rank.sort(key=lambda state: mean(rows[other] for other in neighbours[state]))
        rows |= {state: row - (len(rank) - 1) / 2 for row, state in enumerate(rank)}
    return ranks


def _values(graph: StateGraph, state: int) -> str:
    values = ", ".join(map(str, graph.states[state]))
    named = f"{graph.variables[0]} = {values}"
    return named if _are_named(graph) else "".join(wrapped(f"({values})", VALUE_SIZE, 160, 1))


def _are_named(graph: StateGraph) -> bool:
    return len(graph.variables) == 1 and len(graph.variables[0]) <= 8


def _oval(box: Box, fill: Ink) -> Outline:
    strokes = circle((0, 0), 0.5, fill).strokes
    return Outline(tuple((sign, tuple((x * box.width, y * box.height) for x, y in at)) for sign, at in strokes), fill)


def _state_shapes(graph: StateGraph, state: int, body: Box) -> list[Shape]:
    rims = [_oval(body, "paper"), _oval(body.grown(-4), "note")] if graph.failed[state] else [_oval(body, "body")]
    return [*rims, Text(0, -3, state_name(state), NAME_SIZE), Text(0, 11, _values(graph, state), VALUE_SIZE, "muted")]


def state_drawing(graph: StateGraph, unit: str | None = None, *, downward: bool = False) -> Drawing:
    """Of a graph that is readable. `unit` is that of time."""
    labels = {ends: format_number(rate, 4) for ends, rate in graph.merged().items()}
    widest = max(text_width(_values(graph, state), VALUE_SIZE) for state in range(len(graph.states)))
    body, ranks = Box.centred(max(_HEIGHT, 1.25 * widest + 16), _HEIGHT), _ranks(graph)
    label_width = max((text_width(text, RATE_SIZE) for text in labels.values()), default=0)
    across, down = body.width + label_width + 44, body.height + (60 if downward else 76)

    def laid_out(room: float) -> tuple[list[Box], Arrows]:
        ovals = {}
        for depth, rank in enumerate(ranks):
            for row, state in enumerate(rank):
                x, y = (row - (len(rank) - 1) / 2, depth) if downward else (depth, row - (len(rank) - 1) / 2)
                ovals[state] = body.at((x * across * room, y * down * room))
        ordered = [ovals[state] for state in sorted(ovals)]
        return ordered, Arrows(ordered, labels)

    ovals, arrows = laid_out(_ROOMIER[0])
    for room in _ROOMIER[1:]:
        if arrows.clashes and (roomier := laid_out(room))[1].clashes < arrows.clashes:
            ovals, arrows = roomier
    figures = [
        Figure(
            _item(ends),
            (0, 0),
            tuple(arrow.shapes()),
            route=tuple(arrow.curve.points(12)),
            ends=tuple(Item("state", str(end)) for end in ends),
        )
        for ends, arrow in arrows.found.items()
    ]
    for state, oval in enumerate(ovals):
        figures.append(Figure(Item("state", str(state)), oval.middle, tuple(_state_shapes(graph, state, body)), body))
    entry = [(0, body.top - 24), (0, body.top)] if downward else [(body.left - 24, 0), (body.left, 0)]
    figures.append(Figure(None, (0, 0), (polyline(entry), arrow_head(*entry))))
    return Drawing((*figures, _key(graph, unit, Box.around(figure.extent for figure in figures))))


def _key(graph: StateGraph, unit: str | None, bounds: Box) -> Figure:
    sentences = [] if _are_named(graph) else [_("In brackets: {names}.", names=", ".join(graph.variables))]
    sentences += [_("A double outline marks a failed state.")] if graph.failed_count else []
    sentences += [_("Rates are in 1/{unit}.", unit=unit_text(unit))] if unit else []
    width, whole = max(bounds.width, 300), " ".join(sentences)
    parts = [whole] if text_width(whole, VALUE_SIZE) <= width else sentences
    lines = [line for part in parts for line in wrapped(part, VALUE_SIZE, width, 4)]
    texts = tuple(Text(0, 15 * row, line, VALUE_SIZE, "muted") for row, line in enumerate(lines))
    return Figure(None, (bounds.middle[0], bounds.bottom + 26), texts)
