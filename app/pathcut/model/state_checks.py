"""What is wrong in a state model's tables, as far as that shows without generating its states."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.model.expressions import Number, evaluated, formula_of, tree_of, with_values
from pathcut.model.state_model import Cell, StateModel, is_blank, names_for
from pathcut.model.syntax import is_name, names_in, names_typed

LARGEST_VALUE = 10**15
RATE_RANGE = (1e-80, 1e80)
# How far a sum of probabilities may be from 1, and a new value from a whole number.
SLACK = 1e-9


def value_fault(cell: Cell, value: float) -> str | None:
    """Why the cell cannot have this value, if it cannot."""
    if cell.column == "rate" and value < 0:
        return _("A rate cannot be negative, but it is {value}.", value=format_number(value))
    if cell.column == "rate" and value and not RATE_RANGE[0] <= value <= RATE_RANGE[1]:
        return _("A rate must be 0 or between 1e-80 and 1e80, but it is {value}.", value=format_number(value))
    if cell.column == "probability" and not -SLACK <= value <= 1 + SLACK:
        return _("A probability must be between 0 and 1, but it is {value}.", value=format_number(value, 12))
    if cell.column in ("start", "set") and not abs(value) <= LARGEST_VALUE:
        return _("“{name}” has grown past the limit of 1e15.", name=cell.variable)
    if cell.column in ("start", "set") and abs(value - round(value)) > SLACK:
        return _("A variable must be a whole number, but it is {value}.", value=format_number(value, 12))
    return None


def sum_fault(probabilities: Sequence[float]) -> str | None:
    if abs((total := math.fsum(probabilities)) - 1) <= SLACK:
        return None
    return _("The probabilities of the outcomes must sum to 1, but they sum to {sum}.", sum=format_number(total, 12))


def state_faults(model: StateModel, parameters: Mapping[str, float]) -> Iterator[tuple[Cell, str]]:
    if not model.variables:
        yield Cell("variable"), _("The model has no variables yet.")
    for name in model.variables:
        if not is_name(name):
            message = _("A name has letters, digits and “_”, does not begin with a digit, and is not and, or, not.")
            yield Cell("variable", variable=name), message
        elif name in parameters:
            yield Cell("variable", variable=name), _("“{name}” names both a variable and a parameter.", name=name)
    constants: dict[Cell, float] = {}
    # With these parameters a rule may never fire, and its numbers then do not matter.
    guarded = {row for row, rule in enumerate(model.rules) if _reads_parameters(rule.when, parameters)}
    for cell, text in model.expressions():
        try:
            value = _constant(model, cell, text, parameters)
        except PathcutError as error:
            yield cell, str(error)
            continue
        if value is not None and cell.rule not in guarded:
            constants[cell] = value
            if fault := value_fault(cell, value):
                yield cell, fault
    for row, rule in enumerate(model.rules):
        cells = [Cell("probability", row, branch) for branch in range(len(rule.outcomes))]
        if not cells:
            yield Cell("event", row), _("The rule has no outcome.")
        elif all(cell in constants for cell in cells) and (fault := sum_fault([constants[cell] for cell in cells])):
            yield Cell("probability", row), fault


def _reads_parameters(text: Number, parameters: Mapping[str, float]) -> bool:
    try:
        return any(name in parameters for name in names_in(tree_of(text)))
    except PathcutError:
        return False


def _constant(model: StateModel, cell: Cell, text: Number, parameters: Mapping[str, float]) -> float | None:
    """The cell's value if that is the same in every state. Raises PathcutError if it cannot be read."""
    if cell.column == "set" and (name := cell.variable or "") not in model.variables:
        if is_blank(text) and (meant := sorted(names_typed(name) & model.variables.keys(), key=name.index)):
            raise PathcutError(_("Say which variable gets this value: {example}.", example=f"{meant[0]} = {name}"))
        raise PathcutError(with_suggestion(_("There is no variable “{name}”.", name=name), name, model.variables))
    if is_blank(text):
        raise PathcutError(_("This is not filled in yet."))
    tree, known = tree_of(text), names_for(model, parameters, cell.column)
    for name in names_in(tree):
        if name in model.variables and name not in known:
            raise PathcutError(_("A starting value may use parameters, but “{name}” is a variable.", name=name))
        if name not in known:
            raise PathcutError(
                with_suggestion(_("There is no variable or parameter “{name}”.", name=name), name, known)
            )
    tree = with_values(tree, parameters)
    return evaluated(formula_of(tree, ()), (), text) if isinstance(tree, Decimal) or cell.column == "start" else None
