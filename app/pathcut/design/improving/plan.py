"""Both ways to a goal, worked out stage by stage."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.design.improving.better import Bettered, better_elements
from pathcut.design.improving.goal import Goal, goal_of
from pathcut.design.improving.parts import SystemPart, chosen_part, elements_of, on_its_own, parts_to_compare, whole_of
from pathcut.design.improving.placing import with_spare
from pathcut.design.improving.spares import Spare, spares_for
from pathcut.design.improving.weakness import Choice, ranking_of, weak_parts, with_perfect
from pathcut.design.trials import reanalysed
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.problems import find_problems
from pathcut.model.project import Project
from pathcut.model.studies.improve import Improvement


@dataclass(frozen=True)
class Plan:
    study: Improvement
    goal: Goal
    # None if the goal is met as things are.
    choice: Choice | None = None
    better: Bettered | None = None
    spares: tuple[Spare, ...] = ()
    with_spares: Analysis | None = None
    # Spares in the chosen parts fell short, so they were put anywhere.
    are_spares_widened: bool = False

    @property
    def do_spares_reach(self) -> bool:
        return bool(self.spares) and self.goal.is_met(self.spares[-1].chance)

    @property
    def sole_part(self) -> SystemPart | None:
        return self.choice.parts[0] if self.choice and len(self.choice.parts) == 1 else None


def plans(project: Project, study: Improvement) -> Iterator[Plan]:
    """The plan as it grows; the last one is whole."""
    name = project.structure(study.diagram).name
    for problem in find_problems(project, name):
        if problem.severity == "unfinished":
            raise PathcutError(str(problem))
    goal = goal_of(project, study)
    whole = whole_of(project, name)
    own = chosen_part(project, whole, study.elements) if study.elements else None
    yield (plan := Plan(study, goal))
    if goal.is_met(goal.before.chance):
        return
    if not (parts := parts_to_compare(whole)):
        raise PathcutError(_("The system has no element that could be improved."))
    ranking = ranking_of(goal.before, parts)
    if own is None:
        choice = weak_parts(goal, ranking)
    else:
        choice = Choice(ranking, (own,), with_perfect(goal.before, [own.members])[0])
    yield (plan := replace(plan, choice=choice))
    if is_reachable := goal.is_passed(choice.limit):
        yield (plan := replace(plan, better=better_elements(goal, choice.elements)))
    pools = dict.fromkeys([choice.elements, *([] if own else [elements_of(whole)])])
    for is_widened, pool in enumerate(pools):
        spares: tuple[Spare, ...] = ()
        for spare, grown in spares_for(goal, pool, is_hopeless=not is_reachable):
            spares, project = (*spares, spare), grown
            yield replace(plan, spares=spares, with_spares=None)
        if spares and (not plan.spares or goal.margin(spares[-1].chance) > goal.margin(plan.spares[-1].chance)):
            after = reanalysed(goal.before, project)
            plan = replace(plan, spares=spares, with_spares=after, are_spares_widened=bool(is_widened))
        yield plan
        if plan.do_spares_reach:
            return


def part_chance(project: Project, part: SystemPart) -> Chance | None:
    """None for elements that do not make up a part of the structure."""
    return None if (alone := on_its_own(project, part)) is None else Analysis(*alone).chance


def part_chances_by_spare(plan: Plan, part: SystemPart) -> Iterator[Chance]:
    """Of the part on its own, after each spare."""
    if (alone := on_its_own(plan.goal.before.project, part)) is not None:
        project, name = alone
        for spare in plan.spares:
            project = with_spare(project, name, spare.original).project
            yield Analysis(project, name).chance
