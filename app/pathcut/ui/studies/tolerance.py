"""The form of the tolerance tool."""

from dataclasses import replace
from typing import get_args

from pathcut.base.i18n import _
from pathcut.base.numbers import localized
from pathcut.model.studies.tolerance import (
    MAX_GROUP,
    MAX_LEVELS,
    MAX_RUNGS,
    Criterion,
    NewGroup,
    Tolerance,
    criterion_title,
)
from pathcut.ui.document import Document
from pathcut.ui.studies.form import StudyForm


class ToleranceForm(StudyForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.remark(_("Like units, such as pumps, add their outputs, and the consumer accepts a certain drop."))
        self.question = self.choice(_("Question"), {"synthesis": _("Find a group"), "group": _("Check a given group")})
        self.allowed = self.line(_("Allowed tolerance, %"), "35")
        self.required = self.line(_("Required P"), localized("0.95"))
        self.criterion = self.choice(_("Criterion"), {each: criterion_title(each) for each in get_args(Criterion)})
        self.units = self.counter(_("Units in the group"), 1, MAX_GROUP, 12)
        self.need = self.counter(_("Units needed"), 1, MAX_GROUP, 8)
        self.p = self.line(_("p of a unit"), placeholder=_("may be left empty"))
        self.levels = self.counter(_("Levels of the grid"), 1, MAX_LEVELS, Tolerance.levels)
        self.rungs = self.counter(_("Rungs in the tables"), 1, MAX_RUNGS, Tolerance.rungs)
        placings = {
            "insert": _("as a new element"),
            "branches": _("as a branch for each unit"),
            "replace": _("in place of the selected element"),
            "multiply": _("as copies of the selected element"),
        }
        self.placing = self.choice(_("“Apply” puts the group in"), placings)
        self._about_placing = self.remark()
        self.changed.connect(self._show_rows)
        self._show_rows()

    @property
    def _is_synthesis(self) -> bool:
        return bool(self.question.currentData() == "synthesis")

    def _show_rows(self) -> None:
        for field in (self.allowed, self.required, self.criterion):
            self.show_row(field, self._is_synthesis)
        for other in (self.units, self.need, self.p):
            self.show_row(other, not self._is_synthesis)
        remarks = {
            "replace": _("The element's data give way to the p shown."),
            "multiply": _("The units keep the element's own data, not the p shown."),
        }
        usual = _("It goes in series after the selection, or under the selected gate.")
        self._about_placing.setText(remarks.get(self.placing.currentData(), usual))

    def study(self) -> Tolerance:
        levels, rungs = self.levels.value(), self.rungs.value()
        if not self._is_synthesis:
            p = self.optional_number(self.p)
            return Tolerance(units=self.units.value(), need=self.need.value(), p=p, levels=levels, rungs=rungs)
        return Tolerance(
            allowed=self.number(self.allowed, in_percent=True),
            required=self.number(self.required),
            criterion=self.criterion.currentData(),
            levels=levels,
            rungs=rungs,
        )

    def show_study(self, study: Tolerance) -> None:
        self.choose(self.question, "group" if study.units else "synthesis")
        if study.units and study.need:
            self.units.setValue(study.units)
            self.need.setValue(study.need)
            self.show_number(self.p, study.p)
        else:
            self.show_number(self.allowed, study.allowed)
            self.show_number(self.required, study.required)
            self.choose(self.criterion, study.criterion)
        self.levels.setValue(study.levels)
        self.rungs.setValue(study.rungs)

    def placed(self, change: NewGroup) -> NewGroup:
        shown, selection = self.document.diagram.name, self.document.selection
        return replace(change, diagram=shown, selection=selection, placing=self.placing.currentData())
