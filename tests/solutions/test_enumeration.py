import pytest

import pathcut
from pathcut.base.errors import TooLargeError
from pathcut.base.numbers import parse_number
from pathcut.engine.analysis import Analysis
from pathcut.solutions.enumeration import enumerate_states
from pathcut.solutions.methods import solve
from support import brute_force, models
from support.random_models import random_project


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_brute_force(seed):
    data = random_project(seed)
    solution = enumerate_states(Analysis(pathcut.build(data)))
    assert solution.chance.p == pytest.approx(brute_force.solve(data)["P"], abs=1e-12)
    assert sum(float(parse_number(row[-1])) for row in solution.steps[0].table.rows if row[-2] == "1") == pytest.approx(
        solution.chance.p, abs=1e-4
    )


def test_states_are_counted_and_a_long_table_is_summed_up():
    assert enumerate_states(Analysis(models.typed("2of(1, 2, 3, 4, 5)"))).facts == {
        "states": {"total": 32, "working": 26}
    }
    step = enumerate_states(Analysis(models.typed(models.FIFTEEN))).steps[0]
    assert ("too many to list" in step.text, len(step.table.rows)) == (True, 16)
    with pytest.raises(TooLargeError):
        enumerate_states(Analysis(models.grid(4)))


@pytest.mark.parametrize("method", ["decomposition", "enumeration"])
def test_life_laws_groups_and_common_causes_are_worked_at_the_mission_time(method):
    components = {
        **models.equal("12", rate=1e-3),
        "3": {"units": ["1", "1"], "dormancy": 0},
        **models.equal("456", mttf=900),
    }
    diagram = models.scheme_data(models.BRIDGE_LINKS + " 6>out", components)
    data = models.project_data(components, diagram, time=500, common_causes={"c": {"members": ["1", "2"], "beta": 0.2}})
    analysis = Analysis(pathcut.build(data))
    solution = solve(analysis, method, "6")
    assert solution.chance == pytest.approx(analysis.chance, rel=1e-12)
    assert "those at t = 500 h. Each common cause" in solution.steps[0].text
