"""What a design tool yields."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from pathcut.base.i18n import _
from pathcut.model.studies.answers import Answer, Progress
from pathcut.solutions.steps import Step, Table


class Findings(NamedTuple):
    answer: Answer
    steps: tuple[Step, ...] = ()
    # Those that are the answer itself, and stand beside its sentences rather than in the working.
    tables: tuple[Table, ...] = ()

    def stopped_early(self) -> "Findings":
        note = _("The work was stopped before its end. This is what had been found by then.")
        return self._replace(answer=replace(self.answer, notes=(note, *self.answer.notes)))


# The last findings are the result. Earlier ones are the best so far, which stand if the work is cancelled.
Work: TypeAlias = Iterator[Progress | Findings]
