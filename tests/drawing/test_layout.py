import random
from xml.etree import ElementTree

import pytest

import pathcut
from pathcut.drawing.draw import draw
from pathcut.drawing.layout import is_tidy, placed, positions, with_positions
from pathcut.drawing.svg import svg_of
from pathcut.drawing.tree_parts import tree_parts
from pathcut.model.items import Item
from support import models
from support.pictures import crossings, faults
from support.random_models import random_project, random_structure


@pytest.mark.parametrize("seed", range(40))
def test_series_parallel_parts_and_bridges_get_the_textbook_picture(seed):
    project = models.typed(random_structure(seed))
    drawing = draw(project.diagram(), project)
    assert faults(drawing) == []
    assert max(len(figure.route) for figure in drawing.figures) <= 4, "a link took a detour"
    assert is_tidy(project.diagram(), project)


@pytest.mark.parametrize("seed", range(80))
def test_anything_else_is_drawn_with_nothing_overlapping(seed):
    project = pathcut.build(random_project(seed))
    assert faults(draw(project.diagram(), project)) == []


def test_the_bridge_looks_like_one():
    project = models.bridge()
    at = {item.name: point for item, point in positions(placed(project.diagram(), project)).items()}
    assert at["1"][1] == at["a"][1] == at["4"][1] < at["3"][1] < at["2"][1] == at["b"][1] == at["5"][1]
    assert at["1"][0] == at["2"][0] < at["a"][0] == at["3"][0] == at["b"][0] < at["4"][0] == at["5"][0]
    assert crossings(draw(project.diagram(), project)) == 0


@pytest.mark.parametrize("seed", range(20))
def test_links_go_round_blocks_that_were_moved_into_their_way(seed):
    project, rng = models.typed("1 * (2 + 3) * 4 * 2of(5, 6, 7)"), random.Random(seed)
    cells = rng.sample([(160 * x, 100 * y) for x in range(5) for y in range(4)], len(project.diagram().nodes))
    scattered = with_positions(project.diagram(), dict(zip(positions(project.diagram()), cells, strict=True)))
    assert faults(draw(scattered, project)) == []


def test_links_that_are_not_joined_share_no_line():
    project = models.scheme("in>1 in>2 in>3 1>4 3>4 2>5 3>5 4>out 5>out")
    routes = {figure.item[1:]: figure.route for figure in draw(project.diagram(), project).figures if figure.route}
    assert routes["1", "4"][-1] != routes["3", "4"][-1]
    assert routes["3", "4"][0] == routes["3", "5"][0]


def test_given_positions_are_kept_and_the_ends_are_added_beside_them():
    project = models.scheme("in>1 1>2 2>out")
    partly = with_positions(project.diagram(), {Item("node", "1"): (160, 40), Item("node", "2"): (320, 90)})
    at = {item.name: point for item, point in positions(placed(partly, project)).items()}
    assert (at["1"], at["2"], at["in"][1], at["out"][1]) == ((160, 40), (320, 90), 40, 90)
    assert at["in"][0] < 120 < 360 < at["out"][0]


def test_long_names_fit_and_markup_in_them_stays_text():
    names = ["<b>&amp;</b>", "Ж" * 100, "bell\x07"]
    project = models.tree({"T": "or " + " ".join(names)}, {name: {"q": 1e-9, "label": name * 9} for name in names})
    drawing = draw(project.diagram(), project)
    assert faults(drawing) == []
    assert "<b>&amp;</b>" in ElementTree.fromstring(svg_of(drawing)).itertext()


def test_the_parts_of_a_large_tree_show_every_input_once():
    gates = {
        f"g{n}": "or " + " ".join(f"g{m}" if m < 60 else f"e{m % 50}" for m in range(n + 1, n + 2 + n % 13))
        for n in range(60)
    }
    project = models.tree(gates)
    parts = list(tree_parts(project.diagram(), project, 840, 4))
    drawings = [draw(part.tree, project) for part in parts]
    shown = [figure.item[1:] for drawing in drawings for figure in drawing.figures if figure.route]
    assert sorted(shown) == sorted((source, name) for name, text in gates.items() for source in text.split()[1:])
    assert max(drawing.bounds.width for drawing in drawings) < 900
    assert [fault for drawing in drawings for fault in faults(drawing)] == []
