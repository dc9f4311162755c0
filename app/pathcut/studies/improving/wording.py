"""The sentences and names that an improvement is told in."""

from collections.abc import Iterator, Sequence

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.improving.better import LESSENED, STRETCHED, Bettered
from pathcut.design.improving.parts import SystemPart
from pathcut.design.improving.plan import Plan
from pathcut.design.improving.spares import MAX_SPARES, Spare, has_sized_cause
from pathcut.design.wording import MOST_NAMES, at_time, names_text, time_text
from pathcut.engine.analysis import Analysis
from pathcut.model.components import MOMENTARY_LAWS, Distribution, Exponential, Fixed, Group, ThreeState
from pathcut.model.dependencies import components_behind
from pathcut.model.descriptions import number_text, setting_title
from pathcut.model.project import Project
from pathcut.model.units import unit_text

_MOST_TOLD = 3
# An element that must be this many times better is seldom to be had.
_FAR_FETCHED = 100


def vote_text(need: int, size: int) -> str:
    return _("{need} of {size}", need=need, size=size)


def kind_text(part: SystemPart) -> str:
    kinds = {"series": _("in series"), "parallel": _("in parallel"), "bridge": _("bridge")}
    kind = vote_text(part.need, len(part.inner)) if part.kind == "majority" else kinds.get(part.kind, "")
    return ", ".join(filter(None, (part.name, kind)))


def part_text(part: SystemPart) -> str:
    kind = kind_text(part)
    return f"{names_text(part.members)} ({kind})" if kind else names_text(part.members)


def data_text(project: Project, name: str) -> str:
    """The numbers that an improvement changes."""
    law, unit = project.components[name].law, unit_text(project.time_unit)
    match law:
        case Exponential(measure, value):
            return f"λ = {number_text(value)} 1/{unit}" if measure == "rate" else f"T = {number_text(value)} {unit}"
        case Distribution("formula"):
            return f"q = {law.formula}"
        case Distribution(_name, settings):
            changing = [(key, number) for key, number in settings if key in (*STRETCHED, *LESSENED, "mu")]
            return "; ".join(f"{setting_title(key)} {number_text(number)}" for key, number in changing)
        case Fixed(side, value):
            return f"{side} = {number_text(value)}"
        case ThreeState(q_open, q_short):
            return _("open {q_open}; shorted {q_short}", q_open=number_text(q_open), q_short=number_text(q_short))
    return f"p = {project.chances([name])[name].text('p')}"


def data_changes(before: Project, better: Bettered) -> list[tuple[str, str, str]]:
    """The names of like elements, their old data and their new."""
    alike: dict[tuple[str, str], list[str]] = {}
    for name in better.laws:
        alike.setdefault((data_text(before, name), data_text(better.after.project, name)), []).append(name)
    return [(names_text(names), old, new) for (old, new), names in alike.items()]


def spare_text(project: Project, spare: Spare) -> str:
    if isinstance(project.components[spare.original].law, Group):
        return _("one more unit in {name}", name=spare.original)
    if spare.vote is None:
        return _("{spare} in parallel with {name}", spare=spare.name, name=spare.original)
    return _("{spare}, one more branch like {name}", spare=spare.name, name=spare.original)


def spares_text(project: Project, spares: Sequence[Spare]) -> str:
    by_place: dict[object, list[Spare]] = {}
    for spare in spares:
        by_place.setdefault(spare.vote.place if spare.vote else spare.original, []).append(spare)

    def told(own: list[Spare]) -> str:
        if (vote := own[-1].vote) is None:
            return _(
                "{spare} in parallel with {name}", spare=", ".join(each.name for each in own), name=own[0].original
            )
        sizes = {"old": vote_text(vote.need, vote.size - len(own)), "new": vote_text(vote.need, vote.size)}
        if isinstance(project.components[own[0].original].law, Group):
            return _("the group {name} grows from {old} to {new}", name=own[0].original, **sizes)
        return _("the group with element {name} grows from {old} to {new}", name=own[0].original, **sizes)

    if len(by_place) > _MOST_TOLD or sum(spare.vote is None for spare in spares) > MOST_NAMES:
        return _("copies of {names}", names=names_text({spare.original for spare in spares}))
    return "; ".join(map(told, by_place.values()))


def goal_sentence(plan: Plan) -> str:
    goal, project = plan.goal, plan.goal.before.project
    if goal.old_life is not None:
        return _(
            "The {gamma}-percent life is {old}, and must become {new}.",
            gamma=format_number(project.gamma),
            old=time_text(goal.old_life, project),
            new=time_text(goal.before.time or 0, project),
        )
    now = at_time(plan.study.told(goal.before.chance), goal.before.time, project)
    return _("The system has {now}, and the target is {goal}.", now=now, goal=plan.study.goal)


