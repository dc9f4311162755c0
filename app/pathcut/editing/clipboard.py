"""Copy and paste. What is copied is a small project of its own, so it can go to another window."""

from collections.abc import Collection
from dataclasses import replace

from pathcut.base.walking import children_first
from pathcut.drawing.layout import boxes, placed, positions
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.editing.adopting import adopted, carried
from pathcut.editing.arranging import origins, shifted
from pathcut.editing.edit import Edit, changed
from pathcut.editing.scheme_draft import SchemeDraft
from pathcut.editing.trees import with_gate
from pathcut.model.dependencies import Ref
from pathcut.model.items import Item, component_at
from pathcut.model.project import (
    IN,
    OUT,
    TERMINALS,
    BlockDiagram,
    FaultTree,
    Link,
    Node,
    Point,
    Project,
    Structure,
    as_structure,
    distinct_name,
    free_name,
    with_names,
)


def copied(project: Project, diagram: Structure, items: Collection[Item]) -> Project:
    """Its first diagram is the selection; the rest are the sub-diagrams behind it."""
    notes = tuple(note for number, note in enumerate(diagram.notes) if Item("note", str(number)) in items)
    part = _scheme_part(diagram, items) if isinstance(diagram, BlockDiagram) else _tree_part(diagram, items)
    part = replace(part, name=distinct_name("clipboard", project.diagram_names), notes=notes)
    whole = project.with_diagram(part)
    refs = dict.fromkeys(children_first([Ref("diagram", part.name)], lambda ref: carried(whole, ref)))
    diagrams = tuple(whole.diagram(ref.name) for ref in reversed(refs) if ref.kind == "diagram")
    names = {ref.name for ref in refs if ref.kind == "component"}
    causes = {name: cause for name, cause in project.common_causes.items() if not names.isdisjoint(cause.members)}
    # The other members come too, so that what is cut can find them again.
    names.update(*(cause.members for cause in causes.values()))
    components = {name: each for name, each in project.components.items() if name in names}
    return Project(
        components,
        diagrams,
        parameters=project.parameters,
        parameter_labels=project.parameter_labels,
        time=project.time,
        time_unit=project.time_unit,
        common_causes=causes,
    )


def with_branches(diagram: Structure, items: Collection[Item]) -> set[Item]:
    """The items and all that is drawn under them: what a cut takes away."""
    if isinstance(diagram, BlockDiagram):
        return set(items)
    return set(children_first(items, TreeOutline.of(diagram).all_children))


def _scheme_part(diagram: BlockDiagram, items: Collection[Item]) -> BlockDiagram:
    keys = {item.name for item in items if item.kind == "node"}
    nodes = {key: node for key, node in diagram.nodes.items() if key in keys and key not in TERMINALS}
    links = tuple(link for link in diagram.links if link.source in keys and link.target in keys)
    return BlockDiagram("", {IN: Node(), OUT: Node(), **nodes}, links)


def _tree_part(tree: FaultTree, items: Collection[Item]) -> FaultTree:
    """A gate comes with everything under it."""
    chosen = [item.name for item in items if item.kind in ("gate", "input") and item.name in tree.gates]
    below = set(children_first(chosen, tree.inputs_of))
    gates = {name: gate for name, gate in tree.gates.items() if name in below}
    events = {
        item: at for item, at in origins(tree, items).items() if component_at(tree, item) and item.other not in gates
    }
    part = FaultTree("", None, gates, tree.success, {item.name: at for item, at in events.items()})
    return replace(part, top=next((item.name for item in TreeOutline.of(part).roots if item.kind == "gate"), None))


