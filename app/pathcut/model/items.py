"""Names for the things in a diagram that can be pointed at, stable from one edit to the next."""

from typing import Literal, NamedTuple

from pathcut.model.project import BlockDiagram, Diagram


class Item(NamedTuple):
    """
    | kind   | name              | other                                  |
    | node   | node id           |                                        |
    | link   | source node       | target node                            |
    | gate   | gate              |                                        |
    | input  | event or transfer | the gate it feeds; "" for a loose event |
    | branch | input             | the gate it feeds                      |
    | note   | its number        |                                        |
    """

    kind: Literal["node", "link", "gate", "input", "branch", "note"]
    name: str
    other: str = ""

    @property
    def is_line(self) -> bool:
        return self.kind in ("link", "branch")


def component_at(diagram: Diagram, item: Item) -> str | None:
    """The component that a block or a basic event stands for."""
    if isinstance(diagram, BlockDiagram):
        node = diagram.nodes.get(item.name) if item.kind == "node" else None
        return node.component if node else None
    return item.name if item.kind == "input" and item.name not in diagram.gates else None
