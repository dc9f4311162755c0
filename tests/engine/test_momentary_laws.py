import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.engine.charts import chart_of
from pathcut.model.charts import ChartRequest
from pathcut.model.periodic_tests import PeriodicTest
from pathcut.solutions.element_formulas import element_steps
from pathcut.solutions.formulas import evaluated
from support import models

GLM = {"law": "glm", "rate": 1e-3, "repair_rate": 4e-3, "q_demand": 0.1}
TESTED = {"law": "periodic_test", "rate": 1e-4, "interval": 300, "first_test": 50}
FORMULA = {"law": "formula", "q": "t / 2000"}
SHIFTED = {"law": "weibull", "shape": 2, "scale": 1000, "shift": 400}


@pytest.mark.parametrize(("rate", "repair_rate"), [(1e-3, 0.05), (1e-3, 1e-3), (1e-3, 1e-5), (1e-12, 1e-5), (1e-3, 0)])
def test_tests_with_repair_against_a_markov_chain(rate, repair_rate):
    flows = np.array([[-rate, rate, 0], [0, 0, 0], [repair_rate, 0, -repair_rate]])
    state = np.array([1, 0, 0]) @ expm(flows * 50)
    for length in [300] * 13 + [120]:
        state = np.array([state[0], 0, state[1] + state[2]]) @ expm(flows * length)
    found = PeriodicTest(rate, 300, 50, repair_rate).chance(50 + 13 * 300 + 120)
    assert found == pytest.approx((state[0], state[1] + state[2]), rel=1e-9, abs=0)


def test_a_test_that_takes_the_element_out_makes_it_unavailable():
    test = PeriodicTest(1e-6, 100, 0, 1.0, duration=2, available=0)
    assert (test.chance(201)[1], test.chance(260)[1]) == (pytest.approx(1), pytest.approx(58e-6, rel=1e-3))


@pytest.mark.parametrize("law", [GLM, TESTED, FORMULA])
def test_no_life_is_claimed(law):
    result = pathcut.analyze(project := models.single({"G": law}))
    assert "life" not in result
    assert any("no time to failure" in warning for warning in result["warnings"])
    assert any("unavailability at the moment" in warning for warning in result["warnings"]) == (law != FORMULA)
    assert result.get("availability", {}).get("steady") == (pytest.approx(0.8) if law == GLM else None)
    with pytest.raises(pathcut.PathcutError, match="no time to failure"):
        chart_of(Analysis(project), ChartRequest("rate"))
    with pytest.raises(pathcut.PathcutError, match="hot group"):
        Analysis(models.single({"u": law, "G": {"units": ["u", "u"], "dormancy": 0}}))


def test_the_curve_has_every_tooth_or_says_that_it_has_not():
    values = np.array(chart_of(Analysis(models.single({"G": TESTED})), ChartRequest("Q")).series[0].values)
    assert values.max() == pytest.approx(-math.expm1(-0.03))
    assert (np.diff(values) < 0).sum() == 4
    crowded = chart_of(Analysis(models.single({"G": TESTED | {"interval": 0.01}})), ChartRequest("Q"))
    assert "skips some of its peaks" in crowded.notes[-1]


def test_a_formula_is_refused_where_it_is_no_probability():
    assert pathcut.analyze(models.single({"G": FORMULA}))["Q"] == 0.5
    with pytest.raises(pathcut.PathcutError, match=r"“G”: t = 3000: q must be between 0 and 1, but it is 1\.5"):
        pathcut.analyze(models.single({"G": FORMULA}, time=3000))


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_a_shift_adds_to_the_mean_life(shape):
    life = pathcut.analyze(models.single({"G": SHIFTED | {"shape": shape}}))["life"]
    assert life["mttf"] == pytest.approx(400 + 1000 * math.gamma(1 + 1 / shape))
    assert life["failure_rate"] == pytest.approx(shape / 1000 * 0.6 ** (shape - 1))


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_a_shifted_law_as_a_cold_spare(shape):
    def q(age):
        return -math.expm1(-((max(age, 0) / 1000) ** shape))

    expected = quad(lambda u: q(1200 - 1000 * (-math.log1p(-u)) ** (1 / shape)), 0, q(1200))[0]
    project = models.single({"u": SHIFTED | {"shape": shape}, "G": {"units": ["u", "u"], "dormancy": 0}}, time=2000)
    result = pathcut.analyze(project, only="probability")
    assert result["Q"] == pytest.approx(expected, abs=1e-3 if shape < 1 else 1e-7)
    assert ("under 0.001" in result["warnings"][0]) == (shape < 1)


@pytest.mark.parametrize(
    ("law", "model", "factors"),
    [
        (GLM, "mgl", [0.2, 0.3]),
        (TESTED, "alpha", [0.8, 0.15, 0.05]),
        (SHIFTED, "phi", [0.9, 0.1]),
        (GLM, "beta", [0.1]),
    ],
)
def test_the_worked_formulas_give_their_results(law, model, factors):
    causes = {"c": {"members": list("abd"), "model": model, "factors": factors}}
    data = models.project_data(
        dict.fromkeys("abd", law), models.tree_data({"T": "and a b"}), time=1000, common_causes=causes
    )
    equations = [each for step in element_steps(Analysis(pathcut.build(data))) for each in step.equations]
    assert len(equations) >= 3
    for equation in equations:
        assert evaluated(equation.expression, lambda each: each.value) == pytest.approx(equation.result.value)
