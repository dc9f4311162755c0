"""The fields that narrow a table of paths or cuts."""

import re
from collections.abc import Collection

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QHBoxLayout, QLineEdit, QWidget

from pathcut.base.i18n import _
from pathcut.model.sets import SetQuery, SetSort, parse_least_probability, parse_orders
from pathcut.ui.dialogs import plain_label


def _names(text: str, known: Collection[str]) -> frozenset[str]:
    """A name may hold a comma itself, and may be typed in the wrong case."""
    by_folded = {name.casefold(): name for name in known}
    for separator in ("$", ";", "[;,]"):
        typed = [name for piece in re.split(separator, text) if (name := " ".join(piece.split()))]
        if all(name.casefold() in by_folded for name in typed):
            break
    return frozenset(name if name in known else by_folded.get(name.casefold(), name) for name in typed)


class FilterBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._elements: tuple[str, ...] = ()
        self._completions = QStringListModel(self)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self.order = self._field(_("Order"), _("e.g. {example}", example="1-3"), 3)
        self.probability = self._field(_("Probability ≥"), _("e.g. {example}", example="1e-9"), 3)
        self.containing = self._field(_("With"), _("names, with commas"), 4)
        self.lacking = self._field(_("Without"), _("names, with commas"), 4)
        for field in (self.containing, self.lacking):
            completer = QCompleter(self._completions, field)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            field.setCompleter(completer)
            completer.activated.connect(self.changed)

    def _field(self, title: str, hint: str, stretch: int) -> QLineEdit:
        field = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
        field.setAccessibleName(title)
        field.editingFinished.connect(self.changed)
        field.textEdited.connect(lambda text: None if text else self.changed.emit())
        self._row.addWidget(plain_label(title))
        self._row.addWidget(field, stretch)
        return field

    def offer(self, elements: tuple[str, ...]) -> None:
        if elements != self._elements:
            self._elements = elements
            self._completions.setStringList(elements)

    def clear(self) -> None:
        for field in (self.order, self.probability, self.containing, self.lacking):
            field.clear()

    def query(self, sort: SetSort) -> SetQuery:
        """Raises PathcutError for what cannot be read."""
        return SetQuery(
            sort,
            *parse_orders(self.order.text()),
            parse_least_probability(self.probability.text()),
            _names(self.containing.text(), self._elements),
            _names(self.lacking.text(), self._elements),
        )
