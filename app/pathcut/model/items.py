"""Names for the things in a diagram that can be pointed at, stable from one edit to the next."""

from collections.abc import Callable, Container
from typing import Literal, NamedTuple

from pathcut.model.project import BlockDiagram, Diagram
from pathcut.model.state_model import StateModel


class Item(NamedTuple):
    """
    | kind   | name              | other                                  |
    | node   | node id           |                                        |
    | link   | source node       | target node                            |
    | gate   | gate              |                                        |
    | input  | event or transfer | the gate it feeds; "" for a loose event |
    | branch | input             | the gate it feeds                      |
    | note   | its number        |                                        |

    A "component" is one that need not be drawn anywhere, such as the unit of a group.
    A "state" has its number for a name, and a "transition" the numbers of its two ends.
    """

    kind: Literal["node", "link", "gate", "input", "branch", "note", "component", "state", "transition"]
    name: str
    other: str = ""

    @property
    def is_line(self) -> bool:
        return self.kind in ("link", "branch", "transition")


def component_at(diagram: Diagram, item: Item) -> str | None:
    """The component that a block or a basic event stands for."""
    if item.kind == "component":
        return item.name
    if isinstance(diagram, StateModel):
        return None
    if isinstance(diagram, BlockDiagram):
        node = diagram.nodes.get(item.name) if item.kind == "node" else None
        return node.component if node else None
    return item.name if item.kind == "input" and item.name not in diagram.gates else None


def items_of(diagram: Diagram, components: Container[str]) -> list[Item]:
    """Every block or basic event that stands for one of these components."""
    if isinstance(diagram, StateModel):
        return []
    if isinstance(diagram, BlockDiagram):
        return [
            Item("node", key) for key, node in diagram.nodes.items() if node.component and node.component in components
        ]
    inputs = [
        Item("input", name, parent) for parent, gate in diagram.gates.items() for name in dict.fromkeys(gate.inputs)
    ]
    inputs += [Item("input", name) for name in diagram.loose_events]
    return [item for item in inputs if item.name in components and item.name not in diagram.gates]


def exists(diagram: Diagram, components: Container[str] = ()) -> Callable[[Item], bool]:
    """A test of whether an item is in the diagram."""
    links = {link.arcs[0] for link in diagram.links} if isinstance(diagram, BlockDiagram) else set()

    def test(item: Item) -> bool:
        if item.kind == "component":
            return item.name in components
        if isinstance(diagram, StateModel):
            return False
        if item.kind == "note":
            return int(item.name) < len(diagram.notes)
        if isinstance(diagram, BlockDiagram):
            return item.name in diagram.nodes if item.kind == "node" else item.kind == "link" and item[1:] in links
        if item.kind == "gate":
            return item.name in diagram.gates
        inputs = diagram.inputs_of(item.other) if item.other else diagram.loose_events
        return item.kind in ("input", "branch") and item.name in inputs

    return test
