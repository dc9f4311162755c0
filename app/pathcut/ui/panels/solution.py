"""The worked solution, with a choice of key element."""

from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QHideEvent, QShowEvent, QTextDocument
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QTextBrowser, QVBoxLayout, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.solutions.formulas import Equation, Token, tokens
from pathcut.ui.painting import image_of
from pathcut.ui.results import Results
from pathcut.ui.theme import theme

if TYPE_CHECKING:
    from pathcut.solutions.steps import Solution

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


class SolutionPanel(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._scroll = 0
        self.key = QComboBox()
        self.key.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.key.setAccessibleName(_("Key element"))
        self.key.setMaximumWidth(360)
        self.page = QTextBrowser()
        self.page.setAccessibleName(_("Solution"))
        row = QHBoxLayout()
        row.addWidget(QLabel(_("Decomposition around the key element:")))
        row.addWidget(self.key)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.addLayout(row)
        column.addWidget(self.page)
        self.key.activated.connect(lambda index: results.choose_key(self.key.itemData(index)))
        results.updated.connect(self._follow)
        results.busy_changed.connect(self._explain_absence)

    def showEvent(self, event: QShowEvent) -> None:
        self._results.want_solution(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._results.want_solution(False)

    def _explain_absence(self) -> None:
        if self._results.solution is None:
            self.page.setPlainText(self._results.absence)
        elif self.key.currentData() != self._results.key:  # undone, with the same solution either way
            self._offer(self._results.solution[0])

    def _follow(self, part: str) -> None:
        if part != "solution":
            return
        bar = self.page.verticalScrollBar()
        if bar.maximum():
            self._scroll = bar.value()
        if self._results.solution is None:
            self._explain_absence()
            return
        choices, solution = self._results.solution
        self._offer(choices)
        if isinstance(solution, PathcutError):
            self.page.setPlainText(str(solution))
        else:
            self._write(solution)
            bar.setValue(self._scroll)

    def _offer(self, choices: list[str]) -> None:
        self.key.clear()
        self.key.addItem(_("proposed by the program"), None)
        for name in choices:
            self.key.addItem(name, name)
        self.key.setCurrentIndex(choices.index(self._results.key) + 1 if self._results.key in choices else 0)

    def _write(self, solution: "Solution") -> None:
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
            html += map(_equation_html, step.equations)
        self.page.setHtml("".join(html))
