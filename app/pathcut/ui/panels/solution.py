"""The worked solution, with a choice of key element."""

from html import escape
from typing import get_args

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QTextBrowser, QVBoxLayout

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.editing.names import choose_solution
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import Token, tokens
from pathcut.solutions.steps import Solution, Table
from pathcut.ui.document import Document
from pathcut.ui.painting import image_of
from pathcut.ui.panels.details import DetailPanel
from pathcut.ui.results import Results
from pathcut.ui.theme import theme

_PICTURE_SCALE, _LEAST_PICTURE_SCALE = 0.8, 0.55


def _token_html(token: Token) -> str:
    if token.kind == "operator":
        return f"&nbsp;{token.text} "
    base = f"<i>{token.text}</i>" if token.kind == "letter" else token.text
    return base + "".join(
        f"<{tag}>{escape(text)}</{tag}>" for tag, text in (("sub", token.below), ("sup", token.above)) if text
    )


def _equation_html(equation: Equation) -> str:
    return f'<p style="margin: 2px 0 8px 28px; font-size: large">{"".join(map(_token_html, tokens(equation)))}</p>'


def _table_html(table: Table) -> str:
    rows = [
        [f"<th>{escape(column.title)}</th>" for column in table.columns],
        *([f"<td>{escape(cell)}</td>" for cell in row] for row in table.rows),
    ]
    style = f"border-collapse: collapse; border-color: {theme().border}; margin: 6px 0 6px 28px"
    return (
        f'<table border="1" cellpadding="3" style="{style}">'
        + "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
        + "</table>"
    )


class SolutionPanel(DetailPanel):
    def __init__(self, results: Results, document: Document) -> None:
        super().__init__(results, "solution")
        self._document = document
        self._scroll = 0
        self.method, self.key = QComboBox(), QComboBox()
        self.method.setAccessibleName(_("Method"))
        for method in get_args(Method):
            self.method.addItem(method_title(method), method)
        self.key.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.key.setAccessibleName(_("Key element"))
        self.key.setMaximumWidth(360)
        self._key_title = QLabel(_("Key element") + ":")
        self.page = QTextBrowser()
        self.page.setAccessibleName(_("Solution"))
        row = QHBoxLayout()
        for widget in (self.method, self._key_title, self.key):
            row.addWidget(widget)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.addLayout(row)
        column.addWidget(self.page)
        self.method.activated.connect(lambda: self.choose(self.method.currentData(), document.diagram.key))
        self.key.activated.connect(lambda: self.choose(document.diagram.method, self.key.currentData()))
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._show_choice)

    def choose(self, method: Method | None, key: str | None) -> None:
        self._document.edit_diagram(_("Solution"), choose_solution, method, key)

    def _show_choice(self) -> None:
        if (found := self.results.part("solution")) is None:
            self.page.setPlainText(self.results.absence)
            return
        method, key = self._document.diagram.method or found[0], self._document.diagram.key
        self.method.setCurrentIndex(self.method.findData(method))
        self.key.setCurrentIndex(max(self.key.findData(key), 0))
        for widget in (self._key_title, self.key):
            widget.setVisible(method == "decomposition")

    def _follow(self, part: str) -> None:
        if part != "solution":
            return
        bar = self.page.verticalScrollBar()
        if bar.maximum():
            self._scroll = bar.value()
        if (found := self.results.part("solution")) is not None:
            _method, choices, solution = found
            self.key.clear()
            self.key.addItem(_("proposed by the program"), None)
            for name in choices:
                self.key.addItem(name, name)
            if isinstance(solution, PathcutError):
                self.page.setPlainText(str(solution))
            else:
                self._write(solution)
                bar.setValue(self._scroll)
        self._show_choice()

    def _write(self, solution: Solution) -> None:
        self.page.clear()
        html, ratio = [], self.devicePixelRatioF()
        for number, step in enumerate(solution.steps):
            if step.title:
                html.append(f"<h3>{escape(step.title)}</h3>")
            html.append(f'<p style="margin: 2px 0">{escape(step.text)}</p>')
            if step.drawing is not None:
                box = step.drawing.bounds
                scale = min(_PICTURE_SCALE, max((self.page.viewport().width() - 60) / box.width, _LEAST_PICTURE_SCALE))
                image = image_of(step.drawing, theme().inks, scale * ratio)
                image.setDevicePixelRatio(ratio)
                self.page.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"step{number}"), image)
                html.append(f'<p style="margin: 4px 0 4px 28px"><img src="step{number}"></p>')
            if step.table is not None:
                html.append(_table_html(step.table))
            html += map(_equation_html, step.equations)
        self.page.setHtml("".join(html))
