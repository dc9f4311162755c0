import math
import random
from dataclasses import replace

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.editing import names, state_rules
from pathcut.editing.arranging import prepared
from pathcut.editing.named_numbers import entries_of, set_parameters, set_variables, typed_entries
from pathcut.editing.redundancy import Reserve, add_redundancy
from pathcut.editing.state_conversion import to_state_model
from pathcut.editing.state_templates import add_state_model
from pathcut.editing.typed_expressions import assignments_text, typed_assignments, typed_expression
from pathcut.engine.analysis import Analysis
from pathcut.model.components import CommonCause, Component, Exponential, Fixed
from pathcut.model.items import items_of
from pathcut.model.project import Project
from pathcut.model.studies.sweep import Sweep
from support import models

RATE, REPAIR = 0.002, 0.05


def template(name, **typed):
    settings = {"rate": RATE, "repair_rate": REPAIR, **typed}
    return add_state_model(Project(), name, {key: str(value) for key, value in settings.items()}).project


def with_parameters(project, **values):
    return replace(project, parameters={**project.parameters, **values})


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("0,5", 0.5),
        ("0,5 * up + 1,5е-3", "0.5 * up + 1.5e-3"),
        ("min(up, 2)", "min(up, 2)"),
        ("a = 1 И b ≥ 2 или не c <> 3", "a == 1 and b >= 2 or not c != 3"),
        ("a <= 1 && b != 2", "a <= 1 and b != 2"),
        ("і + 1", "і + 1"),
        ("up * (", "up * ("),
    ],
)
def test_typed_expressions_take_the_notation_of_the_file(typed, kept):
    assert typed_expression(typed, known={"і"}) == kept


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("a=1,b:=min(a, 2)", "a = 1; b = min(a, 2)"),
        ("up--; spare += 2; b -= a + 1", "up = up - 1; spare = spare + 2; b = b - (a + 1)"),
        ("a = b * 0,5", "a = b * 0.5"),
        ("up - 1; a = 1; a = 2", "up - 1; a = 1; a = 2"),
    ],
)
def test_assignments_keep_all_that_was_typed(typed, shown):
    assert assignments_text(typed_assignments(typed)) == shown


def test_a_duplicated_unit_meets_its_closed_form():
    analysis = Analysis(template("duplicated"))
    b, c = 3 * RATE + REPAIR, 2 * RATE**2
    slow, fast = ((-b + sign * math.sqrt(b * b - 4 * c)) / 2 for sign in (1, -1))
    p = (slow * math.exp(fast * 1000) - fast * math.exp(slow * 1000)) / (slow - fast)
    assert analysis.chance.p == pytest.approx(p, rel=1e-9)
    assert analysis.measures.life.mttf == pytest.approx(b / c, rel=1e-9)
    assert analysis.measures.availability.steady.q == pytest.approx(c / (REPAIR**2 + 2 * RATE * REPAIR + c), rel=1e-9)


@pytest.mark.parametrize(("units", "need", "crews"), [(3, 2, 1), (5, 2, 2), (4, 4, 1), (6, 3, 6)])
def test_m_of_n_meets_the_formulas_of_birth_and_death(units, need, crews):
    measures = Analysis(template("m_of_n", units=units, need=need, crews=crews)).measures
    weights = [1.0]
    for failed in range(units):
        weights.append(weights[-1] * (units - failed) * RATE / (min(failed + 1, crews) * REPAIR))
    last = units - need
    mttf = sum(sum(weights[: k + 1]) / (weights[k] * (units - k) * RATE) for k in range(last + 1))
    assert measures.life.mttf == pytest.approx(mttf, rel=1e-9)
    assert measures.availability.steady.q == pytest.approx(sum(weights[last + 1 :]) / sum(weights), rel=1e-9)


