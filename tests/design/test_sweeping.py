import math
import pickle
import random

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.base.resources import RESOURCES
from pathcut.design.sweeping.probe import Level
from pathcut.design.sweeping.solving import Solver
from pathcut.editing.sweep import apply
from pathcut.engine.analysis import Analysis
from pathcut.model.studies.knob_kinds import Scale, scale_of
from pathcut.model.studies.knobs import find_knob
from pathcut.model.studies.sweep import Sweep
from pathcut.model.studies.value_lists import Span, read_values
from pathcut.studies.sweep import work
from support import models


def sweep(project, vary=(), **settings):
    return pickle.loads(pickle.dumps(list(work(project, Sweep(vary=dict(vary), **settings)))[-1]))


def solution(findings, index=0):
    return findings.answer.facts["sweeps"][index]["solution"]


def ranking(findings):
    return {each["parameter"]: each["elasticity"] for each in findings.answer.facts["ranking"]}


def chain():
    """P = exp(−(a + b)·t) and MTTF = 1/(a + b)."""
    components = {"1": {"rate": "a"}, "2": {"rate": "b"}}
    scheme = models.scheme_data("in>1 1>2 2>out", components)
    return pathcut.build(models.project_data(components, scheme, time=1000, parameters={"a": 1e-4, "b": 3e-4}))


def standby():
    """MTTF = 1000·(1 + s + s² + …), with a term for each unit."""
    return models.single(
        {"G": {"units": ["U", "U"], "dormancy": 0, "switch": "s"}, "U": {"rate": 1e-3}}, parameters={"s": 1}
    )


def fleet():
    """Units that each fail at the rate r, and crews that each mend one at a time."""
    rules = [
        {"when": "up > 0", "rate": "up * r", "outcomes": [{"probability": 1, "set": {"up": "up - 1"}}]},
        {
            "when": "up < n",
            "rate": "min(n - up, crews) / 10",
            "outcomes": [{"probability": 1, "set": {"up": "up + 1"}}],
        },
    ]
    model = {"name": "Fleet", "kind": "state_model", "variables": {"up": "n"}, "rules": rules, "failed": "up == 0"}
    parameters = {"spares": 1, "n": "spares + 1", "r": 0.01, "crews": 1}
    return pathcut.build(models.project_data({}, model, time=100, parameters=parameters))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,2,5", (1, 2, 5)),
        ("0.9,0.99", (0.9, 0.99)),
        ("0,9; 0,99", (0.9, 0.99)),
        ("0,9 0,99", (0.9, 0.99)),
        ("0,9, 0,99", (0.9, 0.99)),
        ("5, 1, 2", (1, 2, 5)),
        ("100 200", (100, 200)),
        ("10 000; 20 000", (10_000, 20_000)),
        ("0,5;", (0.5,)),
        ("90 %, 95 %", (0.9, 0.95)),
        ("0,5·10^-6; 1e-6", (5e-7, 1e-6)),
        ("0,1..0,5:5", (0.1, 0.2, 0.3, 0.4, 0.5)),
        ("1e-5 .. 1e-2 : 4 : log", (1e-5, 1e-4, 1e-3, 1e-2)),
        ("-1..1:3", (-1, 0, 1)),
    ],
)
def test_values_are_read_as_people_type_them(text, values):
    found = read_values(text)
    assert (found.values(whole=False) if isinstance(found, Span) else found) == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,9,0,99", "semicolons"),
        ("0,05", "semicolons"),
        ("1,2, 3", "semicolons"),
        ("10 000 20 000", "semicolons"),
        ("10,000; 20,000", "may set thousands apart"),
        ("1,,2", "not a number"),
        ("a..b", "not a number"),
        ("1e999", "not a number"),
        ("1..1", "must differ"),
        ("0..1:log", "above 0"),
        ("1..2:100000", "from 2 to 200"),
    ],
)
def test_values_that_are_unclear_are_refused(text, words):
    with pytest.raises(PathcutError, match=f"the values of “a”: .*{words}"):
        Sweep(vary={"a": text})


