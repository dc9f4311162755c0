import math
import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import get_args

import pytest

import pathcut
from pathcut.base.numbers import format_number, format_probability
from pathcut.base.resources import RESOURCES
from pathcut.editing.component_data import set_fields
from pathcut.engine.analysis import Analysis
from pathcut.model.project import Method
from pathcut.solutions.methods import solve, usual_method
from pathcut.solutions.notation import broken, latex, plain_text, tokens
from support import brute_force, models
from support.random_models import random_project, random_structure

METHODS = get_args(Method)


def fifteen():
    cells = {(str(number), "p"): str(p) for number, p in enumerate(models.FIFTEEN_DATA, 1)}
    return set_fields(models.typed(models.FIFTEEN), cells).project


def equations(solution):
    return [equation for step in solution.steps for equation in step.equations]


def lines(solution):
    return list(map(plain_text, equations(solution)))


def check_with_a_calculator(equation):
    """Key in the line's numbers as they are printed, and round as its result is rounded."""
    row = tokens(equation)
    signs = [index for index, token in enumerate(row) if token.text == "=" or token.text == equation.relation]
    if len(signs) < 3:
        return
    text = "".join(
        f"{token.text}**({token.above})" if token.above else token.text for token in row[signs[1] + 1 : signs[2]]
    )
    text = re.sub(r"[0-9.]+", r"F('\g<0>')", text.replace("·", "*").replace("−", "-"))
    functions = {
        "F": Fraction,
        "exp": lambda x: 1 + Fraction(math.expm1(x)),
        "ln": math.log,
        "Φ": lambda z: math.erfc(-z / 2**0.5) / 2,
    }
    value, result = eval(text, functions), equation.result
    if result.complement is None:
        assert format_number(float(value)) == format_number(result.value), plain_text(equation)
    elif format_probability(float(value), float(1 - value)) != format_probability(result.value, result.complement):
        # Exactly halfway, either rounding is right.
        assert float(value) == pytest.approx(result.value, rel=1e-13, abs=1e-15), plain_text(equation)


@pytest.fixture
def undrawn(monkeypatch):
    for module in ("subject", "decomposition"):
        monkeypatch.setattr(f"pathcut.solutions.{module}.MAX_DRAWN_SYMBOLS", -1)


@pytest.mark.parametrize("seed", range(120))
def test_every_method_agrees_with_brute_force_on_any_diagram(seed, undrawn):
    data = random_project(seed)
    analysis, expected = Analysis(pathcut.build(data)), brute_force.solve(data)
    for method in METHODS:
        solution = solve(analysis, method)
        assert solution.chance == pytest.approx((expected["P"], expected["Q"]), rel=1e-10, abs=0), method
        for equation in equations(solution):
            check_with_a_calculator(equation)


@pytest.mark.parametrize("seed", range(21))
def test_every_method_agrees_with_the_engine_on_nested_textbook_parts(seed):
    project = models.typed(random_structure(seed))
    cells = {(name, "q"): f"{1 + int(name) % 7}e-{1 + seed % 3}" for name in project.components}
    analysis = Analysis(set_fields(project, cells).project)
    assert solve(analysis, METHODS[seed % 7]).chance == pytest.approx(analysis.chance, rel=1e-9, abs=0)


def test_reduction_goes_stage_by_stage_and_redraws_the_scheme():
    solution = solve(Analysis(fifteen()), "reduction")
    assert "p[A] = 1 − q[2]·q[3] = 1 − 0.06·0.06 = 0.9964" in lines(solution)
    assert [step.caption for step in solution.steps if "stage" in step.caption] == [
        "The scheme after stage 1",
        "The scheme after stage 2",
    ]
    assert [(part.kind, part.elements[0], part.method) for part in solution.parts] == [
        ("majority", "12", "combinatorial"),
        ("bridge", "2", "decomposition"),
    ]
    assert solution.steps[0].elements == {"2", "3"}


