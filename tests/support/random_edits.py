"""A random edit of any kind that the editor can make."""

from pathcut.drawing.draw import draw
from pathcut.editing import (
    arranging,
    clipboard,
    component_data,
    folding,
    law_data,
    names,
    pieces,
    placing,
    scheme_building,
    scheme_links,
    trees,
)
from pathcut.editing.named_numbers import merged_entries, set_parameters
from pathcut.editing.redundancy import Reserve, add_redundancy
from pathcut.editing.scheme_draft import End
from pathcut.editing.state_conversion import to_state_model
from pathcut.editing.state_templates import SETTINGS, add_state_model
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.project import BlockDiagram, FaultTree
from pathcut.model.state_model import StateModel
from support.random_state_edits import random_state_edit

NAMES = ["Насос «А»", "in", "out", "0", "True", "G1", "G2", "S1", "1", "2", "<b>&#", "A very long name of a component"]


FIELDS = [
    ("exposure", "2 d"),
    ("rate", "k * 1e-4"),
    ("mttr", "8"),
    ("units", "1; 2 × 2"),
    ("load", "1; 2; 3"),
    ("need", "2"),
]


def random_edit(rng, project):
    """Returns the edit, or raises PathcutError as a refused one does."""
    diagram = rng.choice(project.diagrams)
    if isinstance(diagram, StateModel):
        return random_state_edit(rng, project, diagram)
    items = [figure.item for figure in draw(diagram, project).figures if figure.item]
    some = rng.sample(items, min(len(items), rng.randint(1, 4)))
    symbols = [item for item in items if not item.is_line]
    is_scheme = isinstance(diagram, BlockDiagram)
    piece = rng.choice(("note", *(pieces.ELEMENTS + pieces.STRUCTURES if is_scheme else pieces.EVENTS + pieces.GATES)))
    at, name, flag = (rng.uniform(-200, 900), rng.uniform(-300, 500)), rng.choice(NAMES), rng.random() < 0.5
    here = (project, diagram)

    def paste():
        clip = parse_project(project_bytes(clipboard.copied(*here, some)))
        return clipboard.paste(project, rng.choice(project.diagrams), clip, rng.choice([at, None]), mirror=flag)

    choices = [
        *[lambda: placing.drop(*here, piece, at, rng.choice([None, *items]))] * 4,
        *[lambda: placing.add_to_selection(*here, piece, some[: rng.randint(0, 4)], in_parallel=flag)] * 4,
        *[lambda: arranging.delete(*here, some)] * 2,
        paste,
        lambda: arranging.move(*here, some, 30, -20),
        lambda: arranging.tidy(*here),
        lambda: names.renumber(*here),
        lambda: folding.fold_selection(*here, some),
        lambda: names.add_diagram(project, rng.choice([BlockDiagram("Scheme"), FaultTree("Tree")])),
        lambda: add_state_model(project, rng.choice(list(SETTINGS)), {}),
        lambda: names.rename_diagram(project, diagram.name, name),
        lambda: names.delete_diagram(project, diagram.name),
    ]
    if symbols:
        choices.append(lambda: arranging.align(*here, symbols[:3], rng.choice(["left", "middle", "bottom"])))
        choices.append(lambda: arranging.distribute(*here, symbols[:4], int(flag)))
    if project.components:
        component = rng.choice(list(project.components))
        cell = rng.choice([("name", name), ("label", name), ("p", "0,75"), ("q", "1e-30"), ("p", "9/10"), ("p", "2")])
        several = rng.sample(list(project.components), min(len(project.components), 2))
        choices += [
            lambda: law_data.set_kind(
                project,
                [name for name in several if not project.sub_diagram_of(name)],
                rng.choice([*law_data.NEW_LAWS, "group"]),
            ),
            lambda: law_data.set_field(project, [component], *rng.choice(FIELDS)),
            lambda: law_data.set_beta(project, several, rng.choice(["0,1", ""])),
            lambda: set_parameters(project, merged_entries(project.parameters, [("k", "2")])),
            lambda: names.stand_for(project, component, rng.choice(project.diagram_names)),
            lambda: to_state_model(*here, some),
            lambda: add_redundancy(
                *here, some[: int(flag)], Reserve(rng.choice(["general", "separate"]), 1, rng.random())
            ),
        ]
        choices += [lambda: component_data.set_fields(project, {(component, cell[0]): cell[1]})] * 2
    choices += (_scheme_edits if is_scheme else _tree_edits)(rng, here, items, at, flag)
    return rng.choice(choices)()


def _scheme_edits(rng, here, items, at, flag):
    project, diagram = here
    source, target = rng.sample(list(diagram.nodes), 2)
    fragment = pieces.fragment_for(rng.choice(pieces.ELEMENTS + pieces.STRUCTURES), project)
    edits = [
        lambda: scheme_links.connect(*here, source, target, two_way=flag),
        lambda: scheme_building.add_linked(*here, fragment, at, End(source, flag)),
    ]
    if source != "in":
        edits.append(lambda: scheme_links.set_need(*here, source, rng.randint(1, 3)))
    if links := [item for item in items if item.kind == "link"]:
        link = rng.choice(links)
        edits += [
            lambda: scheme_links.connect_to_link(*here, source, link, (100, 100), two_way=flag),
            lambda: scheme_links.reconnect(*here, link, link.name, target),
            lambda: scheme_links.set_two_way(*here, [link], flag),
            lambda: scheme_links.reverse_links(*here, [link]),
        ]
    return edits


def _tree_edits(rng, here, items, at, flag):
    project, tree = here
    if not (gates := [item.name for item in items if item.kind == "gate"]):
        return []
    gate, child = rng.choice(gates), rng.choice([item for item in items if item.kind in ("gate", "input")])
    edits = [
        *[lambda: trees.connect(*here, child, gate)] * 2,
        lambda: trees.add_input(*here, "event", gate, at),
        lambda: trees.change_gate(*here, gate, rng.choice(pieces.GATES)),
        lambda: trees.set_collapsed(*here, [gate], flag),
        lambda: trees.make_top(*here, gate),
        lambda: trees.label_gate(*here, gate, rng.choice(NAMES)),
        lambda: names.rename_gate(*here, gate, rng.choice(NAMES)),
    ]
    if child.kind == "input" and child.name not in tree.gates:
        edits.append(lambda: names.use_component(*here, child, rng.choice(list(project.components))))
    if branches := [item for item in items if item.kind == "branch"]:
        branch = rng.choice(branches)
        edits.append(lambda: trees.reconnect(*here, branch, child, branch.other))
    return edits
