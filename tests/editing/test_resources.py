import random
from contextlib import suppress

import pytest

import pathcut
from pathcut.base.errors import PathcutError
from pathcut.editing import clipboard
from pathcut.editing.arranging import prepared
from pathcut.editing.component_data import remove_unused
from pathcut.editing.resources import rename_resource, set_options, set_resources
from pathcut.editing.studies import keep_study
from pathcut.editing.type_table import cell_text, headings, paste_types, type_rows
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.items import Item
from pathcut.model.project import BlockDiagram, FaultTree
from pathcut.model.studies.blocks import blocks_of, offered, resource_names
from pathcut.model.studies.optimize import Allocation
from support import allocations, models
from support.random_edits import random_edit


def shown(project):
    columns = headings(resource_names(project))
    return [" ".join(cell_text(project, row, each) for each in columns).strip() for row in type_rows(project, None)]


PLAIN = ["1 1 0.8 2 5", "2 2 0.7 1.5 4"]
WITH_TYPES = ["1 1 0.8 2 5", "1b 0.95 3 6", "2 2 0.7 1.5 4"]


@pytest.mark.parametrize(
    ("text", "corner", "rows"),
    [
        ("0,8|2|5\n0,7|1,5|4", (0, 2), PLAIN),
        ("0,8|2|5\n0,7|1,5|4", (0, 0), PLAIN),
        ("2|0,7|1,5|4\n1|0,8|2|5", (0, 0), PLAIN),
        ("Cost|Weight|q\n2|5|0.2\n1.5|4|0.3", (1, 4), PLAIN),
        ("i|1|2\np|0,8|0,7\nc|2|1,5\nw|5|4", (0, 2), PLAIN),
        ("1|1|0.8|2|5\n|2|0.95|3|6\n2|1|0.7|1.5|4", (0, 0), WITH_TYPES),
        ("Участок|р|Цена|Объём\n1|0,8|2|5\n1|0,95|3|6\n2|0,7|1,5|4\n\n", (1, 3), WITH_TYPES),
        ("Block|Type|p|cost\n2|2a|0.7|1\n2|2x|0.6|3", (0, 0), ["1 1 0.9", "2 2a 0.7 1", "2x 0.6 3"]),
    ],
)
def test_tables_as_assignments_print_them(text, corner, rows):
    project = models.typed("1 * 2")
    pasted = paste_types(project, project.diagram().name, ["cost", "weight"], corner, text.replace("|", "\t"))
    assert shown(pasted.project) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [("7|a|0.9|1", "no block “7”"), ("0.9|1\n0.9|1\n0.9|1", "do not fit"), ("0.9|-1", "cannot be negative")],
)
def test_a_table_that_does_not_fit_is_refused(text, message):
    with pytest.raises(PathcutError, match=message):
        paste_types(models.typed("1 * 2"), None, ["cost"], (0, 0), text.replace("|", "\t"))


@pytest.mark.parametrize("text", ["cost = 2,5; net weight = 5", "cost: 2.5, net weight: 5", "cost 2,5, net weight 5;"])
def test_typed_resources(text):
    project = set_resources(models.typed("1 * 2"), ["1"], text).project
    assert project.components["1"].resources == {"cost": 2.5, "net weight": 5}


def test_a_kept_question_follows_the_name_of_its_resource():
    project = keep_study(
        pathcut.build(allocations.fyffe()), Allocation(target=0.9, minimize="cost", limits={"cost": 99})
    )
    renamed = rename_resource(project.project, "cost", "price").project
    assert resource_names(renamed) == ["price", "weight"]
    assert renamed.studies == (Allocation(target=0.9, minimize="price", limits={"price": 99}),)


@pytest.mark.parametrize(
    ("types", "name"),
    [
        ("10a; 10b", "10"),
        ("Pump A; Pump B", "Pump"),
        ("Old pump; New pump", "pump"),
        ("10a; 11a", "10a"),
        ("X; Y", "X"),
    ],
)
def test_a_block_goes_by_what_its_types_share(types, name):
    laws = models.equal([own := types.split(";")[0]])
    scheme = models.scheme_data("in>n n>out", {})
    scheme["nodes"]["n"] = {"component": own}
    project = set_options(pathcut.build(models.project_data(laws, scheme)), own, types).project
    assert blocks_of(project, None)[0].name == name


def test_a_type_goes_with_its_last_use():
    project = set_options(models.typed("1 * 2"), "1", "1; A; 2").project
    assert remove_unused(project).project.components.keys() == {"1", "2", "A"}
    assert set_options(project, "1", "").project == models.typed("1 * 2")


def test_copies_carry_their_types():
    source = prepared(pathcut.build(allocations.fyffe()))
    clip = parse_project(project_bytes(clipboard.copied(source, source.diagram(), [Item("node", "2")])))
    other = models.typed("1 * 2")
    pasted = clipboard.paste(other, other.diagram(), clip, None, mirror=False).project
    assert offered(pasted) == {"2a": ("2a", "2b", "2c")}
    assert pasted.components["2c"] == source.components["2c"]
    again = clipboard.paste(pasted, pasted.diagram(), clip, None, mirror=False).project
    assert len({name for types in offered(again).values() for name in types}) == 6
    tree = other.with_diagram(FaultTree("Tree"))
    assert clipboard.paste(tree, tree.diagram("Tree"), clip, None, mirror=False).project.components.keys() == {
        "1",
        "2",
        "2a",
    }


@pytest.mark.parametrize("seed", range(3))
def test_no_edit_leaves_a_dangling_option(seed):
    rng, project = random.Random(seed), prepared(pathcut.build(allocations.random_network(seed, 5, 3)))
    for _edit in range(40):
        with suppress(PathcutError):
            project = random_edit(rng, project).project
            schemes = [each for each in project.diagrams if isinstance(each, BlockDiagram) and each.component_uses()]
            if schemes:
                block = rng.choice(rng.choice(schemes).component_uses())
                project = set_options(project, block, f"{block}; {rng.choice(list(project.components))}").project
        assert {name for types in offered(project).values() for name in types} <= project.components.keys()
