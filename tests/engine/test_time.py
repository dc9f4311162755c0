import math
import random

import pytest
from scipy import integrate, stats

import pathcut
from pathcut.engine.analysis import Analysis
from support import brute_force, models
from support.random_models import random_project


@pytest.mark.parametrize("share", [1e-12, 0.3, 0.999999])
@pytest.mark.parametrize(
    ("law", "exact"),
    [
        ({"mttf": 250}, stats.expon(scale=250)),
        *[({"law": "weibull", "shape": k, "scale": 1e3}, stats.weibull_min(k, scale=1e3)) for k in (0.3, 1.5, 60)],
        *[
            ({"law": "normal", "mean": 900, "sd": sd}, stats.truncnorm(-900 / sd, math.inf, 900, sd))
            for sd in (0.1, 100)
        ],
        *[({"law": "lognormal", "mu": -2, "sigma": s}, stats.lognorm(s, scale=math.exp(-2))) for s in (0.5, 4)],
        ({"law": "gamma", "shape": 0.5, "scale": 40}, stats.gamma(0.5, scale=40)),
        ({"law": "rayleigh", "scale": 7}, stats.rayleigh(scale=7)),
    ],
)
def test_life_laws(law, exact, share):
    time = float(exact.ppf(share))
    result = pathcut.analyze(models.single({"G": law}, time, gamma=99.9))
    assert (result["P"], result["Q"]) == pytest.approx((exact.sf(time), exact.cdf(time)), rel=1e-7, abs=0)
    expected = {"mttf": exact.mean(), "gamma": 99.9, "gamma_life": exact.ppf(0.001), "density": exact.pdf(time)}
    assert result["life"] == pytest.approx(
        expected | {"failure_rate": exact.pdf(time) / exact.sf(time)}, rel=1e-7, abs=0
    )


def test_a_wide_normal_law_starts_at_one_and_keeps_its_early_digits():
    result = pathcut.analyze(models.single({"G": {"law": "normal", "mean": 100, "sd": 100}}, 1e-12))
    assert result["Q"] == pytest.approx(1e-14 * stats.norm.pdf(1) / stats.norm.cdf(1), rel=1e-9, abs=0)


def timed(links, components, time=1, **more):
    return pathcut.build(models.project_data(components, models.scheme_data(links, components), time=time, **more))


def test_mean_life_where_rates_differ_by_1e9():
    a, b, c = 1e3, 1e-6, 2e-6
    result = pathcut.analyze(timed("in>1 in>2 1>3 2>3 3>out", {"1": {"rate": a}, "2": {"rate": b}, "3": {"rate": c}}))
    assert result["life"]["mttf"] == pytest.approx(1 / (a + c) + 1 / (b + c) - 1 / (a + b + c), rel=1e-9)


def test_a_system_that_may_never_fail_has_an_infinite_mean_life():
    life = pathcut.analyze(timed("in>1 in>2 1>out 2>out", {"1": {"rate": 1}, "2": {"rate": 0}}))["life"]
    assert (life["mttf"], life["gamma_life"]) == (math.inf, math.inf)


def test_a_fixed_probability_leaves_the_mean_life_out_with_the_reason():
    project = timed("in>1 1>2 2>out", {"1": {"rate": 1e-15}, "2": {"p": 0.5}})
    result = pathcut.analyze(project)
    assert result["life"] == pytest.approx({"density": 5e-16, "failure_rate": 1e-15}, rel=1e-12, abs=0)
    assert "The p of “2” does not change" in result["warnings"][0]
    assert "Nothing in the diagram changes" in pathcut.analyze(models.bridge(), only=["life"])["warnings"][0]


def test_a_life_law_needs_a_mission_time():
    with pytest.raises(pathcut.PathcutError, match="“1” has a life law"):
        pathcut.analyze(models.scheme("in>1 1>out", {"1": {"rate": 1}}))


