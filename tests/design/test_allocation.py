import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.design.allocation import series
from pathcut.design.allocation.exact import Solver
from pathcut.design.allocation.problem import Problem
from pathcut.design.allocation.variants import undominated
from pathcut.editing.arranging import prepared
from pathcut.editing.optimize import apply
from pathcut.engine.analysis import Analysis
from pathcut.model.problems import find_problems
from pathcut.model.studies.optimize import Allocation
from pathcut.studies.optimize import work
from support import allocations, brute_force, models
from support.random_models import random_project


def solved(project, **question):
    solver = Solver(Problem(project, Allocation(**question)))
    for _step in solver.steps():
        pass
    return solver


@pytest.fixture(params=["stages", "branching"])
def either_method(request, monkeypatch):
    if request.param == "branching":
        monkeypatch.setattr(series, "MAX_PART", 0)


def every_design(data, types, most, mixing):
    """Q, and cost and weight in hundredths, of each design. `types` has the types of each block that may change."""
    laws = data["components"]

    def q_of(name):
        return laws[name].get("q", float(1 - Fraction(str(laws[name].get("p", 0)))))

    def ways(own):
        picks = [pick for size in range(1, most + 1) for pick in itertools.combinations_with_replacement(own, size)]
        return [
            (math.prod(map(q_of, pick)), *(sum(round(100 * laws[u]["resources"][r]) for u in pick) for r in RESOURCES))
            for pick in picks
            if mixing or len(set(pick)) == 1
        ]

    table = np.array(list(itertools.product(*map(ways, types.values()))))
    drawn = {node.get("component") for each in data["diagrams"] for node in each.get("nodes", {}).values()}
    drawn |= {name for each in data["diagrams"] for gate in each.get("gates", {}).values() for name in gate["inputs"]}
    q = {name: q_of(name) for name in laws if name in drawn and {"p", "q"} & set(laws[name])}
    q |= dict(zip(types, table[:, :, 0].T, strict=True))
    fails = np.zeros(len(table))
    for state in itertools.product((False, True), repeat=len(q)):
        failed = set(itertools.compress(q, state))
        if not brute_force.works(data, failed):
            fails += math.prod(q[name] if name in failed else 1 - q[name] for name in q)
    return fails, *table[:, :, 1:].sum(axis=1).T


RESOURCES = ("cost", "weight")


def random_problem(seed):
    rng = random.Random(seed)
    data = random_project(seed, negation=False)
    project = pathcut.build(data)
    if any(problem.severity == "error" for problem in find_problems(project, "Main")):
        return None
    laws, scale = data["components"], rng.choice([1, 1, 1e-6])
    types = {name: [name] for name in Analysis(project).system.elements if rng.random() < 0.9}
    types = dict(list(types.items())[:4])
    nodes = [node for diagram in data["diagrams"] for node in diagram.get("nodes", {}).values()]
    for name, own in types.items():
        blocks = [node for node in nodes if node.get("component") == name]
        if blocks and rng.random() < 0.6:
            own.append(f"{name}x")
            blocks[0]["options"] = own
        for each in own:
            q = rng.choice([0, 0.5, 1]) if rng.random() < 0.1 else scale * round(rng.uniform(0.02, 0.6), 2)
            laws[each] = {"q": q, "resources": {key: rng.randint(0, 30) / rng.choice([10, 100]) for key in RESOURCES}}
    return (data, types, rng) if types else None


