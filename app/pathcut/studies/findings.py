"""What a design tool yields."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from pathcut.model.studies.answers import Answer, Progress
from pathcut.solutions.steps import Step, Table


class Findings(NamedTuple):
    answer: Answer
    steps: tuple[Step, ...] = ()
    # Those that are the answer itself, and stand beside its sentences rather than in the working.
    tables: tuple[Table, ...] = ()


# The last findings are the result. Earlier ones are the best so far, which stand if the work is cancelled.
Work: TypeAlias = Iterator[Progress | Findings]
