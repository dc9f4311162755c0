"""A design in words and in the cells of tables."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.space import Design
from pathcut.solutions.formulas import Beside, Expression, Quantity, Words
from pathcut.solutions.steps import Column, Table

_MOST_BLOCKS = 30
_MOST_ROWS = 100


def totals(problem: Problem, design: Design) -> dict[str, float]:
    return problem.totals([unit for filling in problem.fillings(design) for unit in filling.units])


def amounts_text(amounts: dict[str, float]) -> str:
    return "; ".join(f"{name} {format_number(value, 12)}" for name, value in amounts.items())


def design_text(problem: Problem, design: Design) -> str:
    return f"{problem.study.told(design.chance)}; {amounts_text(totals(problem, design))}"


def over_a_limit(problem: Problem, design: Design) -> str:
    return "" if problem.is_within_limits(design) else f" ({_('over a limit')})"


def mix_text(units: Sequence[str], gap: str = " ") -> str:
    # A name that is a number would read as a factor.
    units = [f"[{name}]" if name.rstrip("′").isdecimal() else name for name in units]
    counted = (name if count == 1 else f"{count}{gap}×{gap}{name}" for name, count in Counter(units).items())
    return f"{gap}+{gap}".join(counted)


def units_text(problem: Problem, design: Design, part: Sequence[int] | None = None) -> str:
    """Block by block: the number of units, or of each type where there is a choice."""
    blocks, cells = part or range(len(problem.blocks)), []
    for block in blocks[:_MOST_BLOCKS]:
        units = problem.units(block, design.rows[block])
        cells.append(mix_text(units, gap="") if len(problem.blocks[block].types) > 1 else str(len(units)))
    return ", ".join(cells + ["…"] * (len(blocks) > _MOST_BLOCKS))


def numbers(*titles: str) -> tuple[Column, ...]:
    return tuple(Column(title, "right") for title in titles)


def outcome_columns(problem: Problem) -> tuple[Column, ...]:
    return numbers(*problem.resources, problem.study.side.upper())


def outcome_cells(problem: Problem, design: Design) -> tuple[str, ...]:
    amounts = (problem.amount_text(ticks, resource) for resource, ticks in enumerate(design.use))
    return (*amounts, design.chance.text(problem.study.side))


def units_column() -> Column:
    return Column(_("Units"), stretches=True)


def table(caption: str, columns: Iterable[Column], rows: Iterable[Iterable[str]]) -> Table:
    """Of a very long one, the beginning and the end."""
    heads, cells = tuple(columns), [tuple(row) for row in rows]
    if len(cells) > _MOST_ROWS:
        cells[_MOST_ROWS - 10 : -10] = [("…",) * len(heads)]
    return Table(caption, heads, tuple(cells))


def without_column(whole: Table, index: int) -> Table:
    columns = whole.columns[:index] + whole.columns[index + 1 :]
    return Table(whole.caption, columns, tuple(row[:index] + row[index + 1 :] for row in whole.rows))


def design_facts(problem: Problem, design: Design) -> dict[str, Any]:
    units = {filling.name: dict(Counter(filling.units)) for filling in problem.fillings(design)}
    return {"P": design.chance.p, "Q": design.chance.q, "resources": totals(problem, design), "design": units}


def symbol(letter: str, index: str = "") -> Quantity:
    return Quantity(letter, 0, index=index)


def summed(term: Expression, over: str = "i") -> Expression:
    return Beside((Words("Σ", over), term))
