"""An improvement step by step, as a course works it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.design.improving.better import DIGITS, Bettered
from pathcut.design.improving.plan import Plan, part_chance, part_chances_by_spare
from pathcut.design.improving.weakness import LEFT_TO_THE_REST, Choice
from pathcut.design.trials import reanalysed
from pathcut.drawing.draw import draw
from pathcut.drawing.layout import tidied
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance, Exponential, Fixed, Law, Observed
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import rates_of
from pathcut.model.parts import Leaf, Series, scheme_of
from pathcut.model.project import distinct_name
from pathcut.solutions.counting import Operand, count_in
from pathcut.solutions.element_formulas import element_steps
from pathcut.solutions.formulas import Equation, Expression, Negative, Product, Quantity, Ratio, Sum
from pathcut.solutions.steps import Column, Step, Table
from pathcut.solutions.subject import MAX_DRAWN_SYMBOLS, quasi_letters
from pathcut.studies.improving import wording

_MOST_PARTS_LISTED, _MOST_FORMULAS, _MOST_SPARES_WRITTEN, _LARGEST_GROUP_WRITTEN = 12, 6, 6, 10


def _are_close(one: Chance, other: Chance) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(one, other, strict=True))


def _element_steps(analysis: Analysis, elements: frozenset[str]) -> list[Step]:
    """On a diagram of their own, or a formula would go by the name of a like element that is not improved."""
    project = analysis.project
    if len(elements) <= MAX_DRAWN_SYMBOLS and not project.common_causes:
        scheme = scheme_of(Series(tuple(map(Leaf, sorted(elements)))), distinct_name("part", project.diagram_names))
        analysis = Analysis(project.with_diagram(scheme), scheme.name)
    steps = [step for step in element_steps(analysis) if step.elements & elements]
    # A state model takes several steps, which stay together.
    kept = list(dict.fromkeys(step.elements for step in steps))[:_MOST_FORMULAS]
    return [step for step in steps if step.elements in kept]


class Working:
    """Where one part changes and the rest is independent of it, the system is worked from the part's own p."""

    def __init__(self, plan: Plan, choice: Choice) -> None:
        self._plan, self._choice, self._before = plan, choice, plan.goal.before
        self._project, self._part, self._letter = (
            self._before.project,
            plan.sole_part,
            next(quasi_letters(plan.goal.before.project.components)),
        )
        self._if_failed = self._own = self._own_if_better = None
        if self._part and not self._before.system.has_three_states:
            self._own = part_chance(self._project, self._part)
        if self._part and self._own:
            failed = replace(self._project.with_states(self._part.members, failed=True), common_causes={})
            self._if_failed = reanalysed(self._before, failed).chance
            self._own_if_better = plan.better and part_chance(plan.better.after.project, self._part)
        by_spare = list(part_chances_by_spare(plan, self._part)) if self._part and self._own and self._stays else []
        self._own_by_spare = by_spare if all(map(self._explains, by_spare, (s.chance for s in plan.spares))) else []

    @property
    def _stays(self) -> bool:
        return not self._plan.are_spares_widened and self._explains(self._own, self._before.chance)

    def _explains(self, own: Chance | None, system: Chance) -> bool:
        if own is None or self._if_failed is None:
            return False
        sides = zip(self._choice.limit, self._if_failed, strict=True)
        return _are_close(Chance(*(own.p * working + own.q * failed for working, failed in sides)), system)

    def _outcome(self, chance: Chance) -> Equation:
        """In the letter that the goal was given in."""
        return Equation(Quantity("P", *chance) if self._plan.study.side == "p" else Quantity("Q", *chance.opposite))

    def _part_p(self, chance: Chance, mark: str = "") -> Quantity:
        return Quantity("p", *chance, self._letter + mark)

    def _system(self, own: Chance, system: Chance, mark: str) -> Equation:
        assert self._if_failed is not None
        terms: list[Expression] = [Product((self._part_p(own, mark), Quantity("P", *self._choice.limit, "1")))]
        if self._if_failed.p:
            q = Quantity("q", *own.opposite, self._letter + mark)
            terms.append(Product((q, Quantity("P", *self._if_failed, "0"))))
        return Equation(Quantity("P", *system), Sum(tuple(terms)))

    def _group(self, analysis: Analysis, added: list[str], own: Chance, mark: str) -> tuple[Equation, ...]:
        """The part's p from its elements, where it is one element or one plain group."""
        part, result = self._part, self._part_p(own, mark)
        assert part is not None
        names = [*part.members, *added]
        if (part.is_plain_group or part.kind == "element") and len(names) <= _LARGEST_GROUP_WRITTEN:
            chances = {name: analysis.chance_of(name) for name in names}
            operands = [
                Operand(Quantity("p", *each, name), Quantity("q", *each.opposite, name), each)
                for name, each in chances.items()
            ]
            counted = count_in(operands, range(part.need, len(names) + 1))
            if _are_close(counted.chance, own):
                return (Equation(result, counted.expression),)
        return (Equation(result),)

    def steps(self) -> Iterator[Step]:
        yield from self._goal()
        yield from self._weak_part()
        if self._plan.better:
            yield from self._better(self._plan.better)
        if self._plan.with_spares:
            yield from self._spares(self._plan.with_spares)

    def _goal(self) -> Iterator[Step]:
        goal, text = self._plan.goal, wording.goal_sentence(self._plan)
        if goal.old_life is None:
            yield Step(text, title=_("The target"))
            return
        factors = Quantity("x", self._plan.study.life_factor or 1), Quantity("t", goal.old_life, index="γ")
        text += " " + _("With x the factor on the life, P must not fall below γ until the time t.")
        yield Step(text, (Equation(Quantity("t", self._before.time or 0), Product(factors)),), title=_("The target"))
        text = _("At that time the system has a P below the one required.")
        yield Step(text, (Equation(Quantity("P", *self._before.chance)), Equation(self._required)))

    @property
    def _required(self) -> Quantity:
        return Quantity("P", *self._plan.goal.chance, _("req"))

    def _weak_part(self) -> Iterator[Step]:
        ranking, side = self._choice.ranking, self._plan.study.side

        def cell(chance: Chance | None) -> str:
            return "—" if chance is None else chance.text(side)

        rows = tuple(
            (wording.part_text(part), cell(part_chance(self._project, part)), cell(limit))
            for part, limit in ranking[:_MOST_PARTS_LISTED]
        )
        titles = _("Its own {letter}", letter=side), _("{letter} of the system if it never failed", letter=side.upper())
        columns = (Column(_("Part"), stretches=True), *(Column(title, "right") for title in titles))
        caption = _("The parts of the system, the weakest first")
        if len(rows) < len(ranking):
            caption += f" ({_('the first {count} of {total}', count=len(rows), total=len(ranking))})"
        text = _("The weaker a part is, the more the system would gain if it never failed.")
        yield Step(text, title=_("The weak part"), table=Table(caption, columns, rows))
        text = wording.choice_sentence(self._plan)
        if len(self._choice.parts) > 1 and self._plan.better:
            message = _("Parts are taken in this order until the rest uses at most {share} % of the allowed Q.")
            text += " " + message.format(share=round(100 * LEFT_TO_THE_REST))
        yield Step(text, elements=self._choice.elements)
        yield from _element_steps(self._before, self._choice.elements)
        if self._own and self._if_failed and self._explains(self._own, self._before.chance):
            yield self._needed_of_part(self._own, self._if_failed)

    def _needed_of_part(self, own: Chance, if_failed: Chance) -> Step:
        goal, limit = self._plan.goal.chance, self._choice.limit
        working, failed = Quantity("P", *limit, "1"), Quantity("P", *if_failed, "0")
        text = _("Call the part {letter}. While it works, the system has the probability P₁.", letter=self._letter)
        if if_failed.p:
            text += " " + _("Once it has failed, the system has P₀.")
        equations = [*self._group(self._before, [], own, ""), Equation(working)]
        if self._plan.goal.is_passed(limit):
            swing = limit.p - if_failed.p if if_failed.q > 0.5 else if_failed.q - limit.q
            spare_q = (goal.q - limit.q if goal.q < 0.5 else limit.p - goal.p) / swing
            needed = Quantity("p", (goal.p - if_failed.p) / swing, spare_q, f"{self._letter}, {_('req')}")
            above, below = (
                Sum((each, Negative(failed))) if if_failed.p else each for each in (self._required, working)
            )
            text += " " + _("From this follows the p that the part must have.")
            equations += [*([Equation(failed)] if if_failed.p else []), Equation(needed, Ratio(above, below))]
        return Step(text, tuple(equations), elements=self._choice.elements)

    def _scaled(self, better: Bettered) -> Iterator[Equation]:
        k, parameters, seen = Quantity("k", better.factor), parameter_values(self._project.parameters), set[Law]()
        for name in better.laws:
            if (law := self._project.components[name].law) not in seen and len(seen) < _MOST_FORMULAS:
                seen.add(law)
                if isinstance(law, Exponential):
                    old = Quantity("λ", rates_of(law, parameters)[0], index=name)
                elif isinstance(law, Fixed | Observed):
                    old = Quantity("q", *self._project.chances([name])[name].opposite, name)
                else:
                    continue
                new = old.value * better.factor
                yield Equation(Quantity(old.letter, new, old.complement and 1 - new, f"{name}′"), Product((k, old)))

    def _better(self, better: Bettered) -> Iterator[Step]:
        elements, after = frozenset(better.laws), better.after
        text = _(
            "Each failure rate and each fixed q in question is multiplied by one factor k. "
            "The equation that sets P equal to the target is solved for k numerically."
        )
        equations = (Equation(Quantity("k", better.factor)), *self._scaled(better))
        yield Step(text, equations, title=_("First way: better elements"), elements=elements)
        columns = (Column(_("Elements"), stretches=True), Column(_("Before")), Column(_("After")))
        table = Table(_("The data of the better elements"), columns, tuple(wording.data_changes(self._project, better)))
        yield Step(_("The new data are rounded to {count} digits, to the safe side.", count=DIGITS), table=table)
        yield from _element_steps(after, elements)
        own = self._own_if_better
        if own and self._explains(own, after.chance) and self._explains(self._own, self._before.chance):
            equations = (*self._group(after, [], own, "′"), self._system(own, after.chance, "′"))
        else:
            equations = (self._outcome(after.chance),)
        yield Step(_("With these elements the target is met."), equations, elements=elements)

    def _spares(self, after: Analysis) -> Iterator[Step]:
        spares, text = self._plan.spares, _("Spares are added one at a time, each where it gains most.")
        yield Step(text, title=_("Second way: spares"), elements=frozenset(spare.original for spare in spares))
        for number, spare in enumerate(spares[:_MOST_SPARES_WRITTEN], 1):
            equations: tuple[Equation, ...] = (self._outcome(spare.chance),)
            if self._own_by_spare:
                own = self._own_by_spare[number - 1]
                added = [each.name for each in spares[:number] if not self._project.units_of(each.original)]
                equations = (*self._group(after, added, own, ""), self._system(own, spare.chance, ""))
            text = _("Spare {number}: {spare}.", number=number, spare=wording.spare_text(self._project, spare))
            yield Step(text, equations, elements=frozenset([spare.original]))
        if spares[_MOST_SPARES_WRITTEN:]:
            yield Step(_("The others are found in the same way, and are listed in the table of spares."))
        text = _("With these spares the target is met.") if self._plan.do_spares_reach else _("The target is not met.")
        is_small = len(after.diagram.component_uses()) <= MAX_DRAWN_SYMBOLS and after.diagram != self._before.diagram
        drawing = draw(tidied(after.diagram, after.project), after.project) if is_small else None
        result = (self._outcome(after.chance),)
        yield Step(text, result, drawing=drawing, caption=_("The system with its spares"))

    def spares_table(self) -> Table:
        before, rows = self._before.chance, []
        chances = [before, *(spare.chance for spare in self._plan.spares)]
        owns = [self._own, *self._own_by_spare] if self._own_by_spare else []
        has_votes = any(spare.vote for spare in self._plan.spares)
        for number, (spare, chance) in enumerate(zip([None, *self._plan.spares], chances, strict=True)):
            added = wording.spare_text(self._project, spare) if spare else "—"
            vote = [wording.vote_text(*spare.vote[1:]) if spare and spare.vote else "—"] if has_votes else []
            own = [each.text("p") for each in owns[number : number + 1] if each]
            rows.append((str(number), added, *vote, *own, chance.text("p"), chance.text("q")))
        titles = [*([_("Group")] if has_votes else []), *([_("p of the part")] if owns else []), "P", "Q"]
        columns = (Column(_("No."), "right"), Column(_("Spare"), stretches=True), *(Column(t, "right") for t in titles))
        return Table(_("The spares, one at a time"), columns, tuple(rows))
