import random

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.drawing.draw import draw
from pathcut.drawing.layout import is_tidy, positions
from pathcut.editing import arranging, clipboard, folding, placing
from pathcut.editing.component_data import set_fields
from pathcut.editing.typed_structure import parse_structure
from pathcut.engine.analysis import Analysis
from pathcut.model.items import Item, component_at
from support import models
from support.pictures import faults
from support.random_models import random_project, random_structure


def blocks(diagram):
    return [item for item in positions(diagram) if component_at(diagram, item)]


def with_p(project, name, p):
    return set_fields(project, {(name, "p"): str(p)}).project


@pytest.mark.parametrize("in_parallel", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_a_piece_added_to_a_block_acts_as_its_series_or_parallel_partner(seed, in_parallel):
    project, rng = models.typed(random_structure(seed).replace("2of", "1of")), random.Random(seed)
    block = rng.choice(blocks(project.diagram()))
    piece, p = rng.choice([("block", 0.9), ("series", 0.81), ("parallel", 0.99), ("bridge", 0.97848)])
    if any(link.two_way and block.name in link.arcs[0] for link in project.diagram().links) and piece == "bridge":
        piece, p = "parallel", 0.99
    grown = placing.add_to_selection(project, project.diagram(), piece, [block], in_parallel=in_parallel).project
    expected = with_p(project, component_at(project.diagram(), block), 1 - 0.1 * (1 - p) if in_parallel else 0.9 * p)
    assert Analysis(grown).chance == pytest.approx(Analysis(expected).chance, rel=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_the_neighbours_make_room_in_a_scheme_arranged_by_hand(seed):
    project, rng = models.typed("1 * (2 + 3 * 4) * 5"), random.Random(seed)
    project = arranging.move(project, project.diagram(), [Item("node", "out")], 30, 10).project
    for _ in range(4):
        target = rng.choice(
            [*blocks(project.diagram()), *(Item("link", *link.arcs[0]) for link in project.diagram().links)]
        )
        project = placing.drop(
            project, project.diagram(), rng.choice(["block", "block", "parallel", "series"]), (0, 0), target
        ).project
        assert faults(draw(project.diagram(), project)) == []
        assert not is_tidy(project.diagram(), project), "the arrangement was thrown away"


@pytest.mark.parametrize("seed", range(25))
def test_deleting_what_was_just_added_gives_the_same_p(seed):
    project, rng = models.typed(random_structure(seed)), random.Random(seed)
    block = rng.choice(blocks(project.diagram()))
    added = placing.add_to_selection(project, project.diagram(), "block", [block], in_parallel=seed % 2 == 0)
    restored = arranging.delete(added.project, added.project.diagram(), added.selection).project
    assert Analysis(restored).chance == pytest.approx(Analysis(project).chance, rel=1e-12)
    assert restored.components == project.components


def test_folding_never_changes_p():
    folded = 0
    for seed in range(400):
        project, rng = arranging.prepared(pathcut.build(random_project(seed))), random.Random(seed)
        symbols = list(positions(project.diagram()))
        try:
            edit = folding.fold_selection(
                project, project.diagram(), rng.sample(symbols, min(len(symbols), rng.randint(1, 3)))
            )
        except PathcutError:
            continue
        folded += 1
        assert Analysis(edit.project).chance == pytest.approx(Analysis(project).chance, rel=1e-11), seed
    assert folded > 100


def test_pasting_a_sub_diagram_as_new_touches_nothing_that_was_there():
    project = models.typed("1 * 2 * 3")
    project = folding.fold_selection(project, project.diagram(), [Item("node", "2"), Item("node", "3")]).project
    clip = clipboard.copied(project, project.diagram(), [Item("node", "S1")])
    pasted = clipboard.paste(project, project.diagram(), clip, None, mirror=False).project
    assert pasted.diagram("S1") == project.diagram("S1")
    assert sorted(pasted.diagram("S2").component_uses()) == ["4", "5"]


@pytest.mark.parametrize(
    ("text", "p"),
    [
        ("1 + 2 * 3", 0.981),
        ("(1+2)·3", 0.891),
        ("2 из(1; 2; 3)", 0.972),
        ("мост(1,2,3,4,5)", 0.97848),
        ('"a+b" * Pump A * Pump A', 0.81),
    ],
)
def test_typed_structures(text, p):
    assert Analysis(models.typed(text)).chance.p == pytest.approx(p)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 * ", "character 5"),
        ("1 2", "between the numbers"),
        ("(1 + 2", "“\\)”"),
        ("4of(1, 2)", "cannot need 4"),
        ("bridge(1)", "five"),
        ("(" * 500, "nested"),
        ('"a', "name"),
    ],
)
def test_mistyped_structures(text, message):
    with pytest.raises(PathcutError, match=message):
        parse_structure(text)
