"""The data of the selected elements, whatever their kind; and the mission time."""

from collections.abc import Callable
from functools import partial
from typing import get_args

from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QPushButton

from pathcut.base.i18n import _
from pathcut.design.group_size import best_size_text, best_sizes
from pathcut.editing import cause_data, law_data
from pathcut.editing.component_data import typed_text
from pathcut.editing.edit import Edit
from pathcut.model.components import (
    DISTRIBUTIONS,
    OPTIONAL_SETTINGS,
    TIME_SETTINGS,
    CauseModel,
    Group,
    Side,
    ThreeState,
)
from pathcut.model.descriptions import cause_model_title, distribution_title, factors_text, number_text, setting_title
from pathcut.model.items import Item
from pathcut.model.laws import MAX_UNITS
from pathcut.model.units import SECONDS, unit_text
from pathcut.ui import entries
from pathcut.ui.dialogs import without_mnemonic
from pathcut.ui.document import Document
from pathcut.ui.panels.forms import Form

_SETTINGS = {name: (*keys, *OPTIONAL_SETTINGS.get(name, ())) for name, keys in DISTRIBUTIONS.items()}
_KEYS: dict[str, tuple[str, ...]] = {
    "observed": ("successes", "trials"),
    "exponential": ("rate", "mttf", "repair_rate", "mttr", "exposure"),
    **{name: (*keys, "exposure") for name, keys in _SETTINGS.items()},
    "formula": ("q", "exposure"),
    "three_state": ("q_open", "q_short"),
    "group": ("units", "need", "exposure"),
}
_TIMES = ("mttf", "mttr", "exposure", *TIME_SETTINGS)
_SPARES = {"hot": ("dormancy", "1"), "warm": ("dormancy", "0.5"), "cold": ("dormancy", "0")}


def _capitalised(text: str) -> str:
    """A symbol such as q or λ stays as it is."""
    return text if text[1:2] in (" ", "(") else text[:1].upper() + text[1:]


def _when_empty(kind: str, key: str) -> str:
    """What holds for a field that is left empty."""
    if key == "exposure":
        return _("the mission time")
    special = {
        "repair_rate": _("repaired at once"),
        "test_rate": _("as between tests"),
        "available": "1",
        "coverage": "1",
    }
    return (
        special.get(key, "0") if any(kind == name and key in keys for name, keys in OPTIONAL_SETTINGS.items()) else ""
    )


def _factors_title(model: CauseModel | None) -> str:
    titles = {"mgl": _("Factors for 2; 3; … members"), "alpha": _("Factors for 1; 2; … members")}
    return titles.get("alpha" if model == "phi" else str(model), _("Common cause, β"))


def _titles() -> dict[str, str]:
    """In the order of the form."""
    settings = {key: _capitalised(setting_title(key)) for keys in _SETTINGS.values() for key in keys}
    return {
        "successes": _("Successes"),
        "trials": _("Trials"),
        "rate": _("Failure rate λ"),
        "mttf": _("or mean time to failure"),
        "repair_rate": _("Repair rate μ"),
        "mttr": _("or mean time to repair"),
        **settings,
        "q": _("q as a formula of the time t"),
        "q_open": _("q of an open circuit"),
        "q_short": _("q of a short circuit"),
        "units": _("Units, in the order of use"),
        "need": _("Units needed"),
        "dormancy": _("Ageing of a spare, 0 to 1"),
        "switch": _("p of a change-over"),
        "load": _("Load after 0; 1; … failures"),
        "exposure": _("Own exposure time"),
    }


class LawForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        kinds = {"fixed": _("Fixed probability"), "observed": _("Observed frequency"), "exponential": _("Failure rate")}
        kinds |= {name: distribution_title(name) for name in DISTRIBUTIONS}
        kinds |= {"three_state": _("Three states"), "group": _("Redundant group")}
        kinds |= {"working": _("known to work").capitalize(), "failed": _("known to have failed").capitalize()}
        self.kind = self.choice(_("Kind"), kinds, partial(self._edit, law_data.set_kind))
        self.p = self.line(_("p, probability of working"), partial(self._set_probability, "p"))
        self.q = self.line(_("q, probability of failure"), partial(self._set_probability, "q"))
        self._titles, self.fields = _titles(), dict[str, QLineEdit]()
        for key, title in self._titles.items():
            self.fields[key] = self.line(title, partial(self._edit, law_data.set_field, key))
            if key == "units":
                self.open_unit = QPushButton(_("Data of a unit"))
                self._units = QMenu(self)
                self.open_unit.setMenu(self._units)
                self.add(self.open_unit)
                self.size_box = self.counter(
                    _("Number of units"), MAX_UNITS, partial(self._edit, law_data.resize_groups)
                )
            elif key == "need":
                spares = {
                    "hot": _("hot spares"),
                    "warm": _("warm spares"),
                    "cold": _("cold spares"),
                    "load": _("shared load"),
                }
                self.spares = self.choice(_("Redundancy"), spares, self._set_spares)
            elif key == "switch":
                self.once = self.tick(
                    _("Good or bad once for all"), partial(self._edit, law_data.set_field, "switch_once")
                )
        models = {"rate": _("beta factor of λ")} | {model: cause_model_title(model) for model in get_args(CauseModel)}
        self.cause_model = self.choice(_("Common-cause model"), models, partial(self._edit, cause_data.set_cause_model))
        self.beta = self.line(_("Common cause, β"), partial(self._edit, law_data.set_beta))
        self.about = ""
        self._units.aboutToShow.connect(self._offer_units)

    @property
    def _names(self) -> list[str]:
        return [
            name for name in self.document.selected_components if self.document.project.sub_diagram_of(name) is None
        ]

    def _edit(self, change: Callable[..., Edit], *arguments: object) -> None:
        self.document.edit(_("Change data"), change, self._names, *arguments)

    def _set_probability(self, side: Side, text: str) -> None:
        entries.set_probability(self.document, self._names, side, text)

    def _set_spares(self, choice: str) -> None:
        size = max(len(self.document.project.units_of(name)) for name in self._names)
        # As if the units left shared the same work equally.
        equal_shares = "; ".join(f"{size / (size - failed):.4g}" for failed in range(size))
        self._edit(law_data.set_field, *_SPARES.get(choice, ("load", equal_shares)))

    def _offer_units(self) -> None:
        self._units.clear()
        for unit in dict.fromkeys(unit for name in self._names for unit in self.document.project.units_of(name)):
            action = self._units.addAction(without_mnemonic(unit))
            action.triggered.connect(lambda _=False, unit=unit: self.document.select([Item("component", unit)]))

    def focus_first(self) -> None:
        if line := next((line for line in self.fields.values() if line in self.shown), None):
            line.setFocus()
            line.selectAll()

    def fill(self) -> None:
        project, names = self.document.project, self._names
        self.about = ""
        if not names:
            return
        laws = [project.components[name].law for name in names]
        kinds = set(map(law_data.kind_of, laws))
        self.show_choice(self.kind, kinds)
        if kinds <= {"fixed", "observed"} and kinds != {"observed"}:
            self.show_text(self.p, (typed_text(project, name, "p") for name in names))
            self.show_text(self.q, (typed_text(project, name, "q") for name in names))
        keys = list(_KEYS.get(next(iter(kinds)), ())) if len(kinds) == 1 else []
        if groups := [law for law in laws if isinstance(law, Group) and kinds == {"group"}]:
            keys += self._fill_groups(groups)
        unit = unit_text(project.time_unit)
        for key in keys:
            suffix = f", {unit}" if key in _TIMES else f", 1/{unit}" if key.endswith("rate") else ""
            self.retitle(self.fields[key], self._titles[key] + suffix)
            empty = _when_empty(next(iter(kinds)), key)
            self.show_text(self.fields[key], (law_data.field_text(project, name, key) for name in names), empty)
        self._fill_cause(names, kinds)
        if len(set(laws)) == 1 and isinstance(laws[0], ThreeState):
            self.about = best_size_text(**best_sizes(laws[0], project))
        if len(names) == 1 and (attributes := project.components[names[0]].attributes):
            self.about = "\n".join([self.about, *(f"{key}: {text}" for key, text in attributes.items())]).strip()

    def _fill_groups(self, groups: list[Group]) -> list[str]:
        choices = {
            "load" if law.load else "hot" if law.dormancy == 1 else "cold" if law.dormancy == 0 else "warm"
            for law in groups
        }
        self.show_choice(self.spares, choices)
        self.show_count(self.size_box, len(groups[0].units))
        self.shown.add(self.open_unit)
        if "load" in choices:
            return ["load"]
        if any(law.switch != 1 for law in groups):
            self.show_tick(self.once, all(law.switch_once for law in groups))
        return ["dormancy", "switch"] if "warm" in choices else ["switch"]

    def _fill_cause(self, names: list[str], kinds: set[str]) -> None:
        project = self.document.project
        causes = {name: project.common_causes.get(project.common_cause_of(name) or "") for name in names}
        can_share = len(names) > 1 and kinds.isdisjoint({"group", "three_state", "working", "failed"})
        if can_share or any(causes.values()):
            self.show_text(self.beta, (factors_text(cause) if cause else "" for cause in causes.values()), _("none"))
        cause = causes[names[0]] if len(set(causes.values())) == 1 else None
        self.retitle(self.beta, _factors_title(cause.model if cause else None))
        if cause is not None:
            self.show_choice(self.cause_model, [cause.model or "rate"])
            self.about = _("These have a common cause: {names}.", names=", ".join(cause.members))


class MissionForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.time = self.line(_("Mission time"), partial(document.edit, _("Mission time"), law_data.set_time))
        units = {unit: unit_text(unit) for unit in SECONDS} | {_("cycles"): _("cycles"), _("km"): _("km")}
        self.unit: QComboBox = self.choice(_("Unit of all times and rates"), units, self._set_unit)
        self.gamma = self.line(
            _("γ of the γ-percent life"), partial(document.edit, _("Change data"), law_data.set_gamma)
        )

    def _set_unit(self, unit: str) -> None:
        if (
            self.document.edit(_("Mission time"), law_data.set_time_unit, unit)
            and self.document.project.time is not None
        ):
            self.document.refused.emit(_("The numbers stay as they are, and are now read in the new unit."))

    def fill(self) -> None:
        project = self.document.project
        if self.unit.findData(project.time_unit) < 0:
            self.unit.addItem(project.time_unit, project.time_unit)
        self.show_text(self.time, ["" if project.time is None else number_text(project.time)], _("none"))
        self.show_choice(self.unit, [project.time_unit])
        if project.time is not None:
            self.show_text(self.gamma, [number_text(project.gamma)])