@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20)])
def test_agrees_with_exhaustive_search_on_any_structure(seeds, either_method):
    for data, types, rng in filter(None, map(random_problem, seeds)):
        project, mixing = pathcut.build(data), rng.random() < 0.5
        fails, cost, weight = every_design(data, types, 3, mixing)
        # A limit that one design meets exactly, and a target that another does.
        one, other = (rng.randrange(len(fails)) for _design in range(2))
        limits = {"cost": cost[one].item() / 100, "weight": weight[one].item() / 100}
        solver = solved(project, limits=limits, mixing=mixing, max_units=3)
        is_within = (cost <= cost[one]) & (weight <= weight[one])
        assert solver.is_proved
        assert solver.best.chance.q == pytest.approx(fails[is_within].min(), rel=1e-9, abs=0)
        assert solver.problem.is_within_limits(solver.best)
        distance = np.abs(fails - fails[other])
        if not 0 < fails[other] < 0.999 or ((distance > 1e-14 * fails) & (distance < 2e-13 * fails)).any():
            continue  # Rounding would decide what reaches this target.
        question = {"minimize": "cost", "limits": {"weight": limits["weight"]}, "mixing": mixing, "max_units": 3}
        solver = solved(project, target_q=fails[other].item(), **question)
        is_good = (weight <= weight[one]) & (fails <= fails[other] * (1 + 1e-13))
        assert solver.is_proved
        assert (solver.is_reached, solver.is_unreachable) == (is_good.any(), not is_good.any())
        among = is_good & (cost == cost[is_good].min()) if is_good.any() else weight <= weight[one]
        assert solver.best.chance.q == pytest.approx(fails[among].min(), rel=1e-9, abs=0)
        if is_good.any():
            assert solver.problem.amount(solver.best.use[0]) == cost[is_good].min() / 100


@pytest.mark.parametrize("links", [models.BRIDGE_LINKS, "in>1 1>2 1>3 2>4 3>4 4>5 5>out"])
def test_bounds_and_front_hold_with_mixing(links):
    data = allocations.random_network(0, 5, 2, links)
    types = {f"{block}a": [f"{block}a", f"{block}b"] for block in range(1, 6)}
    fails, cost, weight = every_design(data, types, 3, mixing=True)
    study = Allocation(limits={"cost": 27, "weight": 31}, mixing=True, max_units=3)
    solver, best = Solver(Problem(pathcut.build(data), study)), fails[(cost <= 2700) & (weight <= 3100)].min()
    for _step in solver.steps():
        assert -math.expm1(-solver.least_risk) <= best * (1 + 1e-9)
    assert solver.best.chance.q == pytest.approx(best, rel=1e-9)
    with pytest.raises(StopIteration) as end:
        tracing = solver.front(lambda: False)
        while True:
            next(tracing)
    designs = end.value.value.designs
    assert len(designs) > 15
    for design in designs:
        amount = round(100 * solver.problem.amount(design.use[0]))
        assert design.chance.q == pytest.approx(fails[(cost <= amount) & (weight <= 3100)].min(), rel=1e-9)


@pytest.mark.parametrize("seed", range(2))
def test_the_two_methods_agree_beyond_the_reach_of_enumeration(seed, monkeypatch):
    project = pathcut.build(allocations.random_network(seed, 9, 3, allocations.chain(9)))
    question = {"limits": {"cost": 70 + 9 * seed, "weight": 80}, "mixing": True}
    by_stages = solved(project, **question)
    monkeypatch.setattr(series, "MAX_PART", 0)
    by_branching = solved(project, **question)
    assert (by_stages.is_by_stages, by_branching.is_by_stages) == (True, False)
    assert by_stages.best.chance.q == pytest.approx(by_branching.best.chance.q, rel=1e-9)


@pytest.mark.parametrize(
    ("weight", "mixing", "p"), [(170, False, 0.970015), (191, True, 0.986811), (159, True, 0.954565)]
)
def test_published_optima_of_the_fourteen_stage_problem(weight, mixing, p):
    solver = solved(pathcut.build(allocations.fyffe()), limits={"cost": 130, "weight": weight}, mixing=mixing)
    assert solver.is_proved
    assert solver.best.chance.p == pytest.approx(p, abs=1e-6)


