"""Copy and paste. What is copied is a small project of its own, so it can go to another window."""

from collections.abc import Collection
from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.drawing.layout import boxes, placed, positions
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import GRID, Box, snapped
from pathcut.editing.arranging import origins, shifted
from pathcut.editing.edit import Edit, changed
from pathcut.editing.names import with_units_named
from pathcut.editing.pieces import taken_names
from pathcut.editing.scheme_draft import SchemeDraft
from pathcut.editing.trees import with_gate
from pathcut.model.components import Distribution, Exponential, SubDiagram
from pathcut.model.dependencies import Ref, checked, direct_needs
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
from pathcut.model.units import unit_text


def copied(project: Project, diagram: Structure, items: Collection[Item]) -> Project:
    """Its first diagram is the selection; the rest are the sub-diagrams behind it."""
    notes = tuple(note for number, note in enumerate(diagram.notes) if Item("note", str(number)) in items)
    part = _scheme_part(diagram, items) if isinstance(diagram, BlockDiagram) else _tree_part(diagram, items)
    part = replace(part, name=distinct_name("clipboard", project.diagram_names), notes=notes)
    whole = project.with_diagram(part)
    refs = dict.fromkeys(children_first([Ref("diagram", part.name)], lambda ref: _carried(whole, ref)))
    diagrams = tuple(whole.diagram(ref.name) for ref in reversed(refs) if ref.kind == "diagram")
    components = {name: each for name, each in project.components.items() if Ref("component", name) in refs}
    return Project(components, diagrams, parameters=project.parameters, time=project.time, time_unit=project.time_unit)


def _carried(project: Project, ref: Ref) -> list[Ref]:
    """What it needs; and with a scheme, the types that its blocks may be filled with."""
    diagram = project.diagram(ref.name) if ref.kind == "diagram" else None
    options = diagram.option_uses() if isinstance(diagram, BlockDiagram) else []
    return [*direct_needs(project, ref), *(Ref("component", name) for name in options)]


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
    grown, part = _adopted(project, clip, shared, reuses_diagrams=mirror or moved)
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


def _next_name(name: str, taken: set[str]) -> str:
    """3 gives the next free number, e3 gives e4, and Pump gives Pump 2."""
    stem = name.rstrip("0123456789")
    return free_name(f"{name} ", taken, 2) if stem == name else free_name(stem, taken)


def _adopted(project: Project, clip: Project, shared: set[str], *, reuses_diagrams: bool) -> tuple[Project, Structure]:
    """The project with the components and sub-diagrams that the clip needs, and the clip in their names."""
    taken, names = taken_names(project), {}
    clashing = [name for name in clip.components if name in taken and name not in shared]
    taken |= taken_names(clip)
    for name in clashing:
        names[name] = _next_name(name, taken)
        taken.add(names[name])

    def is_missing(ref: Ref) -> bool:
        if ref.kind == "component":
            return ref.name not in shared
        return not (reuses_diagrams and clip.diagram(ref.name) in project.diagrams)

    missing = list(
        children_first([Ref("diagram", clip.diagram().name)], lambda ref: filter(is_missing, _carried(clip, ref)))
    )
    needed = [clip.diagram(ref.name) for ref in missing if ref.kind == "diagram"]
    titles: dict[str, str] = {}
    for inner in needed[:-1]:
        titles[inner.name] = distinct_name(
            names.get(inner.name, inner.name), {*project.diagram_names, *titles.values()}
        )
    used = {ref.name for ref in missing if ref.kind == "component"}
    timed = [
        name
        for name in used
        if isinstance(clip.components[name].law, Exponential | Distribution) or clip.state_model_of(name) is not None
    ]
    if timed and clip.time_unit != project.time_unit:
        message = _(
            "The copied elements count time in “{theirs}”, and this project in “{ours}”.",
            theirs=unit_text(clip.time_unit),
            ours=unit_text(project.time_unit),
        )
        raise PathcutError(message)
    components = {}
    for name in filter(used.__contains__, clip.components):
        component, behind = with_units_named(clip.components[name], names), clip.sub_diagram_of(name)
        components[names.get(name, name)] = (
            component if behind is None else replace(component, law=SubDiagram(titles.get(behind, behind)))
        )
    inner_diagrams = tuple(replace(with_names(inner, names), name=titles[inner.name]) for inner in needed[:-1])
    grown = replace(
        project.with_components(components),
        diagrams=project.diagrams + inner_diagrams,
        parameters={**clip.parameters, **project.parameters},
        time=clip.time if timed and project.time is None else project.time,
    )
    return checked(grown), with_names(clip.structure(), names)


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
