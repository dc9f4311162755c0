"""The steps of a solution in Qt's rich text."""

from collections.abc import Iterable
from html import escape

from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import Token, tokens
from pathcut.solutions.steps import Step, Table
from pathcut.ui.theme import theme

INDENT = 28
# In tokens.
_SHORT_BRACKET = 16
# Without it Qt breaks a line after a slash or a minus sign.
_JOINER = "\u2060"


def _kept_together(row: list[Token]) -> set[int]:
    """Where a line must not break: inside short brackets, and before a power of ten."""
    kept, opened = set[int](), []
    for index, token in enumerate(row):
        if token.kind == "number" and token.text == "10" and token.above:
            kept.add(index - 1)
        elif token.kind == "bracket" and token.text == "(":
            opened.append(index)
        elif token.kind == "bracket" and index - (start := opened.pop()) <= _SHORT_BRACKET:
            kept.update(range(start, index))
    return kept


def _token_html(token: Token, *, may_break: bool) -> str:
    text = escape(token.text)
    if token.kind == "operator":
        if token.text == "·":
            return text + ("\u200b" if may_break else _JOINER)
        return f"&nbsp;{text}{' ' if may_break else '&nbsp;'}"
    base = f"<i>{text}</i>" if token.kind == "letter" else text + _JOINER * (token.kind == "sign")
    scripts = (("sub", token.below), ("sup", token.above))
    return base + "".join(f"<{tag}><nobr>{escape(script)}</nobr></{tag}>" for tag, script in scripts if script)


def _equation_html(equation: Equation) -> str:
    kept = _kept_together(row := tokens(equation))
    html = "".join(_token_html(token, may_break=index not in kept) for index, token in enumerate(row))
    return f'<p style="margin: 2px 0 4px {2 * INDENT}px; text-indent: -{INDENT}px; font-size: large">{html}</p>'


def _table_html(table: Table) -> str:
    style = f"border: 1px solid {theme().border}; padding: 2px 8px"

    def row_html(tag: str, row: Iterable[str]) -> str:
        cells = (
            f'<{tag} align="{column.align}" style="{style}">{escape(cell)}</{tag}>'
            for column, cell in zip(table.columns, row, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    rows = [row_html("th", (column.title for column in table.columns)), *(row_html("td", row) for row in table.rows)]
    return f'<table style="border-collapse: collapse; margin: 6px 0 6px {INDENT}px">{"".join(rows)}</table>'


def step_html(step: Step, name: str) -> str:
    """`name` is that of the anchor at its start, and of its picture among the document's resources."""
    anchor = f'<a name="{name}"></a>'
    html = [f'<h3 style="margin: 14px 0 0 0">{anchor}{escape(step.title)}</h3>'] if step.title else []
    html.append(f'<p style="margin: 8px 0 2px 0">{"" if step.title else anchor}{escape(step.text) or "&nbsp;"}</p>')
    if step.drawing is not None:
        html.append(f'<p style="margin: 4px 0 4px {INDENT}px"><img src="{name}"></p>')
    if step.table is not None:
        html.append(_table_html(step.table))
    return "".join([*html, *map(_equation_html, step.equations)])
