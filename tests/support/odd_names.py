"""Names that mean something to Typst, XML, HTML, Qt, a spreadsheet, matplotlib or a format string."""

from itertools import pairwise

import pathcut

ODD_NAMES = [
    '#panic("x")',
    "$x^2_$ *b* @r",
    "<b>bold</b>",
    "<img src=x>",
    "]]>&amp;<!--",
    "=1+1",
    "@SUM(A1)",
    "{0}%s%1",
    "\\frac{a}\\",
    "\"a\";'b',&c",
    "_hidden",
]


def odd_project():
    """A scheme and a tree with such text in every place that takes a user's."""
    text = " ".join(ODD_NAMES)
    components = {
        name: {"rate": 1e-4 * (n + 1), "label": name, "resources": {"cost": 1}} for n, name in enumerate(ODD_NAMES)
    }
    nodes = {f"n{n}": {"component": name} for n, name in enumerate(ODD_NAMES)}
    links = [{"from": a, "to": b} for a, b in [*pairwise(["in", *nodes, "out"]), ("n0", "n2"), ("n1", "n3")]]
    scheme = {"name": "<b>bold</b> $_", "kind": "rbd", "nodes": nodes, "links": links}
    gate = {"type": "or", "inputs": ODD_NAMES, "label": "<img src=x> #x"}
    tree = {"name": "=<img src=x>", "kind": "fault_tree", "top": "<b>bold</b>#", "gates": {"<b>bold</b>#": gate}}
    diagrams = [each | {"notes": [{"text": text, "position": [0, -200]}]} for each in (scheme, tree)]
    settings = {"title": text, "time": 100, "time_unit": "<b>bold</b>$", "remarks": [text]}
    return pathcut.build({"format": 1, "components": components, "diagrams": diagrams, **settings})


def names_taken_for_markup():
    """The labels, tooltips and pages of the open windows that would render one of these names as HTML."""
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QAbstractItemView, QApplication, QLabel, QTabBar, QTextEdit

    texts = []
    for widget in QApplication.allWidgets():
        texts.append((widget, widget.toolTip()))
        if isinstance(widget, QLabel) and widget.textFormat() != Qt.TextFormat.PlainText:
            texts.append((widget, widget.text()))
        elif isinstance(widget, QTabBar):
            texts += [(widget, widget.tabToolTip(index)) for index in range(widget.count())]
        elif isinstance(widget, QTextEdit):
            texts.append(
                (
                    widget,
                    widget.toHtml().replace('<img src="x" />', "<img src=x>").replace('">bold</span>', "<b>bold</b>"),
                )
            )
        elif isinstance(widget, QAbstractItemView) and widget.isVisible() and (model := widget.model()):
            cells = (model.index(row, column) for row in range(30) for column in range(10))
            texts += [(widget, str(cell.data(Qt.ItemDataRole.ToolTipRole))) for cell in cells if cell.isValid()]
    return [
        f"{type(widget).__name__}: {text[:200]}"
        for widget, text in texts
        if "<b>bold</b>" in text or "<img src=x>" in text
    ]