def choice_sentence(plan: Plan) -> str:
    assert plan.choice is not None
    parts, (weakest, limit) = plan.choice.parts, plan.choice.ranking[0]
    if plan.study.elements:
        return _("The part chosen: {part}.", part=part_text(parts[0]))
    if parts == (weakest,):
        return _("The weak part: {part}.", part=part_text(weakest))
    are_told = len(parts) <= _MOST_TOLD and any(map(kind_text, parts))
    return _(
        "The weakest part, {part}, is not enough: even if it never failed, the system would have {limit}. "
        "So more is improved: {parts}.",
        part=part_text(weakest),
        limit=plan.study.told(limit),
        parts="; ".join(map(part_text, parts)) if are_told else names_text(plan.choice.elements),
    )


def _result(plan: Plan, after: Analysis, life: float | None) -> str:
    if plan.goal.old_life is None or life is None:
        return plan.study.told(after.chance)
    return _("a life of {time}", time=time_text(life, after.project))


def better_sentence(plan: Plan, life: float | None) -> str:
    if plan.better is None:
        return _("Better elements cannot reach the target.")
    changes, result = data_changes(plan.goal.before.project, plan.better), _result(plan, plan.better.after, life)
    if len(changes) == 1:
        message = _("Better elements: {new} instead of {old} for {names} gives {result}.")
        return message.format(names=changes[0][0], old=changes[0][1], new=changes[0][2], result=result)
    message = _("Better elements: making {names} better by a factor of {factor} gives {result}.")
    return message.format(
        names=names_text(plan.better.laws), factor=format_number(1 / plan.better.factor, 5), result=result
    )


def spares_sentence(plan: Plan, life: float | None) -> str:
    if plan.with_spares is None:
        return _("No spare brings the target nearer.")
    message = (
        _("Spares ({count} in all): {spares}. This gives {result}.")
        if plan.do_spares_reach
        else _("Spares fall short. The best found ({count} in all): {spares}. This gives {result}.")
    )
    spares = spares_text(plan.goal.before.project, plan.spares)
    return message.format(count=len(plan.spares), spares=spares, result=_result(plan, plan.with_spares, life))


def unreachable_sentence(plan: Plan) -> str:
    assert plan.choice is not None
    limit = plan.study.told(plan.choice.limit)
    if plan.goal.old_life is not None:
        limit = at_time(limit, plan.goal.before.time, plan.goal.before.project)
    if plan.study.elements:
        message = _("The target cannot be reached with {names} alone: with no failures there, the system has {limit}.")
        return message.format(names=names_text(plan.choice.elements), limit=limit)
    return _("The target cannot be reached: with no failures in its elements, the system has {limit}.", limit=limit)


def remarks(plan: Plan) -> Iterator[str]:
    """What the reader must know of how the two ways were taken."""
    before, project = plan.goal.before, plan.goal.before.project
    if before.system.has_negation:
        yield _("With negation, a better element can make the system worse, so a smaller change may exist.")
    if models := [name for name in components_behind(project, before.diagram.name) if project.state_model_of(name)]:
        message = _("A state model is left as it is: {names}. To improve it, sweep its parameters.")
        yield message.format(names=names_text(models))
    if plan.better and plan.choice:
        if others := plan.better.laws.keys() - plan.choice.elements:
            message = _("The data of {names} change, as units of a group or by a common cause, wherever they are used.")
            yield message.format(names=names_text(others))
        if any(isinstance(law, Distribution) and law.name not in MOMENTARY_LAWS for law in plan.better.laws.values()):
            yield _("An element with a life law keeps the shape of the law, and its life is stretched by the factor.")
        if plan.better.factor < 1 / _FAR_FETCHED and plan.sole_part and len(plan.choice.ranking) > 1:
            yield _("This part is only just enough. With more elements chosen, each needs a smaller change.")
    yield from _remarks_on_spares(plan)


def _remarks_on_spares(plan: Plan) -> Iterator[str]:
    before, project, spares = plan.goal.before, plan.goal.before.project, plan.spares
    if plan.are_spares_widened:
        yield _("Spares in the weak part alone fall short, so they are added anywhere in the system.")
    if any(not project.units_of(spare.original) for spare in spares):
        yield _("Each spare is a hot copy of its element, with no switch.")
    if len({spare.vote.place if spare.vote else spare.original for spare in spares}) > 1:
        yield _("Each spare goes where it gains most at its turn. For the least cost, use optimal redundancy.")
    if any(project.common_cause_of(spare.original) for spare in spares):
        yield _("A spare shares the common cause of its element, and so does not guard against it.")
    if plan.choice and (barred := [name for name in plan.choice.elements if has_sized_cause(project, name)]):
        message = _("No spares are tried for {names}: the factors of the common cause hold for one size of its group.")
        yield message.format(names=names_text(barred))
    if before.system.has_three_states:
        yield _("Spares go in parallel, which guards against an open circuit but makes a short more likely.")
    switched = {spare.original for spare in spares if getattr(project.components[spare.original].law, "switch", 1) != 1}
    if switched and not plan.do_spares_reach:
        yield _("More units cannot make up for the failures of the switch in {names}.", names=names_text(switched))
    if len(spares) == MAX_SPARES and not plan.do_spares_reach:
        yield _("At most {limit} spares are added.", limit=MAX_SPARES)
