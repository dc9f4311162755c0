import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

import pathcut
from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.engine.analysis import Analysis
from pathcut.engine.sets import catalogue as catalogues
from pathcut.engine.sets import counting, unrolling
from pathcut.model.sets import SetQuery, Tally, parse_least_probability, parse_orders
from support import brute_force
from support.models import project_data
from support.random_models import random_project


@pytest.fixture(params=[0, 1000], ids=["walked", "unrolled"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(unrolling, "STEPS_PER_LEVEL", request.param)
    unrolling.unrolled.cache_clear()


def tree_data(chances, gates):
    components = {name: {"q": q} for name, q in chances.items()}
    return project_data(components, {"name": "Main", "kind": "fault_tree", "top": "top", "gates": gates})


def cuts_of(data):
    return Analysis(pathcut.build(data)).set_catalogue("cuts")


def random_cuts(rng):
    """A tree that is an OR over sets none of which holds another, so those are its cuts. Many are equally probable."""
    pool = rng.choice([[0.1], [0.1, 0.01, 0.5], [0.3, 0.0, 1.0], [round(rng.random(), 3) for _ in range(12)]])
    chances = {f"e{number}": rng.choice(pool) for number in range(12)}
    drawn = {frozenset(rng.sample(list(chances), rng.choice([2, *[3, 4, 5, 6, 7] * 12]))) for _ in range(200)}
    cuts = sorted(sorted(cut) for cut in drawn if not any(other < cut for other in drawn))
    gates = {f"g{number}": {"type": "and", "inputs": cut} for number, cut in enumerate(cuts)}
    return tree_data(chances, {**gates, "top": {"type": "or", "inputs": list(gates)}}), chances, cuts


def random_query(rng, names, probabilities):
    least, chosen = rng.choice([0, 0, 3, 4, 5]), rng.sample(names, 3)
    return SetQuery(
        rng.choice(["order", "probability"]),
        least,
        rng.choice([None, None, least, least + 1, least + 4]),
        rng.choice([0.0, rng.choice(probabilities)]),
        frozenset(chosen[: rng.choice([0, 0, 1, 2])]),
        frozenset(chosen[rng.choice([3, 2, 1]) :]),
    )


def check(catalogue, query, exact, rng):
    """`exact` has the probability of every set, as a fraction."""

    def key(members):
        # Sets that cannot happen come last, in any sequence.
        size = len(members)
        return (size, -exact[members]) if query.sort == "order" else (-exact[members], size if exact[members] else 0)

    expected = [
        members
        for members, probability in exact.items()
        if query.least_order <= len(members) <= (99 if query.greatest_order is None else query.greatest_order)
        and float(probability) >= query.least_probability
        and query.containing <= members
        and not query.lacking & members
    ]
    assert catalogue.matching(query) == Tally(len(expected))
    step = rng.randint(1, 40)
    listed = []
    for start in range(0, len(expected) + 1, step):
        catalogue._ranked = None  # each page on its own, as after a jump
        listed += catalogue.listed(query, start, start + step)
    found = [frozenset(each.names) for each in listed]
    assert Counter(found) == Counter(expected)
    assert [key(each)[0] for each in found] == sorted(key(each)[0] for each in expected)
    if query.sort == "order":
        assert list(map(key, found)) == sorted(map(key, expected))
    assert [each.probability for each in listed] == pytest.approx([float(exact[each]) for each in found], rel=1e-12)
    assert [each.complement for each in listed] == pytest.approx([float(1 - exact[each]) for each in found], rel=1e-12)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("seed", range(30))
def test_pages_of_any_query_are_the_sorted_list_with_no_set_lost_or_doubled(seed, monkeypatch):
    monkeypatch.setattr(catalogues, "_READ_AHEAD", 0)
    rng = random.Random(seed)
    data, chances, cuts = random_cuts(rng)
    exact = {frozenset(cut): math.prod(Fraction(str(chances[name])) for name in cut) for cut in cuts}
    catalogue = cuts_of(data)
    assert catalogue.orders() == dict(sorted(Counter(map(len, cuts)).items()))
    for _ in range(6):
        check(catalogue, random_query(rng, list(chances), [float(each) for each in exact.values()]), exact, rng)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("seed", range(40))
def test_paths_and_cuts_of_any_diagram(seed):
    data, rng = random_project(seed), random.Random(seed)
    analysis, truth = Analysis(pathcut.build(data)), brute_force.solve(data)
    laws = {name: law for name, law in data["components"].items() if {"p", "q"} & set(law)}
    q = {name: Fraction(str(law["q"])) if "q" in law else 1 - Fraction(str(law["p"])) for name, law in laws.items()}
    for kind in ("paths", "cuts"):
        exact = {each: math.prod(q[name] if kind == "cuts" else 1 - q[name] for name in each) for each in truth[kind]}
        catalogue = analysis.set_catalogue(kind)
        assert catalogue.orders() == Counter(map(len, exact))
        some = frozenset(catalogue.elements[:1])
        for query in (
            SetQuery("probability", 1, 2),
            SetQuery(containing=some),
            SetQuery("order", 0, 0, 0.2, lacking=some),
        ):
            check(catalogue, query, exact, rng)


def vote(size, need, chance):
    chances = {f"e{number}": chance(number) for number in range(size)}
    return cuts_of(tree_data(chances, {"top": {"type": "vote", "at_least": need, "inputs": list(chances)}})), chances


def test_any_page_of_more_sets_than_64_bits_can_count():
    catalogue, _chances = vote(80, 40, lambda number: 0.1 if number else 0.2)
    total, with_first = math.comb(80, 40), math.comb(79, 39)
    assert catalogue.orders() == {40: total}
    assert catalogue.matching(SetQuery(least_probability=1.5e-40)) == Tally(with_first)
    border = catalogue.listed(SetQuery("probability"), with_first - 2, with_first + 2)
    assert ["e0" in each.names for each in border] == [True, True, False, False]
    assert len({each.names for each in catalogue.listed(SetQuery(), total - 3, total + 5)}) == 3


def test_the_most_probable_of_many_unequal_sets():
    rng = random.Random(1)
    catalogue, chances = vote(18, 6, lambda _number: rng.uniform(0.001, 0.5))
    products = sorted((math.prod(each) for each in combinations(chances.values(), 6)), reverse=True)
    for start in (0, 700, 9000):
        listed = catalogue.listed(SetQuery("probability"), start, start + 300)
        assert [each.probability for each in listed] == pytest.approx(products[start : start + 300], rel=1e-9)


def test_a_count_that_is_given_up_is_a_lower_bound_and_says_so(monkeypatch):
    rng = random.Random(2)
    catalogue, chances = vote(22, 8, lambda _number: rng.uniform(0.1, 0.9))
    true_count = sum(math.prod(each) >= 0.003 for each in combinations(chances.values(), 8))
    assert catalogue.matching(SetQuery(least_probability=0.003)) == Tally(true_count)
    monkeypatch.setattr(counting, "EXACT_STATES", 100)
    rough = catalogue.matching(SetQuery(least_order=1, least_probability=0.003))
    assert 0 < rough.number < true_count
    assert rough.text.startswith("at least")


def test_a_page_out_of_reach_is_refused_not_guessed(monkeypatch):
    monkeypatch.setattr(catalogues, "STATE_BUDGET", 50_000)
    rng = random.Random(3)
    catalogue, _chances = vote(40, 20, lambda _number: rng.random())
    with pytest.raises(TooLargeError, match="filter"):
        catalogue.listed(SetQuery(), 10**9, 10**9 + 10)
    assert len(catalogue.listed(SetQuery(), 0, 10)) == 10


def test_an_unknown_name_is_refused_with_the_nearest():
    with pytest.raises(PathcutError, match="Did you mean “e1”"):
        vote(3, 2, lambda _number: 0.1)[0].matching(SetQuery(containing=frozenset(["E1"])))


def test_filters_as_they_are_typed():
    typed = ["", "3", "2-4", " 2 – 4", "-3", "5-", "1..2"]
    assert list(map(parse_orders, typed)) == [(0, None), (3, 3), (2, 4), (2, 4), (0, 3), (5, None), (1, 2)]
    assert list(map(parse_least_probability, ["", "0,5", "1е-9"])) == [0, 0.5, 1e-9]
    for parse, text in [(parse_orders, "4-2"), (parse_orders, "two"), (parse_least_probability, "2")]:
        with pytest.raises(PathcutError, match=text):
            parse(text)
