import math
import random
import statistics

import numpy as np
import pytest
from scipy import stats

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.engine.lives import markov
from pathcut.engine.lives.groups import group_life
from support import models
from support.group_simulation import lifetime

UNITS = {
    "A": {"rate": 0.001},
    "B": {"rate": 0.0025},
    "C": {"rate": 0.0004},
    "W": {"law": "weibull", "shape": 1.8, "scale": 900},
    "I": {"law": "weibull", "shape": 0.6, "scale": 700},
    "N": {"law": "normal", "mean": 600, "sd": 300},
    "L": {"law": "lognormal", "mu": 6.3, "sigma": 0.7},
    "M": {"law": "gamma", "shape": 2.5, "scale": 300},
    "R": {"law": "rayleigh", "scale": 500},
    "P": {"units": ["A", "W"]},
}
RUNS = 20_000


def analysed(units, time=1000, extra=UNITS, **group):
    return pathcut.analyze(models.single({**extra, "G": {"units": list(units), **group}}, time))


@pytest.mark.parametrize(
    ("units", "group", "method"),
    [
        ("ABC", {"need": 2}, ""),
        ("ABC", {"dormancy": 0}, ""),
        ("ABCA", {"dormancy": 0.4, "switch": 0.8}, ""),
        ("ABCAB", {"need": 2, "dormancy": 0.3, "switch": 0.7, "switch_once": True}, ""),
        ("BAB", {"switch": 0.6}, ""),
        ("ABC", {"load": [1, 2, 5]}, ""),
        ("WN", {"switch": 0.7}, ""),
        *[(units, {"dormancy": 0}, "integrated") for units in ("WW", "III", "NLM", "PP")],
        ("RIN", {"dormancy": 0.5, "switch": 0.8}, "integrated"),
        ("WAL", {"switch": 0.7}, "integrated"),
        ("WW", {"dormancy": 0.2, "switch": 0.5, "switch_once": True}, "integrated"),
        ("WMN", {"need": 2, "dormancy": 0.5, "switch": 0.9}, "integrated"),
        ("WMWWW", {"need": 2, "dormancy": 0, "switch": 0.9}, "integrated"),
        ("WIN", {"need": 2, "load": [0.5, 3]}, "integrated"),
        ("WIMN", {"need": 2, "dormancy": 0.3, "switch": 0.8}, "simulated"),
        ("WLP", {"load": [1, 2, 4]}, "simulated"),
    ],
)
def test_groups_agree_with_an_independent_simulation(units, group, method):
    result, rng = analysed(units, **group), random.Random(units)
    lives = [lifetime(rng, {**UNITS, "G": {"units": units, **group}}, "G") for _ in range(RUNS)]
    p = sum(life > 1000 for life in lives) / RUNS
    assert result["P"] == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / RUNS))
    assert result["P"] + result["Q"] == pytest.approx(1, abs=1e-7)
    assert result["life"]["mttf"] == pytest.approx(
        statistics.mean(lives), abs=4 * statistics.stdev(lives) / math.sqrt(RUNS)
    )
    on_the_method = [warning for warning in result["warnings"] if "critical probability" not in warning]
    assert [method in warning for warning in on_the_method] == [True] * bool(method)


@pytest.mark.parametrize("shape", [0.4, 3, 400])
@pytest.mark.parametrize("time", [1e-3, 0.7, 1, 2])
def test_cold_gamma_units_add_up_to_a_gamma_life(shape, time):
    unit, exact = (
        {"law": "gamma", "shape": shape, "scale": 1 / (4 * shape)},
        stats.gamma(4 * shape, scale=1 / (4 * shape)),
    )
    result = analysed("UUUU", time, {"U": unit}, dormancy=0)
    assert (result["P"], result["Q"]) == pytest.approx((exact.sf(time), exact.cdf(time)), abs=1e-8)
    assert (result["life"]["mttf"], result["life"]["gamma_life"]) == pytest.approx((1, exact.isf(0.9)), rel=1e-7)
    assert result["life"]["density"] == pytest.approx(exact.pdf(time), rel=1e-4, abs=1e-8)
    if shape < 10:
        assert result["Q"] == pytest.approx(exact.cdf(time), rel=1e-6, abs=0)


def test_the_integrals_agree_with_the_chain_where_both_apply(monkeypatch):
    group = {"dormancy": 0.3, "switch": 0.9}
    exact = analysed("ABCB", **group)
    monkeypatch.setattr(markov, "MAX_STATES", 0)
    group_life.cache_clear()
    numerical = analysed("ABCB", **group)
    group_life.cache_clear()
    assert "estimated at under" in numerical["warnings"][0]
    assert (numerical["P"], numerical["life"]["mttf"]) == pytest.approx((exact["P"], exact["life"]["mttf"]), rel=1e-8)


def test_a_cold_group_keeps_the_digits_of_a_tiny_q():
    assert analysed("U" * 10, 1, {"U": {"rate": 1e-20}}, dormancy=0)["Q"] == pytest.approx(
        1e-200 / math.factorial(10), rel=1e-12, abs=0
    )


@pytest.mark.parametrize("law", [{}, {"law": "weibull", "shape": 2}])
def test_units_whose_lives_differ_by_a_factor_of_1e9(law):
    extra = {name: {**law, "scale" if law else "mttf": size} for name, size in (("F", 1e-3), ("S", 1e6))}
    mean = (2e-3 + 1e6) * (math.gamma(1.5) if law else 1)
    assert analysed("FSF", 1e5, extra, dormancy=0)["life"]["mttf"] == pytest.approx(mean, rel=1e-8)


