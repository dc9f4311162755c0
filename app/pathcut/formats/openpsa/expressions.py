"""Open-PSA's expressions and parameters as those of a project.

A project's parameters do not change with time, so one that does is written out wherever it is used.
"""

import math
import re
from collections.abc import Iterable
from functools import partial, reduce
from itertools import pairwise
from xml.etree.ElementTree import Element

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_ENTRIES, MAX_EXPRESSION_PARTS, MAX_NUMBER_LENGTH, MAX_OPERANDS
from pathcut.base.numbers import parse_number
from pathcut.base.walking import children_first, find_loop
from pathcut.formats.openpsa.annotations import (
    DEFAULT_MISSION_HOURS,
    MISSION_TIME,
    listed,
    miscounted,
    original_name,
    required_content,
    truth_of,
    unsupported,
)
from pathcut.formats.openpsa.definitions import Definition, Names, Scope, require_depth, too_many
from pathcut.formats.openpsa.terms import NOW, Term, constant, operation
from pathcut.formats.openpsa.vocabulary import SIGNS
from pathcut.formats.xml_tree import ElementError, attribute
from pathcut.model.expressions import Number, exact_value
from pathcut.model.functions import FUNCTIONS, TIME
from pathcut.model.syntax import is_name

# These take any number of arguments, from the left.
_CHAINED = ("add", "sub", "mul", "div", "and", "or")
_DEVIATES = {f"{name}-deviate": (2,) for name in ("uniform", "normal", "gamma", "beta")} | {"lognormal-deviate": (2, 3)}
_HOURLY_UNITS = (None, "hours", "hours-1", "bool", "int", "float", "demands")
_LONGEST_CALL = 20
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def number_of(element: Element) -> Term:
    """A decimal comma is taken too, unless it might set thousands apart."""
    text = attribute(element, "value")
    is_plain = len(text) <= MAX_NUMBER_LENGTH and not _THOUSANDS.fullmatch(text)
    if not is_plain or (value := parse_number(text)) is None or not math.isfinite(value):
        raise ElementError(element, _("“{text}” is not a number.", text=text[:40]))
    return constant(value)


