import io
import re
from dataclasses import replace
from typing import get_args

import pytest
from pypdf import PdfReader

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.base.i18n import set_language
from pathcut.base.resources import RESOURCES
from pathcut.engine.analysis import Analysis
from pathcut.model.project import Method
from pathcut.model.report_setup import POINTS_IN_MM, SECTIONS, STYLES, Details, Margins, ReportSetup
from pathcut.report.contents import report_of
from pathcut.report.document import Heading, Paragraph
from pathcut.report.files import report_file
from pathcut.report.layout import stretches
from support import models

EXAMPLES = sorted((RESOURCES / "examples").glob("*.pathcut"))
GOST = ReportSetup(STYLES["gost"], details=Details(author="Автор Работы", variant="7"))


def coursework():
    return Analysis(pathcut.load(RESOURCES / "examples" / "coursework.pathcut"))


def pages(analysis, setup):
    return PdfReader(io.BytesIO(report_file(report_of(analysis, setup=setup), ".pdf"))).pages


def words(page):
    return " ".join(page.extract_text().split())


def test_a_gost_report_in_russian():
    set_language("ru")
    title, contents, *body = map(words, pages(coursework(), GOST))
    assert "Вариант 7" in title
    assert "Автор Работы" in title
    assert not title.endswith("1")
    assert contents.endswith("2")
    for number, page in enumerate(body, 3):
        if page.startswith("ЗАКЛЮЧЕНИЕ"):
            assert re.search(rf"ЗАКЛЮЧЕНИЕ[ .]+{number} ", contents)
    for expected in ("ЗАКЛЮЧЕНИЕ", "Рисунок 1 – ", "Таблица 1 – ", "Продолжение таблицы", "(1)", "где p", "0,949641"):
        assert expected in " ".join(body)


@pytest.mark.parametrize("margins", [Margins(30, 10, 15, 20), Margins(40, 40, 40, 40)])
def test_text_starts_inside_the_margins(margins):
    lefts = []

    def visit(text, matrix, text_matrix, *_font):
        if text.strip():
            lefts.append(matrix[4] + text_matrix[4] * matrix[0])

    for page in pages(Analysis(models.bridge()), replace(GOST, style=replace(GOST.style, margins=margins))):
        page.extract_text(visitor_text=visit)
    assert min(lefts) == pytest.approx(margins.left * POINTS_IN_MM, abs=1)
    assert max(lefts) < (210 - margins.right) * POINTS_IN_MM


def test_a_setting_out_of_range_is_named():
    with pytest.raises(PathcutError, match="Font size, pt: the value must be from 9 to 16"):
        replace(STYLES["plain"], font_size=float("nan"))


def test_every_figure_and_table_is_referred_to():
    items = [item for part in stretches(report_of(coursework(), setup=GOST)) for item in part.items]
    text = " ".join(item.block.text for item in items if isinstance(item.block, Paragraph))
    captions = [item.title.split(" – ")[0] for item in items if item.title and not isinstance(item.block, Heading)]
    assert len(captions) > 10
    assert [each for each in captions if not re.search(each.lower().replace(" ", "\xa0") + r"\b", text)] == []


def test_all_methods_meet_in_one_closing_table():
    report = report_of(Analysis(models.bridge()), setup=ReportSetup(methods=get_args(Method)))
    (table,) = (block for block in report.blocks if getattr(block, "caption", "") == "Comparison of the answers")
    assert [row[1] for row in table.rows] == ["0.97848"] * 8


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a*(b+c)", "The failure of element a alone stops the system."),
        ("a*b", "any one of these elements stops the system: a, b."),
        ("a+b", "the shortest minimal cut is of order 2"),
        ("a+b", "If it never failed, neither would the system. Just as critical: b."),
    ],
)
def test_conclusions_follow_from_the_results(formula, expected):
    report = report_of(Analysis(models.typed(formula)), setup=ReportSetup(sections=frozenset({"conclusions"})))
    assert report.blocks[0].text == "Conclusions"
    assert expected in " ".join(block.text for block in report.blocks)


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_any_one_section_or_none_makes_a_file(suffix):
    analysis = Analysis(models.bridge())
    for sections in [(), *((each,) for each in SECTIONS)]:
        report = report_of(analysis, setup=replace(GOST, sections=frozenset(sections)))
        assert report_file(report, suffix)[:2] in (b"%P", b"PK")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_makes_a_formal_report_with_its_answer(path):
    analysis = Analysis(pathcut.load(path))
    assert analysis.chance.text("p") in words(pages(analysis, GOST)[-2])


def test_steps_that_two_methods_share_are_written_once():
    report = report_of(coursework(), setup=ReportSetup(methods=("paths", "cuts")))
    texts = [block.text for block in report.blocks if isinstance(block, Paragraph)]
    assert sum(text.startswith("Elements 2, 3 are in parallel") for text in texts) == 1
    assert "The first steps are those of the section “Method of minimal paths”." in texts


def test_the_q_of_an_open_circuit_is_not_called_the_q_of_the_system():
    report = report_of(Analysis(pathcut.load(RESOURCES / "examples" / "diode-quad.pathcut")), setup=GOST)
    letters = [letter for block in report.blocks for letter, _meaning in getattr(block, "entries", ())]
    assert "Q" not in letters
    assert {"open", "short", "q"} <= set(letters)