@pytest.mark.parametrize("parts", [{"majority": "enumeration", "bridge": "paths"}, {"14": "enumeration", "7": "paths"}])
def test_each_part_takes_its_own_method(parts):
    solution = solve(Analysis(fifteen()), "reduction", part_methods=parts)
    assert [part.method for part in solution.parts] == ["enumeration", "paths"]
    assert [len(step.table.rows) for step in solution.steps if step.table] == [16, 2]
    assert solution.chance.p == pytest.approx(models.FIFTEEN_P, rel=1e-12)


@pytest.mark.parametrize(
    ("method", "line"),
    [
        ("paths", "A = 1 − (1 − a[1]·a[4])·(1 − a[2]·a[5])·(1 − a[1]·a[3]·a[5])·(1 − a[2]·a[3]·a[4])"),
        ("cuts", "B = 1 − (1 − b[1]·b[2])·(1 − b[4]·b[5])·(1 − b[1]·b[3]·b[5])·(1 − b[2]·b[3]·b[4])"),
        (
            "combinatorial",
            "P = 2·p[1]²·q[1]³ + 8·p[1]³·q[1]² + 5·p[1]⁴·q[1] + p[1]⁵ "
            "= 2·0.9²·0.1³ + 8·0.9³·0.1² + 5·0.9⁴·0.1 + 0.9⁵ = 0.97848",
        ),
        ("reduction", "P = 2·p² + 2·p³ − 5·p⁴ + 2·p⁵"),
    ],
)
def test_the_bridge_as_in_a_textbook(method, line):
    solution = solve(Analysis(models.bridge()), method)
    assert line in lines(solution)
    assert solution.facts["polynomial"] == [0, 0, 2, 2, -5, 2]


def test_the_fault_tree_comes_with_its_success_tree():
    assert [step.caption for step in solve(Analysis(models.bridge()), "fault-tree").steps if step.drawing] == [
        "Fault tree",
        "Success tree",
    ]


def test_the_lower_bound_is_over_the_cuts():
    bounds = {
        each.relation: each.result.value
        for each in equations(solve(Analysis(models.bridge()), "paths"))
        if each.relation != "="
    }
    assert bounds == pytest.approx({"≥": 0.99**2 * 0.999**2, "≤": 1 - 0.19**2 * 0.271**2})


def test_states_are_counted():
    assert solve(Analysis(models.typed("2of(1, 2, 3, 4, 5)")), "enumeration").facts["states"] == {
        "total": 32,
        "working": 26,
    }


@pytest.mark.parametrize("method", ["enumeration", "paths", "cuts"])
def test_a_method_that_would_fill_pages_says_so_and_a_shorter_one_is_used(method):
    analysis = Analysis(models.typed(f"5of({', '.join(map(str, range(10)))})"))
    solution = solve(analysis, method)
    assert "A shorter way is used instead: combinatorial method." in solution.steps[1].text
    assert solution.chance == pytest.approx(analysis.chance)


def test_a_tree_is_worked_gate_by_gate_or_through_its_cuts():
    assert "Q[G] = q[B]·q[C] = 0.1·0.1 = 0.01" in lines(
        solve(Analysis(models.tree({"T": "or A G", "G": "and B C"})), "fault-tree")
    )
    repeated = solve(Analysis(models.tree({"T": "and G H", "G": "or A B", "H": "or A C"})), "fault-tree")
    assert "B = b[A] + b[B]·b[C] − b[A]·b[B]·b[C]" in lines(repeated)


def test_three_state_chains_are_folded():
    solution = solve(
        Analysis(models.scheme("in>1 1>2 2>out in>3 3>4 4>out", models.equal("1234", q_open=0.1, q_short=0.1))),
        "reduction",
    )
    assert "q[short A] = q[short 1]·q[short 2] = 0.1·0.1 = 0.01" in lines(solution)
    assert solution.chance.p == pytest.approx(0.944)


