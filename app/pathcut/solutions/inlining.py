"""A diagram with the contents of its sub-diagrams drawn into it."""

from dataclasses import replace

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.walking import fold
from pathcut.model.components import Component, House
from pathcut.model.network import pruned_network, reached
from pathcut.model.project import IN, OUT, BlockDiagram, FaultTree, Gate, Link, Node, Project, Structure, distinct_name
from pathcut.solutions.conversion import MAX_BLOCKS, as_fault_tree


def inlined(project: Project, name: str) -> tuple[Project, Structure]:
    """A block diagram if all of them are; else a fault tree, which can say anything.

    The project that comes with it has a house event for each inner scheme that is a constant.
    """
    _refuse_deep_nesting(project, name)
    constants: dict[str, Component] = {}

    def combine(diagram_name: str, flat: list[Structure]) -> Structure:
        diagram = project.structure(diagram_name)
        inner = dict(zip(project.sub_diagrams(diagram_name), flat, strict=True))
        behind = {c: inner[sub] for c in diagram.component_uses() if (sub := project.sub_diagram_of(c)) is not None}
        schemes = {c: sub for c, sub in behind.items() if isinstance(sub, BlockDiagram)}
        for component, scheme in schemes.items():
            if (state := _constant_state(scheme)) is not None:
                constants[component] = Component(state)
                del behind[component]
        if isinstance(diagram, BlockDiagram) and (behind.keys() <= schemes.keys() or _constant_state(diagram)):
            return _spliced(diagram, schemes)
        trees = {component: as_fault_tree(sub, project) for component, sub in behind.items()}
        return _grafted(as_fault_tree(diagram, project), trees, project)

    flat = fold(name, project.sub_diagrams, combine)
    return project.with_components(constants), flat


def _refuse_deep_nesting(project: Project, name: str) -> None:
    """Each level is drawn out anew, so the work is the sum over all of them."""
    sizes: list[int] = []

    def size(_name: str, inner: list[int]) -> int:
        sizes.append(min(1 + sum(inner), MAX_BLOCKS))
        return sizes[-1]

    fold(name, project.sub_structures, size)
    if sum(sizes) > 4 * MAX_BLOCKS:
        raise TooLargeError(_("The block diagram would have more than {limit} blocks.", limit=MAX_BLOCKS))


def _constant_state(scheme: BlockDiagram) -> House | None:
    network = pruned_network(scheme)
    if OUT in reached(network, lambda _component: False):
        return House(failed=False)
    return None if network.number_of_edges() else House(failed=True)


def _spliced(outer: BlockDiagram, behind: dict[str, BlockDiagram]) -> BlockDiagram:
    nodes, links, exits = dict(outer.nodes), [], {}
    for key, node in outer.nodes.items():
        if node.component not in behind:
            continue
        inner, ids = behind[node.component], {IN: key}
        nodes[key] = Node(need=node.need)
        for inner_key, inner_node in inner.nodes.items():
            if inner_key != IN:
                ids[inner_key] = distinct_name(f"{key}/{inner_key}", nodes)
                nodes[ids[inner_key]] = inner_node
        arcs = [(u, v) for link in inner.links for u, v in link.arcs if v != IN and u != OUT]
        links += [Link(ids[u], ids[v]) for u, v in arcs]
        exits[key] = ids[OUT]
        if len(nodes) > MAX_BLOCKS:
            raise TooLargeError(_("The block diagram would have more than {limit} blocks.", limit=MAX_BLOCKS))
    links += [Link(exits.get(u, u), v) for link in outer.links for u, v in link.arcs]
    return BlockDiagram(outer.name, nodes, tuple(links))


def _grafted(outer: FaultTree, behind: dict[str, FaultTree], project: Project) -> FaultTree:
    gates: dict[str, Gate] = {}
    tops: dict[str | None, str] = {}
    taken = set(project.components)
    for component, tree in [*behind.items(), (None, outer)]:
        names = {}
        for name in tree.gates:
            names[name] = distinct_name(name, taken)
            taken.add(names[name])
        for name, gate in tree.gates.items():
            inputs = tuple(names.get(source) or tops.get(source, source) for source in gate.inputs)
            gates[names[name]] = replace(gate, inputs=inputs)
        tops[component] = names[tree.top or ""]
    if len(gates) > MAX_BLOCKS:
        raise TooLargeError(_("The tree would have more than {limit} gates.", limit=MAX_BLOCKS))
    return FaultTree(outer.name, tops[None], gates).without_positions()
