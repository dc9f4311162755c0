"""Add redundancy: see what general and separate spares would each gain, then take one."""

from typing import Any, Literal

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
)

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import localized
from pathcut.editing.redundancy import Reserve, add_redundancy
from pathcut.model.laws import MAX_UNITS, share
from pathcut.model.measures import Reading, gain_rows
from pathcut.ui.canvas.view import Canvas
from pathcut.ui.dialogs import plain_label
from pathcut.ui.panels.tables import Table, TextTableModel
from pathcut.ui.worker import Worker

Scope = Literal["general", "separate"]
_SCOPES: tuple[Scope, ...] = ("general", "separate")


class _GainsModel(TextTableModel):
    rows: tuple[tuple[str, ...], ...] = ()

    def size(self) -> int:
        return len(self.rows)

    def text(self, row: int, column: int) -> str:
        return self.rows[row][column]


class RedundancyDialog(QDialog):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._document = canvas.document
        self._found: dict[str, tuple[dict[str, Reading], list[str]]] = {}
        self.setWindowTitle(_("Add redundancy"))
        self.spares, self.need = (
            QSpinBox(minimum=1, maximum=MAX_UNITS // 2),
            QSpinBox(minimum=1, maximum=MAX_UNITS // 2),
        )
        self.kind = QComboBox()
        self.kind.addItems([_("hot spares"), _("warm spares"), _("cold spares")])
        self.dormancy, self.switch = QLineEdit(localized("0.5")), QLineEdit("1")
        self.table, self.message = Table(_("Gain from redundancy")), plain_label(wraps=True)
        titles = [_("Measure"), _("Now"), _("General"), _("Gain"), _("Separate"), _("Gain")]
        self._model = _GainsModel(titles, self.table)
        self.table.setModel(self._model)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.setMinimumSize(720, 160)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        labels = (_("Add general redundancy"), _("Add separate redundancy"))
        self.apply = {
            scope: buttons.addButton(label, QDialogButtonBox.ButtonRole.ActionRole)
            for scope, label in zip(_SCOPES, labels, strict=True)
        }
        self._lay_out(buttons)
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self.message.setText)
        self.finished.connect(self.worker.stop)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter in a field must neither add nor cancel
        buttons.rejected.connect(self.reject)
        for scope, button in self.apply.items():
            button.clicked.connect(lambda _=False, scope=scope: self._apply(scope))
        for signal in (
            self.spares.valueChanged,
            self.need.valueChanged,
            self.kind.currentIndexChanged,
            self.dormancy.textChanged,
            self.switch.textChanged,
        ):
            signal.connect(self._preview)
        self._preview()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        chosen = self._document.selected_components
        subject = (
            _("Spares for the selection.")
            if chosen or any(item.kind == "gate" for item in self._document.selection)
            else _("Spares for the whole system.")
        )
        explanation = _("General redundancy repeats it all as one unit; separate gives each element its own spares.")
        self._form = QFormLayout()
        for title, field in (
            (_("Spares"), self.spares),
            (_("Units needed"), self.need),
            (_("Redundancy"), self.kind),
            (_("Ageing of a spare, 0 to 1"), self.dormancy),
            (_("p of a change-over"), self.switch),
        ):
            field.setAccessibleName(title)
            field.setFixedWidth(220)
            self._form.addRow(title, field)
        self.message.setMinimumHeight(4 * self.fontMetrics().height())
        column = QVBoxLayout(self)
        column.addWidget(plain_label(f"{subject} {explanation}", wraps=True))
        column.addLayout(self._form)
        for widget in (self.table, self.message, buttons):
            column.addWidget(widget)

    def _reserve(self, scope: Scope) -> Reserve:
        dormancy = share("dormancy", ("1", self.dormancy.text(), "0")[self.kind.currentIndex()], {}).p
        return Reserve(
            scope, self.spares.value(), dormancy, self.need.value(), share("switch", self.switch.text(), {}).p
        )

    def _preview(self) -> None:
        self.dormancy.setEnabled(self.kind.currentIndex() == 1)
        self._found = {}
        try:
            reserve = self._reserve("general")
        except PathcutError as error:
            self.worker.stop()
            self._show(str(error))
            return
        self.worker.submit(
            "compare_reserves", self._document.project, self._document.diagram.name, self._document.selection, reserve
        )
        self._show(_("Calculating…"))

    def _take(self, part: str, value: Any) -> None:
        self._found[part] = value
        if part == _SCOPES[-1]:
            notes = list(dict.fromkeys(note for scope in _SCOPES for note in self._found[scope][1][:1]))
            multiplicity = _(
                "Multiplicity, as spares : needed, is {spares}:{need}.",
                spares=self.spares.value(),
                need=self.need.value(),
            )
            self._show("\n".join([f"{multiplicity} {_('A gain is the new value over the old.')}", *notes]))

    def _show(self, message: str) -> None:
        before, *afters = (self._found.get(part, ({}, []))[0] for part in ("before", *_SCOPES))
        self._model.beginResetModel()
        self._model.rows = tuple(gain_rows(before, *afters))
        self._model.endResetModel()
        self.message.setText(message)
        for button, after in zip(self.apply.values(), afters, strict=True):
            button.setEnabled(bool(after))

    def _apply(self, scope: Scope) -> None:
        self._document.edit_diagram(_("Add redundancy"), add_redundancy, self._document.selection, self._reserve(scope))
        self.accept()


def ask_for_redundancy(canvas: Canvas) -> None:
    dialog = RedundancyDialog(canvas)
    dialog.exec()
    dialog.deleteLater()
    canvas.setFocus()