def test_dominance_agrees_with_its_definition():
    rng = np.random.default_rng(1)
    for resources in (1, 2, 3):
        use = rng.integers(0, 12, (700, resources))
        points = np.c_[rng.integers(0, 9, 700) - use.sum(axis=1), use]
        distinct = np.unique(points, axis=0)
        wanted = [tuple(point) for point in distinct if (distinct <= point).all(axis=1).sum() == 1]
        assert sorted(map(tuple, points[undominated(points[:, 0].astype(float), use)])) == wanted


def test_applying_gives_the_promised_p_and_the_same_answer_again():
    for data, _types, rng in filter(None, map(random_problem, range(100, 112))):
        project = prepared(pathcut.build(data))
        question = {"limits": {"cost": 12.5}, "mixing": True, "max_units": 3}
        first = solved(project, **question)
        for _round in range(3):
            problem = Problem(project, Allocation(**question))
            design = problem.space.design([rng.randrange(len(each)) for each in problem.space.blocks])
            project = apply(project, problem.study, problem.fillings(design)).project
            assert Analysis(project).chance == pytest.approx(design.chance, rel=1e-12, abs=0)
        again = solved(project, **question)
        assert again.best.chance == pytest.approx(first.best.chance, rel=1e-9, abs=0)
        assert again.problem.stock.amounts_now["cost"] == problem.amount(design.use[0])
        assert len(project.components) <= len(data["components"]) + len(problem.blocks)


def priced(cost=1, **law):
    return {**(law or {"p": 0.9}), "resources": {"cost": cost}}


def after_applying(project, **question):
    solver = solved(project, **question)
    new = apply(prepared(project), solver.problem.study, solver.problem.fillings(solver.best)).project
    assert Analysis(new).chance == pytest.approx(solver.best.chance, rel=1e-9)
    return solver, new


@pytest.mark.parametrize(("cost", "limit"), [(0.1, 0.3), ("1/3", 1), ("0.1*3", 0.9), ("2/3", 2)])
def test_a_limit_that_is_met_exactly_is_kept(cost, limit):
    assert solved(models.single({"G": priced(cost)}), limits={"cost": limit}).best.chance.q == pytest.approx(1e-3)


def test_a_target_that_is_met_exactly_is_reached():
    assert solved(models.single({"G": priced()}), target=0.99).best.use == (2,)


def test_spares_that_add_nothing_are_not_bought(either_method):
    project = models.scheme("in>1 in>2 1>3 2>3 3>out", {"1": priced(p=1), "2": priced(), "3": priced()})
    assert solved(project, limits={"cost": 20}, max_units=4).best.use == (6,)


def test_groups_keep_their_kind_and_life_laws_count_at_the_mission_time():
    components = {
        "U": priced(2, rate=5e-4),
        "V": priced(1, law="weibull", shape=2, scale=2000),
        "1": {"units": ["U", "U"], "dormancy": 0},
        "2": {"units": ["V", "V", "V"], "need": 2, "exposure": 500},
    }
    project = pathcut.build(
        models.project_data(components, models.scheme_data("in>1 1>2 2>out", components), time=1000)
    )
    solver, new = after_applying(project, limits={"cost": 12})
    p = math.exp(-1 / 16)
    cold = math.exp(-0.5) * sum(0.5**k / math.factorial(k) for k in range(4))
    assert solver.best.chance.p == pytest.approx(cold * (1 - (1 - p) ** 4 - 4 * p * (1 - p) ** 3))
    assert (new.components["1"].law.dormancy, new.components["2"].law.need) == (0, 2)


def test_a_type_that_is_drawn_elsewhere_comes_as_a_copy():
    data = models.project_data(laws := {"A": priced(p=0.5), "B": priced()}, models.scheme_data("in>A A>B B>out", laws))
    data["diagrams"][0]["nodes"]["A"]["options"] = ["A", "B"]
    solver, _new = after_applying(pathcut.build(data), limits={"cost": 3})
    assert solver.best.chance.p == pytest.approx(0.9 * 0.99)


