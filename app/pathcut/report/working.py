"""The report's worked solutions."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.descriptions import method_title
from pathcut.model.project import Method
from pathcut.model.report_setup import Style
from pathcut.report.document import Block, Heading, note
from pathcut.report.steps import step_blocks
from pathcut.solutions.element_formulas import element_steps
from pathcut.solutions.kolmogorov import equation_steps
from pathcut.solutions.methods import closing_step, formula_steps, work
from pathcut.solutions.steps import Solution, Step


def _without_repeats(steps: Sequence[Step], earlier: Mapping[Method, Sequence[Step]]) -> Sequence[Step]:
    """What an earlier method has already shown is only referred to."""
    shared = {method: sum(takewhile(bool, map(operator.eq, steps, others))) for method, others in earlier.items()}
    if max(shared.values(), default=0) < 2:
        return steps
    method = max(shared, key=shared.__getitem__)
    if rest := steps[shared[method] :]:
        return [Step(_("The first steps are those of the section “{name}”.", name=method_title(method))), *rest]
    return [Step(_("Here the working is that of the section “{name}”.", name=method_title(method)))]


class Worked:
    def __init__(self, analysis: Analysis, methods: Sequence[Method], key: str | None, style: Style) -> None:
        self._analysis, self._style = analysis, style
        self._solutions: dict[Method, Solution | str] = {}
        for method in methods:
            try:
                self._solutions[method] = work(analysis, method, key)
            except TooLargeError as error:
                self._solutions[method] = str(error)

    @property
    def answers(self) -> list[tuple[Method, Chance]]:
        return [(method, each.chance) for method, each in self._solutions.items() if isinstance(each, Solution)]

    def solutions(self) -> Iterator[Block]:
        if self._analysis.state_life:
            for step in equation_steps(self._analysis, self._analysis.state_graph()):
                yield from [Heading(step.title, 2)] if step.title else []
                yield from step_blocks(step.title, [step], self._style)
            return
        yield from self._section(_("Probabilities of the elements"), list(element_steps(self._analysis)))
        earlier: dict[Method, Sequence[Step]] = {}
        for method, solution in self._solutions.items():
            if isinstance(solution, str):
                yield from (Heading(method_title(method), 2), note(solution))
            else:
                yield from self._section(method_title(method), _without_repeats(solution.steps, earlier))
                earlier[method] = solution.steps
        if self.answers:
            check = closing_step(self._analysis, self.answers)
            yield from self._section(check.title, [check])

    def formulas(self) -> Iterator[Block]:
        yield from self._section(_("Formulas for the whole system"), formula_steps(self._analysis))

    def _section(self, title: str, steps: Sequence[Step]) -> Iterable[Block]:
        if steps:
            yield Heading(title, 2)
        yield from step_blocks(title, steps, self._style)
