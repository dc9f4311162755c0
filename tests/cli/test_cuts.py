import codecs
import csv
import io
import math
from pathlib import Path

import pytest

import pathcut
from support import models


def save_vote(chances, need):
    gates = {"top": {"type": "vote", "at_least": need, "inputs": list(chances)}}
    tree = {"name": "Main", "kind": "fault_tree", "top": "top", "gates": gates}
    components = {name: {"q": q} for name, q in chances.items()}
    pathcut.save(pathcut.build(models.project_data(components, tree)), "vote.pathcut")


def cells(delimiter):
    data = Path("out.csv").read_bytes()
    assert data.startswith(codecs.BOM_UTF8)
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def test_filters_counts_and_shares(run):
    found = run("cuts bridge.pathcut --with 3 --without 4 --json")
    assert (found["count"], found["matching"], found["by_order"]) == (4, 1, {"2": 2, "3": 2})
    assert (found["sets"], found["truncated"], found["matching_is_exact"]) == ([["1", "3", "5"]], False, True)
    assert found["shares"] == pytest.approx([0.001 / 0.02152])
    assert run("cuts bridge.pathcut --min-probability 0,01 --json")["sets"] == [["1", "2"], ["4", "5"]]
    paths = run("cuts bridge.pathcut --paths --order 3- --json")
    assert (paths["sets"], "shares" in paths) == ([["1", "3", "5"], ["2", "3", "4"]], False)


def test_a_stretch_deep_in_a_long_list_says_where_it_is(run):
    save_vote({f"e{number}": 0.1 for number in range(40)}, 20)
    text = run("cuts vote.pathcut --skip 100000000000 --sets 2").replace("\u00a0", "")
    assert f"Sets 100000000001–100000000002 of {math.comb(40, 20)}." in text
    assert text.count("{") == 2


def test_csv_for_a_russian_excel_keeps_names_as_text(run):
    save_vote({"=1+1": 0.5, "1.2": 0.25, "Насос;@x": 1e-7}, 1)
    run("cuts vote.pathcut --sort probability -o out.csv --lang ru")
    titles, *rows = cells(";")
    assert titles[1] == "Порядок"
    assert [(row[2], row[4]) for row in rows] == [("0,5", "{=1+1}"), ("0,25", "{1.2}"), ("1E-07", "{Насос; @x}")]
    assert not any(cell.startswith(tuple("=+-@")) for mark in ",;" for row in cells(mark) for cell in row)


def test_csv_that_is_cut_short_says_so(run):
    save_vote({f"e{number}": 0.01 * (number + 1) for number in range(16)}, 5)
    assert "Sets 1–2500 of 4368." in run("cuts vote.pathcut --sort probability --sets 2500 -o out.csv")
    rows = cells(",")[1:]
    assert [row[0] for row in rows] == [str(number) for number in range(1, 2501)]
    assert len({row[4] for row in rows}) == 2500
    assert [float(row[2]) for row in rows] == pytest.approx(sorted((float(row[2]) for row in rows), reverse=True))


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--order x", "range"), ("--with 9", "“9”"), ("--skip -1", "negative"), ("-o a.txt", ".csv"), ("--sets -1", "0")],
)
def test_bad_flags(run, flags, words):
    assert words in run(f"cuts bridge.pathcut {flags}", status=2)
