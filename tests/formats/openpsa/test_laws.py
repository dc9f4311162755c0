import math
from dataclasses import replace

import pytest

import pathcut
from pathcut.model.common_causes import with_members
from pathcut.model.components import Exponential
from support.open_psa import A, B, T, define, group, model, par, x

P = par("p")


def with_p(expression, *more):
    return model(A, define("parameter", "p", 0.5), *more, a=expression)


@pytest.mark.parametrize(
    ("expression", "q"),
    [
        (x("sub", 1, P, x("sub", 0.3, P), x("neg", x("neg", 0.1))), 0.6),
        (x("div", P, x("div", 8, x("mul", P, 4)), x("add", P, P, 1)), 0.0625),
        (x("pow", x("pow", x("neg", P), 2), x("add", P, 1)), 0.125),
        (x("div", x("pi"), 4), math.pi / 4),
        *[
            (x(name, P), getattr(math, name)(0.5))
            for name in ("sin", "cos", "tan", "asin", "atan", "sinh", "tanh", "sqrt", "ceil", "floor")
        ],
        *[
            (x("div", x("abs", x(name, P)), 2), abs(getattr(math, name)(0.5)) / 2)
            for name in ("acos", "cosh", "exp", "log", "log10")
        ],
        (x("add", x("mod", -7, x("mul", P, 8)), 3.25), 0.25),
        (x("mean", x("min", P, 0.2), x("max", P, 0.2), 0.2), 0.3),
        *[(x(name, P, 0.5), q) for name, q in {"eq": 1, "df": 0, "lt": 0, "gt": 0, "leq": 1, "geq": 1}.items()],
        (x("eq", x("lt", P, 0.2), x("bool", value="false")), 1),
        (x("and", x("or", P), x("not", x("gt", P, 1))), 1),
        (x("ite", x("gt", P, 0), 0.3, x("div", 1, 0)), 0.3),
        (x("switch", *(x("case", x("leq", P, n / 100), n / 200) for n in range(100)), 1), 0.25),
        (x("add", *[x("div", P, 500)] * 400), 0.4),
        (x("mean", *[P, 0.1] * 200), 0.3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_operations(load, q_of, expression, q):
    assert q_of(load(with_p(expression))) == pytest.approx(q)


@pytest.mark.parametrize(
    ("expression", "q", "words"),
    [
        (x("uniform-deviate", 0.1, P), 0.3, "<uniform-deviate>"),
        (x("normal-deviate", P, 0.01), 0.5, "<normal-deviate>"),
        (x("lognormal-deviate", 0.01, 3, 0.95), 0.01, "<lognormal-deviate>"),
        (x("lognormal-deviate", -3, P), math.exp(-2.875), "<lognormal-deviate>"),
        (x("gamma-deviate", P, 0.1), 0.05, "<gamma-deviate>"),
        (x("beta-deviate", P, 2), 0.2, "<beta-deviate>"),
        (x("histogram", 10, x("bin", 40, 0.1), x("bin", 50, P)), 0.2, "as Open-PSA defines"),
        (x("histogram", 0, x("bin", 0.2, 3), x("bin", 0.4, 1)), 0.15, "as in SCRAM"),
    ],
)
def test_deviates_are_taken_at_their_mean_and_say_so(load, expression, q, words):
    result = pathcut.analyze(load(with_p(expression)))
    assert result["Q"] == pytest.approx(q)
    assert "at their mean" in result["warnings"][0]
    assert words in result["warnings"][-1]


def test_parameters_stay_parameters_under_names_that_expressions_take(load, q_of):
    named = [define("parameter", name, value) for name, value in {"stress-level": 2, "t": 1e-4, "and": 3}.items()]
    project = load(
        model(A, *named, a=x("mul", par("stress-level"), x("exponential", par("t"), T), x("div", par("and"), 10)))
    )
    assert list(project.parameters) == ["stress_level", "t_2", "_and"]
    changed = replace(project, parameters=project.parameters | {"stress_level": 1.0}, time=100.0)
    assert q_of(changed) == pytest.approx(0.3 * -math.expm1(-0.01))


@pytest.mark.parametrize(
    "expression",
    [
        x("exponential", 2e-4, par("now")),
        x("exponential", 1e-4, x("mul", 2, T)),
        x("GLM", 0, 2e-4, 0, T),
        x("sub", 1, x("exp", x("mul", x("neg", 2e-4), T))),
    ],
)
def test_an_exponential_life_is_seen_however_it_is_written(load, expression):
    project = load(model(A, define("parameter", "now", T), a=expression))
    assert project.components["a"].law == Exponential("rate", 2e-4)
    assert pathcut.analyze(project)["life"]["mttf"] == 5000


@pytest.mark.parametrize(
    ("expression", "q_at"),
    [
        (x("exponential", 1e-3, 24), lambda t: -math.expm1(-0.024)),
        (x("GLM", 0.1, 1e-3, 4e-3, T), lambda t: 0.2 - 0.1 * math.exp(-5e-3 * t)),
        (x("Weibull", 5000, 2, 200, T), lambda t: -math.expm1(-((max(t - 200, 0) / 5000) ** 2))),
        (x("periodic-test", 1e-4, 720, 100, T), lambda t: -math.expm1(-1e-4 * {50: 50, 820: 720, 8760: 20}[t])),
        (x("min", 1, x("mul", par("wear"), 2)), lambda t: min(t / 1000, 1)),
    ],
)
def test_laws_follow_the_time_also_after_saving(load, q_of, tmp_path, expression, q_at):
    pathcut.save(
        project := load(model(A, define("parameter", "wear", x("div", T, 2000)), a=expression)), tmp_path / "p.pathcut"
    )
    assert pathcut.load(tmp_path / "p.pathcut") == project
    for time in (50, 820, 8760):
        assert q_of(replace(project, time=float(time))) == pytest.approx(q_at(time))


@pytest.mark.parametrize(
    ("kind", "factors", "q", "cuts"),
    [
        ("beta-factor", [x("factor", 0.2, level=3)], 0.026272, 2),
        ("MGL", [0.2], 0.0178771, 5),
        ("MGL", [x("factor", 0.3, level=3), x("factor", 0.2, level=2)], 0.0203331, 6),
        ("alpha-factor", [0.7, 0.2, 0.1], 0.0393064, 6),
        ("phi-factor", [0.7, 0.2, 0.1], 0.037416, 6),
    ],
)
@pytest.mark.parametrize("law", [0.1, x("exponential", -math.log(0.9) / 8760, T)])
def test_common_causes_agree_with_figures_from_scram(load, tmp_path, law, kind, factors, q, cuts):
    project = load(model(x("and", A, B), group(kind, "abz", law, *factors), a=None, b=None))
    pathcut.save(project, tmp_path / "p.pathcut")
    result = pathcut.analyze(pathcut.load(tmp_path / "p.pathcut"))
    assert (result["Q"], result["cuts"]["count"]) == (pytest.approx(q, rel=1e-5), cuts)
    assert "life" not in result


def test_other_units_are_not_passed_over_in_silence(load):
    project = load(model(A, define("parameter", "p", 0.01, unit="years-1"), a=x("exponential", P, T)))
    assert "p (years-1)" in project.remarks[0]


DOUBLING = [define("parameter", f"d{n}", x("add", *[par(f"d{n + 1}") if n < 60 else T] * 2)) for n in range(61)]


def with_group(*arguments):
    return model(A, group(*arguments), a=None, b=None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_p(x("periodic-test", 1, 2, T)), "line 3: “<periodic-test>” cannot take this many arguments: 3"),
        (with_p(x("exponential", x("neg", P), T)), "line 3: element “a”: “rate” cannot be negative"),
        (with_p(x("periodic-test", P, P, P, 10, 0, 0, 11, 1, 1, 0, T)), "line 3: .*cannot last longer"),
        (with_p(x("log", x("neg", P))), "line 3: .*no finite value"),
        (with_p(x("exponential", P, x("system-mission-time", unit="years"))), "line 3: .*units are not converted"),
        (with_p(x("histogram", 5, x("bin", 4, P))), "line 3: .*bounds rise"),
        (
            with_p(par("u"), define("parameter", "u", par("v")), define("parameter", "v", par("u"))),
            "line 6: .*v → u → v",
        ),
        (with_p(par("d0"), *DOUBLING), "line \\d+: An expression may have at most"),
        (with_group("phi-factor", "ab", 0.1, 0.5, 0.6), "line 4: .*must add up to 1"),
        (with_group("MGL", "ab", 0.1, 0.5, 0.6), "line 4: .*from 1 to 1 factors, but it has 2"),
        (with_group("MGL", "abz", 0.1, x("factor", 0.5, level=3)), "line 4: .*from 2 with no gap"),
        (with_group("MGL", "ab", 0.1, x("exponential", 1, T)), "line 4: .*cannot depend on the mission time"),
        (with_group("MGL", "aba", 0.1, 0.1), "line 4: “a” is in a common-cause group already"),
        (with_group("MGL", "abdefghijklmnop", 0.1, *[0.1] * 14), "line 4: .*more than 4095 ways"),
        (with_group("gamma", "ab", 0.1, 0.1), "line 4: “model” is “gamma”"),
    ],
    ids=lambda value: value[-40:],
)
def test_refusals(load, text, message):
    with pytest.raises(pathcut.PathcutError, match=message):
        load(text)


def test_an_event_of_a_common_cause_leads_to_its_members(load):
    project = load(with_group("MGL", "abz", 0.1, 0.2, 0.3))
    assert with_members(project, ["g[a+z]", "c"]) == {"g[a+z]", "a", "z", "c"}
    assert with_members(project, ["g"]) == {"g", "a", "b", "z"}
