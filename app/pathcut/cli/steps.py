"""Steps of a working on the command line."""

from collections.abc import Iterable

from pathcut.cli.options import print_table
from pathcut.solutions.notation import latex, plain_text
from pathcut.solutions.steps import Step, Table


def table_rows(table: Table | None) -> list[list[str]]:
    return [[column.title for column in table.columns], *map(list, table.rows)] if table else []


def step_facts(steps: Iterable[Step]) -> list[dict[str, object]]:
    """What stands under the JSON key "steps"."""
    return [
        {
            "title": step.title,
            "text": step.text,
            "formulas": list(map(plain_text, step.equations)),
            "latex": list(map(latex, step.equations)),
            "table": table_rows(step.table),
        }
        for step in steps
    ]


def print_steps(steps: Iterable[Step]) -> None:
    for step in steps:
        print(f"\n{step.title}\n{'-' * len(step.title)}\n{step.text}" if step.title else step.text)
        print_table(table_rows(step.table))
        print("".join(f"    {plain_text(equation)}\n" for equation in step.equations), end="")
