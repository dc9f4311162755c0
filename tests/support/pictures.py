"""What a reader would frown at in a drawing."""

from itertools import combinations, pairwise

from pathcut.drawing.shapes import Box, Text


def faults(drawing):
    symbols = [figure for figure in drawing.figures if figure.item and not figure.route]
    found = [f"{a.item} overlaps {b.item}" for a, b in combinations(symbols, 2) if a.box.grown(1).overlaps(b.box)]
    for figure in drawing.figures:
        for start, end in pairwise(figure.route):
            if start[0] != end[0] and start[1] != end[1]:
                found.append(f"{figure.item} is slanted")
            line = Box.spanning([start, end])
            found += [
                f"{figure.item} runs through {each.item}" for each in symbols if each.box.grown(-1).overlaps(line)
            ]
    for figure in (each for each in symbols if each.body.width > 40):
        texts = [shape for shape in figure.shapes if isinstance(shape, Text) and shape.anchor == "middle"]
        found += [f"“{text.text}” sticks out" for text in texts if not figure.body.contains(text.box)]
        found += [f"“{a.text}” overlaps “{b.text}”" for a, b in combinations(texts, 2) if a.box.overlaps(b.box)]
    return found


def crossings(drawing):
    segments = [Box.spanning(pair) for figure in drawing.figures for pair in pairwise(figure.route)]
    return sum(a.overlaps(b) for a, b in combinations(segments, 2))
