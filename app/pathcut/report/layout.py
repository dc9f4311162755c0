"""What PDF and DOCX share: numbers, captions, references, the lines of formulas, and which pages are turned."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from pathcut.base.i18n import _
from pathcut.drawing.svg import svg_of
from pathcut.model.report_setup import Style
from pathcut.model.units import SECONDS, unit_text
from pathcut.report.document import Block, Heading, Legend, Paragraph, Picture, Plot, Report
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import Token, broken, tokens
from pathcut.solutions.steps import Table

FONTS = ("Times New Roman", "Liberation Serif", "STIXGeneral")
_MAX_PLOT_WIDTH = 475
MAX_UNBROKEN_ROWS = 16
# In ems, on both sides of a formula, so that it stays centred beside its number.
NUMBER_ROOM = 2.5
_WIDE_LETTERS = re.compile("[MWЖМШЩЫЮ]")
_NO_BREAK = "\N{NO-BREAK SPACE}"
_WORD = re.compile(rf"(?:\S|{_NO_BREAK})+")


@dataclass(frozen=True, slots=True)
class Placed:
    block: Block
    number: str = ""
    # A heading with no number that a formal style centres and sets in capitals.
    is_centred: bool = False
    # Of a formula.
    lines: Sequence[Sequence[Token]] = ()

    @property
    def title(self) -> str:
        """A heading or a caption in full."""
        match self.block:
            case Heading(text):
                return text.upper() if self.is_centred else f"{self.number} {text}".strip()
            case Table(caption):
                return _("Table {number} – {caption}", number=self.number, caption=caption)
            case Picture(caption) | Plot(caption):
                return _("Figure {number} – {caption}", number=self.number, caption=caption)
        return ""

    @property
    def continuation(self) -> str:
        return _("Table {number}, continued", number=self.number)


class Stretch(NamedTuple):
    """Pages that lie the same way."""

    turned: bool
    items: list[Placed]


def svg_and_width(style: Style, block: Picture | Plot) -> tuple[str, float]:
    """The width is in points."""
    if isinstance(block, Plot):
        return block.svg, min(_MAX_PLOT_WIDTH, style.text_area()[0])
    return svg_of(block.drawing, block.window), block.window.width * block.scale


def table_font_size(style: Style, table: Table) -> float:
    """A table of many columns is set smaller, so that its words need not break."""
    usual = max(min(style.font_size, 12 if style.is_formal else 10.5), style.font_size - 2)
    return max(min(usual, (style.text_area()[0] - 10 * len(table.columns)) / sum(_least_ems(table))), 7)


def _letters(word: str) -> float:
    """Its length, in letters of the usual width."""
    return len(word) - 0.5 * word.count(_NO_BREAK) + 0.7 * len(_WIDE_LETTERS.findall(word))


def _least_ems(table: Table) -> list[float]:
    columns = zip((column.title for column in table.columns), *table.rows, strict=True)
    longest = (max((_letters(word) for cell in cells for word in _WORD.findall(cell)), default=1) for cells in columns)
    # The extra is for a title in bold, with a capital.
    return [0.55 * min(letters, 22) + 0.45 for letters in longest]


def column_widths(style: Style, table: Table) -> list[float]:
    """In points. Each has room for its longest word, then for its longest cell; the rest goes to those that stretch."""
    size, room = table_font_size(style, table), style.text_area()[0]
    least = [ems * size + 10 for ems in _least_ems(table)]
    cells = zip((column.title for column in table.columns), *table.rows, strict=True)
    wishes = [max(0.56 * size * max(map(len, each)) + 10 - low, 0) for each, low in zip(cells, least, strict=True)]
    share = max(min((room - sum(least)) / (sum(wishes) or 1), 1), 0)
    widths = [low + share * wish for low, wish in zip(least, wishes, strict=True)]
    stretches = [column.stretches or not any(each.stretches for each in table.columns) for column in table.columns]
    spare = max(room - sum(widths), 0) / sum(stretches)
    widths = [width + spare * grows for width, grows in zip(widths, stretches, strict=True)]
    return [width * room / sum(widths) for width in widths]


def legend_lines(legend: Legend) -> list[tuple[str, str, str]]:
    """The opening word, the letter, and what follows it."""
    last = len(legend.entries) - 1
    return [
        ("" if index else _("where"), letter, f" – {meaning}{'.' if index == last else ';'}")
        for index, (letter, meaning) in enumerate(legend.entries)
    ]


def stretches(report: Report) -> list[Stretch]:
    items = list(_numbered(report))
    if report.style.is_formal:
        items = list(_with_references(items))
    found = [Stretch(False, [])]
    for item in items:
        turned = isinstance(item.block, Picture) and item.block.turned
        if turned or found[-1].turned:
            # A heading and the sentence that leads up to the picture go onto its page.
            before = found[-1].items
            count = len(list(takewhile(_leads_in, reversed(before))))
            found.append(Stretch(turned, before[len(before) - count :]))
            del before[len(before) - count :]
        found[-1].items.append(item)
    return [each for each in found if each.items] or found


def _leads_in(item: Placed) -> bool:
    return isinstance(item.block, Heading) or (isinstance(item.block, Paragraph) and item.block.leads_in)


def _numbered(report: Report) -> Iterator[Placed]:
    counts, style = Counter[str](), report.style
    ems = style.text_area()[0] / style.font_size - 2 * NUMBER_ROOM
    for block, following in zip(report.blocks, [*report.blocks[1:], None], strict=False):
        match block:
            case Heading(level=1, is_numbered=True):
                counts["chapter"], counts["section"] = counts["chapter"] + 1, 0
                yield Placed(block, str(counts["chapter"]))
            case Heading(level=1):
                yield Placed(block, is_centred=style.is_formal)
            case Heading(level=2, is_numbered=True) if counts["chapter"]:
                counts["section"] += 1
                yield Placed(block, f"{counts['chapter']}.{counts['section']}")
            case Table() | Picture() | Plot():
                counts[kind := "table" if isinstance(block, Table) else "figure"] += 1
                yield Placed(block, str(counts[kind]))
            case Equation():
                counts["formula"] += 1
                stop = "," if isinstance(following, Legend) else ";" if isinstance(following, Equation) else "."
                row = [*tokens(block), *([Token("sign", stop)] if style.is_formal else [])]
                yield Placed(block, f"({counts['formula']})" if style.numbers_formulas else "", lines=broken(row, ems))
            case Paragraph(text):
                yield Placed(replace(block, text=_tied(text)))
            case _:
                yield Placed(block)


def _tied(text: str) -> str:
    """No line breaks at the sign of a relation, after ln, before a unit of time, or before a short last word."""
    units = "|".join(map(unit_text, SECONDS))
    before_unit = rf"(?<=[\d⁰¹²³⁴-⁹]) (?=(?:1/)?(?:{units})\b)"
    return re.sub(rf"(?<= [=≈≥≤]) | (?=[=≈≥≤] )|(?<=\bln) |{before_unit}| (?=\S{{1,3}}$)", _NO_BREAK, text)


def _with_references(items: list[Placed]) -> Iterator[Placed]:
    """A paragraph names the figures and tables that come straight after it."""
    for index, item in enumerate(items):
        if isinstance(block := item.block, Paragraph):
            after = (items[later] for later in range(index + 1, len(items)))
            shown = list(takewhile(lambda each: isinstance(each.block, Table | Picture | Plot), after))
            tables = [each.number for each in shown if isinstance(each.block, Table)]
            figures = [each.number for each in shown if not isinstance(each.block, Table)]
            names = [*_named(_("table"), _("tables"), tables), *_named(_("figure"), _("figures"), figures)]
            if names:
                body = block.text.rstrip(".:")
                text = f"{body} ({', '.join(names)}){block.text[len(body) :]}"
                yield Placed(replace(block, text=text))
                continue
        yield item


def _named(one: str, several: str, numbers: list[str]) -> list[str]:
    if len(numbers) > 1:
        return [f"{several}{_NO_BREAK}{numbers[0]}–{numbers[-1]}"]
    return [f"{one}{_NO_BREAK}{number}" for number in numbers]
