"""The choices about a report, which are remembered between runs."""

from datetime import date
from typing import get_args

from PySide6.QtCore import QLocale, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from pathcut.base.i18n import _, language
from pathcut.base.numbers import format_number, localized, parse_number
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method
from pathcut.model.report_setup import (
    MARGIN_RANGE,
    RANGES,
    SECTIONS,
    STYLES,
    Details,
    Margins,
    ReportSetup,
    Section,
    Style,
    detail_titles,
    measure_titles,
    section_title,
    style_title,
)
from pathcut.report.layout import FONTS
from pathcut.ui.dialogs import plain_label
from pathcut.ui.settings import setting, settings

_Field = QCheckBox | QComboBox | QDoubleSpinBox | QLineEdit
_METHODS_TAB = 1
_STRUCTURAL_SECTIONS: tuple[Section, ...] = ("sets", "importance")


class _Spin(QDoubleSpinBox):
    """Shows the decimal mark of the editor's language, and takes either."""

    def textFromValue(self, value: float) -> str:
        return format_number(value)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(localized(text.replace(",", ".")), position)


def _spin(limits: tuple[int, int], step: float) -> QDoubleSpinBox:
    spin = _Spin(minimum=limits[0], maximum=limits[1], singleStep=step, decimals=2 if step < 0.5 else 1)
    spin.setLocale(QLocale(language()))
    return spin


class ReportForm(QTabWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.look, self.page_number, self.font_name = QComboBox(), QComboBox(), QLineEdit(placeholderText=FONTS[0])
        for name in STYLES:
            self.look.addItem(style_title(name), name)
        self.page_number.addItem(_("In the centre"), "center")
        self.page_number.addItem(_("At the right"), "right")
        self.sections = {section: QCheckBox(section_title(section)) for section in SECTIONS}
        self.methods: dict[Method, QCheckBox] = {each: QCheckBox(method_title(each)) for each in get_args(Method)}
        # It is the project's, and so is not remembered with the rest.
        self.title = QLineEdit()
        self.details = {name: QLineEdit(maxLength=200) for name in detail_titles()}
        self.details["work"].setPlaceholderText(_("Coursework"))
        self.details["faculty"].setPlaceholderText(_("Faculty of …"))
        self.details["department"].setPlaceholderText(_("Department of …"))
        self.details["year"].setText(str(date.today().year))
        self.margins = {side: _spin(MARGIN_RANGE, 1) for side in Margins._fields}
        self.measures = {name: _spin(RANGES[name], 0.05 if name == "line_spacing" else 0.5) for name in RANGES}
        self.switches = {
            "is_justified": QCheckBox(_("Justify the text")),
            "numbers_formulas": QCheckBox(_("Number the formulas")),
            "starts_sections_on_new_pages": QCheckBox(_("Start each section on a new page")),
        }
        self._lay_out()
        self._take_style()
        self.look.currentIndexChanged.connect(self._take_style)
        self._recall()
        for field in [*self._remembered().values(), *self.methods.values(), self.title]:
            if isinstance(field, QCheckBox):
                field.toggled.connect(self.changed)
            elif isinstance(field, QComboBox):
                field.currentIndexChanged.connect(self.changed)
            else:
                field.textChanged.connect(self.changed)

    def _lay_out(self) -> None:
        form = self._page(_("Sections"))
        form.addRow(_("Style"), self.look)
        for box in self.sections.values():
            form.addRow(box)
        form = self._page(_("Methods"))
        form.addRow(plain_label(_("The method chosen in the Solution tab comes first. Work it also by:"), wraps=True))
        for box in self.methods.values():
            form.addRow(box)
        form = self._page(_("Title page"))
        form.addRow(_("Project title"), self.title)
        for name, title in detail_titles().items():
            form.addRow(title, self.details[name])
        form = self._page(_("Page"))
        sides = (_("Left margin, mm"), _("Right margin, mm"), _("Top margin, mm"), _("Bottom margin, mm"))
        for title, margin in zip(sides, self.margins.values(), strict=True):
            form.addRow(title, margin)
        form.addRow(_("Font"), self.font_name)
        for name, title in measure_titles().items():
            form.addRow(title, self.measures[name])
        form.addRow(_("Page number"), self.page_number)
        for box in self.switches.values():
            form.addRow(box)

    def hide_structural_choices(self) -> None:
        """For a state model. They keep their values, which are remembered for other reports."""
        self.setTabVisible(_METHODS_TAB, False)
        for section in _STRUCTURAL_SECTIONS:
            self.sections[section].hide()

    def _page(self, title: str) -> QFormLayout:
        area, page = QScrollArea(widgetResizable=True), QWidget()
        form = QFormLayout(page)
        area.setWidget(page)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        self.addTab(area, title)
        return form

    def _take_style(self) -> None:
        style = STYLES[self.look.currentData()]
        for section, box in self.sections.items():
            box.setChecked(ReportSetup(style).has(section))
        for spin, margin in zip(self.margins.values(), style.margins, strict=True):
            spin.setValue(margin)
        for name, spin in self.measures.items():
            spin.setValue(getattr(style, name))
        for name, box in self.switches.items():
            box.setChecked(getattr(style, name))
        self.page_number.setCurrentIndex(self.page_number.findData(style.page_number))

    def setup(self) -> ReportSetup:
        style = Style(
            Margins(*(spin.value() for spin in self.margins.values())),
            page_number=self.page_number.currentData(),
            is_formal=STYLES[self.look.currentData()].is_formal,
            font=self.font_name.text().strip(),
            **{name: spin.value() for name, spin in self.measures.items()},  # type: ignore[arg-type]
            **{name: box.isChecked() for name, box in self.switches.items()},
        )
        return ReportSetup(
            style,
            frozenset(section for section, box in self.sections.items() if box.isChecked()),
            tuple(method for method, box in self.methods.items() if box.isChecked()),
            Details(**{name: line.text().strip() for name, line in self.details.items()}),
        )

    def _remembered(self) -> dict[str, _Field]:
        """The style comes first, since choosing one sets the others."""
        fields: dict[str, _Field] = {"style": self.look, "page_number": self.page_number, "font": self.font_name}
        fields |= {f"has_{section}": box for section, box in self.sections.items()}
        return {**fields, **self.details, **self.margins, **self.measures, **self.switches}

    def remember(self) -> None:
        store = settings()
        for name, field in self._remembered().items():
            match field:
                case QCheckBox():
                    text = "yes" if field.isChecked() else "no"
                case QComboBox():
                    text = field.currentData()
                case QDoubleSpinBox():
                    text = str(field.value())
                case _:
                    text = field.text()
            store.setValue(f"report/{name}", text)

    def _recall(self) -> None:
        for name, field in self._remembered().items():
            match field if (text := setting(f"report/{name}")) else None:
                case QCheckBox() as box:
                    box.setChecked(text == "yes")
                case QComboBox() as combo:
                    combo.setCurrentIndex(max(combo.findData(text), 0))
                case QDoubleSpinBox() as spin if (number := parse_number(text)) is not None:
                    spin.setValue(float(number))
                case QLineEdit() as line:
                    line.setText(text)
