"""The form of “Improve to a target”."""

from PySide6.QtGui import QShowEvent

from pathcut.base.i18n import _
from pathcut.base.numbers import localized
from pathcut.editing.law_data import set_gamma
from pathcut.model.project import FaultTree
from pathcut.model.studies.improve import Improvement
from pathcut.ui.document import Document
from pathcut.ui.studies.form import StudyForm


class ImproveForm(StudyForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        goals = {
            "target": _("Reach a required P"),
            "target_q": _("Keep Q within a limit"),
            "life_factor": _("Make the γ-percent life longer"),
        }
        self.goal = self.choice(_("Goal"), goals)
        self.values = self.target_lines() | {"life_factor": self.line(_("How many times longer"), localized("1.5"))}
        self.gamma = self.line(_("γ, per cent"))
        self.part = self.element_choice(_("Part to improve"), _("The weakest, found by the program"))
        self.remark(_("Both ways are worked out: better elements, and spares added one at a time."))
        self._shown_gamma: float | None = None
        self.choose(self.goal, "target_q" if isinstance(document.diagram, FaultTree) else "target")
        self.gamma.textChanged.disconnect(self.changed)
        self.gamma.editingFinished.connect(self._set_gamma)
        self.follow_choice(self.goal, self.values)
        self.goal.currentIndexChanged.connect(self._show_gamma)
        self._show_gamma()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.values[self.goal.currentData()].setFocus()

    def _show_gamma(self) -> None:
        self.show_row(self.gamma, self.goal.currentData() == "life_factor")

    def _set_gamma(self) -> None:
        """It is the project's own γ, which the results and the report go by too."""
        old = self.document.project
        self.document.edit(_("Change data"), set_gamma, self.gamma.text())
        if self.document.project == old:
            self.changed.emit()

    def follow_project(self) -> None:
        if self._shown_gamma != (gamma := self.document.project.gamma):
            self._shown_gamma = gamma
            self.show_number(self.gamma, gamma)

    def study(self) -> Improvement:
        key = self.goal.currentData()
        if key == "life_factor":
            set_gamma(self.document.project, self.gamma.text())  # Refuses what is no γ.
        numbers = {each: self.number(line) if each == key else None for each, line in self.values.items()}
        return Improvement(
            diagram=self.document.diagram.name,
            elements=self.part.names,
            target=numbers["target"],
            target_q=numbers["target_q"],
            life_factor=numbers["life_factor"],
        )

    def show_study(self, study: Improvement) -> None:
        for key, line in self.values.items():
            if (value := getattr(study, key)) is not None:
                self.choose(self.goal, key)
                self.show_number(line, value)
        self.part.show_names(study.elements)