@pytest.mark.parametrize(("dormancy", "switch"), [(0, 0.9), (0.3, 0.99), (1, 1), (0, 0)])
def test_standby_meets_its_closed_form(dormancy, switch):
    life = Analysis(template("standby", dormancy=dormancy, switch=switch)).measures.life
    onward, leaving = RATE * (switch + dormancy), RATE + REPAIR
    assert life.mttf == pytest.approx(
        (leaving + onward) / (RATE * (1 + dormancy) * leaving - onward * REPAIR), rel=1e-9
    )


def test_cold_standby_without_repair_is_a_poisson_sum():
    p = sum((0.9 * RATE * 1000) ** k / math.factorial(k) for k in range(4)) * math.exp(-RATE * 1000)
    assert Analysis(template("standby", units=4, switch="0,9", repair_rate=0)).chance.p == pytest.approx(p, rel=1e-9)


def test_a_second_template_has_parameters_of_its_own():
    first = template("duplicated")
    both = add_state_model(first, "duplicated", {"rate": "0.1"}).project
    assert Analysis(both, both.diagram_names[0]).chance == Analysis(first).chance
    assert Analysis(both, both.diagram_names[1]).chance.p < 1e-6


@pytest.mark.parametrize(("key", "text", "cause"), [("need", "4", "from 1 to 3"), ("rate", "-1", "negative")])
def test_a_bad_setting_is_named(key, text, cause):
    with pytest.raises(PathcutError, match=cause):
        template("m_of_n", **{key: text})


def converted(project, *chosen):
    project = prepared(project)
    return to_state_model(project, project.diagram(), items_of(project.diagram(), chosen)).project


@pytest.mark.parametrize("seed", range(40))
def test_any_group_keeps_its_p_and_gains_by_repair(seed):
    rng = random.Random(seed)
    units = rng.choices(rng.choice(["A", "AB", "ABC"]), k=rng.randint(2, 4))
    group = {"units": units, "need": rng.randint(1, len(units) - 1)}
    if seed % 4:
        group |= {"dormancy": rng.choice([0, 0.3, 1]), "switch": rng.choice([1, 0.8]), "switch_once": seed % 4 == 1}
    else:
        group["load"] = [1, 1.5, "up", 7]
    components = {"G": group, "A": {"rate": 4e-4}, "B": {"mttf": "1000 * up"}, "C": {"rate": "failure_rate"}}
    project = models.single(components, parameters={"up": 3, "failure_rate": 9e-4})
    before, after = Analysis(project), converted(project, "G")
    assert after.state_model_of("G") is not None
    assert Analysis(after).chance == pytest.approx(before.chance, rel=1e-8)
    assert Analysis(with_parameters(after, repair_rate=0.1)).chance.q < 0.999 * before.chance.q


