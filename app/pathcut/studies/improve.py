"""Improve to a target."""

from typing import Any

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.design.improving.plan import Plan, plans
from pathcut.design.improving.spares import MAX_SPARES
from pathcut.design.wording import names_text
from pathcut.formats.component_fields import component_fields
from pathcut.model.project import Project
from pathcut.model.studies.answers import Answer, Offer, Progress
from pathcut.model.studies.improve import BetterElements, Improvement, Spares
from pathcut.model.studies.study import tool_title
from pathcut.studies.findings import Findings, Work
from pathcut.studies.improving import wording
from pathcut.studies.improving.comparison import Graphs, Variant, curve_steps, gains_table, variants_of
from pathcut.studies.improving.working import Working


def work(project: Project, study: Improvement) -> Work:
    yield Progress(_("Looking for the weak part…"))
    for plan in plans(project, study):
        if plan.spares:
            yield Progress(_("Adding spares: {count} so far…", count=len(plan.spares)))
        elif plan.better:
            # If the search for spares is long and is stopped, this much stands.
            summary = (wording.better_sentence(plan, None), wording.choice_sentence(plan))
            notes = tuple(plan.goal.before.warnings)
            yield Findings(Answer(tool_title("improve"), summary, notes, (), _offers(plan), _facts(plan, [])))
    yield Progress(_("Comparing the results…"))
    yield _findings(plan)


def _offers(plan: Plan) -> tuple[Offer, ...]:
    offers, project = [], plan.goal.before.project
    if plan.better:
        changes = wording.data_changes(project, plan.better)
        told = changes[0][2] if len(changes) == 1 else f"k = {format_number(plan.better.factor, 5)}"
        title = _("Better elements {names}: {change}", names=names_text(plan.better.laws), change=told)
        offers.append(Offer(title, BetterElements(plan.better.laws)))
    if plan.spares:
        message = _("Spares: {change}") if plan.do_spares_reach else _("Spares that fall short: {change}")
        change = Spares(tuple(spare.original for spare in plan.spares))
        offers.append(Offer(message.format(change=wording.spares_text(project, plan.spares)), change))
    return tuple(offers)


def _summary(plan: Plan, variants: list[Variant]) -> tuple[str, ...]:
    goal = wording.goal_sentence(plan)
    if plan.choice is None:
        return (_("The target is met already."), goal)
    lives = {variant.key: variant.life for variant in variants}
    spares = wording.spares_sentence(plan, lives.get("spares"))
    if not plan.goal.is_passed(plan.choice.limit):
        return (wording.unreachable_sentence(plan), goal, spares)
    if plan.better and plan.do_spares_reach:
        headline = _(
            "{goal} is reached either with elements that are better by a factor of {factor}, "
            "or with spares ({count} in all).",
            goal=plan.study.goal,
            factor=format_number(1 / plan.better.factor, 4),
            count=len(plan.spares),
        )
    elif plan.better and len(plan.spares) == MAX_SPARES:
        message = _("{goal} is reached with better elements; {count} spares, the most that are tried, are too few.")
        headline = message.format(goal=plan.study.goal, count=MAX_SPARES)
    elif plan.better:
        headline = _("{goal} is reached with better elements, but not with spares.", goal=plan.study.goal)
    elif plan.do_spares_reach:
        headline = _("{goal} is reached with spares, but not with better elements.", goal=plan.study.goal)
    else:
        headline = _("Neither way reaches the target.")
    return (headline, goal, wording.choice_sentence(plan), wording.better_sentence(plan, lives.get("better")), spares)


def _facts(plan: Plan, variants: list[Variant]) -> dict[str, Any]:
    goal, choice = plan.goal, plan.choice
    measured = {each.key: each.facts(None if each is variants[0] else variants[0]) for each in variants}
    facts: dict[str, Any] = {
        "target": {"P": goal.chance.p, "Q": goal.chance.q, "time": goal.before.time},
        "reached": choice is None or bool(plan.better) or plan.do_spares_reach,
        "before": measured.get("before"),
        "elements": sorted(choice.elements, key=natural_key) if choice else [],
        "limit": choice and {"P": choice.limit.p, "Q": choice.limit.q},
        "better": None,
        "spares": None,
    }
    if plan.better:
        new = plan.better.after.project.components
        data = {name: component_fields(new[name]) for name in plan.better.laws}
        facts["better"] = {"factor": plan.better.factor, "components": data, **measured.get("better", {})}
    if plan.spares:
        added = [
            {"name": spare.name, "like": spare.original, "P": spare.chance.p, "Q": spare.chance.q}
            | ({"need": spare.vote.need, "units": spare.vote.size} if spare.vote else {})
            for spare in plan.spares
        ]
        facts["spares"] = {"reached": plan.do_spares_reach, "added": added, **measured["spares"]}
    return facts


def _findings(plan: Plan) -> Findings:
    variants = variants_of(plan)
    warnings = (text for variant in variants for text in variant.analysis.warnings)
    notes = tuple(dict.fromkeys([*warnings, *(wording.remarks(plan) if plan.choice else ())]))
    graphs = tuple(Graphs(plan, variants)) if plan.choice else ()
    summary = _summary(plan, variants)
    # Its headline only sums up the sentences that follow.
    conclusion = summary[1:] if plan.better and plan.do_spares_reach else summary
    answer = Answer(tool_title("improve"), summary, notes, graphs, _offers(plan), _facts(plan, variants), conclusion)
    if plan.choice is None:
        return Findings(answer)
    working = Working(plan, plan.choice)
    tables = [*([gains_table(variants)] if variants[1:] else []), *([working.spares_table()] if plan.spares else [])]
    return Findings(answer, (*working.steps(), *curve_steps(plan, variants)), tuple(tables))
