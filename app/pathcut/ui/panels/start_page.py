"""The first screen: begin, open, or look at an example."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QIcon, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from pathcut.base.i18n import _
from pathcut.drawing.draw import draw
from pathcut.model.state_model import StateModel
from pathcut.ui.examples import EXAMPLES, example_title, load_example
from pathcut.ui.painting import thumbnail
from pathcut.ui.settings import recent_files
from pathcut.ui.states.sketch import rules_sketch
from pathcut.ui.theme import theme

_PICTURE = QSize(216, 100)
_MAX_COLUMNS = 4
_GAP = 36


def _heading(text: str, size: int) -> QLabel:
    label = QLabel(text)
    label.setStyleSheet(f"font-size: {size}pt; font-weight: bold")
    return label


class StartPage(QScrollArea):
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(self, first_steps: list[QAction]) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setWidget(page := QWidget())
        left = QVBoxLayout()
        left.addWidget(_heading("Pathcut", 26))
        left.addWidget(QLabel(_("Draw a scheme or a fault tree, and see its reliability worked out."), wordWrap=True))
        left.addSpacing(14)
        self.buttons = [QPushButton(action.icon(), "  " + action.text()) for action in first_steps]
        for button, action in zip(self.buttons, first_steps, strict=True):
            button.setStyleSheet("text-align: left; padding: 10px 14px")
            button.clicked.connect(action.trigger)
            left.addWidget(button)
        left.addSpacing(14)
        self._recent_heading = _heading(_("Recent files"), 12)
        self.recent = QListWidget()
        self.recent.setAccessibleName(_("Recent files"))
        self.recent.setMaximumHeight(170)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        left.addWidget(self._recent_heading)
        left.addWidget(self.recent)
        left.addStretch()
        self.examples = {name: self._example_button(name) for name in EXAMPLES}
        self._left, self._cards = left, QGridLayout()
        self._cards.addWidget(_heading(_("Examples"), 12), 0, 0)
        self._cards.setRowStretch(len(EXAMPLES) + 1, 1)
        self._columns = 0
        self._place_cards(_MAX_COLUMNS)
        columns = QHBoxLayout()
        columns.addStretch()
        columns.addLayout(left)
        columns.addSpacing(_GAP)
        columns.addLayout(self._cards)
        columns.addStretch()
        rows = QVBoxLayout(page)
        rows.addStretch(2)
        rows.addLayout(columns)
        rows.addStretch(3)

    def _place_cards(self, columns: int) -> None:
        if columns != self._columns:
            self._columns = columns
            for index, card in enumerate(self.examples.values()):
                self._cards.removeWidget(card)
                self._cards.addWidget(card, 1 + index // columns, index % columns)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """As many columns as fit, with room left for a scroll bar and the margins."""
        room = self.width() - self.verticalScrollBar().sizeHint().width() - self._left.minimumSize().width() - 2 * _GAP
        step = self.examples[EXAMPLES[0]].width() + self._cards.horizontalSpacing()
        self._place_cards(min(max(room // step, 1), _MAX_COLUMNS))
        super().resizeEvent(event)

    def _example_button(self, name: str) -> QToolButton:
        button = QToolButton()
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        button.setIconSize(_PICTURE)
        title = example_title(name)
        button.setText(self._in_two_lines(title))
        button.setAccessibleName(title)
        button.setFixedSize(_PICTURE + QSize(16, 16 + 2 * self.fontMetrics().height()))
        colours = theme()
        button.setStyleSheet(
            f"QToolButton {{ background: {colours.inks['paper']}; border: 1px solid {colours.border}; "
            "border-radius: 6px }"
            f"QToolButton:hover, QToolButton:focus {{ border: 2px solid {colours.accent} }}"
        )
        button.clicked.connect(lambda: self.example_chosen.emit(name))
        return button

    def _in_two_lines(self, title: str) -> str:
        """A button does not wrap its text. The second line may be empty, so that all the pictures are level."""
        words, rest = title.split(), list[str]()
        while len(words) > 1 and self.fontMetrics().horizontalAdvance(" ".join(words)) > _PICTURE.width():
            rest.insert(0, words.pop())
        return f"{' '.join(words)}\n{' '.join(rest)}"

    def _open_recent(self, row: QListWidgetItem) -> None:
        if self.isVisible():  # a double click comes here twice
            self.file_chosen.emit(Path(row.data(Qt.ItemDataRole.UserRole)))

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.clear()
        for path in recent_files():
            row = QListWidgetItem(path.name, self.recent)
            row.setData(Qt.ItemDataRole.UserRole, str(path))
            row.setStatusTip(str(path))
        for widget in (self._recent_heading, self.recent):
            widget.setVisible(self.recent.count() > 0)
        # After the window is up: laying the examples out is most of the time that this page takes.
        QTimer.singleShot(30, self, self._draw_examples)

    def _draw_examples(self) -> None:
        for name, button in self.examples.items():
            if button.icon().isNull() and self.isVisible():
                project = load_example(name)
                diagram = project.diagram()
                drawing = rules_sketch(diagram) if isinstance(diagram, StateModel) else draw(diagram, project)
                picture = thumbnail(drawing, theme().inks, _PICTURE, self.devicePixelRatioF())
                button.setIcon(QIcon(picture))
