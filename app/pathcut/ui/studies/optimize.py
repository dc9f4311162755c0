"""The form of “Optimal redundancy”."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QPushButton, QSizePolicy, QWidget

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.model.laws import MAX_UNITS
from pathcut.model.studies.blocks import resource_names
from pathcut.model.studies.optimize import DEFAULT_MAX_UNITS, DEFAULT_TIME_LIMIT, Allocation
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document
from pathcut.ui.studies.form import StudyForm
from pathcut.ui.studies.type_table import TypeTable
from pathcut.ui.theme import theme

_TABLE_ROWS = 8
_LIMITS_IN_A_ROW = 2


def _side_by_side(*widgets: QWidget) -> QWidget:
    row = QHBoxLayout(page := QWidget())
    row.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        row.addWidget(widget, isinstance(widget, QLineEdit))
    return page


class OptimizeForm(StudyForm):
    preferred_width = 450

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self.refusal = TypeTable(document), plain_label(wraps=True)
        self.table.setFixedHeight((_TABLE_ROWS + 1) * self.table.verticalHeader().defaultSectionSize() + 8)
        self.add(self.table, _("Blocks, types and resources"))
        self.add_type, self.remove_type, self.add_resource = buttons = [
            QPushButton(title) for title in (_("Add a type"), _("Remove the type"), _("Add a resource"))
        ]
        for button, run in zip(
            buttons, (self.table.add_type, self.table.remove_type, self.table.add_resource), strict=True
        ):
            button.clicked.connect(run)
        self.add(_side_by_side(*buttons))
        self.refusal.setStyleSheet(f"color: {theme().bad}")
        self.add(self.refusal)
        goals = {
            "limits": _("The greatest P within limits (inverse)"),
            "target": _("The least resource for a required P (direct)"),
            "target_q": _("The least resource for an allowed Q (direct)"),
        }
        self.goal = self.choice(_("Goal"), goals)
        self.targets = self.target_lines()
        self.minimize = self.choice(_("Resource to minimise"), {})
        self.limits: dict[str, QLineEdit] = {}
        self._limit_grid = QGridLayout(limits := QWidget())
        self._limit_grid.setContentsMargins(0, 0, 0, 0)
        self.add(limits, _("Limits"))
        self.mixing = self.tick(_("A block may mix its types"))
        self.max_units = self.counter(_("Most units in a block"), 1, MAX_UNITS, DEFAULT_MAX_UNITS)
        self.part = self.element_choice(_("Blocks that may change"), _("All that have resources"))
        self.time_limit = self.line(_("Time limit, seconds"))
        self.show_number(self.time_limit, DEFAULT_TIME_LIMIT)
        self.table.answered.connect(self._tell)
        self.table.resources_changed.connect(self._follow_resources)
        self.table.resource_renamed.connect(self._follow_renaming)
        self.follow_choice(self.goal, self.targets)
        self.goal.currentIndexChanged.connect(self._show_minimize)
        self._tell("")
        self._show_minimize()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.table.setFocus()

    def _tell(self, refusal: str) -> None:
        self.refusal.setText(refusal)
        self.show_row(self.refusal, bool(refusal))

    def _show_minimize(self) -> None:
        self.show_row(self.minimize, self.goal.currentData() != "limits")

    def follow_project(self) -> None:
        self.table.follow()

    def _follow_resources(self) -> None:
        """What was typed stays with its resource."""
        self._show_limits({name: line.text() for name, line in self.limits.items() if line.text()})
        self.refill(self.minimize, {name: name for name in self.table.resources})

    def _follow_renaming(self, old: str, new: str) -> None:
        chosen = self.minimize.currentData()
        self.limits[new] = self.limits.pop(old)
        self._follow_resources()
        self.choose(self.minimize, new if chosen == old else chosen)

    def _show_limits(self, texts: dict[str, str]) -> None:
        while (item := self._limit_grid.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
        self.limits = {}
        before: QWidget = self.minimize
        for index, name in enumerate(self.table.resources):
            line = self.limits[name] = QLineEdit(texts.get(name, ""), placeholderText=_("no limit"))
            line.setAccessibleName(name)
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            line.textChanged.connect(self.changed)
            self._limit_grid.addWidget(_side_by_side(plain_label(f"{name} ≤"), line), *divmod(index, _LIMITS_IN_A_ROW))
            self.setTabOrder(before, before := line)

    def study(self) -> Allocation:
        goal = self.goal.currentData()
        if not resource_names(self.document.project):
            raise PathcutError(_("Fill in the table: what one unit of each block costs or weighs."))
        limits = {
            name: value for name, line in self.limits.items() if (value := self.optional_number(line)) is not None
        }
        targets = {key: self.number(line) if key == goal else None for key, line in self.targets.items()}
        return Allocation(
            diagram=self.document.diagram.name,
            elements=self.part.names,
            limits=limits,
            target=targets["target"],
            target_q=targets["target_q"],
            minimize=None if goal == "limits" else self.minimize.currentData(),
            mixing=self.mixing.isChecked(),
            max_units=self.max_units.value(),
            time_limit=self.number(self.time_limit),
        )

    def show_study(self, study: Allocation) -> None:
        self.choose(self.goal, next((key for key in self.targets if getattr(study, key) is not None), "limits"))
        for key, line in self.targets.items():
            self.show_number(line, getattr(study, key))
        self.choose(self.minimize, study.minimize)
        for name, line in self.limits.items():
            self.show_number(line, study.limits.get(name))
        self.mixing.setChecked(study.mixing)
        self.max_units.setValue(study.max_units)
        self.part.show_names(study.elements)
        self.show_number(self.time_limit, study.time_limit)
