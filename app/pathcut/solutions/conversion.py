"""Block diagram, fault tree and success tree, each turned into another with the same P."""

from __future__ import annotations

from collections.abc import Collection, Container
from dataclasses import replace
from itertools import count
from typing import Literal, TypeAlias

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.walking import children_first, fold
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Component, Fixed, ThreeState
from pathcut.model.dependencies import components_behind
from pathcut.model.graphs import nx
from pathcut.model.network import pruned_network
from pathcut.model.parts import Leaf, Parallel, Part, in_parallel, in_series, scheme_of, with_components
from pathcut.model.problems import require_valid
from pathcut.model.project import (
    TERMINALS,
    BlockDiagram,
    FaultTree,
    Gate,
    GateType,
    Link,
    Node,
    Project,
    Structure,
    distinct_name,
)
from pathcut.model.reduction import reduced, sole_part
from pathcut.model.states import NEGATING, threshold

Target: TypeAlias = Literal["rbd", "fault-tree", "success-tree"]

MAX_CORE_CUTS = 1000
MAX_BLOCKS = 5000

_DUALS: dict[GateType, GateType] = {"and": "or", "or": "and", "nand": "nor", "nor": "nand"}


def converted(project: Project, name: str, target: Target) -> Structure:
    """A new diagram over the same components, with a name of its own and no positions."""
    diagram = project.structure(name)
    require_valid(project, name)
    laws = {each: project.components[each].law for each in components_behind(project, name)}
    if target != "rbd" and (three := [each for each, law in laws.items() if isinstance(law, ThreeState)]):
        raise PathcutError(_("“{name}” has three states, which a fault tree cannot tell apart.", name=three[0]))
    if target == "rbd":
        result: Structure = diagram if isinstance(diagram, BlockDiagram) else _scheme_of_tree(diagram)
    else:
        tree = as_fault_tree(diagram, project)
        result = dual(tree, project.components) if target == "success-tree" else tree
    kind = {"rbd": _("block diagram"), "fault-tree": _("fault tree"), "success-tree": _("success tree")}[target]
    return replace(result.without_positions(), name=distinct_name(f"{name} ({kind})", project.diagram_names), notes=())


def as_fault_tree(diagram: Structure, project: Project) -> FaultTree:
    if isinstance(diagram, BlockDiagram):
        return _tree_of_part(_part_of_scheme(diagram), project.components)
    return dual(diagram, project.components) if diagram.success else diagram


def dual(tree: FaultTree, components: Collection[str]) -> FaultTree:
    """The success tree of a fault tree, or the other way round. Labels would now say the opposite, and go."""
    gates: dict[str, Gate] = {}
    for name in reversed(list(children_first([tree.top] if tree.top else [], tree.inputs_of))):
        if (gate := tree.gates.get(name)) is None:
            continue
        at_least = None if gate.at_least is None else len(gate.inputs) - gate.at_least + 1
        gates[name] = Gate(_DUALS.get(gate.type, gate.type), gate.inputs, at_least)
        if gate.type == "xor" and len(gate.inputs) % 2 == 0:
            parity = distinct_name(f"{name}′", {*tree.gates, *gates, *components})
            gates[name], gates[parity] = Gate("not", (parity,)), gates[name]
    return FaultTree(tree.name, tree.top, gates, success=not tree.success)


def _part_of_scheme(diagram: BlockDiagram) -> Part:
    network = pruned_network(diagram)
    components = dict(network.nodes(data="component"))
    core = reduced(network)
    if (whole := sole_part(core)) is not None:
        return with_components(whole, components)
    parts = {node: with_components(part, components) for node, part in core.nodes(data="part")}
    return in_series([in_parallel([parts[node] for node in cut]) for cut in _core_cuts(core, parts)])


def _core_cuts(core: nx.DiGraph, parts: dict[str, Part]) -> list[tuple[str, ...]]:
    """The minimal cuts of what is not series-parallel, with each folded part taken as one element."""
    fallible = {
        node for node, part in parts.items() if node not in TERMINALS and (isinstance(part, Leaf) or part.parts)
    }
    nodes = {node: Node(node if node in fallible else None, need) for node, need in core.nodes(data="need")}
    scheme = BlockDiagram("core", nodes, tuple(Link(u, v) for u, v in core.edges))
    stand_ins = dict.fromkeys(fallible, Component(Fixed("p", 0.5)))
    cuts = Analysis(Project(stand_ins, (scheme,))).minimal_sets("cuts", MAX_CORE_CUTS)
    if cuts.truncated:
        raise TooLargeError(_("The tree would need more than {limit} gates, one for each cut.", limit=MAX_CORE_CUTS))
    return [cut.names for cut in cuts.listed]


def _tree_of_part(whole: Part, components: Container[str]) -> FaultTree:
    if not isinstance(whole, Leaf) and not whole.parts:
        raise PathcutError(_("The scheme always works or never does, so it has no tree."))
    inner = [part for part in children_first([whole], lambda part: part.parts[::-1]) if part.parts][::-1] or [whole]
    names = dict(zip(inner, (name for number in count(1) if (name := f"G{number}") not in components), strict=False))
    gates = {}
    for part in inner:
        inputs = tuple(member.name if isinstance(member, Leaf) else names[member] for member in part.parts or [part])
        failures = len(inputs) - part.need + 1 if isinstance(part, Parallel) else 1
        kind: GateType = "or" if failures == 1 else "and" if failures == len(inputs) else "vote"
        gates[names[part]] = Gate(kind, inputs, failures if kind == "vote" else None)
    return FaultTree("", names[whole], gates)


def _scheme_of_tree(tree: FaultTree) -> BlockDiagram:
    def combine(name: str, inputs: list[tuple[Part, int]]) -> tuple[Part, int]:
        if (gate := tree.gates.get(name)) is None:
            return Leaf(name), 1
        if gate.type in (*NEGATING, "xor"):
            raise PathcutError(_("Gate “{name}” negates, and a block diagram cannot show that.", name=name))
        if (blocks := sum(size for _part, size in inputs)) > MAX_BLOCKS:
            raise TooLargeError(_("The block diagram would have more than {limit} blocks.", limit=MAX_BLOCKS))
        need = threshold(gate) if tree.success else len(inputs) - threshold(gate) + 1
        return in_parallel([part for part, _size in inputs], need), blocks

    assert tree.top is not None
    return scheme_of(fold(tree.top, tree.inputs_of, combine)[0], "")
