import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

import pathcut
from pathcut.base.i18n import set_language
from pathcut.base.resources import RESOURCES
from pathcut.engine.analysis import Analysis
from pathcut.model.report_setup import STYLES, ReportSetup
from pathcut.report.contents import report_of
from pathcut.report.document import Heading, Paragraph, Report
from pathcut.report.pdf import report_pdf
from pathcut.solutions.formulas import Equation
from pathcut.solutions.notation import plain_text
from pathcut.solutions.steps import Table


def model(**changes):
    rules = [
        {"when": "up > 0", "rate": "up * wear", "outcomes": [{"set": {"up": "up - 1"}}]},
        {"when": "up < units", "rate": 0.02, "outcomes": [{"set": {"up": "up + 1"}}]},
    ]
    whole = {"name": "M", "kind": "state_model", "variables": {"up": "units"}, "rules": rules, "failed": "up == 0"}
    return whole | changes


def system(units=2, join="series", a=None, **changes):
    """A model beside two plain elements."""
    chains = [["in", "M", "A", "B", "out"]] if join == "series" else [["in", "M", "out"], ["in", "A", "B", "out"]]
    links = [{"from": chain[i], "to": to} for chain in chains for i, to in enumerate(chain[1:])]
    scheme = {"name": "S", "kind": "rbd", "nodes": {name: {"component": name} for name in "MAB"}, "links": links}
    parameters = {
        "units": units,
        "base": {"value": 1e-4, "label": "Of a cool unit, 1/h"},
        "wear": "2 * base",
        "b": 1e-5,
    }
    components = {"M": {"diagram": "M"}, "A": a or {"rate": 1e-4}, "B": {"rate": "b"}}
    data = {"format": 1, "time": 1000, "parameters": parameters, "components": components}
    return pathcut.build(data | {"diagrams": [scheme, model(**changes)]})


def example(name):
    return pathcut.load(RESOURCES / "examples" / f"{name}.pathcut")


def blocks(project, *sections):
    return report_of(Analysis(project), setup=ReportSetup(sections=frozenset(sections))).blocks


def prose(project, *sections):
    return " ".join(block.text for block in blocks(project, *sections) if isinstance(block, Paragraph | Heading))


def formulas(project, *sections):
    return [plain_text(block) for block in blocks(project, *sections) if isinstance(block, Equation)]


def tables(project, *sections):
    return [block for block in blocks(project, *sections) if isinstance(block, Table)]


def pdf_lines(report):
    pages = PdfReader(io.BytesIO(report_pdf(report))).pages
    return [" ".join(line.split()) for page in pages for line in page.extract_text().splitlines()]


def test_a_steady_availability_of_0_comes_with_its_reason():
    for section in ("conclusions", "results"):
        assert "is 0, because in the long run every element that is not repaired fails (A, B)" in prose(
            system(), section
        )
    kept_up = prose(system(join="parallel"), "conclusions")
    assert "Its steady availability is 0.9998" in kept_up
    assert "not repaired has failed: A, B." in kept_up


def test_a_model_whose_repairs_run_out_says_so():
    mend = {"when": "up < units and kits > 0", "rate": 1, "outcomes": [{"set": {"up": "up + 1", "kits": "kits - 1"}}]}
    project = system(variables={"up": "units", "kits": 2}, rules=[model()["rules"][0], mend])
    assert "is 0, because in the long run the model ends" in prose(
        replace(project, diagrams=project.diagrams[1:]), "conclusions"
    )


def test_each_kind_of_repair_is_told_apart():
    alone, mixed = (prose(system(a=a), "results") for a in (None, {"rate": 1e-4, "mttr": 5}))
    assert "Only availability" not in alone + mixed
    assert "after the model has failed counts only for availability" in alone
    assert ("Outside state models" in alone, "Outside state models" in mixed) == (False, True)


def test_probabilities_with_repair_after_failure_are_not_passed_off_as_q():
    analysis = Analysis(example("two-pumps"))
    assert "Probability at t, with repair after failure" in analysis.state_graph().table()[0]
    final, repaired = tables(analysis.project, "solution")
    assert (final.columns[-1].title, final.rows[-1][-1]) == ("Probability at t", analysis.chance.text("q"))
    assert "with repair after failure" in repaired.columns[-2].title
    assert "That is not Q" in prose(analysis.project, "solution")


def test_a_small_model_behind_a_block_is_solved():
    found = formulas(system(), "solution")
    assert {"dP[0]/dt = −0.0004·P[0] + 0.02·P[1]", "dP[2]/dt = 0.0002·P[1]"} <= set(found)
    (total,) = (text for text in found if text.startswith("p[M] = P[0] + P[1] = "))
    terms, result = total.split(" = ")[2:]
    assert sum(map(float, terms.split(" + "))) == pytest.approx(float(result), abs=1e-6) == 0.996311
    assert "too many to write out" in prose(system(units=30), "solution")


def test_parameters_stand_once_and_beside_the_rules_that_use_them():
    found = tables(system(), "schemes", "elements")
    assert [table.caption for table in found] == [
        "State variables",
        "Parameters",
        "Rules",
        "Element data",
        "Parameters",
    ]
    assert found[1].rows == (("units", "2", ""), ("base", "0.0001", "Of a cool unit, 1/h"), ("wear", "2 * base", ""))
    assert [row[0] for row in found[4].rows] == ["b"]
    assert len(tables(system(), "elements")[1].rows) == 4


def test_notes_on_a_model_follow_the_results_and_are_never_lost():
    project = system(description="What it is.\n\nA caveat.")
    text = prose(project, "schemes", "results")
    assert text.index("What it is.") < text.index("Reliability of the system") < text.index("A caveat.")
    assert text.count("A caveat.") == prose(project, "schemes").count("A caveat.") == 1


def test_the_mean_life_has_its_formula():
    project = system(rules=model()["rules"][:1], units=1)
    assert "T = ∫[0]^∞ P(t) dt = 3225.81" in formulas(project, "results")  # 1 / (2e-4 + 1e-4 + 1e-5)


@pytest.mark.parametrize("style", ["plain", "gost"])
def test_an_assignment_stays_on_one_line(style):
    (rules,) = (table for table in tables(example("power-supply"), "schemes") if table.caption == "Rules")
    lines = pdf_lines(Report("", (rules,), STYLES[style]))
    assert any("working := working − 1" in line for line in lines)
    assert not [line for line in lines if line.endswith((":=", " -", " −"))]


def test_no_line_breaks_in_m_of_n_or_in_a_ukrainian_word():
    set_language("uk")
    texts = (f"{'і ' * shift}{'відновлюється m/n послідовно-паралельного ' * 4}" for shift in range(30))
    lines = pdf_lines(Report("", tuple(map(Paragraph, texts)), STYLES["coursework"]))
    whole = {"і", "відновлюється", "m/n", "послідовно-паралельного", "послідовно-", "паралельного"}
    assert {word for line in lines for word in line.split() if not word.isdecimal()} <= whole
