import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

from pathcut.base.errors import PathcutError
from pathcut.design.tolerance.grid import chosen_tolerance, from_percent, neighbours
from pathcut.design.tolerance.ladder import Structure, first_rung, most_reliable, optimum
from pathcut.editing.arranging import prepared
from pathcut.editing.tolerance import apply
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance
from pathcut.model.project import FaultTree, Gate
from pathcut.model.studies.tolerance import NewGroup, Tolerance
from pathcut.studies.tolerance import work
from support import models


def exact(units, need, p):
    p = Fraction(p)
    a, b = p.numerator, p.denominator - p.numerator
    return Fraction(
        sum(math.comb(units, i) * a**i * b ** (units - i) for i in range(need, units + 1)), p.denominator**units
    )


def chance(p):
    return Chance(float(p), float(1 - Fraction(p)))


@pytest.mark.parametrize(
    ("units", "need", "p"),
    [(3, 2, "9/10"), (24, 16, "999999/1000000"), (25, 3, "1/1000"), (3000, 2000, "3/4"), (3000, 2000, "1/2")],
)
def test_p_and_q_each_keep_their_digits(units, need, p):
    expected = exact(units, need, p)
    found = Structure(units, need).chance(chance(Fraction(p)))
    assert found == pytest.approx((float(expected), float(1 - expected)), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("units", "need", "critical"), [(4, 2, 0.2324), (3, 2, 0.5), (4, 3, 0.7676), (110, 99, 0.9326), (6, 2, 0.0836)]
)
def test_published_critical_probabilities(units, need, critical):
    assert Structure(units, need).critical.p == pytest.approx(critical, abs=1e-4)


def test_a_group_is_worse_than_one_unit_just_below_its_critical_probability():
    rng = random.Random(1)
    for units in [*range(3, 30), 400]:
        need = rng.randint(2, units - 1)
        below, above = (Fraction(round(Structure(units, need).critical.p * 10**9) + step, 10**9) for step in (-2, 2))
        assert exact(units, need, below) < below < above < exact(units, need, above)


def test_the_critical_q_of_a_huge_group_with_one_spare_keeps_its_digits():
    units = 1_000_000
    assert Structure(units, units - 1).critical.q == pytest.approx(2 / units**2, rel=1e-5, abs=0)


def test_series_and_parallel_groups_have_no_critical_probability():
    assert [Structure(5, 1).critical, Structure(5, 5).critical, Structure(1, 1).critical] == [None] * 3
    assert [optimum(Structure(5, 5), "linear"), optimum(Structure(5, 1), "relative")] == [None] * 2
    assert optimum(Structure(2, 1), "linear").unit.p == pytest.approx(0.5)


@pytest.mark.parametrize("criterion", ["linear", "relative"])
def test_no_p_on_a_fine_grid_beats_the_optimum(criterion):
    rng = random.Random(2)
    for units in (3, 4, 7, 12, 25, 40):
        need = rng.randint(2, units - 1)
        grid = [Fraction(step, 400) for step in range(1, 400)]
        gains = {p: float((exact(units, need, p) - p) / (1 if criterion == "linear" else p)) for p in grid}
        best, searched = optimum(Structure(units, need), criterion), max(gains, key=gains.get)
        assert best.gain(criterion) >= gains[searched] - 1e-12
        assert best.unit.p == pytest.approx(float(searched), abs=1 / 400)
        assert best.group.p == pytest.approx(float(exact(units, need, best.unit.p)), rel=1e-12)


@pytest.mark.parametrize(
    ("allowed", "levels", "tolerance"),
    [
        (33.3, 2, "1/3"),
        (33.2, 2, "2/7"),
        (45, 1, "1/3"),
        (45, 2, "2/5"),
        (45, 3, "3/7"),
        (66.7, 2, "2/3"),
        (66.6, 2, "1/2"),
        (16.67, 2, "1/6"),
        (99, 4, "4/5"),
        (1, 2, "1/100"),
        (0.04, 1, "1/2500"),
    ],
)
def test_the_tolerance_chosen(allowed, levels, tolerance):
    assert chosen_tolerance(from_percent(allowed), levels) == Fraction(tolerance)


def test_no_tolerance_of_the_grid_lies_between_the_one_chosen_and_the_one_allowed():
    def rounded(tolerance):
        return int(tolerance * 1000 + Fraction(1, 2))

    for levels in (1, 2, 5):
        grid = {rounded(Fraction(k, n)) for k in range(1, levels + 1) for n in range(k + 1, 300)}
        for allowed in range(20, 999, 7):
            chosen = chosen_tolerance(Fraction(allowed, 1000), levels)
            assert chosen.numerator <= levels
            assert rounded(chosen) == max(each for each in grid if each <= allowed)


def test_the_neighbours_of_a_tolerance_are_on_the_grid():
    assert list(map(str, neighbours(Fraction(1, 3), 2, 4))) == ["2/5", "1/3", "2/7", "1/4"]


@pytest.mark.parametrize(
    ("tolerance", "required", "criterion", "structure"),
    [("1/2", 0.95, "linear", (20, 10)), ("1/3", 0.95, "linear", (12, 8)), ("2/7", 0.96, "relative", (21, 15))],
)
def test_published_syntheses(tolerance, required, criterion, structure):
    assert first_rung(Fraction(tolerance), chance(required), criterion) == structure


@pytest.mark.parametrize("criterion", ["linear", "relative"])
def test_the_synthesis_finds_the_rung_that_a_climb_one_by_one_does(criterion):
    # At 10 % and below, P dips on the first rungs before it grows.
    for tolerance in map(Fraction, ("2/3", "1/2", "3/8", "1/4", "1/10", "2/21", "1/14")):
        for required in (0.5, 0.9, 0.96, 0.98, *((0.9925, 0.9936, 0.9945) if tolerance < 0.2 else ())):
            ladder = (Structure.on_rung(tolerance, rung) for rung in count(1))
            climbed = next(each for each in ladder if each.need > 1 and optimum(each, criterion).group.p >= required)
            assert first_rung(tolerance, chance(required), criterion) == climbed


def test_a_requirement_beyond_the_longest_ladder_is_not_met():
    assert first_rung(Fraction(1, 2), chance(0.999999), "linear") is None
    assert most_reliable(Fraction(1, 2), "linear") == (10_000_000, 5_000_000)
    assert most_reliable(Fraction(1, 1000), "linear") == (1000, 999)


@pytest.mark.parametrize("placing", ["insert", "branches"])
@pytest.mark.parametrize("kind", ["scheme", "tree"])
def test_apply_gives_the_p_that_the_answer_promises(placing, kind):
    project, study = models.typed("1 * 2"), Tolerance(allowed=35, required=0.95)
    if kind == "tree":
        project = replace(project, diagrams=(FaultTree("Tree", "Top", {"Top": Gate("or", ("1", "2"))}),))
    (findings,) = work(project, study)
    group = replace(findings.answer.offers[0].change, placing=placing)
    new = apply(prepared(project), study, group).project
    own = Analysis(new).chance.p / 0.81
    assert own == pytest.approx(float(exact(12, 8, "0.8226")))
    assert f"p = 0.8226: it gives P = {own:.6f}" in findings.answer.summary[0]
    assert len(new.diagram().component_uses()) == (14 if placing == "branches" else 3)


def test_a_large_group_is_not_drawn_as_branches():
    with pytest.raises(PathcutError, match="at most 24"):
        apply(models.bridge(), Tolerance(units=30, need=20), NewGroup(30, 20, Chance(0.9, 0.1), placing="branches"))