def with_rates(structure):
    project = models.typed(structure)
    laws = {name: Component(Exponential("rate", 1e-4 * (1 + int(name) // 2))) for name in project.components}
    return replace(project.with_components(laws), time=1000.0)


@pytest.mark.parametrize(
    ("structure", "chosen"),
    [("1 * (2 + 3)", "23"), ("2of(1, 2, 3) * 4", "123"), ("(1 * 2 + 3 * 4) * 5", "1234"), ("1 + 2 + 3", "13")],
)
def test_a_selected_part_keeps_its_p(structure, chosen):
    project = with_rates(structure)
    after = converted(project, *chosen)
    name = {"23": "M(2; 3)", "123": "M(1; 2; 3)", "1234": "M(1…4)", "13": "M(1; 3)"}[chosen]
    assert after.components.keys() == project.components.keys() - set(chosen) | {name}
    assert after.components[name].label == f"State model of {', '.join(chosen)}"
    assert after.diagram(name).description.startswith(f"It replaces: {', '.join(chosen)}.")
    assert after.parameter_labels.keys() == after.parameters.keys()
    assert Analysis(after).chance == pytest.approx(Analysis(project).chance, rel=1e-9)


def test_general_redundancy_of_a_series_keeps_its_p():
    project = with_rates("1 * 2")
    project = add_redundancy(project, project.diagram(), (), Reserve("general", 2, 0.0)).project
    assert Analysis(converted(project, "S1")).chance == pytest.approx(Analysis(project).chance, rel=1e-9)


def test_units_with_repair_keep_their_availability():
    project = models.single({"G": {"units": ["A"] * 3, "need": 2}, "A": {"rate": RATE, "mttr": 20}})
    before, after = (Analysis(each).measures.availability for each in (project, converted(project, "G")))
    assert (*after.at_time, *after.steady) == pytest.approx((*before.at_time, *before.steady), rel=1e-8)


@pytest.mark.parametrize(
    ("structure", "change", "chosen", "cause"),
    [
        ("1 + 2", {"1": Component(Fixed("p", 0.9))}, "12", "constant failure rates, and “1”"),
        ("1 + 2", {"2": Component(Exponential("rate", 1e-3), exposure=5.0)}, "12", "“2” has its own exposure"),
        ("1 * 2", {}, "12", "Select a redundant group"),
        ("1 + 2", {}, "1", "Select a redundant group"),
        ("1 + 2 * (3 + 4)", {}, "1234", "one element or several in series"),
        ("1 * 2 + 1 * 3", {}, "123", "“1” has another place"),
    ],
)
def test_what_cannot_be_converted_is_refused_with_the_cause(structure, change, chosen, cause):
    with pytest.raises(PathcutError, match=cause):
        converted(with_rates(structure).with_components(change), *chosen)


def test_ties_with_the_rest_of_the_system_are_not_lost():
    project = prepared(with_rates("(2 + 3) * (2 + 4)"))
    pair = items_of(project.diagram(), "23")[:2]
    with pytest.raises(PathcutError, match="“2” has another place"):
        to_state_model(project, project.diagram(), pair)
    with pytest.raises(PathcutError, match="common cause"):
        converted(replace(with_rates("2 + 3"), common_causes={"β": CommonCause(("2", "3"), 0.1)}), "2", "3")


def test_a_new_name_of_a_parameter_carries_over_everywhere():
    components = {"G": {"units": ["e", "e"], "load": [1, "e"], "label": "e"}, "e": {"rate": "1e-4 * e"}}
    project = models.single(components, time="500 * e", parameters={"e": 2, "twice": "2 * e"})
    project = add_state_model(project, "duplicated", {"rate": "e / 1e3"}).project
    project = replace(project, studies=(Sweep(diagram="Scheme", vary={"e": ""}),))
    new = set_parameters(project, typed_entries(project.parameters, {(0, 0): "k"}, 1)).project
    assert (new.parameters["twice"], new.time, new.components["G"].label) == ("2 * k", "500 * k", "e")
    assert list(new.studies[0].vary) == ["k"]
    for name in project.diagram_names:
        assert Analysis(new, name).chance == Analysis(project, name).chance


def test_a_parameter_that_a_rule_uses_stays():
    project = template("duplicated")
    with pytest.raises(PathcutError, match="“failure_rate” is in use"):
        set_parameters(project, entries_of(project.parameters)[1:])
    with pytest.raises(PathcutError, match="“crews” is taken"):
        set_variables(project, project.diagram(), typed_entries(project.diagram().variables, {(0, 0): "crews"}, 0))


def test_whole_rows_make_the_same_rules():
    project = template("standby", dormancy=0.5)
    model = project.diagram()
    rows = state_rules.rule_rows(model)
    assert state_rules.insert_rules(project, replace(model, rules=()), 0, rows).project == project


def test_a_block_cannot_stand_for_a_diagram_that_it_is_in():
    data = models.project_data(
        models.equal("12"), models.scheme_data("in>1 1>out", "12"), models.tree_data({"G": "or 1 2"})
    )
    with pytest.raises(PathcutError, match="is a part of “Tree”"):
        names.stand_for(pathcut.build(data), "1", "Tree")
