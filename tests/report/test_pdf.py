import io
from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Values
from pathcut.model.report_setup import STYLES
from pathcut.report import given
from pathcut.report.contents import report_of
from pathcut.report.document import Picture
from pathcut.report.fitting import diagram_pictures
from pathcut.report.pdf import report_pdf
from pathcut.report.plots import draw_curves
from support import chains, models


def pages(project):
    return PdfReader(io.BytesIO(report_pdf(report_of(Analysis(project))))).pages


def text(project):
    return " ".join(" ".join(page.extract_text() for page in pages(project)).split())


def test_the_bridge_report_has_every_section_and_no_bitmap():
    printed = text(models.bridge())
    for expected in ("Element data", "0.97848", "0.02152", "1, 3, 5", "Minimal cuts", "Case 2: 3 has failed", "0.9639"):
        assert expected in printed
    assert not any(page.images for page in pages(models.bridge()))


def test_users_text_is_printed_as_typed():
    names = ["Насос_«Їжак»", '#panic("x")', "$a^2$", "*b*<c>@d\\", "]//e"]
    project = replace(models.tree({"T": "or " + " ".join(names)}), title="= #title & <Ґ>")
    printed = text(project)
    assert "= #title & <Ґ>" in printed
    assert all(printed.count(name) >= 3 for name in names)


def test_a_capped_table_says_so():
    printed = text(models.typed("*".join(f"(a{n}+b{n})" for n in range(7))))
    assert "Total: 128" in printed
    assert "Only the most probable are listed" in printed


@pytest.mark.parametrize(("blocks", "pieces", "turned"), [(5, 1, False), (9, 1, True), (25, 4, False)])
def test_a_wide_scheme_turns_the_page_or_is_cut_between_blocks(blocks, pieces, turned):
    project = models.typed("*".join(map(str, range(blocks))))
    pictures = diagram_pictures(project.diagram(), project, Values())
    assert [(isinstance(each, Picture), each.turned, each.scale >= 0.54) for each in pictures] == [
        (True, turned, True)
    ] * pieces
    symbols = [figure.extent for figure in pictures[0].drawing.figures if not figure.route]
    assert all(any(picture.window.contains(box) for picture in pictures) for box in symbols)
    first = pages(project)[0]
    assert (first.mediabox.width > first.mediabox.height) == turned


def test_a_level_curve_has_room_above_it():
    tree = {"name": "T", "kind": "fault_tree", "top": "G", "gates": {"G": {"type": "or", "inputs": ["A"]}}}
    project = pathcut.build({"format": 1, "time": 100, "components": {"A": {"rate": 1e-3}}, "diagrams": [tree]})
    figure = Figure()
    draw_curves(figure, chart_of(Analysis(project), ChartRequest("rate")))
    low, high = figure.axes[0].get_ylim()
    assert (low, high > 1.03e-3) == (0, True)


def test_a_long_chain_of_diagrams_is_cut_short_and_says_so(monkeypatch):
    monkeypatch.setattr(given, "MAX_DIAGRAMS", 2)
    blocks = list(given.diagrams(Analysis(pathcut.build(chains.sub_diagrams(4))), STYLES["plain"], with_notes=True))
    assert sum(isinstance(block, Picture) for block in blocks) == 2
    assert blocks[-1].text == "Note: Of 4 diagrams, only the first 2 are shown."
