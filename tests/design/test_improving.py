import json
import math
import pickle
import random
from dataclasses import replace

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.base.resources import RESOURCES
from pathcut.design.improving.parts import elements_of, whole_of
from pathcut.design.improving.placing import with_spare
from pathcut.drawing.layout import is_tidy
from pathcut.editing.arranging import prepared
from pathcut.editing.improve import apply
from pathcut.engine.analysis import Analysis
from pathcut.formats.project_writer import project_bytes
from pathcut.model.components import Component, Fixed
from pathcut.model.studies.improve import Improvement
from pathcut.solutions.formulas import evaluated
from pathcut.solutions.subject import exactly
from pathcut.studies.improve import work
from support import brute_force, models
from support.random_models import random_project, random_structure


def improve(project, **settings):
    """The findings, and the project after each offer."""
    study = Improvement(**settings)
    findings = pickle.loads(pickle.dumps(list(work(project, study))[-1]))
    for equation in (each for step in findings.steps for each in step.equations):
        if equation.expression is not None and equation.with_numbers:
            assert float(evaluated(equation.expression, exactly)) == pytest.approx(equation.result.value, rel=1e-7)
    ready = prepared(project)
    return findings, [apply(ready, study, offer.change).project for offer in findings.answer.offers]


def with_q(text, **q):
    project = models.typed(text)
    return project.with_components({name.lstrip("_"): Component(Fixed("q", value)) for name, value in q.items()})


def as_data(project):
    return json.loads(project_bytes(project))


def test_the_coursework_needs_a_lower_rate_or_two_of_seven():
    project = pathcut.load(RESOURCES / "examples" / "longer-life.pathcut")
    findings, (better, spares) = improve(project, life_factor=1.5)
    facts = findings.answer.facts
    assert facts["before"]["gamma_life"] == pytest.approx(1886265, rel=1e-6)
    assert facts["better"]["components"] == {name: {"rate": 3.2529e-7} for name in ("12", "13", "14", "15")}
    assert [(each["name"], each["need"], each["units"]) for each in facts["spares"]["added"]] == [
        ("16", 2, 5),
        ("17", 2, 6),
        ("18", 2, 7),
    ]
    for key, changed in (("better", better), ("spares", spares)):
        assert Analysis(changed).measures.life.gamma_life == pytest.approx(facts[key]["gamma_life"], rel=1e-12)
        assert facts[key]["gain"]["gamma_life"] >= 1.5
    (voter,) = (key for key, node in spares.diagram().nodes.items() if node.need == 2)
    assert sum(link.target == voter for link in spares.diagram().links) == 7
    assert is_tidy(spares.diagram(), spares)
    original, *improved = (line for line in findings.answer.graphs[0].lines if line.look == "curve")
    assert len(improved) == 2
    assert all(new > old for line in improved for new, old in zip(line.ys[1:], original.ys[1:], strict=True))


@pytest.mark.parametrize("seed", range(80))
def test_a_spare_in_any_structure_acts_as_a_copy_of_its_element(seed):
    data = random_project(seed)
    project = pathcut.build(data)
    for name in random.Random(seed).choices(sorted(elements_of(whole_of(project, "Main"))) or [None], k=2):
        if name is None:
            return
        before, placed = as_data(project), with_spare(project, "Main", name)
        project = placed.project
        q = project.chances([name])[name].q
        before["components"][name] = {"q": q * q}
        pair, found = brute_force.solve(before)["Q"], brute_force.solve(as_data(project))["Q"]
        if placed.vote is None:
            assert found == pytest.approx(pair, abs=1e-12)
        elif not Analysis(project).system.has_negation:
            assert found <= pair + 1e-12


