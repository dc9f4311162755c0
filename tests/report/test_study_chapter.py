import csv
import io
import math
import pickle
from dataclasses import replace

import docx
import pytest

from pathcut.engine.analysis import Analysis
from pathcut.model.report_setup import STYLES, ReportSetup
from pathcut.model.studies.answers import Answer, Bars, Graph, Line, Progress
from pathcut.model.studies.improve import Improvement
from pathcut.model.studies.tolerance import Tolerance
from pathcut.report import studies
from pathcut.report.contents import report_of
from pathcut.report.document import Heading, Paragraph
from pathcut.report.graphs import graph_file
from pathcut.studies import tolerance
from pathcut.studies.findings import Findings
from pathcut.ui.jobs import make_report
from support import models

SERIES = Tolerance(units=3, need=3, p=0.9)


def texts(kept, style="plain", sections=("design", "conclusions")):
    report = report_of(
        Analysis(replace(models.bridge(), studies=kept)), setup=ReportSetup(STYLES[style], frozenset(sections))
    )
    return [block.text for block in report.blocks if isinstance(block, Heading | Paragraph)]


@pytest.mark.parametrize("style", ["plain", "gost"])
def test_a_kept_study_has_its_working_its_answer_and_a_line_in_the_conclusions(style):
    found = texts((SERIES,), style)
    answer = next(index for index, text in enumerate(found) if text.startswith("A group that needs 3 of 3"))
    assert found[:2] == ["Design questions", "Tolerance of a group"]
    assert (found.index("Reliability of the group") < answer) == (style == "gost")
    assert found[-1].startswith("Tolerance of a group. A group that needs 3 of 3 with p = 0.9 works with P = 0.729")


def test_without_the_section_nothing_is_said_of_studies():
    assert texts((SERIES,), sections=["conclusions"]) == texts(())


@pytest.mark.parametrize("misfit", [{"diagram": "Gone"}, {"elements": ("Gone",)}])
def test_a_study_that_no_longer_fits_is_a_note(misfit):
    found = texts((Improvement(target=0.99, **misfit),))
    assert found[2].startswith("Note: This question cannot be answered")
    assert "“Gone”" in found[2]
    assert "unexpectedly" not in found[2]


def test_an_endless_study_gives_its_best_so_far(monkeypatch):
    def endless(_project, _study):
        yield Findings(Answer("Search", ("So far",)))
        while True:
            yield Progress("Searching")

    monkeypatch.setattr(tolerance, "work", endless)
    monkeypatch.setattr(studies, "MAX_SECONDS", 0)
    found = texts((SERIES,))
    assert found[2] == "So far"
    assert "stopped before its end" in found[3]


def test_users_text_stays_text_in_a_graph_and_its_table():
    lines = (Line("_$a^2$", (1, 2), (0.5, math.nan)), Line("b", (1, 2), (1, 2), "steps"), Line("", (3,), (4,), "marks"))
    graph = Graph("Caption", "=cost()", "P", lines)
    assert "_$a^2$" in graph_file(graph, ".svg").decode()
    assert list(csv.reader(io.StringIO(graph_file(graph, ".csv").decode("utf-8-sig")))) == [
        [" =cost()", "P: _$a^2$", "P: b", " =cost()", "P"],
        ["1", "0.5", "1", "3", "4"],
        ["2", "", "2", "", ""],
    ]


def test_bars_that_are_left_out_are_counted():
    bars = Bars("Caption", "Gain", {f"e{number}": number for number in range(20)})
    assert "the first 15 of 20" in graph_file(bars, ".svg").decode()
    assert len(graph_file(bars, ".csv").splitlines()) == 21


def test_a_preview_hands_its_answers_to_the_next(monkeypatch):
    subject = (replace(models.bridge(), studies=(SERIES,)), models.bridge().diagram().name, None)
    setup = ReportSetup(sections=frozenset(["design"]))
    part, answers = next(make_report(*subject, setup, ".docx"))
    monkeypatch.setattr(tolerance, "work", None)
    ((_part, (data, _warnings)),) = make_report(*subject, setup, ".docx", pickle.loads(pickle.dumps(answers)))
    assert part == "answers"
    assert any("0.729" in each.text for each in docx.Document(io.BytesIO(data)).paragraphs)
