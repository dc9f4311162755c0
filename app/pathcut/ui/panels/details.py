"""What the panels with slow results share: they ask for them only while they are in view."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from pathcut.ui.dialogs import plain_label
from pathcut.ui.results import Results

if TYPE_CHECKING:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
    from matplotlib.figure import Figure


class DetailPanel(QWidget):
    def __init__(self, results: Results, part: str) -> None:
        super().__init__()
        self.results, self._part = results, part

    def showEvent(self, event: QShowEvent) -> None:
        self.results.want(self._part, True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.results.want(self._part, False)


class ChartView(QStackedWidget):
    """A chart, or the reason why there is none. matplotlib is loaded with the first chart."""

    # The x under the pointer, or None.
    pointed = Signal(object)
    # Each with matplotlib's event.
    mouse_moved = Signal(object)
    clicked = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(220, 110)
        self.message = plain_label(wraps=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(self.message)
        self.plot: FigureCanvasQTAgg | None = None

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.setCurrentWidget(self.message)

    def paint(self, draw: Callable[["Figure"], None]) -> None:
        if self.plot is None:
            from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
            from matplotlib.figure import Figure

            self.plot = FigureCanvasQTAgg(Figure(layout="constrained"))  # type: ignore[no-untyped-call]
            self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.plot.mpl_connect("motion_notify_event", lambda event: self.pointed.emit(getattr(event, "xdata", None)))
            self.plot.mpl_connect("motion_notify_event", self.mouse_moved.emit)
            self.plot.mpl_connect("button_press_event", self.clicked.emit)
            self.addWidget(self.plot)
        draw(self.plot.figure)
        self.setCurrentWidget(self.plot)
        self.plot.draw_idle()  # type: ignore[no-untyped-call]