@pytest.mark.parametrize("seed", range(20))
def test_each_offer_gives_what_it_promised(seed):
    project = pathcut.build(random_project(seed)) if seed % 4 else models.typed(random_structure(seed))
    analysis = Analysis(project)
    if not 1e-9 < analysis.chance.q < 1 - 1e-9:
        return
    findings, changed = improve(project, target_q=(allowed := analysis.chance.q * 0.6))
    facts = findings.answer.facts
    promises = [facts[key] for key in ("better", "spares") if facts[key]]
    assert facts["better"] or facts["limit"]["Q"] >= allowed * (1 - 1e-6)
    for promise, new in zip(promises, changed, strict=True):
        q = brute_force.solve(as_data(new))["Q"] if len(new.components) <= 11 else Analysis(new).chance.q
        assert q == pytest.approx(promise["Q"], rel=1e-10)
        assert (q <= allowed * (1 + 1e-9)) == promise.get("reached", True)
    if facts["better"]:
        assert facts["better"]["Q"] == pytest.approx(allowed, rel=2e-3)
    if facts["spares"]:
        *earlier, last = (each["Q"] for each in facts["spares"]["added"])
        assert last == pytest.approx(facts["spares"]["Q"], rel=1e-10)
        assert all(q > allowed for q in earlier)


def test_the_weak_part_of_a_series_is_its_least_reliable_and_the_user_may_choose_another():
    project = with_q("1 * (2 + 3) * 4", _1=0.02, _2=0.3, _3=0.3, _4=0.05)
    findings, (better, _spares) = improve(project, target=0.86)
    assert findings.answer.facts["elements"] == ["2", "3"]
    assert better.chances(["2"])["2"].q == pytest.approx(math.sqrt(1 - 0.86 / 0.98 / 0.95), rel=1e-4)
    findings, (better, spares) = improve(project, target=0.86, elements=("4",))
    assert better.chances(["4"])["4"].p == pytest.approx(0.86 / 0.98 / 0.91, rel=1e-5)
    assert Analysis(spares).chance.p == pytest.approx(0.98 * 0.91 * (1 - 0.05**2))


def test_where_one_part_is_not_enough_more_are_taken():
    findings, changed = improve(with_q("1 * 2 * 3", _1=0.1, _2=0.08, _3=0.001), target=0.95)
    assert findings.answer.facts["elements"] == ["1", "2"]
    assert "The weakest part, 1, is not enough" in " ".join(findings.answer.summary)
    assert [Analysis(each).chance.p >= 0.95 for each in changed] == [True, True]


def test_an_unreachable_target_says_so_and_gives_the_best():
    findings, (spares,) = improve(with_q("1 * 2", _1=0.1, _2=0.2), target=0.9, elements=("2",))
    facts = findings.answer.facts
    assert (facts["reached"], facts["better"], facts["limit"]["P"]) == (False, None, pytest.approx(0.9))
    assert "cannot be reached with 2 alone" in findings.answer.summary[0]
    assert "fall short" in findings.answer.offers[0].title
    assert 0.899 < Analysis(spares).chance.p < 0.9


def test_spares_stop_at_their_limit_and_say_so():
    findings, _changed = improve(models.single({"G": {"p": 0.01}}), target=0.9)
    assert "100 spares, the most that are tried" in findings.answer.summary[0]
    assert findings.answer.facts["spares"]["P"] == pytest.approx(1 - 0.99**101)


def test_a_target_that_is_met_changes_nothing():
    findings, changed = improve(models.typed("1 * 2"), target=0.81)
    assert (findings.answer.summary[0], changed) == ("The target is met already.", [])


@pytest.mark.parametrize(
    "law",
    [
        {"mttf": 3000, "mttr": 5},
        {"rate": "2 * base"},
        {"law": "weibull", "shape": 2.5, "scale": 2000},
        {"law": "normal", "mean": 2000, "sd": 700},
        {"law": "lognormal", "mu": 7.5, "sigma": 0.8},
        {"law": "gamma", "shape": 2, "scale": "1 / base"},
        {"law": "rayleigh", "scale": 1500},
        {"units": ["U", "U"], "dormancy": 0, "switch": 0.99},
    ],
)
def test_a_life_of_any_law_is_stretched_by_the_factor(law):
    project = models.single({"G": law, "U": {"rate": 1e-3}}, parameters={"base": 1e-4})
    findings, changed = improve(project, life_factor=2)
    assert findings.answer.facts["better"]["factor"] == pytest.approx(0.5)
    old, better, spares = (Analysis(each).measures.life.gamma_life for each in (project, *changed))
    assert better == pytest.approx(2 * old, rel=1e-4)
    assert min(better, spares) >= 2 * old * (1 - 1e-9)
    assert ("base" in str(changed[0].components["G"].law)) == ("base" in str(law))


