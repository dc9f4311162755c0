import math
from fractions import Fraction

import numpy as np
import pytest

import pathcut
from pathcut.base.errors import TooLargeError
from pathcut.engine.analysis import Analysis
from pathcut.engine.states import elimination, implicit_step, krylov, life, squaring, stepping
from support import markov

TINY = Fraction(1, 10**150)


@pytest.fixture(autouse=True)
def nothing_kept():
    life._recent.clear()


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=1e-90)


@pytest.mark.parametrize("seed", range(40))
def test_a_stiff_chain_keeps_every_digit(seed):
    size, rates, failed = markov.random_chain(seed)
    time = [1e-4, 1, 300, 1e5][seed % 4]
    result = pathcut.analyze(markov.chain_model(rates, failed, time))

    def sums(values):
        return [float(sum(x for i, x in enumerate(values) if (i in failed) == side)) for side in (False, True)]

    final = markov.probabilities(size, rates, failed, time)
    assert [result["P"], result["Q"]] == close(sums(final))
    flow = sum(final[i] * float(rate) for (i, j), rate in rates.items() if i not in failed and j in failed)
    assert result["life"]["density"] == close(flow)
    mean = sums(markov.resolvent(markov.generator(size, rates, failed), TINY))[0]
    assert result["life"]["mttf"] == close(mean if mean < 1e80 else math.inf)
    if (percent := result["life"]["gamma_life"]) < 1e9:
        assert sums(markov.probabilities(size, rates, failed, percent))[0] == close(0.9, 1e-8)
    repair = result["availability"]
    assert [repair["at_time"], repair["unavailability_at_time"]] == close(
        sums(markov.probabilities(size, rates, (), time))
    )
    steady = sums([TINY * each for each in markov.resolvent(markov.generator(size, rates), TINY)])
    assert [repair["steady"], repair["steady_unavailability"]] == close(steady)


def counter_mean(side, up, down):
    step = total = Fraction(0)
    for _ in range(side):
        total += (step := (1 + Fraction(down) * step) / Fraction(up))
    return float(total)


@pytest.mark.parametrize(("side", "up", "down"), [(12, 1e-5, 1e4), (900, 1, 1), (900, 1, 1.5), (900, 8, 1)])
def test_the_mean_time_of_a_thin_chain(side, up, down):
    assert Analysis(markov.lattice([side], [(up, down)])).mttf == close(counter_mean(side, up, down))


def test_a_mean_time_too_large_to_hold_says_so():
    result = pathcut.analyze(markov.lattice([900], [(1e-3, 1)]))
    assert result["life"]["mttf"] == math.inf
    assert any("too large to hold" in text for text in result["warnings"])
    assert any("Q is above 0 but below 1e-300" in text for text in result["warnings"])


def test_a_chain_that_drifts_far_from_its_start():
    steady = Analysis(markov.lattice([400], [(1000, 1)], "x0 < 398")).availability().steady
    assert steady.q == close(1e-9)


def test_a_failed_start_and_a_failure_that_may_never_come():
    rules = [markov.rule("s == 0", 2, (0.25, {"s": 1}), (0.75, {"s": 2}))]
    result = pathcut.analyze(markov.model({"s": 0}, rules, "s == 0"))
    assert (result["P"], result["Q"], result["states"]) == (0, 1, 0)
    assert (result["life"]["mttf"], result["life"]["gamma_life"], result["availability"]["steady"]) == (0, 0, 1)
    result = pathcut.analyze(markov.model({"s": 0}, rules, "s == 1"))
    assert (result["life"]["mttf"], result["life"]["gamma_life"]) == (math.inf, close(-math.log(0.6) / 2))
    assert "Failure may never come, so the mean time to it is infinite." in result["warnings"]


LATTICES = {
    "rare": ([5, 4, 4], [(1e-3, 0.5), (2e-3, 1), (1e-3, 0.3)]),
    "stiff": ([6, 5, 3], [(100, 1e4), (1e-2, 0.1), (1e-5, 1e-4)]),
    "even": ([16, 14], [(1, 1), (0.05, 0.04)]),
}


def by_factors(name, time):
    """Independent counters all survive if each does."""
    logs = [
        math.log1p(-chance.q) if chance.q < 0.5 else math.log(chance.p or 1e-300)
        for side, rates in zip(*LATTICES[name], strict=True)
        for chance in [Analysis(markov.lattice([side], [rates], time=time)).chance]
    ]
    return math.exp(sum(logs)), -math.expm1(sum(logs))