def test_a_sweep_gives_a_row_and_a_curve_for_each_value_and_says_why_one_is_invalid():
    findings = sweep(chain(), {"a": "-1, 1e-4, 7e-4"})
    bad, *rows = findings.answer.facts["sweeps"][0]["rows"]
    assert "cannot be negative" in bad["error"]
    assert "cannot be negative" in findings.tables[0].rows[0][-1]
    assert [row["P"] for row in rows] == pytest.approx([math.exp(-0.4), math.exp(-1)])
    assert [row["mttf"] for row in rows] == pytest.approx([2500, 1000])
    against, family = findings.answer.graphs
    assert against.lines[0].xs == (1e-4, 7e-4)
    for line, rate in zip(family.lines, (4e-4, 1e-3), strict=True):
        assert line.ys == pytest.approx([math.exp(-rate * t) for t in line.xs])
    chosen = findings.answer.offers[against.lines[0].offers[1]]
    assert apply(chain(), Sweep(), chosen.change).project.parameters["a"] == 7e-4


@pytest.mark.parametrize(
    ("name", "value", "p"),
    [
        ("time", 500, math.exp(-0.2)),
        ("1", 2e-4, math.exp(-0.5)),
        ("2.mttf", 10_000, math.exp(-0.2)),
        ("1+2.rate", 5e-4, math.exp(-1)),
    ],
)
def test_the_time_and_the_numbers_of_elements_can_be_swept(name, value, p):
    findings = sweep(chain(), {name: str(value)})
    assert findings.answer.facts["sweeps"][0]["rows"][0]["P"] == pytest.approx(p)
    assert Analysis(apply(chain(), Sweep(), findings.answer.offers[0].change).project).chance.p == pytest.approx(p)


def test_elasticities_are_those_of_the_formula():
    assert list(ranking(sweep(chain())).items()) == [("b", pytest.approx(-0.3, 1e-5)), ("a", pytest.approx(-0.1, 1e-5))]
    assert ranking(sweep(chain(), measure="mttf")) == pytest.approx({"a": -0.25, "b": -0.75}, 1e-5)
    # A step of one takes the MTTF from 2000 to 3000, about the midpoint 1.5.
    found = ranking(sweep(standby(), measure="mttf"))
    assert (found["G.spares"], found["s"], found["U.rate"]) == (pytest.approx(0.6), None, pytest.approx(-1))


def test_a_probability_near_1_is_ranked_by_its_complement():
    project = models.scheme("in>1 1>2 2>out", {"1": {"p": 0.999999}, "2": {"p": 0.8}})
    findings = sweep(project)
    assert ranking(findings) == pytest.approx({"2.p": -0.2 / 0.8, "1.p": -1e-6 / 0.999999}, rel=1e-5, abs=0)
    assert list(findings.answer.graphs[0].values) == ["1 − 2.p", "1 − 1.p"]


def test_a_tiny_q_keeps_its_digits_in_the_ranking_and_the_solution():
    project = models.tree(
        {"Top": "or Both C", "Both": "and A B"}, {"A": {"q": 1e-9}, "B": {"q": 1e-9}, "C": {"q": 3e-18}}
    )
    assert ranking(sweep(project)) == pytest.approx({"C.q": -3e-18, "A.q": -1e-18, "B.q": -1e-18}, rel=1e-4, abs=0)
    found = solution(sweep(project, {"A.q": "1e-12..1e-6:log"}, measure="Q", target=3.5e-18))
    assert found["value"] == pytest.approx(5e-10, rel=1e-5, abs=0)


def test_the_value_that_meets_a_target_is_rounded_to_the_safe_side():
    findings = sweep(chain(), {"a": "1e-6..1e-3"}, target=0.7)
    exact = -math.log(0.7) / 1000 - 3e-4
    assert exact * (1 - 1e-5) < solution(findings)["value"] <= exact
    assert "The most that meets the target" in findings.answer.summary[1]
    assert Analysis(apply(chain(), Sweep(), findings.answer.offers[0].change).project).chance.p >= 0.7
    assert solution(sweep(standby(), {"s": "0.5, 1"}, measure="mttf", target=1999.9))["value"] == pytest.approx(0.9999)


def test_a_whole_number_is_solved_for_in_steps_of_one():
    findings = sweep(standby(), {"G.spares": "0, 60"}, measure="mttf", target=7500)
    assert (solution(findings)["value"], solution(findings)["result"]) == (7, pytest.approx(8000))
    assert "The least that meets the target is G.spares = 7" in findings.answer.summary[1]


