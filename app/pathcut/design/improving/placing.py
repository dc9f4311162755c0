"""Putting one spare into the structure, where a textbook would draw it. It gets no position here."""

from collections import Counter
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from pathcut.design.improving.parts import structure_diagrams, working_needed
from pathcut.model.components import Group
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import need_of
from pathcut.model.project import (
    TERMINALS,
    BlockDiagram,
    FaultTree,
    Gate,
    Link,
    Node,
    Project,
    distinct_name,
    free_name,
    taken_names,
)
from pathcut.model.studies.knobs import with_unit_count


class Vote(NamedTuple):
    """An m-of-n group, known by its voter or its gate, or else by its component."""

    place: tuple[str, str]
    need: int
    size: int


class Placed(NamedTuple):
    project: Project
    # The new element; for one more unit in a group element, that unit.
    name: str
    # The group as it is now, unless the spare just stands in parallel with its original.
    vote: Vote | None


def _neighbours(scheme: BlockDiagram, key: str) -> tuple[frozenset[str], frozenset[str]]:
    arcs = [arc for link in scheme.links for arc in link.arcs]
    return frozenset(u for u, v in arcs if v == key), frozenset(v for u, v in arcs if u == key)


def _vote_in_scheme(scheme: BlockDiagram, element: str) -> Vote | None:
    key = next(key for key, node in scheme.nodes.items() if node.component == element)
    sources, targets = _neighbours(scheme, key)
    if len(targets) != 1 or scheme.nodes[key].need > 1 or targets <= sources:
        return None
    (voter,) = targets
    branches = [u for link in scheme.links for u, v in link.arcs if v == voter]
    # The last block of a longer channel is no branch of its own: its copy would give that channel two votes.
    is_channel_end = not any(_neighbours(scheme, other)[0] == sources for other in set(branches) - {key})
    if not 1 < scheme.nodes[voter].need < len(branches) or branches.count(key) > 1 or is_channel_end:
        return None
    return Vote((scheme.name, voter), scheme.nodes[voter].need, len(branches))


def _vote_in_tree(tree: FaultTree, element: str) -> Vote | None:
    for name, gate in tree.gates.items():
        need = working_needed(gate, success=tree.success) or 0
        if element in gate.inputs and 1 < need < len(gate.inputs):
            return Vote((tree.name, name), need, len(gate.inputs))
    return None


def vote_of(project: Project, diagram: str, element: str) -> Vote | None:
    """The group that a spare for this element would join as one more branch or unit."""
    if isinstance(law := project.components[element].law, Group):
        return Vote(("", element), need_of(law, parameter_values(project.parameters)), len(law.units))
    homes = [each for each in structure_diagrams(project, diagram) for name in each.component_uses() if name == element]
    if len(homes) != 1:
        return None
    return (
        _vote_in_scheme(homes[0], element) if isinstance(homes[0], BlockDiagram) else _vote_in_tree(homes[0], element)
    )


def _spare_name(project: Project, element: str) -> str:
    """Numbered elements go on being numbered."""
    numbers = [int(name) for name in project.components if name.isdecimal() and len(name) < 10]
    if element.isdecimal() and numbers:
        return free_name("", taken_names(project), max(numbers) + 1)
    primed = (element + mark for mark in ("′", "″", "‴"))
    counted = (f"{element} ({number})" for number in count(4))
    taken = taken_names(project)
    return next(name for names in (primed, counted) for name in names if name not in taken)


