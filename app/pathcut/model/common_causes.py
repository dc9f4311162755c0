"""Common causes: how their factors split a member's failure, and the same rewritten as ordinary elements."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.model.components import CommonCause, Component, Share, SubDiagram
from pathcut.model.expressions import Number, compact, exact_value, parameter_values
from pathcut.model.laws import Parameters, share
from pathcut.model.parts import Leaf, Series, scheme_of
from pathcut.model.project import Project, distinct_name, taken_names, with_names
from pathcut.model.state_model import StateModel

# Of one group: that many come of 12 members with a factor for every level.
MAX_CAUSE_EVENTS = 4095
# Factors are published rounded.
_SUM_TOLERANCE = Decimal("1e-4")


def _checked_factors(cause: CommonCause, parameters: Parameters) -> list[Decimal]:
    size = len(cause.members)
    most = 1 if cause.model == "beta" else size - 1 if cause.model == "mgl" else size
    if not 1 <= len(cause.factors) <= most:
        message = _("With {members} members this model takes from 1 to {most} factors, but it has {count}.")
        raise PathcutError(message.format(members=size, most=most, count=len(cause.factors)))
    for factor in cause.factors:
        share("factor", factor, parameters)
    factors = [exact_value(factor, parameters) for factor in cause.factors]
    total = sum(factors, Decimal(0))
    if (cause.model == "alpha" and not total) or (cause.model == "phi" and abs(total - 1) > _SUM_TOLERANCE):
        raise PathcutError(_("The factors must add up to 1, but their sum is {value}.", value=total))
    return factors


def level_shares(cause: CommonCause, parameters: Parameters) -> dict[int, Decimal]:
    """For each k, the share of a member's q that one event takes in which just k given members fail together."""
    size, factors = len(cause.members), _checked_factors(cause, parameters)
    if cause.model == "beta":
        return {1: 1 - factors[0], size: factors[0]}
    levels = range(1, len(factors) + 1 + (cause.model == "mgl"))
    if levels[-1] > MAX_CAUSE_EVENTS.bit_length() or sum(math.comb(size, k) for k in levels) > MAX_CAUSE_EVENTS:
        raise PathcutError(_("Its members can fail together in more than {limit} ways.", limit=MAX_CAUSE_EVENTS))
    if cause.model == "phi":
        return dict(zip(levels, factors, strict=True))
    if cause.model == "mgl":
        totals = [math.prod(factors[: k - 1]) * (1 - [*factors, Decimal(0)][k - 1]) for k in levels]
    else:
        weights = [k * factor for k, factor in zip(levels, factors, strict=True)]
        totals = [weight / sum(weights) for weight in weights]
    return {k: total / math.comb(size - 1, k - 1) for k, total in zip(levels, totals, strict=True)}


def check_factors(cause: CommonCause, parameters: Parameters) -> None:
    """Raises PathcutError for impossible data."""
    if cause.model is None:
        share("beta", cause.beta, parameters)
    elif len(cause.members) > 1:
        level_shares(cause, parameters)


def _splits(cause: CommonCause, parameters: Parameters) -> Iterator[tuple[tuple[str, ...], Number, bool]]:
    """Those that fail together, a share, and whether their event takes that share rather than leaves it."""
    if not cause.counts_members:
        beta = cause.factors[0] if cause.model else cause.beta
        yield from (((member,), beta, False) for member in cause.members)
        yield cause.members, beta, True
    else:
        for k, part in level_shares(cause, parameters).items():
            yield from ((together, compact(part), True) for together in combinations(cause.members, k))


def _event_name(cause: str, together: tuple[str, ...]) -> str:
    return f"{cause}[{'+'.join(together)}]"


def with_members(project: Project, events: Iterable[str]) -> set[str]:
    """These, and the elements that fail with any that is an event of a common cause."""
    found = set(events)
    for name, cause in project.common_causes.items():
        if name in found:
            found.update(cause.members)
        elif any(event.startswith(f"{name}[") for event in found):
            splits = _splits(cause, parameter_values(project.parameters))
            found.update(*(together for together, *_rest in splits if _event_name(name, together) in found))
    return found


def with_causes_as_elements(project: Project) -> tuple[Project, dict[str, str]]:
    """Each member becomes a sub-diagram: its own part in series with each part that it has in common with others.

    The member's name stays with its own part, and the group's goes to the failure of all. The sub-diagrams' names
    come with the project.
    """
    if not project.common_causes:
        return project, {}
    taken = {*taken_names(project), *project.diagram_names}
    components, wholes, schemes = dict(project.components), {}, []
    parameters = parameter_values(project.parameters)
    for name, cause in project.common_causes.items():
        parts: dict[str, list[Leaf]] = {member: [] for member in cause.members}
        for together, part, is_taken in _splits(cause, parameters):
            first = project.components[together[0]]
            law = Share(first.law, part, is_taken, of_probability=cause.model is not None)
            if len(together) == 1:
                components[event := together[0]] = replace(first, law=law)
            else:
                event = name if together == cause.members else distinct_name(_event_name(name, together), taken)
                taken.add(event)
                components[event] = Component(law, cause.label, exposure=first.exposure)
            for member in together:
                parts[member].append(Leaf(event))
        for member, leaves in parts.items():
            whole = wholes[member] = distinct_name(f"{member}+{name}", taken)
            taken.add(whole)
            components[whole] = Component(SubDiagram(whole))
            schemes.append(scheme_of(Series(tuple(leaves)), whole))
    diagrams = (
        *(
            diagram
            if isinstance(diagram, StateModel)
            else replace(with_names(diagram, wholes), key=diagram.key, part_methods=diagram.part_methods)
            for diagram in project.diagrams
        ),
        *schemes,
    )
    return replace(project, components=components, diagrams=diagrams, common_causes={}), wholes
