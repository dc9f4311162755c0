import pytest

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.solutions.formulas import evaluated
from pathcut.solutions.methods import formula_steps, solve, whole_subject
from pathcut.solutions.nested_formula import nested_formula
from pathcut.solutions.notation import plain_text
from pathcut.solutions.subject import exactly
from pathcut.solutions.whole_system import _in_elements
from support import models
from support.random_models import random_project


def test_a_formula_too_long_to_multiply_out_is_nested():
    analysis = Analysis(models.typed(models.FIFTEEN))
    formula = solve(analysis, "reduction").formula.expression
    assert float(evaluated(formula, exactly)) == pytest.approx(analysis.chance.p)


@pytest.mark.parametrize("seed", range(100))
def test_the_formulas_for_p_give_p(seed):
    analysis = Analysis(pathcut.build(random_project(seed)))
    if (equation := solve(analysis, "reduction").formula) is not None:
        for formula in filter(None, [equation.expression, nested_formula(whole_subject(analysis), _in_elements)]):
            assert float(evaluated(formula, exactly)) == pytest.approx(analysis.chance.p)


def test_long_products_are_not_written_out():
    analysis = Analysis(models.typed("1 * bridge(3,4,5,6,7) * 2of(8,9,10) * 11"))
    lower, upper = next(step for step in formula_steps(analysis) if "Esary" in step.text).equations
    assert (lower.expression is None, upper.expression is None) == (False, True)
    assert lower.result.value < analysis.chance.p < upper.result.value
    formula = solve(analysis, "reduction").formula
    assert plain_text(formula).count("p[") < 60
    assert float(evaluated(formula.expression, exactly)) == pytest.approx(analysis.chance.p)