def with_spare(project: Project, diagram: str, element: str) -> Placed:
    """A hot copy of the element, beside it wherever the diagram has it. A group element gets one more unit."""
    component, vote = project.components[element], vote_of(project, diagram, element)
    grown = vote and vote._replace(size=vote.size + 1)
    if isinstance(law := component.law, Group):
        new = replace(component, law=with_unit_count(law, len(law.units) + 1))
        return Placed(project.with_components({element: new}), law.units[-1], grown)
    name = _spare_name(project, element)
    causes = {
        key: replace(cause, members=(*cause.members, name)) if element in cause.members else cause
        for key, cause in project.common_causes.items()
    }
    project = replace(project.with_components({name: component}), common_causes=causes)
    for each in structure_diagrams(project, diagram):
        if isinstance(each, FaultTree) and element in each.component_uses():
            each = _in_tree(each, element, name, free_name("G", taken_names(project)), as_branch=vote is not None)
        elif isinstance(each, BlockDiagram):
            for key in [key for key, node in each.nodes.items() if node.component == element]:
                each = _beside(each if vote else _gathered(each, key), key, name)
        project = project.with_diagram(each)
    return Placed(project, name, grown)


def _in_tree(tree: FaultTree, element: str, spare: str, pair: str, *, as_branch: bool) -> FaultTree:
    gates = dict(tree.gates)
    for name, gate in tree.gates.items():
        if element not in gate.inputs:
            continue
        if as_branch or (len(gate.inputs) > 1 and working_needed(gate, success=tree.success) == 1):
            # With one input more, one more may fail.
            at_least = gate.at_least if tree.success or gate.type != "vote" else (gate.at_least or 1) + 1
            gates[name] = replace(gate, inputs=(*gate.inputs, spare), at_least=at_least)
        else:
            places = {key: at for key, at in gate.input_positions.items() if key != element}
            inputs = tuple(pair if source == element else source for source in gate.inputs)
            gates[name] = replace(gate, inputs=inputs, input_positions=places)
            gates[pair] = Gate("or" if tree.success else "and", (element, spare))
    return replace(tree, gates=gates)


def _beside(scheme: BlockDiagram, key: str, spare: str) -> BlockDiagram:
    new = distinct_name(spare, scheme.nodes)
    links = (_moved(link, key, new) for link in scheme.links if key in link.arcs[0])
    nodes = {**scheme.nodes, new: replace(scheme.nodes[key], component=spare, position=None)}
    return replace(scheme, nodes=nodes, links=(*scheme.links, *links))


def _moved(link: Link, old: str, new: str) -> Link:
    source, target = (new if end == old else end for end in link.arcs[0])
    return Link(source, target, link.two_way)


def _through_junction(scheme: BlockDiagram, key: str, links: list[Link]) -> BlockDiagram:
    """These links of the block, which all go the same way, are gathered into one."""
    junction, first = free_name("j", scheme.nodes), links[0]
    joint = Link(key, junction, first.two_way) if first.source == key else Link(junction, key, first.two_way)
    rerouted = (_moved(link, key, junction) if link in links else link for link in scheme.links)
    return replace(scheme, nodes={**scheme.nodes, junction: Node()}, links=(*rerouted, joint))


def _gathered(scheme: BlockDiagram, key: str) -> BlockDiagram:
    """Junctions where a twin of the block would give a voter a second vote, or draw links from all to all."""

    def far_end(link: Link) -> str:
        return link.target if link.source == key else link.source

    def is_voter(name: str) -> bool:
        return scheme.nodes[name].need > 1

    arcs = (
        [Link(*arc) for arc in link.arcs] if key in link.arcs[0] and is_voter(far_end(link)) else [link]
        for link in scheme.links
    )
    scheme = replace(scheme, links=tuple(link for each in arcs for link in each))
    own = [link for link in scheme.links if key in link.arcs[0]]
    leaving = [link for link in own if not link.two_way and link.source == key]
    if leaving[1:] or any(is_voter(link.target) for link in leaving):
        scheme = _through_junction(scheme, key, leaving)
    if is_voter(key):
        return scheme
    if len(entering := [link for link in own if not link.two_way and link.target == key]) > 1:
        scheme = _through_junction(scheme, key, entering)
    twins = {
        link: _neighbours(scheme, far_end(link)) for link in own if link.two_way and far_end(link) not in TERMINALS
    }
    for around, size in Counter(twins.values()).items():
        if size > 1:
            scheme = _through_junction(scheme, key, [link for link, each in twins.items() if each == around])
    return scheme
