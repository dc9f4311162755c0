"""Tables of named numbers; and that of the parameters, which the data of any element or rule can use."""

from collections.abc import Mapping, Sequence

from pathcut.base.i18n import _
from pathcut.editing import named_numbers
from pathcut.editing.edit import Edit
from pathcut.editing.named_numbers import Entry
from pathcut.editing.rows import Cells, Rearrangement
from pathcut.model.descriptions import number_text
from pathcut.model.expressions import Number, parameter_values
from pathcut.model.state_model import StateModel
from pathcut.ui.document import Document
from pathcut.ui.panels.cell_table import CellTable
from pathcut.ui.panels.cells import Row


class NumbersTable(CellTable):
    first_value = 0.0
    optional_from = 2

    def numbers(self) -> Mapping[str, Number]:
        raise NotImplementedError

    def with_entries(self, entries: Sequence[Entry]) -> Edit:
        raise NotImplementedError

    def read(self) -> Sequence[Row]:
        return [(name, number_text(number)) for name, number in self.numbers().items()]

    def names(self, column: int) -> Sequence[str]:
        return list(self.document.project.parameters) if column == 1 else []

    def typed(self, cells: Cells) -> Edit:
        return self.with_entries(named_numbers.typed_entries(self.numbers(), cells, self.first_value))

    def pasted(self, rows: list[list[str]]) -> tuple[Edit, list[int]]:
        entries, names = named_numbers.merged_entries(self.numbers(), rows), {row[0].strip() for row in rows if row}
        return self.with_entries(entries), [row for row, entry in enumerate(entries) if entry.name in names]

    def rearranged(self, rows: list[int], how: Rearrangement) -> tuple[Edit, list[int]]:
        project = self.document.project
        taken = {*project.parameters, *named_numbers.variable_names(project)}
        entries, chosen = named_numbers.rearranged_entries(self.numbers(), rows, how, taken)
        return self.with_entries(entries), chosen


class ParametersTable(NumbersTable):
    """A narrow one stands beside a state model, and has only names and numbers, with the descriptions as tooltips."""

    first_value = 1.0

    def __init__(self, document: Document, *, is_narrow: bool = False) -> None:
        if is_narrow:
            super().__init__(document, _("Parameters"), [_("Parameter"), _("Value")], _("add…"))
        else:
            titles = [_("Name"), _("Number or expression"), _("Description"), _("Value")]
            super().__init__(document, _("Parameters"), titles, _("Type a name here to add a parameter"))
            self.set_widths([44, 26, None, 14])
            self.setToolTip(
                _("Any number in the data may be an expression, such as 2 * base. An empty name removes a parameter.")
            )
        self.cells.typed_columns, self._is_narrow = 2 if is_narrow else 3, is_narrow
        self.cells.tip = lambda row: self.document.project.parameter_labels.get(self.cells.entered((row, 0)), "")

    def numbers(self) -> Mapping[str, Number]:
        return self.document.project.parameters

    def with_entries(self, entries: Sequence[Entry]) -> Edit:
        return named_numbers.set_parameters(self.document.project, entries)

    def read(self) -> Sequence[Row]:
        if self._is_narrow:
            return super().read() if isinstance(self.document.diagram, StateModel) else []
        values, labels = parameter_values(self.numbers()), self.document.project.parameter_labels
        return [(name, text, labels.get(name, ""), number_text(values[name])) for name, text in super().read()]
