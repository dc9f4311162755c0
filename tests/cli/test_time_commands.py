import csv
import math
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import pathcut
from support import models


@pytest.fixture(autouse=True)
def timed(run):
    components = {"1": {"rate": "1e-3 1/h", "mttr": 10}, "_$x$": {"mttf": "1000 h", "mttr": 10}}
    diagrams = (
        models.scheme_data("in>1 1>_$x$ _$x$>out", components),
        models.scheme_data("in>1 1>out", components, name="One"),
    )
    pathcut.save(pathcut.build(models.project_data(components, *diagrams, time=500)), "t.pathcut")


def test_analyze_gives_every_part_that_applies(run):
    result = run("analyze t.pathcut --json --gamma 50 --time 10d")
    assert (result["time"], result["P"]) == (240, pytest.approx(math.exp(-0.48)))
    assert (result["life"]["mttf"], result["life"]["gamma_life"]) == pytest.approx((500, 500 * math.log(2)))
    assert result["availability"]["steady"] == pytest.approx((100 / 101) ** 2)
    assert run("analyze t.pathcut --json --diagram One")["importance"]["1"]["rrw"] == "inf"
    assert all(line in run("analyze t.pathcut") for line in ("t = 500 h", "Steady availability", "Birnbaum"))
    assert not {"life", "availability"} & set(run("analyze bridge.pathcut --json"))


def test_reserve(run):
    result = run("reserve t.pathcut --scope general --spares 1 --dormancy 0 --json --save spared.pathcut")
    assert (result["P"], result["gain"]["P"], result["gain"]["mttf"]) == pytest.approx((2 / math.e, 2, 2))
    assert run("analyze spared.pathcut --json")["P"] == pytest.approx(result["P"])
    assert run("reserve bridge.pathcut --scope separate --spares 1 --part 3 --json")["P"] == pytest.approx(0.979938)
    assert "is 2:2" in run("reserve bridge.pathcut --scope general --spares 2 --need 2")


def test_plot_as_csv_in_a_language_with_decimal_commas(run, tmp_path):
    run("plot t.pathcut -o c.csv --measure failure_rate --compare One --until 100 --points 3 --lang ru")
    rows = list(csv.reader((tmp_path / "c.csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    assert [float(cell.replace(",", ".")) for cell in rows[-1]] == pytest.approx([100, 0.002, 0.001])


@pytest.mark.parametrize(
    "options", ["", "--measure Q --log-time --log-value", "--measure density", "--measure availability"]
)
def test_a_name_in_a_plot_stays_text(run, tmp_path, options):
    run(f"plot t.pathcut -o c.svg --part _$x$ {options}")
    assert "_$x$" in ElementTree.parse(tmp_path / "c.svg").getroot().itertext()


def test_the_report_has_the_new_measures(run, tmp_path):
    run("reserve t.pathcut --scope separate --spares 1 --save spared.pathcut")
    run("report spared.pathcut -o r.pdf --method enumeration --method decomposition")
    pages = PdfReader(tmp_path / "r.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in (
        "hot spares",
        "Mean time to failure 916.667 h",
        "Steady availability",
        "Without spares",
        "T(90 %)",
        "Criticality of",
        "Direct enumeration",
        "Key-element",
    ):
        assert expected in text
    assert not any(page.images for page in pages)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("reserve t.pathcut --scope general --spares 0", "one spare"),
        ("reserve t.pathcut --scope general --spares 1 --dormancy 2", "dormancy must be"),
        ("reserve t.pathcut --scope separate --spares 1 --part 9", "no component “9”"),
        ("analyze t.pathcut --gamma 100", "γ must be"),
        ("plot bridge.pathcut -o c.png", "Nothing in the diagram changes"),
        ("plot t.pathcut -o c.png --until 0", "must be above 0"),
    ],
)
def test_bad_input(run, line, message):
    assert message in run(line, 2)