@pytest.mark.parametrize(
    "law",
    [
        *[
            {"rate": 1e-4},
            {"mttf": 900, "exposure": 10},
            {"successes": 188, "trials": 200},
            {"law": "rayleigh", "scale": 800},
        ],
        *[
            {"law": "weibull", "shape": 1.5, "scale": 2e3},
            {"law": "normal", "mean": 900, "sd": 700},
            {"law": "lognormal", "mu": -1, "sigma": 9},
        ],
        *[
            {"units": ["U"] * 4, "need": need, "dormancy": d, "switch": s}
            for need in (1, 2)
            for d in (0, 0.3)
            for s in (1, 0.9)
        ],
        *[
            {"units": ["U", "V"], "switch": 0.9},
            {"units": ["U", "V", "V"], "need": 2},
            {"units": ["U", "V", "V"], "switch": 0.8, "switch_once": True},
        ],
        {"units": ["U"] * 3, "switch": 0.8},
    ],
)
def test_the_formula_of_an_element_gives_the_engine_s_value(law):
    solution = solve(Analysis(models.single({"U": {"rate": 1e-3}, "V": {"rate": 3e-4}, "G": law})), "reduction")
    own = [equation for equation in equations(solution) if equation.result.index == "G"]
    assert plain_text(own[0]).count("=") == 3
    for equation in own:
        check_with_a_calculator(equation)


def test_the_course_s_approximations_are_named_as_such():
    solution = solve(
        Analysis(models.single({"U": {"rate": 1e-5}, "G": {"units": ["U", "U"], "dormancy": 0}})), "reduction"
    )
    assert "approximations that courses use" in solution.steps[1].text
    assert [line.split(" =")[0] for line in lines(solution) if "≈" in line] == [
        "q[G] ≈ q[U]·q[U]/2",
        "T[G] ≈ −t/ln(p[G])",
    ]


@pytest.mark.parametrize("method", METHODS)
def test_life_laws_groups_and_common_causes_are_worked_at_the_mission_time(method):
    components = {
        **models.equal("12", rate=1e-3),
        "3": {"units": ["4", "4"], "dormancy": 0},
        **models.equal("456", mttf=900),
    }
    diagram = models.scheme_data(models.BRIDGE_LINKS + " 6>out", components)
    data = models.project_data(components, diagram, time=500, common_causes={"c": {"members": ["1", "2"], "beta": 0.2}})
    analysis = Analysis(pathcut.build(data))
    solution = solve(analysis, method, "6")
    assert solution.chance == pytest.approx(analysis.chance, rel=1e-11)
    assert any("those at t = 500 h. Each common cause" in step.text for step in solution.steps)


def test_a_saved_key_has_the_whole_scheme_decomposed():
    project = fifteen()
    solution = solve(Analysis(project.with_diagram(replace(project.diagram(), key="1"))), "decomposition")
    assert (solution.facts["key"], solution.facts["P_if_failed"]) == ("1", 0)


def test_a_long_formula_breaks_at_signs_that_are_repeated():
    longest = max((tokens(each) for each in equations(solve(Analysis(fifteen()), "paths"))), key=len)
    rows = broken(longest, 30)
    assert len(rows) > 4
    assert all(above[-1] == below[0] and below[0].kind == "operator" for above, below in pairwise(rows))
    assert sum(map(len, rows)) == len(longest) + len(rows) - 1


def test_latex_escapes_names():
    solution = solve(Analysis(models.scheme("in>a_% a_%>b b>out", {"a_%": {"q": 1e-5}, "b": {"p": 0.5}})), "reduction")
    assert latex(equations(solution)[0]) == r"P = p_{\text{a\_\%}} \cdot p_{b} = 0.99999 \cdot 0.5 = 0.499995"


def test_the_usual_method_is_the_one_a_textbook_would_take():
    projects = (models.typed("a*(b+c)"), models.bridge(), models.tree({"T": "or a b"}))
    assert [usual_method(Analysis(project)) for project in projects] == ["reduction", "decomposition", "fault-tree"]


def test_the_main_method_is_still_shown_when_every_part_has_another():
    analysis = Analysis(pathcut.load(RESOURCES / "examples" / "coursework.pathcut"))
    solution = solve(analysis, "fault-tree", None, {"majority": "paths", "bridge": "cuts"})
    assert any("success tree" in step.text for step in solution.steps)
    assert solution.chance.p == pytest.approx(analysis.chance.p)