@pytest.mark.parametrize(
    "law",
    [
        {"successes": 90, "trials": 100},
        {"p": "1 - base"},
        {"q": 1e-12},
        {"rate": 1e-3, "exposure": 100},
        {"q_open": 0.1, "q_short": 0.001},
        {"law": "periodic_test", "rate": 1e-4, "interval": 720},
        {"law": "formula", "q": "base * t / 10000"},
    ],
)
def test_q_of_any_other_data_is_cut_to_the_target(law):
    project = models.single({"G": law}, parameters={"base": 0.1})
    allowed = Analysis(project).chance.q / 4
    better, spares = (Analysis(each).chance.q for each in improve(project, target_q=allowed)[1])
    assert allowed * (1 - 2e-4) < better <= allowed * (1 + 1e-9)
    assert spares <= allowed


def test_in_a_tree_a_vote_grows_and_an_event_gets_an_and_gate():
    components = {**models.equal("ABC", q=0.1), "D": {"q": 0.02}}
    project = models.tree({"Top": "or Pumps D", "Pumps": "2 A B C"}, components)
    _findings, (_better, spares) = improve(project, target_q=0.005)
    gates = spares.diagram().gates
    assert (gates["Pumps"].inputs, gates["Pumps"].at_least) == (("A", "B", "C", "A′"), 3)
    pair = gates[gates["Top"].inputs[1]]
    assert (pair.type, pair.inputs) == ("and", ("D", "D′"))


def test_spares_share_a_common_cause_and_cannot_get_past_it():
    causes = {"Fire": {"members": ["A", "B"], "beta": 0.1}}
    data = models.project_data(models.equal("AB", q=0.1), models.tree_data({"Top": "and A B"}), common_causes=causes)
    findings, (better, spares) = improve(pathcut.build(data), target_q=0.005)
    assert "but not with spares" in findings.answer.summary[0]
    assert Analysis(better).chance.q == pytest.approx(0.005, rel=1e-4)
    assert Analysis(spares).chance.q == pytest.approx(0.01, rel=0.01)
    assert set(spares.common_causes["Fire"].members) == set(spares.components)


def test_the_end_of_a_channel_gets_a_twin_and_no_second_vote():
    _findings, (_better, spares) = improve(models.typed("2of(1 * 2, 3 * 4, 5 * 6)"), target=0.92, elements=("2",))
    a, b = 0.9 * 0.99, 0.81
    assert Analysis(spares).chance.p == pytest.approx(b * b + 2 * a * b * (1 - b))


def test_spares_for_neighbours_meet_in_a_junction():
    _findings, (_better, spares) = improve(models.typed("1 * 2"), target=0.98)
    assert len(spares.diagram().links) == 8
    assert sum(node.is_junction for node in spares.diagram().nodes.values()) == 3


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "just one goal"),
        ({"target": 1.0}, "below 1"),
        ({"life_factor": 0.5}, "above 1"),
        ({"life_factor": 2}, "Give a required P"),
        ({"target": 0.999, "elements": ("11",)}, "no component “11”"),
        ({"target": 0.999, "elements": ("idle",)}, "no element of this system"),
    ],
)
def test_a_question_that_does_not_fit_is_refused(settings, words):
    project = models.bridge().with_components({"idle": Component(Fixed("p", 0.5))})
    with pytest.raises(PathcutError, match=words):
        improve(project, **settings)


def test_an_unfinished_scheme_is_refused():
    project = models.typed("1 * 2")
    with pytest.raises(PathcutError, match="Scheme"):
        improve(project.with_diagram(replace(project.diagram(), links=())), target=0.9)


def test_the_three_systems_are_tabulated_at_round_times_and_the_conclusion_names_both_changes():
    project = pathcut.load(RESOURCES / "examples" / "longer-life.pathcut")
    findings, changed = improve(project, life_factor=1.5)
    rows = findings.steps[-1].table.rows
    time, *cells = rows[0]
    systems = (Analysis(replace(each, time=float(time))) for each in (project, *changed))
    assert len(rows) == 11
    assert list(map(float, cells)) == pytest.approx([each.chance.p for each in systems], abs=1e-4)
    assert all(words in " ".join(findings.answer.conclusion) for words in ("12, 13, 14, 15", "2 of 7"))