def test_a_fixed_p_in_cold_standby_is_taken_as_exponential_and_says_so():
    result = analysed("UU", extra={"U": {"p": 0.8}}, dormancy=0)
    assert result["P"] == pytest.approx(0.8 * (1 - math.log(0.8)))
    assert ("taken as an exponential life" in result["warnings"][0], "life" in result) == (True, False)
    mixed = analysed("UA", extra={"U": {"p": math.exp(-1)}, "A": {"rate": 0.001}}, dormancy=0)
    assert (mixed["P"], "mttf" in mixed["life"]) == (pytest.approx(2 / math.e), False)


@pytest.mark.parametrize("dead", [{"p": 0}, {"state": "failed"}])
@pytest.mark.parametrize("unit", ["A", "W"])
def test_a_dead_unit_adds_nothing(dead, unit):
    alone = analysed(unit)["P"]
    assert analysed(["X", unit, "X"], extra={**UNITS, "X": dead}, dormancy=0)["P"] == pytest.approx(alone, abs=1e-8)


def test_a_q_of_zero_is_not_called_an_underflow_where_it_is_none():
    assert analysed("ZZ", extra={"Z": {"rate": 0}}, dormancy=0)["warnings"] == []
    assert ["simulated" in note for note in analysed("WWWWW", 1, need=3, dormancy=0.5)["warnings"]] == [True]


def test_a_common_cause_of_units_is_not_dropped_in_silence():
    components = {**models.equal("AB"), "G": {"units": ["A", "B"]}}
    project = models.single(components, common_causes={"c": {"members": ["A", "B"], "beta": 0.1}})
    assert "outside the common cause of “A”" in pathcut.analyze(project)["warnings"][0]


def test_each_unit_is_an_independent_copy_of_a_whole_diagram():
    components = {"A": {"rate": 0.001}, "S": {"diagram": "Pair"}, "G": {"units": ["S", "S"], "dormancy": 0}}
    diagrams = (
        models.scheme_data("in>G G>A A>out", components),
        models.scheme_data("in>A in>A' A>out A'>out", components, name="Pair"),
    )
    result = pathcut.analyze(pathcut.build(models.project_data(components, *diagrams, time=1000)))
    assert result["P"] == pytest.approx(2 / math.e**2, abs=1e-8)


def test_a_simulated_interval_holds_the_true_value():
    life = Analysis(
        models.single({"U": {"law": "gamma", "shape": 2, "scale": 400}, "G": {"units": ["U"] * 3, "load": [2, 2, 2]}})
    ).system.parts[0]
    low, high = (float(word.rstrip(",")) for word in life.accuracy(700).split("between ")[1].split()[:3:2])
    assert low < stats.gamma(2, scale=400).cdf(1400) ** 3 < high < low + 0.004
    assert np.all(np.diff(life.at(np.linspace(0, 5000, 50))[0]) <= 0)


def test_repair_is_followed_in_a_hot_group_and_declined_in_a_cold_one():
    extra = {"U": {"rate": 0.01, "repair_rate": 0.99}}
    assert analysed("UU", extra=extra)["availability"]["steady_unavailability"] == pytest.approx(1e-4)
    cold = analysed("UU", extra=extra, dormancy=0)
    assert ("availability" in cold, "repair in “G”" in cold["warnings"][0]) == (False, True)


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ({"rate": -1}, "“rate” cannot be negative"),
        ({"mttf": 0}, "“mttf” must be above 0"),
        ({"rate": 1, "mttr": 1, "repair_rate": 1}, "does not go with"),
        ({"p": 0.9, "mttr": 1}, "“mttr” does not go with “p”"),
        ({"law": "weibull", "shape": 1}, "“scale” is missing"),
        ({"law": "normal", "mean": 1, "sd": 1, "shape": 1}, "“shape” does not go with “normal”"),
        ({"q_open": 0.6, "q_short": 0.5}, "q_open \\+ q_short"),
        ({"units": ["A", "A"], "need": 3}, "“need” must be"),
        ({"units": []}, "from 1 to"),
        ({"units": ["Z"]}, "no component “Z”"),
        ({"units": ["A", "G"]}, "contains itself: G → G"),
        ({"units": ["A", "S"]}, "contains itself: Scheme → G → S → Scheme"),
        ({"units": ["A", "A"], "dormancy": 2}, "dormancy must be between"),
        ({"units": ["A", "A"], "load": [1]}, "a factor for each"),
        ({"units": ["A", "A"], "load": [1, 2], "switch": 0.5}, "does not go with"),
        ({"units": ["D", "D"], "dormancy": 0}, "only be in a hot group"),
        ({"rate": 1, "exposure": -1}, "“exposure” cannot be negative"),
    ],
)
def test_impossible_data_is_refused_by_name(law, message):
    components = {"A": {"rate": 1}, "D": {"q_open": 0.1, "q_short": 0.1}, "S": {"diagram": "Scheme"}, "G": law}
    with pytest.raises(pathcut.PathcutError, match=message) as refusal:
        pathcut.analyze(models.single(components))
    assert "G" in str(refusal.value)