def paste(
    project: Project, diagram: Structure, clip: Project, at: Point | None, *, mirror: bool, moved: bool = False
) -> Edit:
    """As new components, or as mirrors of those that the project has under the same names.

    What is `moved` stays the same component wherever the project still has it with the same data.
    """
    if isinstance(as_structure(diagram), FaultTree) and isinstance(scheme := clip.diagram(), BlockDiagram):
        bare = {key: replace(node, options=()) for key, node in scheme.nodes.items()}
        clip = clip.with_diagram(replace(scheme, nodes=bare))
    same = {name for name, each in clip.components.items() if moved and project.components.get(name) == each}
    shared = project.components.keys() & clip.components.keys() if mirror else same
    grown, part = adopted(project, clip, shared, reuses_diagrams=mirror or moved)
    part = _as_kind_of(diagram, part)
    if isinstance(part, FaultTree):
        part = placed(part, grown)
    where = origins(part, {*positions(part), *(Item("note", str(n)) for n in range(len(part.notes)))})
    if not where:
        return Edit(project)
    corner = Box.spanning(list(where.values()))
    dx, dy = (0.0, 0.0) if at is None else (snapped(at[0] - corner.left), snapped(at[1] - corner.top))
    taken, own = list(boxes(diagram, project).values()), Box.around(boxes(part, grown).values() or [corner])
    while any(own.at((dx, dy)).grown(GRID + 1).overlaps(box) for box in taken):
        dy += 2 * GRID
    part = as_structure(shifted(part, where.keys(), dx, dy + (2 * GRID if at is None and not positions(part) else 0)))
    notes = [Item("note", str(len(diagram.notes) + number)) for number in range(len(part.notes))]
    diagram = replace(diagram, notes=diagram.notes + part.notes)
    if isinstance(diagram, BlockDiagram):
        assert isinstance(part, BlockDiagram)
        merged, selection = _merged_schemes(diagram, part)
        return changed(grown, merged, selection + notes)
    assert isinstance(part, FaultTree)
    tree, selection = _merged_trees(diagram, part, grown)
    return changed(grown, tree, selection + notes)


def _as_kind_of(diagram: Structure, part: Structure) -> Structure:
    """Between a scheme and a tree, only the elements carry over."""
    if type(diagram) is type(part):
        return part
    elements = {name: at for item, at in positions(part).items() if (name := component_at(part, item))}
    spread = {name: (220.0 * (index % 5), 130.0 * (index // 5)) for index, name in enumerate(elements)}
    if isinstance(diagram, FaultTree):
        return FaultTree("", loose_events=spread, notes=part.notes)
    nodes = {f"n{index}": Node(name, position=at) for index, (name, at) in enumerate(spread.items())}
    return BlockDiagram("", {IN: Node(), OUT: Node(), **nodes}, notes=part.notes)


def _merged_schemes(diagram: BlockDiagram, part: BlockDiagram) -> tuple[BlockDiagram, list[Item]]:
    draft = SchemeDraft(diagram)
    keys = {key: draft.add(node) for key, node in part.nodes.items() if key not in TERMINALS}
    selection = [Item("node", key) for key in keys.values()]
    # A whole scheme pasted into an empty diagram keeps its links to the input and the output.
    if not diagram.links:
        keys |= {IN: IN, OUT: OUT}
    inner = (link for link in part.links if link.source in keys and link.target in keys)
    draft.links += [Link(keys[link.source], keys[link.target], link.two_way) for link in inner]
    is_whole = len(diagram.nodes) == len(TERMINALS) and any(IN in link.arcs[0] for link in draft.links)
    return (draft.diagram().without_positions() if is_whole else draft.diagram()), selection


def _merged_trees(tree: FaultTree, part: FaultTree, project: Project) -> tuple[FaultTree, list[Item]]:
    taken, names = {*project.components, *tree.gates, *part.gates}, {}
    for name in part.gates:
        if name in tree.gates or name in project.components:
            names[name] = free_name("G", taken)
            taken.add(names[name])
    # A mirrored component may share its name with a gate here; the gate gives way.
    for name in tree.gates.keys() & set(part.component_uses()):
        renamed = with_names(tree, {}, {name: (new := free_name("G", taken))})
        assert isinstance(renamed, FaultTree)
        tree = renamed
        taken.add(new)
    own = with_names(part, {}, names)
    assert isinstance(own, FaultTree)
    for name, gate in own.gates.items():
        tree = with_gate(tree, name, gate)
    tree = replace(tree, top=tree.top or own.top, loose_events={**tree.loose_events, **own.loose_events})
    return tree, list(positions(own))