@pytest.mark.parametrize("seed", range(25))
def test_time_measures_of_random_systems_against_brute_force(seed):
    data, rng = random_project(seed, negation=False), random.Random(seed)
    rates = {
        name: (rng.uniform(0.2, 3), rng.uniform(1, 9))
        for name, law in data["components"].items()
        if {"p", "q"} & set(law)
    }

    def solved(q):
        return brute_force.solve(
            data | {"components": data["components"] | {name: {"q": q(*rates[name])} for name in rates}}
        )["P"]

    def p_at(time):
        return solved(lambda rate, _: -math.expm1(-rate * time))

    laws = {name: {"rate": rate, "repair_rate": repair} for name, (rate, repair) in rates.items()}
    result = pathcut.analyze(pathcut.build(data | {"time": 0.4, "components": data["components"] | laws}))
    assert result["P"] == pytest.approx(p_at(0.4))
    if 0 < p_at(0.4) < 1 - 1e-12:
        assert result["life"]["density"] == pytest.approx((p_at(0.3999) - p_at(0.4001)) / 0.0002, rel=1e-5)
        assert p_at(result["life"]["gamma_life"]) == pytest.approx(0.9, rel=1e-9)
        assert result["availability"]["steady"] == pytest.approx(solved(lambda a, b: a / (a + b)))
        assert result["availability"]["at_time"] == pytest.approx(
            solved(lambda a, b: -a / (a + b) * math.expm1(-(a + b) * 0.4))
        )
        if seed < 5:
            assert result["life"]["mttf"] == pytest.approx(integrate.quad(p_at, 0, 120, points=[1, 10])[0], rel=1e-7)


@pytest.mark.parametrize("seed", range(60))
def test_importance_against_brute_force(seed):
    data = random_project(seed)
    uncertain = [name for name, law in data["components"].items() if {"p", "q"} & set(law)]

    def q_with(changes):
        return brute_force.solve(
            data | {"components": data["components"] | {name: {"q": q} for name, q in changes.items()}}
        )["Q"]

    total, even, project = q_with({}), dict.fromkeys(uncertain, 0.5), pathcut.build(data)
    for name, found in pathcut.analyze(project, only=["importance"])["importance"].items():
        q, bad, good = project.chances([name])[name].q, q_with({name: 1}), q_with({name: 0})
        expected = {"birnbaum": bad - good, "structural": q_with(even | {name: 1}) - q_with(even | {name: 0})}
        if total:
            expected |= {"criticality": (bad - good) * q / total, "diagnostic": bad * q / total, "raw": bad / total}
            expected["rrw"] = total / good if good else math.inf
        assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-12)


def test_a_huge_rrw_keeps_its_digits():
    project = models.tree({"T": "or A G", "G": "and B C"}, {"A": {"q": 0.1}, "B": {"q": 1e-20}, "C": {"q": 1e-20}})
    assert pathcut.analyze(project)["importance"]["A"]["rrw"] == pytest.approx(1e39, rel=1e-12)


PAIR = "in>1 in>2 1>out 2>out"
CAUSE = {"common_causes": {"fire": {"members": ["1", "2"], "beta": 0.1}}}


def test_a_common_cause_takes_its_share_of_a_fixed_q():
    project = timed(PAIR, models.equal("12", q=0.2), **CAUSE)
    result = pathcut.analyze(project)
    assert (result["Q"], result["cuts"]["sets"]) == (pytest.approx(0.02 + 0.98 * 0.18**2), [["fire"], ["1", "2"]])
    # That one has failed makes it likelier that the other has too.
    assert Analysis(project).given_failed(["1"]).q == pytest.approx(result["Q"] / (1 - 0.98 * 0.82))


@pytest.mark.parametrize("law", [{"rate": 1}, {"law": "weibull", "shape": 1, "scale": 1}])
def test_a_common_cause_takes_its_share_of_a_failure_rate(law):
    result = pathcut.analyze(timed(PAIR, models.equal("12", **law), **CAUSE))
    assert (result["P"], result["life"]["mttf"]) == pytest.approx((2 * math.exp(-1) - math.exp(-1.9), 2 - 1 / 1.9))


def test_the_members_of_a_common_cause_must_be_alike():
    with pytest.raises(pathcut.PathcutError, match="“fire” must all have one"):
        pathcut.analyze(timed(PAIR, {"1": {"q": 0.1}, "2": {"q": 0.2}}, **CAUSE))
