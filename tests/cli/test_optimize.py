import math
import zipfile
from itertools import pairwise

import pytest

import pathcut
from pathcut.model.studies.answers import Progress
from pathcut.model.studies.optimize import Allocation
from pathcut.studies.findings import Findings
from pathcut.studies.optimize import work
from support import allocations, models

STAGES = {"1": (0.8, 1.2), "2": (0.7, 2.3), "3": (0.75, 3.4), "4": (0.85, 4.5)}


@pytest.fixture
def stages(run):
    laws = {name: {"p": p, "resources": {"cost": cost}} for name, (p, cost) in STAGES.items()}
    pathcut.save(pathcut.build(models.project_data(laws, models.scheme_data(allocations.chain(4), laws))), "s.pathcut")
    return run


def counts(facts):
    return [sum(units.values()) for units in facts["design"].values()]


def step_table(findings, title):
    start = next(index for index, step in enumerate(findings.steps) if step.title == title)
    return next(step.table for step in findings.steps[start:] if step.table)


def test_the_direct_problem_by_every_method(stages):
    result = stages("optimize s.pathcut --target 0.99 --json")
    assert (counts(result), result["resources"], result["optimal"]) == ([5, 5, 4, 3], {"cost": 44.6}, True)
    assert result["bound"] == {"resources": {"cost": 44.6}}
    assert counts(result["methods"]["enumeration"]) == counts(result["methods"]["steepest_ascent"]) == [5, 5, 4, 3]
    assert counts(result["methods"]["largest_element"]) == [4, 5, 5, 3]
    front = [(point["resources"]["cost"], point["P"]) for point in result["front"]]
    assert front[0] == pytest.approx((11.4, 0.357))
    assert all(a < c and b < d for (a, b), (c, d) in pairwise(front))


def test_the_step_tables_hold_what_a_hand_calculation_gives(stages):
    *_earlier, findings = work(pathcut.load("s.pathcut"), Allocation(target=0.99))
    # A first spare raises P of a series by the share q.
    first = [f"{(1 - p) / cost:.3g}" for p, cost in STAGES.values()]
    assert step_table(findings, "Steepest ascent").rows[1][:6] == ("1", *first, "1")
    assert [row[5] for row in step_table(findings, "Largest element").rows[1:5]] == ["2", "3", "1", "4"]
    weights = [-cost / math.log(1 - p) for p, cost in STAGES.values()]
    units = [
        math.log(0.01 * a / sum(weights)) / math.log(1 - p) for a, (p, _c) in zip(weights, STAGES.values(), strict=True)
    ]
    rows = step_table(findings, "Lagrange multipliers").rows
    assert [float(row[4]) for row in rows] == pytest.approx(units, rel=1e-4)


def test_the_continuous_solution_spends_the_whole_limit(stages):
    *_earlier, findings = work(pathcut.load("s.pathcut"), Allocation(limits={"cost": 60}, max_units=6))
    rows = step_table(findings, "Lagrange multipliers").rows
    assert rows[1][4] == "6"
    assert sum(float(row[2]) * float(row[4]) for row in rows) == pytest.approx(60, rel=1e-4)


def test_an_unreachable_target_gives_the_best_that_can_be_had(stages):
    line = "optimize s.pathcut --target 0.99 --limit cost=12.6"
    assert "P ≥ 0.99 cannot be reached. The best that can be had: P = 0.4284; cost 12.6." in stages(line)
    result = stages(f"{line} --json")
    assert (result["reached"], result["optimal"], result["bound"]["P"]) == (False, False, result["P"])


def test_a_saved_design_has_the_promised_p_and_the_report_has_the_working(stages):
    result = stages("optimize s.pathcut --limit cost=20 --json --save best.pathcut -o best.docx")
    assert stages("analyze best.pathcut --json")["P"] == pytest.approx(result["P"], rel=1e-14)
    assert "Steepest ascent" in zipfile.ZipFile("best.docx").read("word/document.xml").decode()
    stages("optimize best.pathcut --limit cost=20 --save bare.pathcut --take 2")
    assert pathcut.load("bare.pathcut").components == pathcut.load("s.pathcut").components


def test_a_method_that_does_not_apply_says_why(run):
    pathcut.save(pathcut.build(allocations.random_network(1, 5, 1)), "n.pathcut")
    methods = run("optimize n.pathcut --limit cost=25 --json")["methods"]
    assert methods["lagrange"] == {"reason": "it needs blocks in series, and “1a” is not"}


def test_a_search_that_runs_out_of_time_gives_its_bound():
    project = pathcut.build(allocations.random_network(4, 12, 3))
    results = list(work(project, Allocation(limits={"cost": 60, "weight": 60}, mixing=True, time_limit=1e-6)))
    answer = results[-1].answer
    assert isinstance(results[0], Progress)
    assert sum(isinstance(each, Findings) for each in results) > 1
    assert not answer.facts["optimal"]
    assert answer.facts["P"] < answer.facts["bound"]["P"]
    assert answer.summary[1].startswith("Not proved optimal.")
    assert "time limit" in answer.notes[0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "Give a limit"),
        ("--limit cost", "NAME=VALUE"),
        ("--limit cost=x", "--limit cost: There is no parameter “x”"),
        ("--limit cost=-1", "cannot be negative"),
        ("--limit cost=20 --limit cost=30", "given twice"),
        ("--limit cost=20 --minimize cost", "give the required P too"),
        ("--target 1", "below 1"),
        ("--target 0.9 --max-units 0", "from 1 to 200"),
        ("--target 0.9 --time-limit 0", "above 0"),
    ],
)
def test_bad_questions(stages, flags, message):
    assert message in stages(f"optimize s.pathcut {flags}", status=2)
