"""Steps of a working as blocks of a report."""

from collections.abc import Iterator, Sequence

from pathcut.model.report_setup import Style
from pathcut.report.document import Block, Heading, Paragraph
from pathcut.report.fitting import pictures
from pathcut.solutions.steps import Step


def step_blocks(title: str, steps: Sequence[Step], style: Style) -> Iterator[Block]:
    """`title` is that of the section that they stand in."""
    for step in steps:
        if step.title not in ("", title):
            yield Heading(step.title, 3, is_numbered=False)
        yield Paragraph(step.text, leads_in=bool(step.equations or step.drawing or step.table))
        if step.drawing is not None:
            yield from pictures(step.drawing, step.caption or step.title or title, style)
        if step.table is not None:
            yield step.table
        yield from step.equations
