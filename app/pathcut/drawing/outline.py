"""A fault tree as it is drawn: each gate once, and a transfer symbol wherever else it is an input."""

from collections import deque
from dataclasses import dataclass

from pathcut.base.walking import children_first
from pathcut.drawing import symbols
from pathcut.drawing.shapes import Box
from pathcut.model.items import Item
from pathcut.model.project import FaultTree, Point, Project


@dataclass(frozen=True)
class TreeOutline:
    tree: FaultTree
    roots: list[Item]
    # For each gate drawn under another, that other.
    parents: dict[str, str]

    @staticmethod
    def of(tree: FaultTree) -> "TreeOutline":
        """A gate hangs under the highest gate that has no transfer symbol placed for it."""
        hung = {name for gate in tree.gates.values() for name in gate.inputs if name not in gate.input_positions}
        roots: dict[str, None] = {}
        parents: dict[str, str] = {}
        for root in sorted(tree.gates, key=lambda name: (name != tree.top, name in hung)):
            if root in parents:
                continue
            roots[root] = None
            queue = deque([root])
            while queue:
                gate = tree.gates[parent := queue.popleft()]
                for name in gate.inputs:
                    if name in tree.gates and not (name in parents or name in roots or name in gate.input_positions):
                        parents[name] = parent
                        queue.append(name)
        loose = [Item("input", name) for name in tree.loose_events]
        return TreeOutline(tree, [*(Item("gate", name) for name in roots), *loose], parents)

    def item_for(self, name: str, parent: str) -> Item:
        return Item("gate", name) if self.parents.get(name) == parent else Item("input", name, parent)

    def all_children(self, item: Item) -> list[Item]:
        inputs = self.tree.gates[item.name].inputs if item.kind == "gate" else ()
        return [self.item_for(name, item.name) for name in dict.fromkeys(inputs)]

    def children(self, item: Item) -> list[Item]:
        return [] if item.kind == "gate" and self.tree.gates[item.name].collapsed else self.all_children(item)

    def visible(self) -> list[Item]:
        """Children before their parent."""
        return list(children_first(self.roots, self.children))

    def position(self, item: Item) -> Point | None:
        if item.kind == "gate":
            return self.tree.gates[item.name].position
        return (self.tree.gates[item.other].input_positions if item.other else self.tree.loose_events).get(item.name)

    def label(self, item: Item, project: Project) -> str:
        gates = self.tree.gates
        return gates[item.name].label if item.name in gates else project.components[item.name].label

    def body(self, item: Item, project: Project) -> Box:
        if item.kind == "gate":
            return symbols.gate_body(item.name, self.tree.gates[item.name])
        return symbols.event_body(item.name, self.label(item, project))