def with_inner(links, **whole):
    laws = {"1": priced(), "2": priced(), "3": priced(), "S": {"diagram": "Inner", **whole}}
    inner = models.scheme_data("in>1 1>2 2>out", laws, name="Inner")
    return pathcut.build(models.project_data(laws, models.scheme_data(links, laws), inner))


def test_a_sub_diagram_with_resources_is_repeated_as_a_whole():
    solver, _new = after_applying(with_inner("in>S S>3 3>out", resources={"cost": 3}), limits={"cost": 8})
    assert solver.best.chance.p == pytest.approx((1 - 0.19**2) * 0.99)
    with pytest.raises(PathcutError, match="shares “1”"):
        solved(with_inner("in>S S>1 1>out", resources={"cost": 3}), limits={"cost": 8})


def test_only_the_chosen_blocks_change_but_all_count():
    solver, _new = after_applying(with_inner("in>S S>3 3>out"), limits={"cost": 5}, elements=("S",))
    assert solver.best.chance.p == pytest.approx(0.99 * 0.99 * 0.9)


def test_members_of_a_common_cause_stay_as_they_are(either_method):
    laws = {name: priced() for name in "1234"}
    scheme = models.scheme_data("in>1 in>2 1>3 2>3 3>4 4>out", laws)
    project = pathcut.build(
        models.project_data(laws, scheme, common_causes={"Heat": {"members": ["1", "2"], "beta": 0.1}})
    )
    solver, new = after_applying(project, limits={"cost": 6})
    assert [len(new.units_of(name)) for name in "1234"] == [0, 0, 2, 2]
    assert "common cause, which spares could not share, so they stay as they are: 1, 2" in solver.problem.notes[-1]


@pytest.mark.parametrize(
    ("project", "question", "message"),
    [
        (models.tree({"Top": "and A G", "G": "not B"}, {"A": priced(), "B": priced()}), {}, "Gate “G” negates"),
        (models.single({"G": priced(q_open=0.1, q_short=0.1)}), {}, "“G” has three states"),
        (models.bridge(), {}, "No element has resources"),
        (models.single({"G": priced(6)}), {}, "takes 6 of “cost”, and the limit is 5"),
        (models.single({"G": priced()}), {"limits": {"cots": 1}}, "Did you mean “cost”"),
        (models.single({"G": priced()}), {"elements": ("H",)}, "no component “H”"),
        (pathcut.build(allocations.fyffe()), {"target": 0.9}, "which resource to minimise: cost, weight"),
        (pathcut.build(allocations.fyffe()), {"mixing": True, "max_units": 200}, "“1” can be filled in more than"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(project, question, message):
    with pytest.raises(PathcutError, match=message):
        solved(project, **{"limits": {"cost": 5}, **question})


def worked(**question):
    """Three elements of p = 0.9 in series, of which the last has no resources."""
    project = models.typed("1 * 2 * 3")
    priced = {name: replace(project.components[name], resources={"cost": float(name)}) for name in "12"}
    return list(work(project.with_components(priced), Allocation(**question)))[-1]


def test_the_working_traces_the_best_design_and_draws_it():
    findings = worked(limits={"cost": 7})
    trace = next(step.table for step in findings.steps if step.text.startswith("Going back"))
    assert [(row[2], row[3], row[5]) for row in trace.rows] == [("3", "3", "0.8991"), ("2", "7", "0.890109")]
    (drawing,) = (step.drawing for step in findings.steps if step.drawing)
    assert all(f"'{name}'" in repr(drawing) for name in ("1.3", "2.2", "3"))
    assert findings.answer.conclusion[1] == "The units, block by block: 3, 2."


def test_what_holds_a_design_back_is_named():
    assert "allow only P = 0.9." in worked(target=0.95, max_units=2).answer.summary[1]
    assert "allowed (2), and more might be better: 1." in worked(limits={"cost": 4}, max_units=2).answer.notes[0]