class Expressions:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._terms: dict[Definition, Term] = {}
        self._taken = {TIME, *(each.name for each in names.all if is_name(each.name))}
        self._numbers: dict[str, int] = {}
        self.parameters: dict[str, Number] = {}
        self.values: dict[str, float] = {}
        self.time: Number = DEFAULT_MISSION_HOURS
        self.time_unit = "h"
        # What must be said: the tags of deviates, and the names of parameters.
        self.deviates: dict[str, None] = {}
        self.weighted_histograms: set[bool] = set()
        self.timed: list[str] = []
        self.in_other_units: list[str] = []

    def parameter(self, definition: Definition) -> Term:
        """Those that it uses are read first, so that a long chain of them needs no recursion."""
        if definition not in self._terms:
            for each in list(children_first([definition], self._unread_in)):
                if self._unread_in(each):
                    loop = listed([link.name for link in find_loop([each], self._unread_in)], 20, " → ")
                    raise ElementError(each.element, _("Parameters are defined through each other: {loop}.", loop=loop))
                self._terms[each] = self._defined(each)
        return self._terms[definition]

    def has_read(self, definition: Definition) -> bool:
        return definition in self._terms

    def _unread_in(self, definition: Definition) -> list[Definition]:
        used = (self._names.resolve(each, definition.scope) for each in definition.element.iter("parameter"))
        return [each for each in used if each not in self._terms]

    def _defined(self, definition: Definition) -> Term:
        element = definition.element
        term = self.term(required_content(element), definition.scope)
        if unit := original_name(element, MISSION_TIME):
            if not term.is_timed:
                self.time, self.time_unit = term.number, unit
            return term if term.is_timed else NOW
        if element.get("unit") not in _HOURLY_UNITS:
            self.in_other_units.append(f"{definition.name} ({element.get('unit')})")
        if term.is_timed:
            self.timed += [] if term == NOW else [definition.name]
            return term
        name = original_name(element) or definition.name
        is_own = name == definition.name and is_name(name) and name != TIME
        return self._stored(name if is_own else self._free(name), term, element)

    def _free(self, wanted: str) -> str:
        stem = "".join(letter if is_name(f"_{letter}") else "_" for letter in wanted[:100])
        name = stem = stem if is_name(stem) else f"_{stem}"
        while name in self._taken:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}_{self._numbers[stem]}"
        self._taken.add(name)
        return name

    def _stored(self, name: str, term: Term, element: Element) -> Term:
        try:
            self.values[name] = float(exact_value(term.number, self.values))
        except PathcutError as error:
            raise ElementError(element, f"{_('parameter “{name}”', name=name)}: {error}") from None
        self.parameters[name] = term.number
        if len(self.parameters) > MAX_ENTRIES:
            raise too_many(element)
        return Term(name)

    def operation(self, element: Element, sign: str, *operands: Term) -> Term:
        """Pieces of one that is too long for a project become parameters."""
        parts = list(operands)
        while (term := operation(sign, *parts)).size > MAX_EXPRESSION_PARTS or len(term.text) > 5 * MAX_NUMBER_LENGTH:
            longest = max(parts, key=lambda each: 0 if each.is_timed else len(each.text) * (each.size > 1))
            if longest.is_timed or longest.size == 1:
                raise ElementError(
                    element, _("An expression may have at most {limit} parts.", limit=MAX_EXPRESSION_PARTS)
                )
            parts[parts.index(longest)] = self._stored(self._free("part"), longest, element)
        return term

    def term(self, element: Element, scope: Scope, depth: int = 0) -> Term:
        require_depth(element, depth)
        tag = element.tag
        if len(element) > MAX_OPERANDS:
            raise miscounted(element)
        if tag in ("float", "int", "bool", "constant", "pi", "parameter", "system-mission-time"):
            return self._leaf(element, scope)
        if tag in ("switch", "histogram"):
            pairs, other = _pairs(element)
            terms = [(self.term(a, scope, depth + 2), self.term(b, scope, depth + 2)) for a, b in pairs]
            return (self._switch if tag == "switch" else self._histogram)(
                element, terms, self.term(other, scope, depth + 1)
            )
        if tag not in SIGNS and tag not in _DEVIATES:
            raise unsupported(element)
        operands = [self.term(child, scope, depth + 1) for child in element]
        if tag in _DEVIATES:
            return self._mean(element, operands)
        return self._applied(element, SIGNS[tag], operands)

    def _leaf(self, element: Element, scope: Scope) -> Term:
        if len(element):
            raise miscounted(element)
        if element.tag in ("float", "int"):
            return number_of(element)
        if element.tag not in ("parameter", "system-mission-time"):
            return constant(math.pi if element.tag == "pi" else int(truth_of(element)))
        definition = self._names.resolve(element, scope) if element.tag == "parameter" else None
        own = "hours" if definition is None else definition.element.get("unit")
        if own and element.get("unit", own) != own:
            message = _("The unit is “{used}” here but “{own}” where it is defined, and units are not converted.")
            raise ElementError(element, message.format(used=element.get("unit"), own=own))
        return NOW if definition is None else self.parameter(definition)

    def _applied(self, element: Element, sign: str, operands: list[Term]) -> Term:
        made = partial(self.operation, element)
        if operands and element.tag in _CHAINED:
            # Alone, an operand of `and` or `or` still has to become 0 or 1.
            return reduce(partial(made, sign), operands * (2 if len(operands) == 1 and sign.isalpha() else 1))
        if len(operands) > _LONGEST_CALL and sign in ("min", "max", "mean"):
            whole = reduce(partial(made, "+" if sign == "mean" else sign), operands)
            return made("/", whole, constant(len(operands))) if sign == "mean" else whole
        counts = FUNCTIONS[sign].counts if sign in FUNCTIONS else (1,) if sign in ("not", "negative") else (2,)
        if len(operands) not in counts:
            raise miscounted(element)
        return made(sign, *operands)

    def _switch(self, element: Element, cases: list[tuple[Term, Term]], otherwise: Term) -> Term:
        return reduce(lambda rest, case: self.operation(element, "if", *case, rest), reversed(cases), otherwise)

    def _mean(self, element: Element, operands: list[Term]) -> Term:
        if len(operands) not in _DEVIATES[element.tag]:
            raise miscounted(element)
        self.deviates[f"<{element.tag}>"] = None
        made, (first, second), two = partial(self.operation, element), operands[:2], constant(2)
        match element.tag.removesuffix("-deviate"), len(operands):
            case "uniform", _:
                return made("/", made("+", first, second), two)
            case "gamma", _:
                return made("*", first, second)
            case "beta", _:
                return made("/", first, made("+", first, second))
            case "lognormal", 2:
                return made("exp", made("+", first, made("/", made("**", second, two), two)))
        return first

    def _histogram(self, element: Element, bins: list[tuple[Term, Term]], start: Term) -> Term:
        """By the specification a bin's width is its weight. In SCRAM its second number is, and its middle the value."""
        made, bounds, seconds = (
            partial(self.operation, element),
            [start, *(end for end, _n in bins)],
            [n for _e, n in bins],
        )
        ends, numbers = self._known(element, bounds), self._known(element, seconds)
        if not bins or any(low >= high for low, high in pairwise(ends)):
            raise ElementError(element, _("A histogram needs bins whose bounds rise."))
        # Bounds that look like probabilities, with second numbers that do not, can only be meant as in SCRAM.
        is_weighted = bool(ends) and 0 <= ends[0] < ends[-1] < 1 and sum(numbers) > 1 - 1e-6
        self.deviates["<histogram>"] = None
        self.weighted_histograms.add(is_weighted)
        spans = [made("mean", low, high) if is_weighted else made("-", high, low) for low, high in pairwise(bounds)]
        total = reduce(partial(made, "+"), map(partial(made, "*"), spans, seconds))
        return made("/", total, reduce(partial(made, "+"), seconds) if is_weighted else made("-", bounds[-1], start))

    def _known(self, element: Element, terms: Iterable[Term]) -> list[float]:
        try:
            return [float(exact_value(term.number, self.values)) for term in terms if not term.is_timed]
        except PathcutError as error:
            raise ElementError(element, str(error)) from None


def _pairs(element: Element) -> tuple[list[Element], Element]:
    """The cases of a switch and its last value, or the bins of a histogram and its first bound."""
    tag, children = "case" if element.tag == "switch" else "bin", list(element)
    if not children:
        raise miscounted(element)
    other = children.pop(-1 if tag == "case" else 0)
    for pair in children:
        if pair.tag != tag or len(pair) != 2:
            raise ElementError(pair, _("<{tag}> with two values is expected here.", tag=tag))
    return children, other