@pytest.mark.parametrize(
    ("name", "time"), [("rare", 0.01), ("rare", 1e9), ("even", 500), ("even", 3e4), ("stiff", 0.1)]
)
def test_stepping_keeps_the_digits_too(name, time, monkeypatch):
    expected = by_factors(name, time)
    monkeypatch.setattr(squaring, "MAX_STATES", 20)
    analysis = Analysis(markov.lattice(*LATTICES[name], time=time))
    assert tuple(analysis.chance) == close(expected, 1e-8)
    assert analysis.notes == []


@pytest.mark.parametrize("is_factored", [True, False])
@pytest.mark.parametrize(
    ("name", "time"), [("stiff", 1e3), ("stiff", 1e6), ("even", 500), ("rare", 3e10), ("rare", 1e15)]
)
def test_krylovs_method_meets_the_error_that_it_states(name, time, is_factored, monkeypatch):
    expected = by_factors(name, time)
    monkeypatch.setattr(squaring, "MAX_STATES", 20)
    monkeypatch.setattr(stepping, "_USUAL_WORK", 1)
    monkeypatch.setattr(krylov.Krylov, "work", 0)
    monkeypatch.setattr(implicit_step, "is_narrow", lambda _rates: is_factored)
    analysis = Analysis(markov.lattice(*LATTICES[name], time=time))
    assert tuple(analysis.chance) == pytest.approx(expected, abs=1e-6)
    assert "estimated error below 1e-6" in analysis.notes[0]


def test_the_methods_for_large_chains_agree_with_those_for_small_ones(monkeypatch):
    project = markov.lattice(*LATTICES["even"], time=200)
    small = Analysis(project)
    expected = small.life.gamma_life, small.availability().at_time.q, *small.state_graph().at_time
    monkeypatch.setattr(squaring, "MAX_STATES", 20)
    life._recent.clear()
    large = Analysis(project)
    assert (large.life.gamma_life, large.availability().at_time.q, *large.state_graph().at_time) == close(
        expected, 1e-8
    )


@pytest.mark.parametrize("rates", [[(1e-3, 0.5)] * 3, [(300, 1e4), (1e-2, 0.1), (1e-5, 1e-4)], [(1, 1)] * 3])
def test_iteration_agrees_with_elimination_and_says_that_it_was_used(rates, monkeypatch):
    project = markov.lattice([11, 10, 9], rates, time=0)
    exact = Analysis(project)
    weights = [[(up / down) ** n for n in range(side + 1)] for side, (up, down) in zip([11, 10, 9], rates, strict=True)]
    unavailability = -math.expm1(sum(math.log1p(-each[-1] / sum(each)) for each in weights))
    mean = exact.mttf
    assert (exact.availability().steady.q, exact.notes) == (close(unavailability), [])
    life._recent.clear()
    monkeypatch.setattr(elimination, "_MAX_WORK", 1.2e7 / 4)
    iterated = Analysis(project)
    assert (iterated.mttf, iterated.availability().steady.q) == close((mean, unavailability), 1e-8)
    assert "found by iteration" in iterated.notes[0]


def test_squaring_is_the_last_resort_and_beyond_it_the_mean_time_is_still_given(monkeypatch):
    project = markov.lattice(*LATTICES["stiff"])
    mean, chance = Analysis(project).mttf, tuple(Analysis(project).chance)
    life._recent.clear()
    for module, name, value in (squaring, "MAX_STATES", 20), (stepping, "_USUAL_WORK", 1), (stepping, "_MOST_WORK", 1):
        monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(krylov, "_LAST_BAND", 1)
    monkeypatch.setattr(krylov.Krylov, "work", 0)
    assert tuple(Analysis(project).chance) == close(chance)
    life._recent.clear()
    monkeypatch.setattr(stepping, "_MAX_SQUARED", 0)
    with pytest.raises(TooLargeError, match="too large to follow"):
        pathcut.analyze(project)
    result = pathcut.analyze(project, only=["life"])
    assert ("P" in result, result["life"]) == (False, {"mttf": mean})
    assert result["warnings"][0].startswith("P and Q are left out")


def test_curves_at_any_time_from_none_to_forever():
    system = Analysis(markov.lattice([2], [(1e-5, 1e4)])).system
    p, q = system.at(np.array([0, 1e-100, 1e14, 1e100]))
    assert (list(p), list(q)) == (close([1, 1, math.exp(-1), 0], 1e-8), close([0, 0, 1 - math.exp(-1), 1], 1e-8))
    assert q[1] == pytest.approx(5e-211, rel=1e-12, abs=0)
