import io
from dataclasses import replace

import docx
import pytest

from pathcut.engine.analysis import Analysis
from pathcut.model.report_setup import STYLES, ReportSetup
from pathcut.report.contents import report_of
from pathcut.report.files import report_file
from support import models


def written(project, style="coursework"):
    report = report_of(Analysis(project), setup=ReportSetup(STYLES[style]))
    return docx.Document(io.BytesIO(report_file(report, ".docx")))


def test_headings_are_styles_and_formulas_are_equations():
    document = written(models.bridge())
    headings = [each.text for each in document.paragraphs if each.style.name == "Heading 1"]
    assert headings == ["1 Task", "2 Solution", "3 Results", "CONCLUSIONS", "REFERENCES"]
    equations = ["".join(each.itertext()) for each in document.element.xpath("//m:oMath")]
    assert "P=0.97848." in equations
    assert document.element.xpath("//m:sSub")


def test_the_page_and_the_font_follow_the_style():
    document = written(models.bridge())
    page, font = document.sections[-1], document.styles["Body Text"].font
    margins = (page.left_margin, page.right_margin, page.top_margin, page.bottom_margin)
    assert [each.mm for each in margins] == pytest.approx([30, 10, 15, 20], abs=0.1)
    assert (font.name, font.size.pt) == ("Times New Roman", 14)
    assert [each.different_first_page_header_footer for each in document.sections] == [True, False]


def test_each_line_of_the_contents_points_at_its_heading():
    document = written(models.bridge())
    marks = {mark: each.text for each in document.paragraphs for mark in each._p.xpath("w:bookmarkStart/@w:name")}
    entries = [each for each in document.paragraphs if each.style.name.startswith("toc")]
    assert len(entries) > 10
    for entry in entries:
        assert marks[entry._p.xpath(".//w:instrText/text()")[0].split()[1]] == entry.text.split("\t")[0]


def test_users_text_stays_text():
    names = ["<w:p/>&amp;", "Насос_«Їжак»", "{=1+1}"]
    project = replace(models.tree({"T": "or " + " ".join(names)}), title="a\x0b<b>")
    document = written(project, "plain")
    assert document.paragraphs[0].text == "a�<b>"
    assert {row.cells[0].text for row in document.tables[0].rows[1:]} == set(names)
    assert set(names) <= set(document.element.xpath("//m:t/text()"))


def test_a_wide_scheme_gets_a_turned_page_with_its_heading():
    document = written(models.typed("*".join("abcdefghi")))
    assert [each.page_width > each.page_height for each in document.sections] == [False, False, True, False]
    assert next(document.sections[2].iter_inner_content()).text == "1.1 Reliability block diagram"


def test_a_long_table_is_continued_and_loses_no_row():
    document = written(models.typed("*".join(f"(a{n}+b{n})" for n in range(6))))
    pieces = [table for table in document.tables if table.cell(0, 3 % len(table.columns)).text.endswith("all work")]
    assert [row.cells[0].text for table in pieces for row in table.rows[1:]] == [str(n + 1) for n in range(64)]
    assert sum(each.text.endswith(", continued") for each in document.paragraphs) == len(pieces) - 1 > 0
