"""Folding a selection into a sub-diagram, which leaves P as it was."""

from collections.abc import Collection
from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.drawing.layout import tidied
from pathcut.drawing.outline import TreeOutline
from pathcut.drawing.shapes import snapped
from pathcut.editing.edit import Edit, changed, kept_tidy
from pathcut.editing.pieces import sub_diagram_name
from pathcut.editing.scheme_building import group_of
from pathcut.editing.scheme_draft import SchemeDraft
from pathcut.editing.trees import with_gate
from pathcut.model.components import Component, SubDiagram
from pathcut.model.items import Item
from pathcut.model.project import (
    IN,
    OUT,
    BlockDiagram,
    Diagram,
    FaultTree,
    Link,
    Node,
    Project,
    Structure,
    as_structure,
)


def fold_selection(project: Project, diagram: Diagram, items: Collection[Item], name: str = "") -> Edit:
    name, diagram = name or sub_diagram_name(project), as_structure(diagram)
    inner: Structure
    outer: Structure
    if isinstance(diagram, BlockDiagram):
        inner, outer, selection = _fold_scheme(diagram, items, name)
    else:
        inner, outer, selection = _fold_tree(diagram, items, name)
    grown = project.with_components({name: Component(SubDiagram(name))}).with_diagram(tidied(inner, project))
    return replace(kept_tidy(project, changed(grown, outer, selection), diagram.name), show=name)


def _fold_scheme(
    diagram: BlockDiagram, items: Collection[Item], name: str
) -> tuple[BlockDiagram, BlockDiagram, list[Item]]:
    draft, group = SchemeDraft(diagram), group_of(diagram, items)
    entering, leaving = draft.boundary(group)
    sources, entries = (list(dict.fromkeys(link.arcs[0][end] for link in entering)) for end in (0, 1))
    exits, targets = (list(dict.fromkeys(link.arcs[0][end] for link in leaving)) for end in (0, 1))
    inside = [link for link in diagram.links if link.source in group and link.target in group]
    two_way = any(link.two_way for link in entering + leaving)
    # A two-way group must conduct alike in both directions to act as one two-way block.
    symmetric = len(sources) == len(targets) == 1 and all(link.two_way for link in entering + inside + leaving)
    acts_as_one = (
        len(set(entering)) == len(entering) == len(sources) * len(entries) > 0
        and len(set(leaving)) == len(leaving) == len(exits) * len(targets) > 0
        and (len(sources) == 1 or all(diagram.nodes[key].need == 1 for key in entries))
        and (len(exits) == 1 or all(diagram.nodes[key].need == 1 for key in targets))
        and (not two_way or (symmetric and all(diagram.nodes[key].need == 1 for key in [*group, *sources, *targets])))
    )
    if not acts_as_one:
        raise PathcutError(_("Only a part with one way in and one way out can be folded."))
    nodes = {IN: Node(), OUT: Node(), **{key: node for key, node in diagram.nodes.items() if key in group}}
    links = (*(Link(IN, key) for key in entries), *inside, *(Link(key, OUT) for key in exits))
    box = draft.box(group)
    draft.remove(group)
    block = draft.add(Node(name, position=(snapped((box.left + box.right) / 2), snapped((box.top + box.bottom) / 2))))
    draft.links += [*(Link(key, block, two_way) for key in sources), *(Link(block, key, two_way) for key in targets)]
    return BlockDiagram(name, nodes, links), draft.diagram(), [Item("node", block)]


def _fold_tree(tree: FaultTree, items: Collection[Item], name: str) -> tuple[FaultTree, FaultTree, list[Item]]:
    outline = TreeOutline.of(tree)
    chosen = [item.name for item in reversed(outline.visible()) if item.kind == "gate" and item in items]
    top = next((gate for gate in chosen if gate in outline.parents), None)
    if top is None:
        raise PathcutError(_("Select a gate under the top one to fold its branch."))
    below = [gate for gate in children_first([top], tree.inputs_of) if gate in tree.gates]
    gates = {gate: tree.gates[gate] for gate in reversed(below)}
    inner = FaultTree(name, top, gates | {top: replace(gates[top], collapsed=False)}, tree.success)
    outer = tree
    for parent, gate in tree.gates.items():
        if top in gate.inputs:
            at = gate.input_positions.get(top) or tree.gates[top].position or (0, 0)
            inputs = tuple(name if source == top else source for source in gate.inputs)
            outer = with_gate(
                outer, parent, replace(gate, inputs=inputs, input_positions={**gate.input_positions, name: at})
            )
    # A gate that the rest of the tree uses too stays in both; its events are the same components.
    staying = set(
        children_first([gate for gate in tree.gates if gate not in gates or gate == tree.top], outer.inputs_of)
    )
    outer = replace(outer, gates={key: gate for key, gate in outer.gates.items() if key in staying})
    return inner, outer, [Item("input", name, outline.parents[top])]
