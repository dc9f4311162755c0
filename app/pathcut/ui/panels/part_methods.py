"""A box for the method of each majority or bridge part."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QScrollArea, QWidget

from pathcut.base.i18n import _
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method
from pathcut.solutions.steps import PartChoice
from pathcut.ui.dialogs import plain_label

_COLUMNS, _ROWS_IN_VIEW, _SPACING = 2, 2, 4
_MAX_NAMES_LENGTH = 22


def narrowable_box(name: str) -> QComboBox:
    """As wide as its longest entry where there is room, but never widening the window."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setMinimumWidth(90)
    return box


def _title(part: PartChoice, names: str) -> str:
    return _("Majority {names}", names=names) if part.kind == "majority" else _("Bridge {names}", names=names)


def _saved(part: PartChoice, methods: Mapping[str, Method]) -> Method | None:
    return next((methods[name] for name in (*part.elements, part.kind) if name in methods), None)


class PartMethods(QScrollArea):
    # With the diagram's new `part_methods`.
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.boxes: list[QComboBox] = []
        self._parts: Sequence[PartChoice] = ()
        self._methods: Mapping[str, Method] = {}
        self.hide()

    def show_parts(self, parts: Sequence[PartChoice]) -> None:
        old, self._parts = self._parts, parts
        # The same boxes stay while the parts do, so that one in use keeps the focus.
        if [(part.kind, part.elements) for part in old] != [(part.kind, part.elements) for part in parts]:
            self._build()
        self.setVisible(bool(parts))

    def show_choice(self, methods: Mapping[str, Method]) -> None:
        self._methods = methods
        for box, part in zip(self.boxes, self._parts, strict=True):
            box.setCurrentIndex(max(box.findData(_saved(part, methods)), 0))

    def _build(self) -> None:
        self.boxes = []
        grid = QGridLayout(sheet := QWidget())
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(_SPACING)
        grid.setColumnStretch(2 * _COLUMNS, 1)
        for number, part in enumerate(self._parts):
            names = ", ".join(part.elements)
            short = names if len(names) <= _MAX_NAMES_LENGTH else names[:_MAX_NAMES_LENGTH].rsplit(",", 1)[0] + "…"
            label, box = plain_label(), narrowable_box(_title(part, names))
            label.setText(_title(part, short) + ":")
            box.addItem(_("as for the whole diagram"), None)
            for method in get_args(Method):
                if method != "reduction":
                    box.addItem(method_title(method), method)
            box.activated.connect(partial(self._choose, number))
            row, column = divmod(number, _COLUMNS)
            grid.addWidget(label, row, 2 * column)
            grid.addWidget(box, row, 2 * column + 1)
            self.boxes.append(box)
        self.setWidget(sheet)
        if self.boxes:
            rows = min(grid.rowCount(), _ROWS_IN_VIEW)
            self.setFixedHeight(rows * (self.boxes[0].sizeHint().height() + _SPACING) - _SPACING)

    def _choose(self, number: int, index: int) -> None:
        """Every choice is saved anew under an element of its part, which drops those for parts that are gone."""
        methods = [_saved(part, self._methods) for part in self._parts]
        methods[number] = self.boxes[number].itemData(index)
        self.chosen.emit({part.elements[0]: each for part, each in zip(self._parts, methods, strict=True) if each})
