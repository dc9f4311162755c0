"""A fault tree as it is drawn: each gate once, and a transfer symbol wherever else it is an input."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from pathcut.base.walking import children_first
from pathcut.drawing import symbols
from pathcut.drawing.shapes import Box
from pathcut.model.items import Item
from pathcut.model.project import FaultTree, Point, Project

_recent: "deque[TreeOutline]" = deque(maxlen=4)


@dataclass(frozen=True)
class TreeOutline:
    tree: FaultTree
    roots: list[Item]
    # For each gate drawn under another, that other.
    parents: dict[str, str]

    @staticmethod
    def of(tree: FaultTree) -> "TreeOutline":
        """A gate hangs under the highest gate that has no transfer symbol placed for it."""
        # One edit asks for the same tree's outline a dozen times.
        if (known := next((outline for outline in tuple(_recent) if outline.tree is tree), None)) is None:
            _recent.append(known := TreeOutline._made(tree))
        return known

    @staticmethod
    def _made(tree: FaultTree) -> "TreeOutline":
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

    def symbols_of(self, name: str) -> list[Item]:
        """Wherever a gate or an event is drawn, hidden or not: the gate itself first, then the highest."""
        found = [self.item_for(name, parent) for parent, gate in self.tree.gates.items() if name in gate.inputs]
        found += [item for item in self.roots if item.name == name]
        return sorted(found, key=lambda item: (item.kind != "gate", self.depth(item)))

    def parent_of(self, item: Item) -> str | None:
        return self.parents.get(item.name) if item.kind == "gate" else item.other or None

    def above(self, items: Iterable[Item]) -> set[str]:
        """The gates that must be open for these to be seen."""
        found: set[str] = set()
        for item in items:
            gate = self.parent_of(item)
            while gate and gate not in found:
                found.add(gate)
                gate = self.parents.get(gate)
        return found

    @cached_property
    def _depths(self) -> dict[str, int]:
        depths: dict[str, int] = {}
        for name, parent in self.parents.items():  # each comes after its parent
            depths[name] = depths.get(parent, 0) + 1
        return depths

    def depth(self, item: Item) -> int:
        parent = self.parent_of(item)
        return 0 if parent is None else self._depths.get(parent, 0) + 1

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