def test_a_target_out_of_range_says_so_and_gives_the_best():
    findings = sweep(chain(), {"a": "1e-6, 1e-4"}, target=0.9)
    assert (solution(findings)["reached"], solution(findings)["value"]) == (False, 1e-6)
    assert "No value of a from 1·10⁻⁶ to 0.0001 meets the target" in findings.answer.summary[1]
    assert "Every value" in sweep(chain(), {"a": "1e-6, 1e-4"}, target=0.1).answer.summary[1]


def test_a_measure_that_is_not_monotone_is_said_to_be_so():
    project = models.single({"G": {"units": ["D"]}, "D": {"q_open": 0.2, "q_short": 0.03}})
    findings = sweep(project, {"G.spares": "0..8"}, target=0.88)
    met = [n - 1 for n in range(1, 10) if 0.97**n - 0.2**n >= 0.88]
    assert (solution(findings)["intervals"], solution(findings)["monotone"]) == (((met[0], met[-1]),), False)
    assert "not monotone" in findings.answer.summary[1]


@pytest.mark.parametrize("seed", range(20))
def test_a_hump_is_found_between_samples_and_beside_invalid_values(seed):
    rng = random.Random(seed)
    top, half, limit = rng.uniform(2, 7), rng.choice([0.01, 0.3, 1.5]), rng.choice([8.9, 20])

    def level_at(x):
        return "too large" if x > limit else Level(0, "", half**2 - (x - top) ** 2, 0)

    *_stages, solved = Solver(level_at, Scale((0.0, 10.0), False, False), Level(0, "", 0, 0)).solve()
    ((low, high),) = solved.intervals
    assert top - half <= low < top - half + 2e-5
    assert top + half - 2e-5 < high <= top + half


def test_a_state_model_is_swept_and_its_counts_are_whole():
    project = fleet()
    kinds = {name: scale_of(project, find_knob(project, name)).is_whole for name in project.parameters}
    assert kinds == {"spares": True, "n": True, "r": False, "crews": True}
    findings = sweep(project, {"spares": "0; 0.5; 1; 4", "r": "0.001..0.1:log"}, measure="mttf", target=1000)
    rows = findings.answer.facts["sweeps"][0]["rows"]
    assert (rows[0]["mttf"], rows[2]["mttf"]) == pytest.approx((100, (3 * 0.01 + 0.1) / 2e-4))
    assert "whole number" in rows[1]["error"]
    assert solution(findings)["value"] == 2
    assert solution(findings, 1)["value"] == pytest.approx((3 + math.sqrt(809)) / 4000, rel=1e-5)


def test_the_power_supply_says_what_gives_15000_hours():
    project = pathcut.load(RESOURCES / "examples" / "power-supply.pathcut")
    study = project.studies[0]
    assert (set(study.vary), study.target) == ({"spares", "switch", "repair_time", "discharge"}, 15_000)
    findings = list(work(project, study))[-1]
    for index, (offer, worse) in enumerate(zip(findings.answer.offers, (-1, -1e-5, 0.01, 0.01), strict=False)):
        change = offer.change
        assert change.value == solution(findings, index)["value"]
        lives = [
            Analysis(apply(project, study, type(change)(change.name, change.value + step)).project).mttf
            for step in (0, worse)
        ]
        assert lives[0] >= 15_000 > lives[1]


@pytest.mark.parametrize(
    ("vary", "settings", "words"),
    [
        ({"timr": "1"}, {}, "Did you mean “time”"),
        ({"zzz": "1"}, {}, "an element's number as “5.p”"),
        ({"1.rate": "1"}, {}, "It has: p"),
        ({"1.p": "0.5"}, {"measure": "mttf"}, "no mean"),
        ({"1.p": "0.5"}, {"measure": "steady_availability"}, "no availability"),
        ({"1.p": "0.5"}, {"target": 15_000}, "choose the measure MTTF"),
        ({}, {"target": 0.5}, "choose a parameter"),
    ],
)
def test_a_question_that_does_not_fit_is_refused(vary, settings, words):
    with pytest.raises(PathcutError, match=words):
        sweep(models.bridge(), vary, **settings)


def test_a_kept_sweep_follows_names():
    study = Sweep(vary={"a": "1", "1+2.rate": "2", "3.p": "0.5"})
    assert study.following({"1": "Pump", "3": None}, {"a": "c"}).vary == {"c": "1", "Pump+2.rate": "2"}
    assert study.following(dict.fromkeys("123"), {"a": None}) is None
